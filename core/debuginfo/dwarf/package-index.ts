import type { Region } from "../bytes/region.js";

/** Where one unit's contribution to each section starts in a `.dwp` file. */
export interface Contribution {
  abbreviations: number;
  lines: number;
  stringOffsets: number;
}

export const WHOLE_SECTIONS: Contribution = { abbreviations: 0, lines: 0, stringOffsets: 0 };

const DW_SECT_INFO = 1;
const DW_SECT_TYPES = 2;
const DW_SECT_ABBREV = 3;
const DW_SECT_LINE = 4;
const DW_SECT_STR_OFFSETS = 6;

export interface PackageIndex {
  /** The key is the unit's offset in `.debug_info.dwo`. */
  info: Map<number, Contribution>;
  /** The key is the unit's offset in `.debug_types.dwo`. */
  types: Map<number, Contribution>;
}

/** Adds the rows of `.debug_cu_index` or `.debug_tu_index`. GNU's version 2 and DWARF 5 agree on all that we use. */
export function readPackageIndex(section: Region, littleEndian: boolean, index: PackageIndex): void {
  const cursor = section.cursor(littleEndian);
  const version = cursor.u32() === 2 ? 2 : cursor.seek(0).u16();
  if (version !== 2 && version !== 5) throw section.unsupported(0, `package version ${version}`);
  const [columnCount, rowCount, slotCount] = [cursor.seek(4).u32(), cursor.u32(), cursor.u32()];
  if (rowCount === 0) return;
  cursor.skip(slotCount * 12);
  if (columnCount === 0 || columnCount * (rowCount + 1) * 4 > cursor.remaining) {
    throw cursor.damaged(`a table of ${rowCount} by ${columnCount} does not fit`);
  }
  const readRow = () => Array.from({ length: columnCount }, () => cursor.u32());
  const columns = readRow();
  const inTypes = version === 2 && columns.includes(DW_SECT_TYPES);
  for (let count = 0; count < rowCount; count++) {
    const row = readRow();
    const offsetOf = (column: number) => row[columns.indexOf(column)] ?? 0;
    const isTypeUnit = inTypes && section.label.includes("tu_index");
    (isTypeUnit ? index.types : index.info).set(offsetOf(isTypeUnit ? DW_SECT_TYPES : DW_SECT_INFO), {
      abbreviations: offsetOf(DW_SECT_ABBREV),
      lines: offsetOf(DW_SECT_LINE),
      stringOffsets: offsetOf(DW_SECT_STR_OFFSETS),
    });
  }
}
