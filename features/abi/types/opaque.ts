// Without a library's headers, its debug info can still show that a record is private: a header has a typedef of it or a
// member that points to it, and its definition is in a .c or .cpp file, which no program includes.

import { isSystemType } from "../../../core/input/scope/system-types.js";
import { isRecord, type RecordType, type Type, type TypedefType, underlying } from "../../../core/layout/model.js";
import { reachableTypes } from "../../../core/layout/reachable.js";
import { isSourceFile, type Surface, symbolsOf } from "../surface.js";

/** A smart pointer keeps its pointer a few records deep. */
const MAX_SEARCHED = 200;

export function opaqueByPlace({ api, set }: Surface): (type: Type) => boolean {
  let opaque: Set<Type> | undefined;
  const find = (): Set<Type> => {
    const roots = symbolsOf(api).flatMap(({ declaration }) => {
      if (declaration === null) return [];
      return declaration.kind === "function" && declaration.thisType
        ? [declaration.type, declaration.thisType]
        : [declaration.type];
    });
    const isSystem = (type: RecordType | TypedefType): boolean => isSystemType(type, set);
    const inOwnHeaders = [...reachableTypes(roots)].filter(
      (type) =>
        (isRecord(type) || type.kind === "typedef") &&
        type.location !== null &&
        !isSourceFile(type.location.file) &&
        // A template in a header can be given a type that the header knows nothing of.
        !type.name?.includes("<") &&
        !isSystem(type),
    );
    return new Set(inOwnHeaders.flatMap((type) => recordsNamedBy(type, isSystem)));
  };
  return (type) => {
    if (!isRecord(type) || !isSourceFile(type.location?.file ?? "")) return false;
    opaque ??= find();
    return opaque.has(type);
  };
}

/** The records that the definition leads to through pointers, arrays and the standard library's wrappers. */
function recordsNamedBy(definition: Type, isSystem: (type: RecordType) => boolean): Type[] {
  const partsOf = (record: RecordType): Type[] =>
    [...record.bases, ...record.members].map(({ type }) => underlying(type));
  const met = new Set(isRecord(definition) ? partsOf(definition) : [underlying(definition)]);
  const most = met.size + MAX_SEARCHED;
  for (const type of met) {
    if (met.size > most) break;
    if (type.kind === "pointer") met.add(underlying(type.target));
    else if (type.kind === "array") met.add(underlying(type.element));
    else if (isRecord(type) && isSystem(type)) for (const part of partsOf(type)) met.add(part);
  }
  return [...met].filter(isRecord);
}
