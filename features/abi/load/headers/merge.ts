// Joins what the translation units of one library declare into one set.

import type { LoadedSource } from "../../../../core/input/loaded.js";
import type { NamedType } from "../../../../core/input/scope/system-types.js";
import { mergedApi } from "../../../../core/layout/merged-api.js";
import { type Declaration, isRecord, type LayoutSet, type SourceLocation } from "../../../../core/layout/model.js";
import { spell } from "../../../../core/layout/spelling.js";
import { groupBy } from "../../../../core/support/group.js";
import { declarationsOf, keptWhere, type Listed } from "../../surface.js";

export function mergeUnits([first, ...others]: readonly [LoadedSource, ...LoadedSource[]]): LayoutSet {
  if (others.length === 0) return first.layouts;
  const inC = [first, ...others].filter(({ language }) => language === "c").map(({ layouts }) => layouts);
  const isRepeat = repeatTest(first.language === "c" ? inC : []);
  const sets = [first, ...others].map(({ layouts, language }) =>
    language === "c" ? layouts : keptWhere(layouts, (item) => !isRepeat(item)),
  );
  const distinct = <Item>(items: Item[], keyOf: (item: Item) => string): Item[] =>
    [...groupBy(items, keyOf).values()].map(([item]) => item);
  const keyOf = (type: NamedType): string => `${type.name} ${placeOf(type.location)} ${shapeOf(type)}`;
  const constants = sets
    .flatMap((set) => set.constants ?? [])
    .sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
  return {
    ...first.layouts,
    types: distinct(
      sets.flatMap((set) => set.types),
      keyOf,
    ),
    typedefs: distinct(
      sets.flatMap((set) => set.typedefs),
      keyOf,
    ),
    api: first.layouts.api && mergedApi(first.layouts.api, sets),
    constants: sets.every((set) => set.constants) ? distinct(constants, ({ name }) => name) : undefined,
    warnings: sets.flatMap((set) => set.warnings),
  };
}

/** The files whose declaration of a symbol is lost in the merge, because an earlier unit gives the symbol another type. */
export function overruledFiles(units: readonly LoadedSource[]): Map<string, Declaration> {
  const all = units
    .flatMap(({ layouts }) => declarationsOf(layouts.api))
    .filter(({ linkage }) => linkage === "external");
  const lost = [...groupBy(all, ({ linkageName }) => linkageName).values()].flatMap(([kept, ...others]) =>
    others.filter(({ location, type }) => location?.file !== kept.location?.file && spell(type) !== spell(kept.type)),
  );
  return new Map(lost.map((declaration) => [declaration.location?.file ?? "", declaration]));
}

function placeOf(location: SourceLocation | null): string {
  return `${location?.file}:${location?.line}`;
}

function shapeOf(type: NamedType): string {
  const parts = isRecord(type) ? type.members.length : type.kind === "enum" ? type.enumerators.length : 0;
  // An empty struct has a size in C++, and none in C.
  return parts === 0 ? "" : `${type.sizeBits} ${parts}`;
}

/**
 * A C++ compiler reads a header's C part again, but mangles its functions unless they have C linkage, and puts nested
 * types in a scope. So repeats are known by their places.
 */
function repeatTest(inC: readonly LayoutSet[]): (item: Listed) => boolean {
  const keyOf = (item: Listed): string =>
    `${placeOf(item.location)} ${"alignBits" in item ? shapeOf(item) : item.name}`;
  const known = new Set(inC.flatMap((set) => [...set.types, ...set.typedefs, ...declarationsOf(set.api)].map(keyOf)));
  return (item) => known.has(keyOf(item));
}
