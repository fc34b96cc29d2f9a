import type { Cursor } from "../bytes/cursor.js";
import type { Region } from "../bytes/region.js";
import { DamagedError, type SkippedPart, type Unreadable } from "../errors.js";
import type { ObjectFile } from "../object/object-file.js";
import { AbbreviationTable } from "./abbreviations.js";
import { type Contribution, type PackageIndex, readPackageIndex, WHOLE_SECTIONS } from "./package-index.js";
import { StringTable } from "./strings.js";
import { readUnitHeaders, type UnitHeader } from "./unit-headers.js";

/** Below this size, one read of a section is cheaper than a read for each unit. */
const MAX_PRELOADED_SECTION_BYTES = 2 ** 22;
const CACHED_TABLES = 16;

/** The DWARF sections of one file, each opened when it is first needed. */
export class DwarfFile {
  readonly littleEndian: boolean;
  /** The units of `.debug_info` come first, and then those of `.debug_types`. */
  readonly units: UnitHeader[];
  /** dwz's alternate file, or DWARF 5's supplementary one. */
  alternate: DwarfFile | null = null;
  /** The units whose headers could not be read. */
  readonly skipped: SkippedPart[] = [];
  private readonly infoUnitCount: number;
  private readonly sections = new Map<string, Region | null>();
  private readonly stringTables = new Map<string, StringTable>();
  private readonly abbreviationTables = new Map<string, AbbreviationTable>();
  private readonly packageIndex: PackageIndex | null = null;
  private signatures: Map<bigint | null, UnitHeader> | undefined;
  private knownMainStrings: StringTable | undefined;
  private stringOffsetsCursor: Cursor | undefined;
  private abbreviationsCursor: Cursor | undefined;

  /** With `split`, the sections whose names end in `.dwo` are read. */
  constructor(
    readonly object: ObjectFile,
    readonly split: boolean,
  ) {
    this.littleEndian = object.machine.byteOrder === "little";
    const [info, types] = [this.section(".debug_info"), this.section(".debug_types")];
    const skip = (reason: Unreadable, restIsLost: boolean) =>
      this.skipped.push({ reason, lost: restIsLost ? "The rest of that section" : "That unit" });
    const infoUnits = info ? readUnitHeaders(info, this.littleEndian, false, skip) : [];
    this.infoUnitCount = infoUnits.length;
    this.units = types ? infoUnits.concat(readUnitHeaders(types, this.littleEndian, true, skip)) : infoUnits;
    for (const name of split ? [".debug_cu_index", ".debug_tu_index"] : []) {
      const section = object.section(name);
      if (!section) continue;
      this.packageIndex ??= { info: new Map(), types: new Map() };
      readPackageIndex(section, this.littleEndian, this.packageIndex);
    }
  }

  section(name: string): Region | null {
    let section = this.sections.get(name);
    if (section === undefined) {
      section = this.object.section(this.split ? `${name}.dwo` : name);
      if (section && section.size < MAX_PRELOADED_SECTION_BYTES) section = section.loaded();
      this.sections.set(name, section);
    }
    return section;
  }

  strings(name: ".debug_str" | ".debug_line_str"): StringTable {
    let table = this.stringTables.get(name);
    if (!table) {
      table = new StringTable(this.required(name), this.object.region.isWholeFile);
      this.stringTables.set(name, table);
    }
    return table;
  }

  /** The same as `strings(".debug_str")`, without a look-up, for the scanner's inner loop. */
  get mainStrings(): StringTable {
    this.knownMainStrings ??= this.strings(".debug_str");
    return this.knownMainStrings;
  }

  stringOffsets(): Cursor {
    this.stringOffsetsCursor ??= this.required(".debug_str_offsets").cursor(this.littleEndian);
    return this.stringOffsetsCursor;
  }

  abbreviations(header: UnitHeader): AbbreviationTable {
    const offset = header.abbreviationOffset + this.contribution(header).abbreviations;
    const key = `${offset} ${header.version} ${header.addressSize} ${header.offsetSize}`;
    const tables = this.abbreviationTables;
    this.abbreviationsCursor ??= this.required(".debug_abbrev").cursor(this.littleEndian);
    const table = tables.get(key) ?? new AbbreviationTable(this.abbreviationsCursor, offset, header);
    // Units that share a table are mostly adjacent, so only the most recently used are kept.
    tables.delete(key);
    tables.set(key, table);
    if (tables.size > CACHED_TABLES) tables.delete(tables.keys().next().value ?? key);
    return table;
  }

  contribution(header: UnitHeader): Contribution {
    if (this.packageIndex === null) return WHOLE_SECTIONS;
    const rows = header.version < 5 && header.typeOffset !== null ? this.packageIndex.types : this.packageIndex.info;
    const row = rows.get(header.offset % 2 ** 32);
    if (!row) throw header.section.damaged(header.offset, "the package's index does not list this unit");
    return row;
  }

  /** The unit that holds an offset of `.debug_info`. */
  unitAt(offset: number): UnitHeader | undefined {
    for (let low = 0, high = this.infoUnitCount; low < high; ) {
      const middle = (low + high) >>> 1;
      const unit = this.units[middle];
      if (!unit || offset < unit.offset) high = middle;
      else if (offset >= unit.offset + unit.size) low = middle + 1;
      else return unit;
    }
    return undefined;
  }

  typeUnit(signature: bigint): UnitHeader | undefined {
    this.signatures ??= new Map(this.units.filter((unit) => unit.typeOffset !== null).map((unit) => [unit.id, unit]));
    return this.signatures.get(signature);
  }

  private required(name: string): Region {
    const section = this.section(name);
    if (section) return section;
    throw new DamagedError(this.object.region.file, `its debug info refers to the section ${name}, which is missing`);
  }
}
