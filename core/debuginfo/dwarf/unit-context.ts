import type { Cursor } from "../bytes/cursor.js";
import type { AbbreviationTable } from "./abbreviations.js";
import type { DwarfFile } from "./dwarf-file.js";
import type { Sizes } from "./forms.js";
import type { UnitHeader } from "./unit-headers.js";

/**
 * What entries and line tables need to know about their unit. `Unit` finds these facts by reading an entry and a line
 * table, so those two cannot depend on the class itself.
 */
export interface UnitContext {
  readonly file: DwarfFile;
  readonly header: UnitHeader;
  /** It covers the whole unit, so that its positions are the offsets that the unit's references use. */
  readonly cursor: Cursor;
  readonly abbreviations: AbbreviationTable;
  /** A DW_LANG code. */
  readonly language: number | null;
  /** The name of the source file that was compiled. */
  readonly name: string | null;
  /** The folder that the compiler ran in. */
  readonly directory: string | null;
  /** For a split unit, the unit in the main file that names it. */
  readonly skeleton: UnitContext | null;
  /** Returns the path that a value of DW_AT_decl_file stands for. */
  fileName(index: number): string | null;
  readString(cursor: Cursor, form: number, sizes: Sizes): string;
}
