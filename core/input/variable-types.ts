// Firmware often gives a global's struct no tag, as in `struct { short head, tail; } ring;`. Such a type is selected by
// the variable's name. Variables cost extra to read, so that is done only for a name that no type has.

import { NoDebugInfoError } from "../debuginfo/errors.js";
import { type EnumType, isRecord, type LayoutSet, type RecordType, underlying } from "../layout/model.js";
import { withoutKeyword } from "../layout/spelling.js";
import { TruelayoutError } from "../support/errors.js";
import type { Loaded, LoadOptions } from "./loaded.js";

type Load = (options: LoadOptions) => Promise<Loaded[]>;

/** Loads the input, and loads it again with its variables if those can supply a name of `options.types`. */
export async function loadWithVariableTypes(options: LoadOptions, load: Load): Promise<Loaded[]> {
  let first: Loaded[];
  try {
    first = await load(options);
  } catch (error) {
    // A binary may have no named type at all.
    const second = error instanceof NoDebugInfoError ? await loadAgain([], options, load) : null;
    if (second === null) throw error;
    return second;
  }
  return (await loadAgain(first, options, load)) ?? first;
}

async function loadAgain(first: readonly Loaded[], options: LoadOptions, load: Load): Promise<Loaded[] | null> {
  const isTypeName = (wanted: string): boolean =>
    first.some(({ layouts }) =>
      [layouts.types, layouts.typedefs].some((all) => all.some(({ name }) => name === wanted)),
    );
  const names = (options.types ?? []).map(withoutKeyword).filter((name) => /^[\w$:]+$/.test(name) && !isTypeName(name));
  if (names.length === 0 || !first.every(({ kind }) => kind === "binary" || kind === "source")) return null;
  let again: Loaded[];
  try {
    again = await load({ ...options, withFunctions: true, variableNames: names });
  } catch (error) {
    // The user then hears that no type has the name, which is the likelier fault.
    if (error instanceof TruelayoutError) return null;
    throw error;
  }
  const found = again.map(({ layouts }) => typesOfVariables(layouts, names));
  if (found.every(({ length }) => length === 0)) return null;
  return again.map((loaded, index) => {
    const { api, ...layouts } = loaded.layouts;
    const types = [...layouts.types.filter(({ name }) => name !== null), ...(found[index] ?? [])];
    return { ...loaded, layouts: { ...layouts, ...(options.withFunctions && { api }), types } };
  });
}

/** The untagged record or enum of each named variable, or of its elements, under the variable's name. */
function typesOfVariables({ api }: LayoutSet, names: readonly string[]): (RecordType | EnumType)[] {
  const found = new Map<unknown, RecordType | EnumType>();
  for (const name of names) {
    for (const variable of api?.variables.filter((each) => each.name === name) ?? []) {
      let type = underlying(variable.type);
      while (type.kind === "array") type = underlying(type.element);
      if (!(isRecord(type) || type.kind === "enum") || type.name !== null) continue;
      found.set(JSON.stringify([name, type.location, type.sizeBits]), { ...type, name, tagged: false });
    }
  }
  return [...found.values()];
}
