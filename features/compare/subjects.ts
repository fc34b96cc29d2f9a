// Decides which type of one side is which type of the other.

import { canonicalName } from "../../core/layout/canonical-name.js";
import { isRecord, type LayoutSet, type Type, underlying } from "../../core/layout/model.js";
import { type Pairing, pairUp } from "./diff/pairing.js";
import type { Side, Subject } from "./side.js";

type Candidates = Pick<Side, "set" | "subjects">;

export function nameOf({ name, kind }: Subject): string {
  return name ?? `(unnamed ${kind})`;
}

/** Pairs types by name. Of several definitions with one name, each goes with the one from the same place or shape. */
export function pairSubjects(from: Candidates, to: Candidates): Pairing<Subject> {
  const name = (type: Subject): string => canonicalName(nameOf(type));
  const file = ({ location }: Subject): string => location?.file.replace(/^.*[\\/]/, "") ?? "";
  const members = (type: Subject): string => (isRecord(type) ? type.members.map((member) => member.name).join() : "");
  let aliases: Map<Type, string> | undefined;
  return pairUp(from.subjects, to.subjects, [
    (type) => `${name(type)} ${file(type)} ${"unit" in type ? type.unit : ""} ${type.sizeBits} ${members(type)}`,
    (type) => `${name(type)} ${file(type)} ${"unit" in type ? type.unit : ""}`,
    (type) => `${name(type)} ${type.sizeBits} ${members(type)}`,
    (type) => `${name(type)} ${file(type)}`,
    name,
    // A tag may come, go or change behind the typedef that people use.
    (type) => {
      aliases ??= sharedTypedefNames(from.set, to.set);
      return aliases.get(type) ?? name(type);
    },
  ]);
}

/** For each type behind a typedef that both sides have, the name of one such typedef. */
function sharedTypedefNames(from: LayoutSet, to: LayoutSet): Map<Type, string> {
  const before = new Map(from.typedefs.map((typedef) => [typedef.name, underlying(typedef)]));
  const names = new Map<Type, string>();
  for (const typedef of to.typedefs) {
    const earlier = before.get(typedef.name);
    if (earlier !== undefined) names.set(earlier, typedef.name).set(underlying(typedef), typedef.name);
  }
  return names;
}
