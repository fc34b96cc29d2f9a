// Decides which member of one record is which member of the other.

import type { RecordType } from "../../layout/model.js";
import { looseName } from "./bindings.js";
import type { DiffContext } from "./context.js";
import { pairUp } from "./pairing.js";
import { type Part, partsOf } from "./parts.js";

export interface MemberPair {
  from: Part | undefined;
  to: Part | undefined;
}

/** The members of `from` in their order, each with its counterpart if it has one, and then those that only `to` has. */
export function pairMembers(from: RecordType, to: RecordType, context: DiffContext): MemberPair[] {
  const before = partsOf(from, context.from.machine, context.acrossLanguages);
  const after = partsOf(to, context.to.machine, context.acrossLanguages);
  const removed = [...before.values()].filter(({ name }) => !after.has(name));
  const added = [...after.values()].filter(({ name }) => !before.has(name));
  const rest = pairUp(removed, added, [
    ({ name }) => (context.acrossLanguages ? looseName(name) : null),
    ({ offsetBits, member }) =>
      context.acrossVersions && offsetBits !== null ? `${offsetBits} ${member.sizeBits}` : null,
  ]);
  const renamed = new Map(rest.pairs);
  return [
    ...[...before.values()].map((part) => ({ from: part, to: after.get(part.name) ?? renamed.get(part) })),
    ...rest.added.map((part) => ({ from: undefined, to: part })),
  ];
}
