// The exports of a DLL, and the external symbols of a COFF object.

import type { Machine } from "../../layout/model.js";
import type { CoffFile } from "../object/coff.js";
import { type ExportTable, emptyTable, placeInSection, tableSymbol } from "./export-table.js";

const EXPORT_DIRECTORY = 0;
const IMAGE_SCN_LNK_COMDAT = 0x1000;
const IMAGE_SCN_MEM_EXECUTE = 0x20000000;
const IMAGE_SCN_MEM_WRITE = 0x80000000;
const IMAGE_SYM_CLASS_EXTERNAL = 2;
const IMAGE_SYM_CLASS_STATIC = 3;
const IMAGE_COMDAT_SELECT_NODUPLICATES = 1;
/** Compilers put these in objects for their own use: literals, import stubs and type information. */
const COMPILER_SYMBOLS = /^(\?\?_C@|__(real|xmm|ymm)@|\.refptr\.|\.weak\.|__imp_|_?_(CT|TI)[A-Z\d?])/;

export function readCoffExports(file: CoffFile): ExportTable | null {
  return file.isImage ? readExportDirectory(file) : readObjectSymbols(file);
}

/** 32-bit x86 puts an underscore before each C name, except for fastcall's and vectorcall's. */
export function withoutUnderscore(symbol: string, { architecture }: Machine): string {
  return architecture === "x86" && !/@@\d+$/.test(symbol) ? symbol.replace(/^_/, "") : symbol;
}

/** An export has lost that underscore already, unless it is MSVC's name for a stdcall function. */
export function nameOfExport(stated: string, machine: Machine): string {
  return /^_[^Z].*@\d+$|^__Z.*@\d+$/.test(stated) ? withoutUnderscore(stated, machine) : stated;
}

function kindIn(section: { flags: number } | undefined) {
  if (section === undefined) return {};
  if (section.flags & IMAGE_SCN_MEM_EXECUTE) return { kind: "function" as const };
  return { kind: "variable" as const, readOnly: (section.flags & IMAGE_SCN_MEM_WRITE) === 0 };
}

function readExportDirectory(file: CoffFile): ExportTable | null {
  const { imageBase } = file;
  const table = { ...emptyTable(true), sectionAddresses: file.headers.map(({ address }) => imageBase + address) };
  const directory = file.dataDirectory(EXPORT_DIRECTORY);
  if (directory === null) return file.isDll ? table : null;
  const contents = new Map<unknown, ReturnType<CoffFile["contentsOf"]>>();
  const at = (address: number) => {
    const section = file.sectionAt(address);
    if (section === undefined) throw file.region.damaged(0, "a part of the export table is in no section");
    const cursor = contents.get(section) ?? file.contentsOf(section);
    contents.set(section, cursor);
    return cursor.seek(address - section.address);
  };
  const header = at(directory.address).split(40).seek(12);
  const [nameAt, firstOrdinal, count, nameCount] = [header.u32(), header.u32(), header.u32(), header.u32()];
  const list = (size: number) => {
    const address = header.u32();
    return size === 0 ? null : at(address).split(size);
  };
  const [addresses, names, indexes] = [list(count * 4), list(nameCount * 4), list(nameCount * 2)];
  table.soname = nameAt === 0 ? null : at(nameAt).string();
  const namesByIndex = new Map<number, string[]>();
  while (names && indexes && names.remaining > 0) {
    const index = indexes.u16();
    const same = namesByIndex.get(index) ?? [];
    same.push(at(names.u32()).string());
    namesByIndex.set(index, same);
  }
  for (let index = 0; addresses && index < count; index++) {
    const address = addresses.u32();
    if (address === 0) continue;
    const ordinal = firstOrdinal + index;
    // An address inside the export directory is that of a forwarder string, which names a function in another DLL.
    const isForwarded = address >= directory.address && address < directory.address + directory.size;
    const start = file.machine.architecture === "arm" ? address - (address % 2) : address;
    const details = isForwarded ? {} : { ...kindIn(file.sectionAt(address)), place: imageBase + start };
    for (const stated of namesByIndex.get(index) ?? [`#${ordinal}`]) {
      const decoration = /^\w+@\d+$/.test(stated) && { decoratedName: stated };
      table.symbols.push(tableSymbol(nameOfExport(stated, file.machine), { ...details, ...decoration, ordinal }));
    }
  }
  return table;
}

function readObjectSymbols(file: CoffFile): ExportTable {
  const table = emptyTable(false);
  const { offset, count, entrySize } = file.symbolTable;
  const symbols = file.region.slice("the symbol table", offset, count * entrySize).cursor(true);
  const mayRepeat = new Set<number>();
  for (let index = 0; index < count; index++) {
    const entry = symbols.seek(index * entrySize).split(entrySize);
    const [value, number] = [entry.seek(8).u32(), entry.unsigned(entrySize - 16)];
    const [storage, extraEntries] = [entry.seek(entrySize - 2).u8(), entry.u8()];
    const section = file.headers[number - 1];
    const definesComdat =
      storage === IMAGE_SYM_CLASS_STATIC && extraEntries > 0 && (section?.flags ?? 0) & IMAGE_SCN_LNK_COMDAT;
    if (definesComdat && symbols.split(entrySize).seek(14).u8() > IMAGE_COMDAT_SELECT_NODUPLICATES)
      mayRepeat.add(number);
    index += extraEntries;
    // A symbol with a value and no section is a common symbol.
    if (storage !== IMAGE_SYM_CLASS_EXTERNAL || (section === undefined && (number !== 0 || value === 0))) continue;
    const stated = entry.seek(0).u32() === 0 ? file.stringAt(entry.u32()) : entry.seek(0).paddedString(8);
    if (COMPILER_SYMBOLS.test(stated)) continue;
    table.symbols.push(
      tableSymbol(withoutUnderscore(stated, file.machine), {
        ...(section ? kindIn(section) : { kind: "variable" }),
        binding: mayRepeat.has(number) ? "weak" : "global",
        threadLocal: section?.name.startsWith(".tls") ?? false,
        place: section ? placeInSection(number, value) : null,
      }),
    );
  }
  return table;
}
