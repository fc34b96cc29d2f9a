// Finds the few causes that lie behind many incompatible types, such as Vulkan's member pNext.

import { groupBy } from "../../core/support/group.js";
import { describeStep } from "./diff/steps.js";
import type { Summary } from "./groups.js";
import type { Reason } from "./reasons.js";

export interface Cause {
  /** A member of that name, in whichever record; a pointer to that record; or a union. */
  kind: "member" | "pointee" | "union";
  name: string;
  /** One of the reasons that have this cause. */
  example: Reason;
  /** How many types are incompatible for this cause, perhaps among others. */
  typeCount: number;
  /** How many of those have no other cause. */
  soleCount: number;
}

/** The causes that two or more incompatible types share, the commonest first. */
export function sharedCauses(types: readonly Summary[]): Cause[] {
  const found = types.flatMap(({ name, outcomes }) => {
    const reasons = outcomes.flatMap((outcome) => outcome.reasons).filter(({ verdict }) => verdict === "incompatible");
    const own = new Map(
      reasons.map((example) => {
        const cause = causeOf(example, name);
        return [`${cause.kind} ${cause.name}`, { ...cause, example }];
      }),
    );
    return [...own].map(([key, cause]) => ({ key, cause, isSole: own.size === 1 }));
  });
  return [...groupBy(found, ({ key }) => key).values()]
    .filter(({ length }) => length > 1)
    .map((same) => ({ ...same[0].cause, typeCount: same.length, soleCount: same.filter((one) => one.isSole).length }))
    .sort((a, b) => b.typeCount - a.typeCount || b.soleCount - a.soleCount);
}

function causeOf(reason: Reason, typeName: string): Pick<Cause, "kind" | "name"> {
  if (reason.is === "record") return { kind: "pointee", name: reason.name };
  const last = reason.path.findLast(({ kind }) => kind !== "element");
  const member = last && "name" in last && last.kind !== "parameter" ? describeStep(last) : undefined;
  if (reason.is === "union") return { kind: "union", name: reason.memberNames?.[0] ?? member ?? typeName };
  return { kind: "member", name: member ?? typeName };
}
