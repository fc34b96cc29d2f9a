// Finds an ELF file's symbol table and the tables that go with it: through the section headers, or, where those were
// stripped, through the dynamic segment as the loader does.

import type { Cursor } from "../bytes/cursor.js";
import type { ElfFile } from "../object/elf.js";

const SHT_SYMTAB = 2;
const SHT_RELA = 4;
const SHT_DYNAMIC = 6;
const SHT_REL = 9;
const SHT_DYNSYM = 11;
const SHT_GNU_VERDEF = 0x6ffffffd;
const SHT_GNU_VERSYM = 0x6fffffff;
const PT_LOAD = 1;
const PT_DYNAMIC = 2;
const DT_NEEDED = 1;
const DT_HASH = 4;
const DT_STRTAB = 5;
const DT_SYMTAB = 6;
const DT_SONAME = 14;
const DT_SYMBOLIC = 16;
const DT_FLAGS = 30;
const DF_SYMBOLIC = 2;
const DT_GNU_HASH = 0x6ffffef5;
const DT_VERSYM = 0x6ffffff0;
const DT_VERDEF = 0x6ffffffc;

export interface ElfTables {
  symbols: Cursor;
  strings: Cursor;
  /** One 16-bit word for each symbol. */
  versionIndexes: Cursor | null;
  versionDefinitions: Cursor | null;
  soname: string | null;
  isSymbolic: boolean;
  needed: string[];
  /** The index of the symbol that the loader puts at each address. Null when that does not show which are used. */
  relocated: Map<number, number> | null;
}

/** Returns null for a file that has no symbol table. */
export function readElfTables(file: ElfFile): ElfTables | null {
  if (file.headers.length === 0) return throughSegments(file);
  const ofType = (type: number) => file.headers.find((header) => header.type === type);
  const dynamicSymbols = ofType(SHT_DYNSYM);
  const symbols = dynamicSymbols ?? ofType(SHT_SYMTAB);
  if (!symbols) return null;
  const stringsHeader = file.headers[symbols.link];
  if (!stringsHeader) throw file.region.damaged(0, `there is no section ${symbols.link} to hold the symbols' names`);
  const strings = file.contents(stringsHeader).cursor(file.littleEndian);
  const dynamicTable = (type: number) => {
    const header = dynamicSymbols && ofType(type);
    return header ? file.contents(header).cursor(file.littleEndian) : null;
  };
  const dynamic = dynamicTable(SHT_DYNAMIC);
  const tags = dynamic ? readDynamicTags(dynamic, file.wordSize) : new Map<number, number>();
  return {
    symbols: file.contents(symbols).cursor(file.littleEndian),
    strings,
    versionIndexes: dynamicTable(SHT_GNU_VERSYM),
    versionDefinitions: dynamicTable(SHT_GNU_VERDEF),
    soname: sonameOf(tags, strings),
    isSymbolic: isSymbolic(tags),
    needed: dynamic ? neededIn(dynamic, file.wordSize, strings) : [],
    relocated: dynamicSymbols ? relocatedSymbols(file, dynamicSymbols.index) : null,
  };
}

function relocatedSymbols(file: ElfFile, symbolsIndex: number): Map<number, number> | null {
  // MIPS reaches symbols through its global offset table, without relocations.
  if (file.machine.architecture === "mips") return null;
  const { wordSize, littleEndian } = file;
  const tables = file.headers.filter(
    ({ type, link }) => (type === SHT_REL || type === SHT_RELA) && link === symbolsIndex,
  );
  const indexes = new Map<number, number>();
  for (const table of tables) {
    const entries = file.contents(table).cursor(littleEndian);
    const entrySize = (table.type === SHT_RELA ? 3 : 2) * wordSize;
    for (let start = 0; start + entrySize <= entries.bytes.length; start += entrySize) {
      const address = entries.seek(start).unsigned(wordSize);
      const index = wordSize === 4 ? entries.u32() >>> 8 : entries.seek(start + (littleEndian ? 12 : 8)).u32();
      if (index !== 0) indexes.set(address, index);
    }
  }
  return indexes;
}

function readDynamicTags(cursor: Cursor, wordSize: number): Map<number, number> {
  const tags = new Map<number, number>();
  while (cursor.remaining >= 2 * wordSize) {
    const tag = cursor.unsigned(wordSize);
    if (tag === 0) break;
    tags.set(tag, cursor.unsigned(wordSize));
  }
  return tags;
}

function neededIn(dynamic: Cursor, wordSize: number, strings: Cursor): string[] {
  const names: string[] = [];
  for (dynamic.seek(0); dynamic.remaining >= 2 * wordSize; ) {
    const [tag, value] = [dynamic.unsigned(wordSize), dynamic.unsigned(wordSize)];
    if (tag === 0) break;
    if (tag === DT_NEEDED) names.push(strings.seek(value).string());
  }
  return names;
}

function sonameOf(tags: ReadonlyMap<number, number>, strings: Cursor): string | null {
  const offset = tags.get(DT_SONAME);
  return offset === undefined ? null : strings.seek(offset).string();
}

function isSymbolic(tags: ReadonlyMap<number, number>): boolean {
  return tags.has(DT_SYMBOLIC) || ((tags.get(DT_FLAGS) ?? 0) & DF_SYMBOLIC) !== 0;
}

function throughSegments(file: ElfFile): ElfTables | null {
  const { region, wordSize, littleEndian } = file;
  const segments = readSegments(file);
  const dynamic = segments.find(({ type }) => type === PT_DYNAMIC);
  if (!dynamic) return null;
  const entries = region.slice("the dynamic segment", dynamic.offset, dynamic.size).cursor(littleEndian);
  const tags = readDynamicTags(entries, wordSize);
  /** No tag gives the length of most tables, so each cursor runs to the end of its segment. */
  const table = (tag: number): Cursor | null => {
    const address = tags.get(tag);
    if (address === undefined) return null;
    const home = segments.find(
      (each) => each.type === PT_LOAD && address >= each.address && address < each.address + each.size,
    );
    if (!home) throw region.damaged(dynamic.offset, "a dynamic table is in no segment");
    const skipped = address - home.address;
    return region.slice("a dynamic table", home.offset + skipped, home.size - skipped).cursor(littleEndian);
  };
  const [symbols, strings, gnuHash] = [table(DT_SYMTAB), table(DT_STRTAB), table(DT_GNU_HASH)];
  const count = gnuHash ? countByGnuHash(gnuHash, wordSize) : table(DT_HASH)?.seek(4).u32();
  if (!symbols || !strings || count === undefined) return null;
  return {
    symbols: symbols.split(count * (wordSize === 8 ? 24 : 16)),
    strings,
    versionIndexes: table(DT_VERSYM),
    versionDefinitions: table(DT_VERDEF),
    soname: sonameOf(tags, strings),
    isSymbolic: isSymbolic(tags),
    needed: neededIn(entries, wordSize, strings),
    relocated: null,
  };
}

function readSegments({ region, wordSize, littleEndian }: ElfFile) {
  const header = region.cursor(littleEndian, 0, 40 + 3 * wordSize);
  const tableOffset = header.seek(24 + wordSize).unsigned(wordSize);
  const [entrySize, count] = [header.seek(30 + 3 * wordSize).u16(), header.u16()];
  const table = region.slice("the program headers", tableOffset, count * entrySize).cursor(littleEndian);
  return Array.from({ length: count }, (_, index) => {
    const word = (position: number) => table.seek(index * entrySize + position * wordSize).unsigned(wordSize);
    return { type: table.seek(index * entrySize).u32(), offset: word(1), address: word(2), size: word(4) };
  });
}

/** The last symbol ends the chain of the bucket that starts latest. The lowest bit of its hash marks that end. */
function countByGnuHash(hash: Cursor, wordSize: number): number {
  const [bucketCount, firstHashed, bloomWords] = [hash.u32(), hash.u32(), hash.u32()];
  hash.skip(4 + bloomWords * wordSize);
  let last = 0;
  for (let bucket = 0; bucket < bucketCount; bucket++) last = Math.max(last, hash.u32());
  if (last < firstHashed) return firstHashed;
  hash.skip((last - firstHashed) * 4);
  while ((hash.u32() & 1) === 0) last++;
  return last + 1;
}
