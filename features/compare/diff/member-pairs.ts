// Decides which member of one record is which member of the other.

import type { RecordType } from "../../../core/layout/model.js";
import type { DiffContext } from "./context.js";
import { pairUp } from "./pairing.js";
import { inheritedParts, type Part, partsOf } from "./parts.js";

export interface MemberPair {
  from: Part | undefined;
  to: Part | undefined;
}

/** The members of `from` in their order, each with its counterpart if it has one, and then those that only `to` has. */
export function pairMembers(from: RecordType, to: RecordType, context: DiffContext): MemberPair[] {
  const before = partsOf(from, context.from.machine);
  const after = partsOf(to, context.to.machine);
  const removed = [...before.values()].filter(({ name }) => !after.has(name));
  const added = [...after.values()].filter(({ name }) => !before.has(name));
  const rest = pairUp(removed, added, [
    ({ offsetBits, member }) =>
      context.acrossVersions && offsetBits !== null ? `${offsetBits} ${member.sizeBits}` : null,
  ]);
  const successors = new Map(rest.pairs);
  // A new version may move a member up into a base, where old programs still find it if its offset stays.
  const inherited = context.acrossVersions && rest.removed.length > 0 ? inheritedParts(to, context.to.machine) : [];
  for (const [part, heir] of pairUp(rest.removed, inherited, [({ name }) => name]).pairs) successors.set(part, heir);
  return [
    ...[...before.values()].map((part) => ({ from: part, to: after.get(part.name) ?? successors.get(part) })),
    ...rest.added.map((part) => ({ from: undefined, to: part })),
  ];
}
