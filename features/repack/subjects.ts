// Chooses the types that a repacking file is for.

import type { Loaded } from "../../core/input/loaded.js";
import { recordOf } from "../../core/layout/members.js";
import { type EnumType, isRecord, type Type, underlying } from "../../core/layout/model.js";
import { select } from "../../core/layout/selection.js";
import type { Subject } from "../compare/side.js";

export interface Chosen {
  loaded: Loaded;
  /** A record that was asked for by a typedef's name stands here as that typedef, and its code takes that name. */
  records: Subject[];
  enums: EnumType[];
  /** The typedefs that were asked for, and that stand for neither a record nor an enum. */
  others: string[];
}

/** Throws, with near names, when one of `names` is on no side. */
export function chooseTypes(sides: readonly Loaded[], names: readonly string[] | undefined): Chosen[] {
  const inputs = sides.map((loaded) => ({ title: loaded.name, set: loaded.layouts, loaded }));
  return select(inputs, { types: names }).map(({ loaded, types, askedTypedefs }) => {
    const behind = new Set<Type>(askedTypedefs.map(underlying));
    return {
      loaded,
      records: [...types.filter((type) => isRecord(type) && !behind.has(type)), ...askedTypedefs.filter(recordOf)],
      enums: types.filter((type) => type.kind === "enum"),
      others: askedTypedefs
        .filter((type) => !recordOf(type) && underlying(type).kind !== "enum")
        .map(({ name }) => name),
    };
  });
}
