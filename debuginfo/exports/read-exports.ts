import { ElfFile } from "../object/elf.js";
import type { ObjectFile } from "../object/object-file.js";
import { readElfExports } from "./elf-exports.js";
import type { ExportTable } from "./export-table.js";

/** Returns null for a file that has no table of symbols. */
export function readExports(object: ObjectFile): ExportTable | null {
  return object instanceof ElfFile ? readElfExports(object) : null;
}
