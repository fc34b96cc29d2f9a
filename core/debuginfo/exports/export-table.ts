import type { AbiVariant, Dependency, ExportedSymbol } from "../../layout/model.js";

/** A symbol as a file's table gives it, before debug info is matched to it. */
export interface TableSymbol extends Omit<ExportedSymbol, "displayName" | "declaration"> {
  /** Symbols at the same place are aliases. In a linked file the place is the address that debug info uses. */
  place: number | null;
  /** An ifunc (STT_GNU_IFUNC). The code at its address is a resolver, which returns the real function. */
  indirect: boolean;
  /** For a vtable, whether each word stands for a pure virtual function. It is null where the file does not tell. */
  pureWords?: (boolean | null)[];
}

/** The symbols that one object, library or executable exports. */
export interface ExportTable {
  symbols: TableSymbol[];
  versions: string[];
  soname: string | null;
  isSymbolic?: boolean;
  abiVariant?: AbiVariant;
  dependencies?: Dependency[];
  /** False for an object, whose sections have no addresses yet. */
  linked: boolean;
  /** An object's local symbols. Debug info may know an exported alias only by such a name. */
  localNames: { name: string; place: number }[];
  /** Where each section of a PE file starts, since a PDB gives a place as a section and an offset. */
  sectionAddresses?: number[];
}

export function emptyTable(linked: boolean): ExportTable {
  return { symbols: [], versions: [], soname: null, linked, localNames: [] };
}

/** A global symbol without a version. `details` holds what the format says beyond that. */
export function tableSymbol(name: string, details: Partial<TableSymbol>): TableSymbol {
  return {
    name,
    kind: "unknown",
    version: null,
    isDefaultVersion: true,
    binding: "global",
    visibility: "default",
    ordinal: null,
    sizeBits: null,
    threadLocal: false,
    place: null,
    indirect: false,
    ...details,
  };
}

/** Gives a place to a symbol of an object, where each section counts from zero. */
export function placeInSection(section: number, offset: number): number {
  return section * 2 ** 32 + offset;
}
