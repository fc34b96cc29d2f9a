import type { Machine } from "../../layout/model.js";
import type { Cursor } from "../bytes/cursor.js";
import { Region } from "../bytes/region.js";
import { decompressElfSection, decompressGnuSection } from "./compression.js";
import { ELF_MACHINES, EM_DSPIC } from "./elf-machines.js";
import {
  applyRelocations,
  deduceOffsetRelocation,
  type OffsetRelocation,
  type RelocationTable,
} from "./elf-relocations.js";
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
} from "./object-file.js";

const ET_REL = 1;
const SHT_RELA = 4;
const SHT_NOTE = 7;
const SHT_NOBITS = 8;
const SHT_REL = 9;
const SHT_CREL = 0x40000014;
const SHF_COMPRESSED = 0x800;
const SHN_XINDEX = 0xffff;
const EF_NO_PHANTOM_BYTES = 0x80000000;
const NT_GNU_BUILD_ID = 3;
/** gcc's objects for link-time optimisation keep their types under this prefix. */
const LTO_PREFIX = ".gnu.debuglto_";

interface SectionHeader {
  index: number;
  name: string;
  nameOffset: number;
  type: number;
  flags: number;
  offset: number;
  size: number;
  link: number;
  info: number;
}

export class ElfFile implements ObjectFile {
  readonly machine: Machine;
  readonly byteBits: number | undefined;
  readonly littleEndian: boolean;
  readonly wordSize: number;
  readonly isRelocatable: boolean;
  /** The header's `e_flags`. */
  readonly flags: number;
  private readonly machineCode: number;
  readonly headers: SectionHeader[];
  private readonly byName: Map<string, SectionHeader[]>;
  private readonly prefix: string;
  /** The tables of relocations, by the index of the section that each one changes. */
  private readonly relocations = new Map<number, SectionHeader>();
  private readonly joinedOffsets = new Map<number, number>();
  /** Microchip's XC16 puts a zero after every byte of its debug sections, as it does in program memory. */
  private readonly hasPhantomBytes: boolean;
  private offsetRelocation: OffsetRelocation | null | undefined;
  private symbols: Cursor | undefined;

  constructor(readonly region: Region) {
    const identity = region.slice("the ELF header", 0, 16).cursor(true).seek(4);
    const [elfClass, encoding] = [identity.u8(), identity.u8()];
    if (elfClass !== 1 && elfClass !== 2) throw identity.damaged(`the class is ${elfClass}`, 4);
    if (encoding !== 1 && encoding !== 2) throw identity.damaged(`the byte order is ${encoding}`, 5);
    this.wordSize = elfClass * 4;
    this.littleEndian = encoding === 1;
    const header = region.slice("the ELF header", 0, 40 + 3 * this.wordSize).cursor(this.littleEndian);
    this.isRelocatable = header.seek(16).u16() === ET_REL;
    this.machineCode = header.u16();
    const known = ELF_MACHINES[this.machineCode];
    this.machine = {
      container: "elf",
      architecture: known?.architecture ?? null,
      byteOrder: this.littleEndian ? "little" : "big",
      pointerBits: known?.pointerBits ?? (known?.architecture ? this.wordSize * 8 : null),
    };
    this.byteBits = known?.byteBits;
    this.flags = header.seek(24 + 3 * this.wordSize).u32();
    this.hasPhantomBytes = this.machineCode === EM_DSPIC && (this.flags & EF_NO_PHANTOM_BYTES) === 0;
    this.headers = this.readSectionHeaders(header);
    this.byName = groupByName(this.headers.filter(({ type, size }) => type !== SHT_NOBITS && size > 0));
    const onlyLto = this.byName.has(`${LTO_PREFIX}.debug_info`) && !this.byName.has(".debug_info");
    this.prefix = onlyLto ? LTO_PREFIX : "";
    // A linked file may keep its relocations, as a kernel does, but they have been applied.
    for (const section of this.isRelocatable ? this.headers : []) {
      if ([SHT_REL, SHT_RELA, SHT_CREL].includes(section.type)) this.relocations.set(section.info, section);
    }
  }

  has(name: string): boolean {
    return this.named(name).length > 0;
  }

  section(name: string): Region | null {
    const headers = this.named(name);
    checkTotalSize(this.region, name, headers);
    const parts = headers.map((header) => this.contents(header));
    const [first] = parts;
    if (!first || !headers.some(({ index }) => this.relocations.has(index))) return joinSections(parts);
    const joined = Region.of(copySections(first, parts), first.file, first.label);
    let offset = 0;
    for (const [position, header] of headers.entries()) {
      const size = parts[position]?.size ?? 0;
      const table = this.relocations.get(header.index);
      if (table) this.relocate(joined.cursor(this.littleEndian, offset, size), table);
      offset += size;
    }
    return joined;
  }

  links(): DebugLinks {
    return { buildId: this.buildId(), debugLink: readDebugLink(this.section(".gnu_debuglink"), this.littleEndian) };
  }

  private named(name: string): SectionHeader[] {
    return this.byName.get(this.prefix + name) ?? this.byName.get(name.replace(".debug_", ".zdebug_")) ?? [];
  }

  contents(header: SectionHeader): Region {
    const stored = this.region.slice(header.name || `section ${header.index}`, header.offset, header.size);
    if (this.hasPhantomBytes && isDebugSection(header.name)) return withoutPhantomBytes(stored);
    if (header.flags & SHF_COMPRESSED) return decompressElfSection(stored, this.littleEndian, this.wordSize);
    return header.name.startsWith(".zdebug_") ? decompressGnuSection(stored) : stored;
  }

  private readSectionHeaders(header: Cursor): SectionHeader[] {
    const { wordSize } = this;
    const tableOffset = header.seek(24 + 2 * wordSize).unsigned(wordSize);
    if (tableOffset === 0) return [];
    const entrySize = header.seek(34 + 3 * wordSize).u16();
    const [statedCount, statedNames] = [header.u16(), header.u16()];
    if (entrySize < 16 + 6 * wordSize) throw header.damaged(`a section header has ${entrySize} bytes`);
    const read = (count: number): SectionHeader[] => {
      const table = this.region.slice("the section table", tableOffset, count * entrySize).cursor(this.littleEndian);
      return Array.from({ length: count }, (_, index) => this.readSectionHeader(table.seek(index * entrySize), index));
    };
    // Numbers too large for the file header are kept in the first section header.
    const headers = read(statedCount || (read(1)[0]?.size ?? 0));
    const namesHeader = headers[statedNames === SHN_XINDEX ? (headers[0]?.link ?? 0) : statedNames];
    if (!namesHeader) throw header.damaged(`there is no section ${statedNames} to hold the names`);
    const names = this.region.slice(".shstrtab", namesHeader.offset, namesHeader.size).cursor(this.littleEndian);
    if (names.remaining > 0) for (const section of headers) section.name = names.seek(section.nameOffset).string();
    return headers;
  }

  private readSectionHeader(cursor: Cursor, index: number): SectionHeader {
    const word = () => cursor.unsigned(this.wordSize);
    const [nameOffset, type, flags, , offset, size] = [cursor.u32(), cursor.u32(), word(), word(), word(), word()];
    return { index, name: "", nameOffset, type, flags, offset, size, link: cursor.u32(), info: cursor.u32() };
  }

  private relocate(target: Cursor, table: SectionHeader): void {
    applyRelocations(target, this.relocationTable(table), () => {
      if (this.offsetRelocation === undefined) {
        const info = this.named(".debug_info").find(({ index }) => this.relocations.has(index));
        const entries = info && this.relocations.get(info.index);
        this.offsetRelocation = entries
          ? deduceOffsetRelocation(this.contents(info).cursor(this.littleEndian), this.relocationTable(entries))
          : null;
      }
      return this.offsetRelocation;
    });
  }

  private relocationTable(table: SectionHeader): RelocationTable {
    const entries = this.contents(table).cursor(this.littleEndian);
    const symbolsHeader = this.headers[table.link];
    if (!symbolsHeader) throw entries.damaged(`there is no section ${table.link} to hold the symbols`);
    this.symbols ??= this.contents(symbolsHeader).cursor(this.littleEndian);
    const { symbols, wordSize, machineCode } = this;
    const [symbolSize, valueAt, sectionAt] = wordSize === 8 ? [24, 8, 6] : [16, 4, 14];
    const sectionOf = (index: number) => symbols.seek(index * symbolSize + sectionAt).u16();
    const symbolValue = (index: number) =>
      symbols.seek(index * symbolSize + valueAt).unsigned(wordSize) + this.joinedOffset(sectionOf(index));
    const isDebugSymbol = (index: number) => isDebugSection(this.headers[sectionOf(index)]?.name ?? "");
    const format = table.type === SHT_CREL ? "crel" : table.type === SHT_RELA ? "rela" : "rel";
    return { entries, format, wordSize, machineCode, symbolValue, isDebugSymbol };
  }

  /** Returns the offset at which a debug section starts, once it is joined to the other sections of its name. */
  private joinedOffset(index: number): number {
    const known = this.joinedOffsets.get(index);
    if (known !== undefined) return known;
    this.joinedOffsets.set(index, 0);
    const name = this.headers[index]?.name ?? "";
    const group = isDebugSection(name) ? (this.byName.get(linkedName(name)) ?? []) : [];
    let offset = 0;
    for (const header of group.length > 1 ? group : []) {
      this.joinedOffsets.set(header.index, offset);
      offset += this.contents(header).size;
    }
    return this.joinedOffsets.get(index) ?? 0;
  }

  private buildId(): string | undefined {
    for (const header of this.headers) {
      if (header.type !== SHT_NOTE || (header.name !== ".note.gnu.build-id" && header.name !== ".notes")) continue;
      for (const notes = this.contents(header).cursor(this.littleEndian); notes.remaining >= 12; notes.align(4)) {
        const [nameSize, size, type] = [notes.u32(), notes.u32(), notes.u32()];
        const owner = notes.paddedString(nameSize);
        notes.align(4);
        const contents = notes.take(size);
        if (owner === "GNU" && type === NT_GNU_BUILD_ID) return contents.toString("hex");
      }
    }
    return undefined;
  }
}

/** Returns the section as it is if any of those bytes is in use. */
function withoutPhantomBytes(section: Region): Region {
  const stored = section.read();
  if (stored.some((byte, at) => at % 2 === 1 && byte !== 0)) return section;
  return Region.of(
    stored.filter((_, at) => at % 2 === 0),
    section.file,
    section.label,
  );
}
