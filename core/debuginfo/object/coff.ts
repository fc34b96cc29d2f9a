import type { Architecture, Machine } from "../../layout/model.js";
import type { Cursor } from "../bytes/cursor.js";
import { Region } from "../bytes/region.js";
import { decompressGnuSection } from "./compression.js";
import {
  checkTotalSize,
  copySections,
  type DebugLinks,
  groupByName,
  isDebugSection,
  joinSections,
  linkedName,
  type ObjectFile,
  readDebugLink,
  unknownRelocation,
} from "./object-file.js";

interface CoffMachine {
  architecture: Architecture;
  pointerBits: number;
  /** The machine's number for the SECREL relocation, which gives an offset from the start of a section. */
  sectionRelative: number;
}

const ARM: CoffMachine = { architecture: "arm", pointerBits: 32, sectionRelative: 0xf };
const ARM64: CoffMachine = { architecture: "aarch64", pointerBits: 64, sectionRelative: 0x8 };

export const COFF_MACHINES: ReadonlyMap<number, CoffMachine> = new Map([
  [0x14c, { architecture: "x86", pointerBits: 32, sectionRelative: 0xb }],
  [0x8664, { architecture: "x86_64", pointerBits: 64, sectionRelative: 0xb }],
  [0x1c0, ARM],
  [0x1c2, ARM],
  [0x1c4, ARM],
  [0xaa64, ARM64],
  [0xa641, ARM64],
  [0xa64e, ARM64],
]);

const SECTION_HEADER_SIZE = 40;
const RELOCATION_SIZE = 10;
const IMAGE_SCN_LNK_NRELOC_OVFL = 0x01000000;
const IMAGE_DEBUG_TYPE_CODEVIEW = 2;
const IMAGE_FILE_DLL = 0x2000;
const DEBUG_DIRECTORY = 6;
const PE32_PLUS = 0x20b;

interface SectionHeader {
  name: string;
  address: number;
  /** In memory, where uninitialised data makes it longer than `size`. */
  span: number;
  offset: number;
  size: number;
  relocationsOffset: number;
  relocationCount: number;
  flags: number;
}

/** A PE image, a COFF object, or a `/bigobj` object. */
export class CoffFile implements ObjectFile {
  readonly machine: Machine;
  private readonly known: CoffMachine | undefined;
  readonly isImage: boolean;
  readonly isDll: boolean;
  readonly headers: SectionHeader[];
  private readonly byName: Map<string, SectionHeader[]>;
  private readonly optionalHeader: Region;
  readonly symbolTable: { offset: number; count: number; entrySize: number };
  private readonly joinedOffsets = new Map<SectionHeader, number>();
  private strings: Cursor | undefined;

  constructor(
    readonly region: Region,
    flavour: "image" | "object" | "big-object",
  ) {
    const big = flavour === "big-object";
    const start = flavour === "image" ? region.cursor(true, 0x3c, 4).u32() + 4 : 0;
    const headerSize = big ? 56 : 20;
    const header = region.slice("the COFF header", start, headerSize).cursor(true);
    this.known = COFF_MACHINES.get(header.seek(big ? 6 : 0).u16());
    const { architecture = null, pointerBits = null } = this.known ?? {};
    this.machine = { container: "coff", architecture, byteOrder: "little", pointerBits };
    const count = big ? header.seek(44).u32() : header.u16();
    this.symbolTable = { offset: header.seek(big ? 48 : 8).u32(), count: header.u32(), entrySize: big ? 20 : 18 };
    this.optionalHeader = region.slice("the optional header", start + headerSize, big ? 0 : header.u16());
    this.isImage = flavour === "image";
    this.isDll = this.isImage && (header.u16() & IMAGE_FILE_DLL) !== 0;
    const tableOffset = start + headerSize + this.optionalHeader.size;
    const table = region.slice("the section table", tableOffset, count * SECTION_HEADER_SIZE).cursor(true);
    this.headers = Array.from({ length: count }, () => this.readSectionHeader(table, flavour === "image"));
    this.byName = groupByName(this.headers.filter(({ size, offset }) => size > 0 && offset > 0));
  }

  has(name: string): boolean {
    return this.named(name).length > 0;
  }

  section(name: string): Region | null {
    const headers = this.named(name);
    const parts = this.separateSections(name);
    const [first] = parts;
    if (!first || headers.every(({ relocationCount }) => relocationCount === 0)) return joinSections(parts);
    const joined = Region.of(copySections(first, parts), first.file, first.label);
    const { offset, count, entrySize } = this.symbolTable;
    const symbols = this.region.slice("the symbol table", offset, count * entrySize).cursor(true);
    let start = 0;
    for (const [position, header] of headers.entries()) {
      const size = parts[position]?.size ?? 0;
      this.relocate(joined.cursor(true, start, size), header, symbols);
      start += size;
    }
    return joined;
  }

  /** Returns the sections of one name, neither joined nor relocated. CodeView needs this, since each has a signature. */
  separateSections(name: string): Region[] {
    const headers = this.named(name);
    checkTotalSize(this.region, name, headers);
    return headers.map((header) => {
      const stored = this.region.slice(header.name, header.offset, header.size);
      return header.name.startsWith(".zdebug_") ? decompressGnuSection(stored) : stored;
    });
  }

  links(): DebugLinks {
    return { pdb: this.pdbLink(), debugLink: readDebugLink(this.section(".gnu_debuglink"), true) };
  }

  /** The address at which an image wants to be loaded. Its other addresses count from there. */
  get imageBase(): number {
    const header = this.optionalHeader.cursor(true);
    return header.u16() === PE32_PLUS ? header.seek(24).u64() : header.seek(28).u32();
  }

  /** One of the tables that the optional header lists. Null when the image has none of that kind. */
  dataDirectory(index: number): { address: number; size: number } | null {
    if (this.optionalHeader.size === 0) return null;
    const header = this.optionalHeader.cursor(true);
    const directoryCount = header.seek(header.u16() === PE32_PLUS ? 108 : 92).u32();
    if (directoryCount <= index) return null;
    header.skip(index * 8);
    const [address, size] = [header.u32(), header.u32()];
    return address === 0 ? null : { address, size };
  }

  sectionAt(address: number): SectionHeader | undefined {
    return this.headers.find((section) => address >= section.address && address < section.address + section.span);
  }

  contentsOf({ name, offset, size }: SectionHeader): Cursor {
    return this.region.slice(name, offset, size).cursor(true);
  }

  stringAt(offset: number): string {
    if (!this.strings) {
      const start = this.symbolTable.offset + this.symbolTable.count * this.symbolTable.entrySize;
      const size = this.region.slice("the string table", start, 4).cursor(true).u32();
      this.strings = this.region.slice("the string table", start, size).cursor(true);
    }
    return this.strings.seek(offset).string();
  }

  private named(name: string): SectionHeader[] {
    return this.byName.get(name) ?? this.byName.get(name.replace(".debug_", ".zdebug_")) ?? [];
  }

  private readSectionHeader(table: Cursor, image: boolean): SectionHeader {
    const name = this.fullName(table.paddedString(8));
    const [usedSize, address, storedSize, offset] = [table.u32(), table.u32(), table.u32(), table.u32()];
    const [relocationsOffset, , relocationCount, , flags] = [
      table.u32(),
      table.u32(),
      table.u16(),
      table.u16(),
      table.u32(),
    ];
    // An image pads its sections to the file alignment.
    const size = image && usedSize > 0 ? Math.min(usedSize, storedSize) : storedSize;
    return { name, address, span: Math.max(usedSize, size), offset, size, relocationsOffset, relocationCount, flags };
  }

  /** A name of more than eight bytes is in the string table. The field has its offset: `/` and decimal, or `//` and base 64. */
  private fullName(field: string): string {
    if (!/^\/(\d+|\/[A-Za-z\d+/]{6})$/.test(field) || this.symbolTable.offset === 0) return field;
    const encoded = field.startsWith("//");
    const offset = encoded ? Buffer.from(`AA${field.slice(2)}`, "base64").readUIntBE(0, 6) : Number(field.slice(1));
    return this.stringAt(offset);
  }

  private relocate(target: Cursor, header: SectionHeader, symbols: Cursor): void {
    const { entrySize } = this.symbolTable;
    const label = `the relocations of ${header.name}`;
    const table = (count: number) => this.region.slice(label, header.relocationsOffset, count * RELOCATION_SIZE);
    const overflows = (header.flags & IMAGE_SCN_LNK_NRELOC_OVFL) !== 0 && header.relocationCount === 0xffff;
    const entries = table(overflows ? table(1).cursor(true).u32() : header.relocationCount).cursor(true);
    if (overflows) entries.skip(RELOCATION_SIZE);
    while (entries.remaining > 0) {
      const offset = entries.u32() - header.address;
      const symbol = entries.u32();
      const type = entries.u16();
      const inSection = symbols.seek(symbol * entrySize + 8).u32();
      const home = this.headers[symbols.unsigned(entrySize - 16) - 1];
      // A relocation to any other section gives an address, which is not needed. The type 0 does nothing.
      if (type === 0 || !home || !isDebugSection(home.name)) continue;
      const value = inSection + this.joinedOffset(home);
      if (value === 0) continue;
      if (type !== this.known?.sectionRelative) throw unknownRelocation(entries, type);
      target.view.setUint32(offset, target.seek(offset).u32() + value, true);
    }
  }

  /** Returns the offset at which a section starts, once it is joined to the other sections of its name. */
  private joinedOffset(header: SectionHeader): number {
    if (!this.joinedOffsets.has(header)) {
      let offset = 0;
      for (const each of this.byName.get(linkedName(header.name)) ?? []) {
        this.joinedOffsets.set(each, offset);
        offset += each.size;
      }
    }
    return this.joinedOffsets.get(header) ?? 0;
  }

  private pdbLink(): DebugLinks["pdb"] {
    const { address = 0, size = 0 } = this.dataDirectory(DEBUG_DIRECTORY) ?? {};
    const home = size > 0 && this.sectionAt(address);
    if (!home) return undefined;
    const entries = this.region.slice("the debug directory", home.offset + address - home.address, size).cursor(true);
    while (entries.remaining >= 28) {
      const entry = entries.split(28).seek(12);
      const [type, recordSize, , offset] = [entry.u32(), entry.u32(), entry.u32(), entry.u32()];
      if (type !== IMAGE_DEBUG_TYPE_CODEVIEW) continue;
      const record = this.region.slice("the CodeView record", offset, recordSize).cursor(true);
      if (record.paddedString(4) !== "RSDS") continue;
      const guid = record.take(16).toString("hex");
      record.skip(4);
      const path = record.paddedString(record.remaining);
      // GNU ld writes this record with no path, as a build id.
      if (path !== "") return { guid, path };
    }
    return undefined;
  }
}
