// The one test of whether a type is the system's or the project's own. It serves sources, binaries and baselines alike.

import { type EnumType, type LayoutSet, type RecordType, type TypedefType, underlying } from "../../layout/model.js";
import { isFromRuntimeBuild, isSystemFile } from "../../toolchain/headers/system-files.js";

export type NamedType = RecordType | EnumType | TypedefType;

const CPP_RUNTIME_NAME = /^(std|stdext|__gnu_cxx|__gnu_debug|__cxxabiv1)::/;
const RUST_RUNTIME_NAME = /^(core|alloc)::/;
const BUILT_IN_NAME = /^(__builtin_|__va_list(_tag)?$|__NSConstantString|__u?int128_t$|typedef __va_list_tag )/;

/** Whether `type`, which is one of `set`, belongs to the C or C++ library, the compiler or the platform's SDK. */
export function isSystemType(type: NamedType, set: LayoutSet): boolean {
  const name = type.name ?? "";
  if (BUILT_IN_NAME.test(name)) return true;
  const file = declaringFile(type, set);
  if (file !== null) return isSystemFile(file);
  if (CPP_RUNTIME_NAME.test(name)) return true;
  if (RUST_RUNTIME_NAME.test(name) && set.producer?.includes("rustc")) return true;
  // Microsoft's linker loses the places of a few types. Names with an underscore in front are reserved for the system.
  return set.machine.container === "pdb" && (name.startsWith("_") || indexOf(set).amongRuntimeTypes.has(type));
}

/**
 * The file that declares a type, or null when the debug info does not tell. A PDB gives no place for typedefs and for
 * some nested types, so those take the place of the type that they name or that encloses them.
 */
export function declaringFile(type: NamedType, set: LayoutSet): string | null {
  if (type.location !== null) return type.location.file;
  const { filesByName } = indexOf(set);
  for (let name = type.name ?? ""; name.includes("::"); ) {
    name = name.slice(0, name.lastIndexOf("::"));
    const file = filesByName.get(name);
    if (file !== undefined) return file;
  }
  const named = underlying(type);
  return ("location" in named && named.location?.file) || null;
}

interface PlaceIndex {
  filesByName: Map<string | null, string>;
  /** The types without a place that stand between two types from the vendor's build of its runtime. */
  amongRuntimeTypes: Set<NamedType>;
}

const indexes = new WeakMap<LayoutSet, PlaceIndex>();

/** A linker lists the types of one object after another, so a type's neighbours tell which object it came from. */
function indexOf(set: LayoutSet): PlaceIndex {
  const known = indexes.get(set);
  if (known !== undefined) return known;
  const index: PlaceIndex = { filesByName: new Map(), amongRuntimeTypes: new Set() };
  let unplaced: NamedType[] = [];
  let followsRuntime = false;
  for (const type of set.types) {
    if (type.location === null) {
      unplaced.push(type);
      continue;
    }
    index.filesByName.set(type.name, type.location.file);
    const isRuntime = isFromRuntimeBuild(type.location.file);
    if (isRuntime && followsRuntime) for (const each of unplaced) index.amongRuntimeTypes.add(each);
    followsRuntime = isRuntime;
    unplaced = [];
  }
  indexes.set(set, index);
  return index;
}
