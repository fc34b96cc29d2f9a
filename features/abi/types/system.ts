// The system's types, such as a mutex, belong to the C or C++ library. Only that touches their insides, and one copy of it
// serves both the program and the library. So only their size and alignment are part of a library's ABI.

import { isSystemType } from "../../../core/input/scope/system-types.js";
import { canonicalName } from "../../../core/layout/canonical-name.js";
import { isRecord, type RecordType, type Type } from "../../../core/layout/model.js";
import { isSystemFile } from "../../../core/toolchain/headers/system-files.js";
import type { SurfacePair } from "../load/surfaces.js";
import { type Surface, symbolsOf } from "../surface.js";

/** Makes a test of whether two records are versions of a system's type whose inside does not matter. */
export function systemInsideTest({ before, after }: SurfacePair): (from: Type, to: Type, isInner: boolean) => boolean {
  if (isSystemLibrary(before)) return () => false;
  const own = new Set(before.declaredTypes.map(({ name }) => name));
  return (from, to, isInner) => {
    if (!isRecord(from) || !isRecord(to) || (from.name !== null && own.has(from.name))) return false;
    // A saved file gives no place for a record without a name, which then belongs to the one that holds it.
    const isSystems = (type: RecordType, { set }: Surface): boolean =>
      (isInner && type.name === null && type.location === null) || isSystemType(type, set);
    if (!isSystems(from, before) || !isSystems(to, after)) return false;
    if (isInner) return true;
    const isOneType = from.name === to.name || canonicalName(from.name ?? "") === canonicalName(to.name ?? "");
    return isOneType && from.sizeBits === to.sizeBits && from.alignBits === to.alignBits;
  };
}

/** The library that is being checked may be the C or C++ library itself. */
function isSystemLibrary({ api }: Surface): boolean {
  const files = symbolsOf(api).flatMap(({ binding, declaration }) =>
    binding === "global" && declaration?.location ? declaration.location.file : [],
  );
  return files.filter((file) => isSystemFile(file)).length > files.length / 2;
}
