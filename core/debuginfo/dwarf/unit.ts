import { Cursor } from "../bytes/cursor.js";
import type { Dialect } from "../drafts.js";
import { hex, ifReadable } from "../errors.js";
import type { AbbreviationTable } from "./abbreviations.js";
import { Attribute, Form } from "./constants.js";
import type { DwarfFile } from "./dwarf-file.js";
import { Entry } from "./entry.js";
import { readNumber, type Sizes } from "./forms.js";
import type { Hash } from "./hash.js";
import { type FileNames, readFileNames } from "./line-files.js";
import type { StringTable } from "./strings.js";
import type { UnitContext } from "./unit-context.js";
import type { UnitHeader } from "./unit-headers.js";

type Owner = Pick<Unit, "name" | "directory">;
const ownersByLineTable = new WeakMap<DwarfFile, Map<number | null, Owner>>();

/** A unit's bytes, and what its first entry says about all the others. */
export class Unit implements UnitContext {
  cursor: Cursor;
  readonly abbreviations: AbbreviationTable;
  readonly root: Entry;
  readonly language: number | null;
  skeleton: Unit | null = null;
  private readonly stringOffsetsBase: number;
  private knownName: string | null | undefined;
  private fileNames: FileNames | undefined;

  constructor(
    readonly file: DwarfFile,
    readonly header: UnitHeader,
    scratch?: Buffer,
  ) {
    const { section, offset, size, version, offsetSize } = header;
    this.cursor = new Cursor(section.read(offset, size, scratch), file.littleEndian, section, offset);
    this.abbreviations = file.abbreviations(header);
    this.root = new Entry(this, header.headerSize);
    this.language = this.root.number(Attribute.Language);
    const tableHeaderSize = version >= 5 ? 2 * offsetSize : 0;
    this.stringOffsetsBase = file.split
      ? file.contribution(header).stringOffsets + tableHeaderSize
      : (this.root.number(Attribute.StringOffsetsBase) ?? tableHeaderSize);
  }

  /** Copies the unit's bytes out of the scratch buffer, which the next unit will overwrite. */
  keep(): void {
    const { section, offset } = this.header;
    if (section.onDisk)
      this.cursor = new Cursor(Buffer.from(this.cursor.bytes), this.file.littleEndian, section, offset);
  }

  get name(): string | null {
    if (this.knownName === undefined) this.knownName = this.root.string(Attribute.Name) ?? this.owner?.name ?? null;
    return this.knownName;
  }

  get producer(): string | null {
    return this.root.string(Attribute.Producer);
  }

  get directory(): string | null {
    return this.root.string(Attribute.CompilationDirectory) ?? (this.skeleton ?? this.owner)?.directory ?? null;
  }

  /** A type unit has no name or folder. It takes those of the compilation unit that has the same line table. */
  private get owner(): Owner | undefined {
    if (this.header.typeOffset === null || this.file.split) return undefined;
    let owners = ownersByLineTable.get(this.file);
    if (!owners) {
      owners = new Map();
      for (const header of this.file.units.filter(({ typeOffset }) => typeOffset === null)) {
        const found = ifReadable(() => {
          const { root, name, directory } = new Unit(this.file, header);
          return { lineTable: root.number(Attribute.StatementList), owner: { name, directory } };
        });
        if (found) owners.set(found.lineTable, found.owner);
      }
      ownersByLineTable.set(this.file, owners);
    }
    return owners.get(this.root.number(Attribute.StatementList));
  }

  /** The name of the `.dwo` file, when this is a skeleton. */
  get splitName(): string | null {
    return this.file.split ? null : (this.root.string(Attribute.DwoName) ?? this.root.string(Attribute.GnuDwoName));
  }

  get splitId(): bigint | null {
    return this.header.id ?? this.root.integer(Attribute.GnuDwoId)?.value ?? null;
  }

  fileName(index: number): string | null {
    this.fileNames ??= this.readFileNames();
    return this.fileNames(index);
  }

  readString(cursor: Cursor, form: number, sizes: Sizes): string {
    if (form === Form.String) return cursor.string();
    return this.stringTable(cursor, form).at(this.stringOffset(cursor, form, sizes));
  }

  hashString(cursor: Cursor, form: number, result: Hash): void {
    if (form === Form.String) result.setToBytes(cursor.bytes, cursor.position, cursor.skipString());
    else this.stringTable(cursor, form).hashAt(this.stringOffset(cursor, form, this.header), result);
  }

  private stringTable(cursor: Cursor, form: number): StringTable {
    if (form === Form.Strp || isStringIndex(form)) return this.file.strings(".debug_str");
    if (form === Form.LineStrp) return this.file.strings(".debug_line_str");
    if (form !== Form.GnuStrpAlt && form !== Form.StrpSup) throw cursor.damaged(`a name has the form ${hex(form)}`);
    if (this.file.alternate === null) throw cursor.damaged("a name is in an alternate file, but none is named");
    return this.file.alternate.strings(".debug_str");
  }

  private stringOffset(cursor: Cursor, form: number, sizes: Sizes): number {
    const value = readNumber(cursor, form, sizes);
    if (!isStringIndex(form)) return value;
    const { offsetSize } = this.header;
    return this.file
      .stringOffsets()
      .seek(this.stringOffsetsBase + value * offsetSize)
      .unsigned(offsetSize);
  }

  private readFileNames(): FileNames {
    let offset = this.root.number(Attribute.StatementList);
    if (offset === null && this.file.split) {
      if (this.skeleton) return this.skeleton.readFileNames();
      // gcc copies the skeleton's file table into the split file. The table that clang puts there serves only type units.
      if (dialectOf(this.producer) === "gcc") offset = 0;
    }
    const section = offset === null ? null : this.file.section(".debug_line");
    if (offset === null || section === null) return () => null;
    return readFileNames(section, offset + this.file.contribution(this.header).lines, this);
  }
}

function isStringIndex(form: number): boolean {
  return (form >= Form.Strx1 && form <= Form.Strx4) || form === Form.Strx || form === Form.GnuStrIndex;
}

export function dialectOf(producer: string | null): Dialect {
  if (producer?.startsWith("GNU ")) return "gcc";
  return producer?.includes("rustc version") ? "rustc" : "other";
}
