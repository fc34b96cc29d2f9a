// Selects the types that get code, and finds their typedef names.

import type { Loaded } from "../../core/input/loaded.js";
import { isSystemType } from "../../core/input/scope/system-types.js";
import { recordOf } from "../../core/layout/members.js";
import { type EnumType, isRecord, type RecordType, type Type, underlying } from "../../core/layout/model.js";
import { reachableTypes } from "../../core/layout/reachable.js";
import { select } from "../../core/layout/selection.js";
import type { Subject } from "../compare/side.js";

export interface SelectedTypes {
  loaded: Loaded;
  /** A record that was selected by a typedef's name is listed as that typedef, and its code takes that name. */
  records: Subject[];
  enums: EnumType[];
  /** The typedefs that were asked for, and that name neither a record nor an enum. */
  others: string[];
}

/** Throws, and suggests similar names, when no side has one of `names`. */
export function selectTypes(sides: readonly Loaded[], names: readonly string[] | undefined): SelectedTypes[] {
  const inputs = sides.map((loaded) => ({ title: loaded.name, set: loaded.layouts, loaded }));
  return select(inputs, { types: names }).map(({ loaded, types, askedTypedefs }) => {
    const behind = new Set<Type>(askedTypedefs.map(underlying));
    return {
      loaded,
      records: [...types.filter((type) => isRecord(type) && !behind.has(type)), ...askedTypedefs.filter(recordOf)],
      enums: types.filter((type): type is EnumType => type.kind === "enum" && type.name !== null),
      others: askedTypedefs
        .filter((type) => !recordOf(type) && underlying(type).kind !== "enum")
        .map(({ name }) => name),
    };
  });
}

/** The names of the typedefs that stand for each record: those that the input lists, and those that the records use. */
export function typedefNamesOf({ loaded, records }: SelectedTypes): Map<RecordType, Set<string>> {
  const names = new Map<RecordType, Set<string>>();
  for (const type of [...loaded.layouts.typedefs, ...reachableTypes(records)]) {
    // The typedefs inside a template, such as `value_type`, are not names that programs know a record by.
    const record = type.kind === "typedef" && !type.name.includes("<") ? recordOf(type) : null;
    if (record !== null && type.kind === "typedef")
      names.set(record, (names.get(record) ?? new Set<string>()).add(type.name));
  }
  return names;
}

/** The header's enums that have no name. Like its macros, they are there whichever types were chosen. */
export function unnamedEnumsOf({ loaded: { layouts } }: SelectedTypes): EnumType[] {
  if (layouts.constants === undefined) return [];
  const ownFiles = new Set(layouts.constants.map(({ location }) => location?.file));
  return layouts.types.filter(
    (type): type is EnumType =>
      type.kind === "enum" && type.name === null && (ownFiles.has(type.location?.file) || !isSystemType(type, layouts)),
  );
}
