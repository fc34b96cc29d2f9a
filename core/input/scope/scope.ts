// Which of an input's types the options keep, by where each is declared.

import { existsSync } from "node:fs";
import { dirname } from "node:path";
import type { LayoutSet } from "../../layout/model.js";
import { abridged } from "../../support/abridge.js";
import { groupBy } from "../../support/group.js";
import { memoized } from "../../support/memoized.js";
import { message, option } from "../../support/message.js";
import type { Warning } from "../../support/warnings.js";
import type { Loaded, LoadOptions } from "../loaded.js";
import { declaringFile, isSystemType, type NamedType } from "./system-types.js";
import { isUnderAsRecorded, isUnderHere, namesSystemFiles } from "./within.js";

/** A choice among the types of one input, and what the user should know about it. */
export interface TypeChoice {
  listed: NamedType[];
  warnings: Warning[];
}

export function asksForSystemTypes({ systemTypes, withIncludes, types = [] }: LoadOptions): boolean {
  return systemTypes === true || withIncludes === true || types.length > 0;
}

export function definitionsIn({ types, typedefs }: Pick<LayoutSet, "types" | "typedefs">): NamedType[] {
  return [...types, ...typedefs];
}

/** The set with only the chosen types listed. The others can still be reached from those. */
export function withChoice(set: LayoutSet, { listed, warnings }: TypeChoice): LayoutSet {
  const kept = new Set(listed);
  const [types, typedefs] = [set.types.filter((type) => kept.has(type)), set.typedefs.filter((type) => kept.has(type))];
  return { ...set, types, typedefs, warnings: [...set.warnings, ...warnings] };
}

/** Narrows a binary, a baseline or cly. A source is narrowed earlier, so that only what is kept gets probes. */
export function narrowed<Kind extends Loaded>(loaded: Kind, options: LoadOptions): Kind {
  const { name, layouts } = loaded;
  const { within = [] } = options;
  const leavesOutSystem = options.onlyProjectTypes === true && !asksForSystemTypes(options) && loaded.kind !== "cly";
  if (within.length === 0 && !leavesOutSystem) return loaded;
  const all = definitionsIn(layouts);
  const choice =
    within.length > 0
      ? chooseWithin(name, all, layouts, { within, leavesOutSystem, builtElsewhere: true })
      : chooseProjectTypes(name, all, layouts);
  return { ...loaded, layouts: withChoice(layouts, choice) };
}

function chooseProjectTypes(name: string, candidates: readonly NamedType[], set: LayoutSet): TypeChoice {
  const listed = candidates.filter((type) => !isSystemType(type, set));
  if (candidates.every(isTypedef) || !listed.every(isTypedef)) return { listed, warnings: [] };
  const text = message`the types in ${name} are all the C library's or the compiler's. Ask for them with ${option("systemTypes")}.`;
  return { listed, warnings: [{ code: "only-system-types", text }] };
}

export function isTypedef({ kind }: NamedType): boolean {
  return kind === "typedef";
}

export interface WithinRequest {
  within: readonly string[];
  leavesOutSystem: boolean;
  /** Whether the paths in the input may be those of another machine or folder. */
  builtElsewhere?: boolean;
  /** Undoes the effect of `#line`. */
  realFileOf?: (path: string) => string;
}

export function chooseWithin(
  name: string,
  candidates: readonly NamedType[],
  set: LayoutSet,
  { within, leavesOutSystem, builtElsewhere = false, realFileOf = (path) => path }: WithinRequest,
): TypeChoice {
  const under = (path: string, isUnder: typeof isUnderHere): NamedType[] => {
    const holds = memoized(
      (file: string | null) => file !== null && (isUnder(file, path) || isUnder(realFileOf(file), path)),
    );
    return candidates.filter((type) => holds(declaringFile(type, set)));
  };
  const kept = new Set<NamedType>();
  const fruitless = within.filter((path) => {
    const here = under(path, isUnderHere);
    const found = here.length === 0 && builtElsewhere ? under(path, isUnderAsRecorded) : here;
    const keepsAll = !leavesOutSystem || namesSystemFiles(path);
    const wanted = found.filter((type) => keepsAll || !isSystemType(type, set));
    for (const type of wanted) kept.add(type);
    return wanted.length === 0;
  });
  // Of several paths, one that exists may just have no types on this target.
  const doubtful = kept.size === 0 ? fruitless : fruitless.filter((path) => !existsSync(path));
  const warnings = doubtful.length === 0 ? [] : [nothingWithin(name, doubtful, candidates, set)];
  return { listed: candidates.filter((type) => kept.has(type)), warnings };
}

function nothingWithin(name: string, paths: readonly string[], all: readonly NamedType[], set: LayoutSet): Warning {
  const files = all.flatMap((type) => (isSystemType(type, set) ? [] : (declaringFile(type, set) ?? [])));
  const folders = [...groupBy(files, (file) => dirname(file.replaceAll("\\", "/")))]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([folder]) => folder);
  const advice =
    folders.length > 0
      ? `Its own types are in ${abridged(folders)}.`
      : all.some((type) => isSystemType(type, set) && type.location !== null)
        ? message`It has only the C library's and the compiler's, which ${option("systemTypes")} asks for.`
        : "It does not say where its types are declared.";
  return { code: "nothing-within", text: message`${name} has no types under ${paths.join(" or ")}. ${advice}` };
}
