import { CoffFile } from "../object/coff.js";
import { ElfFile } from "../object/elf.js";
import { MachOFile } from "../object/macho.js";
import type { ObjectFile } from "../object/object-file.js";
import { readCoffExports } from "./coff-exports.js";
import { readElfExports } from "./elf-exports.js";
import type { ExportTable } from "./export-table.js";
import { readMachOExports } from "./macho-exports.js";

/** Returns null for a file that has no table of symbols. */
export function readExports(object: ObjectFile): ExportTable | null {
  if (object instanceof ElfFile) return readElfExports(object);
  if (object instanceof CoffFile) return readCoffExports(object);
  return object instanceof MachOFile ? readMachOExports(object) : null;
}
