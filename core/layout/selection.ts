import { abridged } from "../support/abridge.js";
import { userError } from "../support/errors.js";
import { message, option } from "../support/message.js";
import { nearNames } from "../support/suggest.js";
import type { Warning } from "../support/warnings.js";
import { matchesWildcard } from "../support/wildcard.js";
import { canonicalName } from "./canonical-name.js";
import {
  type EnumType,
  isRecord,
  type LayoutSet,
  type RecordType,
  type Type,
  type TypedefType,
  underlying,
} from "./model.js";
import { wastedBits } from "./padding.js";
import { withoutKeyword } from "./spelling.js";

export type NamedType = RecordType | EnumType;

/** One input for one machine, and what to call it. */
export interface TitledSet {
  title: string;
  set: LayoutSet;
}

/** An input, with those of its types that are to be shown. */
export interface Listing extends TitledSet {
  types: NamedType[];
  typedefs: TypedefType[];
  /** The typedefs that were asked for by name. */
  askedTypedefs: TypedefType[];
}

export const SORT_ORDERS = ["definition", "name", "size", "waste"] as const;
export type SortOrder = (typeof SORT_ORDERS)[number];

export interface Selection {
  /** The names of the types to show, which may hold `*`. */
  types?: readonly string[];
  /** Only the first definition that each name matches. */
  first?: boolean;
  sort?: SortOrder;
  /** In bytes. */
  minSize?: number;
  maxSize?: number;
  minWaste?: number;
}

/** Chooses and sorts each set's types. A name that matches in no set is an error, which suggests similar names. */
export function select<Input extends TitledSet>(sets: readonly Input[], selection: Selection): (Input & Listing)[] {
  const unmatched = new Set(selection.types);
  const listings = sets.map((input) => {
    const { set } = input;
    const named = selection.types?.length ? byName(set, selection.types, selection.first ?? false, unmatched) : null;
    const candidates = named?.types ?? set.types;
    const types = arrange(candidates, selection).slice(0, selection.first && !named ? 1 : undefined);
    const askedTypedefs = named?.typedefs ?? [];
    const shown = new Set<unknown>([...types, ...askedTypedefs]);
    const everything = !named && types.length === set.types.length;
    const typedefs = set.typedefs.filter(
      (typedef) => everything || shown.has(typedef) || shown.has(underlying(typedef)),
    );
    return { ...input, types, typedefs, askedTypedefs };
  });
  if (unmatched.size > 0)
    throw userError("unknown-type", [...unmatched].map((name) => explainUnknownType(name, sets)).join("\n"));
  return listings;
}

/**
 * The typedefs of a source that name a record from another file, as `typedef struct stat file_status;` does. The record
 * is not among the source's own types, but its layout is part of what the source offers.
 */
export function typedefsOfUnlistedRecords({ types, typedefs, provenance }: LayoutSet): TypedefType[] {
  const listed = new Set<unknown>(types);
  const isUnlisted = (target: Type) => isRecord(target) && target.name !== null && !listed.has(target);
  return provenance === null ? [] : typedefs.filter((typedef) => isUnlisted(underlying(typedef)));
}

/** For a command that leaves out `typedefsOfUnlistedRecords`. */
export function warningsOfUnlistedRecords(sets: readonly LayoutSet[], types: readonly string[] = []): Warning[] {
  const names = [...new Set(sets.flatMap(typedefsOfUnlistedRecords).map(({ name }) => name))];
  if (names.length === 0 || types.length > 0) return [];
  const text = message`left out ${abridged(names)}, since each is a typedef of a record that another file defines. Ask for one with ${option("types")}.`;
  return [{ code: "typedef-left-out", text, types: names }];
}

/** Drops `struct` and its like from each pattern, since names in the model have no keyword. */
export function plainNames(patterns: readonly string[]): string[] {
  return patterns.map(withoutKeyword);
}

function byName(set: LayoutSet, patterns: readonly string[], first: boolean, unmatched: Set<string>) {
  const types = new Set<NamedType>();
  const typedefs = new Set<TypedefType>();
  for (const pattern of patterns) {
    const wanted = withoutKeyword(pattern);
    // In `vector<char*>` the star is part of the name.
    const exact = set.types.filter(({ name }) => name === wanted);
    const isAlias = exact.length === 0 && set.typedefs.some(({ name }) => name === wanted);
    const found = exact.length > 0 || isAlias ? exact : matching(wanted, set.types);
    const aliases = found.length > 0 ? [] : set.typedefs.filter(({ name }) => matchesWildcard(wanted, name));
    for (const type of found.slice(0, first ? 1 : undefined)) types.add(type);
    for (const alias of aliases.slice(0, first ? 1 : undefined)) {
      const target = underlying(alias);
      typedefs.add(alias);
      if (isRecord(target) || target.kind === "enum") types.add(target);
    }
    if (found.length + aliases.length > 0) unmatched.delete(pattern);
  }
  return { types: [...types], typedefs: [...typedefs] };
}

/** Finds a template's instance in any compiler's spelling. If there is none, `wanted` is taken as a pattern. */
function matching(wanted: string, types: readonly NamedType[]): NamedType[] {
  const canonical = canonicalName(wanted);
  const alike = wanted.includes("<") ? types.filter(({ name }) => canonicalName(name ?? "") === canonical) : [];
  return alike.length > 0 ? alike : types.filter(({ name }) => matchesWildcard(wanted, name ?? ""));
}

function waste(type: NamedType): number {
  return isRecord(type) ? wastedBits(type) : 0;
}

function arrange(types: readonly NamedType[], { sort, minSize, maxSize, minWaste }: Selection): NamedType[] {
  const kept = types.filter(
    (type) =>
      (minSize === undefined || (type.sizeBits ?? -1) >= minSize * 8) &&
      (maxSize === undefined || (type.sizeBits ?? Number.POSITIVE_INFINITY) <= maxSize * 8) &&
      (minWaste === undefined || waste(type) >= minWaste * 8),
  );
  if (sort === undefined || sort === "definition") return kept;
  // localeCompare is avoided, because the order must be the same on every machine.
  if (sort === "name")
    return kept.sort((a, b) => Number((a.name ?? "") > (b.name ?? "")) - Number((a.name ?? "") < (b.name ?? "")));
  return kept
    .map((type) => ({ type, figure: sort === "size" ? (type.sizeBits ?? 0) : waste(type) }))
    .sort((a, b) => b.figure - a.figure)
    .map(({ type }) => type);
}

function explainUnknownType(pattern: string, sets: readonly TitledSet[]): string {
  const wanted = withoutKeyword(pattern);
  const names = [...new Set(sets.flatMap(({ set }) => [...set.types, ...set.typedefs].map(({ name }) => name ?? "")))];
  const bare = (name: string) => name.replace(/<.*/s, "");
  // Debug info spells out the arguments that a source leaves to their defaults.
  const start = canonicalName(wanted).replace(/>$/, ",");
  const qualified = names.filter((name) =>
    wanted.endsWith(">")
      ? canonicalName(name).startsWith(start)
      : bare(name) === wanted || bare(name).endsWith(`::${wanted}`),
  );
  const containing = wanted.length < 3 ? [] : names.filter((name) => name.toLowerCase().includes(wanted.toLowerCase()));
  const shortest = (list: string[]) => list.sort((a, b) => a.length - b.length);
  const near = [...new Set([...shortest(qualified), ...nearNames(wanted, names), ...shortest(containing)])].slice(0, 3);
  const cure =
    near.length > 0
      ? `Did you mean ${near.map((name) => `'${name}'`).join(" or ")}?`
      : sets.some(({ set }) => set.provenance === null)
        ? "A binary lacks the types that nothing uses, unless it was compiled with -fno-eliminate-unused-debug-types."
        : "It must be the name of a struct, union, class, enum or typedef that is defined there, and not only declared.";
  return `no definition of '${pattern}' in ${sets.map(({ title }) => title).join(", ")}. ${cure}`;
}
