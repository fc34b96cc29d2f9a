import { canonicalName } from "../layout/canonical-name.js";
import {
  type EnumType,
  isRecord,
  type LayoutSet,
  type RecordType,
  type Type,
  type TypedefType,
  underlying,
} from "../layout/model.js";
import { PairGraph } from "./graph.js";
import { isAmong, NO_OVERRIDES, type Overrides } from "./overrides.js";
import { type Pairing, pairUp } from "./pairing.js";
import { reasonsFor } from "./reasons.js";
import { UNSTATED_ALIGNMENT } from "./values.js";
import type { Difference, Verdict } from "./verdict.js";

export type Subject = RecordType | EnumType | TypedefType;

export interface Side {
  /** Null when all sides are of one input. */
  input: string | null;
  /** The target's name, or what a binary tells of its machine. */
  machine: string;
  set: LayoutSet;
  /** The types to judge. */
  subjects: readonly Subject[];
}

export interface TypeComparison {
  name: string;
  from: Subject;
  to: Subject;
  verdict: Verdict;
  reasons: Difference[];
  /** What the verdict does not cover, a sentence each. */
  notes: string[];
}

export interface Comparison {
  types: TypeComparison[];
  added: Subject[];
  removed: Subject[];
}

export function compareSides(from: Side, to: Side, overrides: Overrides): Comparison {
  const graph = new PairGraph({ from: from.set.machine, to: to.set.machine, overrides });
  const { pairs, added, removed } = pairSubjects(from, to);
  const types = pairs.map(([a, b]): TypeComparison => {
    const name = nameOf(a);
    const node = graph.judge(a, b);
    const overruled = overrulingOf(a, b, overrides);
    const notes = overruled !== null ? [`${name}: ${overruled}`] : enumeratorChanges(name, a, b);
    if (node.doubt !== null) notes.push(`${name}${node.doubt.path}: not checked: ${node.doubt.text}`);
    if (overruled === null && (a.alignBits === null || b.alignBits === null)) {
      notes.push(`${name}: not checked: ${UNSTATED_ALIGNMENT}`);
    }
    return { name, from: a, to: b, verdict: node.verdict, reasons: reasonsFor(node, name), notes: [...new Set(notes)] };
  });
  return { types, added, removed };
}

/** Whether the two have the same types, all compatible with no help from the user. */
export function shareLayouts(a: Side, b: Side): boolean {
  if (a === b) return true;
  if (a.subjects.length !== b.subjects.length) return false;
  const graph = new PairGraph({ from: a.set.machine, to: b.set.machine, overrides: NO_OVERRIDES });
  const { pairs, removed } = pairSubjects(a, b);
  return removed.length === 0 && pairs.every((pair) => graph.judge(...pair).verdict === "compatible");
}

export function nameOf({ name, kind }: Subject): string {
  return name ?? `(unnamed ${kind})`;
}

function overrulingOf(a: Subject, b: Subject, { assumed, opaque }: Overrides): string | null {
  if (isAmong(a, assumed) || isAmong(b, assumed)) return "assumed to be compatible";
  return isAmong(a, opaque) || isAmong(b, opaque) ? "taken to be opaque" : null;
}

/** A changed value is no matter of layout, but whoever compares two builds wants to hear of it. */
function enumeratorChanges(name: string, a: Type, b: Type): string[] {
  if (isRecord(a) && isRecord(b)) {
    // An enum with no name is no subject of its own.
    const after = new Map(b.members.map((member) => [member.name, underlying(member.type)]));
    return a.members.flatMap((member) => {
      const [held, now] = [underlying(member.type), after.get(member.name)];
      return held.kind === "enum" && held.name === null && now
        ? enumeratorChanges(`${name}.${member.name}`, held, now)
        : [];
    });
  }
  if (a.kind !== "enum" || b.kind !== "enum") return [];
  const values = new Map(b.enumerators.map((each) => [each.name, each.value]));
  // Compilers differ on whether an enum is signed.
  const bitsOf = (value: bigint): bigint => BigInt.asUintN(Math.min(a.sizeBits ?? 64, b.sizeBits ?? 64, 128), value);
  return a.enumerators.flatMap(({ name: enumerator, value }) => {
    const now = values.get(enumerator);
    if (now === undefined) return [`${name}.${enumerator}: enumerator removed`];
    return bitsOf(now) === bitsOf(value) ? [] : [`${name}.${enumerator}: value ${value} → ${now}`];
  });
}

/** By name. Of several definitions with one name, each goes with the one from the same place or of the same shape. */
function pairSubjects(from: Side, to: Side): Pairing<Subject> {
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
