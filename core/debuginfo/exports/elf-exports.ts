// The symbols that an ELF file exports, with GNU's symbol versions.

import type { Cursor } from "../bytes/cursor.js";
import type { ElfFile } from "../object/elf.js";
import { abiVariantOf } from "../object/elf-abi-variant.js";
import { type ElfTables, readElfTables } from "./elf-tables.js";
import { type ExportTable, emptyTable, placeInSection, type TableSymbol, tableSymbol } from "./export-table.js";
import { isKernelOrModule, kernelExports, strippedKernelExports } from "./kernel-exports.js";

const STB_LOCAL = 0;
const BINDINGS: Readonly<Record<number, TableSymbol["binding"]>> = { 1: "global", 2: "weak", 10: "unique" };
const STT_FUNC = 2;
const STT_TLS = 6;
const STT_GNU_IFUNC = 10;
const KINDS: Readonly<Record<number, TableSymbol["kind"]>> = {
  0: "unknown",
  1: "variable",
  [STT_FUNC]: "function",
  5: "variable",
  [STT_TLS]: "variable",
  [STT_GNU_IFUNC]: "function",
};
const VISIBILITIES: readonly TableSymbol["visibility"][] = ["default", "hidden", "hidden", "protected"];
const MAX_VTABLE_LENGTH = 4096;
const SHF_WRITE = 1;
const SHN_UNDEF = 0;
const SHN_LORESERVE = 0xff00;
const SHN_ABS = 0xfff1;
const VERSION_LOCAL = 0;
const VERSION_GLOBAL = 1;
const VERSION_NOT_DEFAULT = 0x8000;
const VER_FLG_BASE = 1;

/** Some linkers and start files export these from every library, and others do not. No program binds to them. */
const LINKER_SYMBOLS =
  /^(_init|_fini|_edata|_end|_etext|__bss_start|_+bss_(start|end)__|__end__|_f(bss|data|text)|_gp(_disp)?|_GLOBAL_OFFSET_TABLE_|_DYNAMIC|_PROCEDURE_LINKAGE_TABLE_)$/;
/** Compilers put these in objects for their own use. */
const COMPILER_SYMBOLS = /^(__x86\.get_pc_thunk\.|DW\.ref\.|__gnu_lto_|__clang_call_terminate$)/;

export function isLinkerSymbol(name: string): boolean {
  return LINKER_SYMBOLS.test(name);
}

export function readElfExports(file: ElfFile): ExportTable | null {
  const tables = readElfTables(file);
  if (tables === null) return strippedKernelExports(file);
  const { symbols, strings, soname, isSymbolic } = tables;
  const versions = readVersionNames(tables);
  const table = { ...emptyTable(!file.isRelocatable), versions: [...versions.values()], soname, isSymbolic };
  table.abiVariant = abiVariantOf(file.machine.architecture, file.flags, (name) =>
    file.section(name)?.cursor(file.littleEndian),
  );
  table.dependencies = tables.needed.map((name) => ({ name, isReexported: false }));
  const isKernel = isKernelOrModule(file);
  const allNames: string[] = [];
  const entrySize = file.wordSize === 8 ? 24 : 16;
  // On Arm and MIPS, the lowest bit of a function's address selects the instruction set.
  const marksMode = file.machine.architecture === "arm" || file.machine.architecture === "mips";
  const used = tables.relocated && new Set(tables.relocated.values());
  const pureWordsAt = (start: number, size: number) =>
    Array.from({ length: Math.min(size / file.wordSize, MAX_VTABLE_LENGTH) }, (_, word) => {
      const index = tables.relocated?.get(start + word * file.wordSize);
      return index === undefined
        ? null
        : strings.seek(symbols.seek(index * entrySize).u32()).string() === "__cxa_pure_virtual";
    });
  for (let index = 1; (index + 1) * entrySize <= symbols.bytes.length; index++) {
    const { nameOffset, info, other, section, value, size } = readSymbol(
      symbols.seek(index * entrySize),
      file.wordSize,
    );
    const [type, binding, visibility] = [info & 0xf, BINDINGS[info >> 4], VISIBILITIES[other & 3]];
    const kind = KINDS[type];
    if (isKernel && kind !== undefined) allNames.push(strings.seek(nameOffset).string());
    if (section === SHN_UNDEF || kind === undefined || (info >> 4 === STB_LOCAL && table.linked)) continue;
    const stated = strings.seek(nameOffset).string();
    const address = marksMode && kind === "function" ? value - (value % 2) : value;
    const place = section >= SHN_LORESERVE ? null : table.linked ? address : placeInSection(section, address);
    if (binding === undefined) {
      if (place !== null && kind !== "unknown") table.localNames.push({ name: stated, place });
      continue;
    }
    const named = tables.versionIndexes
      ? versioned(stated, tables.versionIndexes.seek(index * 2).u16(), versions)
      : splitVersion(stated);
    if (named === null || named.name === "" || (table.linked && visibility === "hidden")) continue;
    if (table.linked ? LINKER_SYMBOLS.test(named.name) : COMPILER_SYMBOLS.test(named.name)) continue;
    // GNU ld defines an empty symbol for each version.
    if (section === SHN_ABS && table.versions.includes(named.name)) continue;
    table.symbols.push(
      tableSymbol(named.name, {
        version: named.version,
        isDefaultVersion: named.isDefaultVersion,
        kind,
        binding,
        visibility,
        sizeBits: kind === "variable" && Number.isSafeInteger(size * 8) ? size * 8 : null,
        threadLocal: type === STT_TLS,
        readOnly: kind === "variable" ? isReadOnly(file.headers[section]) : undefined,
        usedByLibrary: used?.has(index),
        pureWords: stated.startsWith("_ZTV") ? pureWordsAt(value, size) : undefined,
        place,
        indirect: type === STT_GNU_IFUNC,
      }),
    );
  }
  return isKernel ? kernelExports(file, table, allNames) : table;
}

/** The loader writes to `.data.rel.ro`, and then protects it. */
function isReadOnly(section: ElfFile["headers"][number] | undefined): boolean | undefined {
  return section && ((section.flags & SHF_WRITE) === 0 || section.name.startsWith(".data.rel.ro"));
}

function readSymbol(cursor: Cursor, wordSize: number) {
  const nameOffset = cursor.u32();
  if (wordSize === 8) {
    const [info, other, section] = [cursor.u8(), cursor.u8(), cursor.u16()];
    return { nameOffset, info, other, section, value: cursor.u64(), size: cursor.u64() };
  }
  const [value, size] = [cursor.u32(), cursor.u32()];
  return { nameOffset, value, size, info: cursor.u8(), other: cursor.u8(), section: cursor.u16() };
}

type VersionedName = Pick<TableSymbol, "name" | "version" | "isDefaultVersion">;

/** Returns null for a symbol that is local, or is the target of a copy relocation. */
function versioned(name: string, word: number, versions: ReadonlyMap<number, string>): VersionedName | null {
  const index = word & ~VERSION_NOT_DEFAULT;
  if (index === VERSION_GLOBAL) return { name, version: null, isDefaultVersion: true };
  const version = index === VERSION_LOCAL ? undefined : versions.get(index);
  return version === undefined ? null : { name, version, isDefaultVersion: index === word };
}

/** Outside the dynamic table a version is part of the name: `open@V1`, or `open@@V2` for the default. */
function splitVersion(stated: string): VersionedName {
  const [, name, marks, version] = (stated.includes("@") && /^([^@]+)(@+)(.+)$/.exec(stated)) || [];
  if (name === undefined || version === undefined) return { name: stated, version: null, isDefaultVersion: true };
  return { name, version, isDefaultVersion: marks !== "@" };
}

/** The versions that the file defines, by index. The first definition only names the file, and is left out. */
function readVersionNames({ versionDefinitions: cursor, strings }: ElfTables): Map<number, string> {
  const names = new Map<number, string>();
  for (let start = 0; cursor !== null; ) {
    const [flags, index] = [cursor.seek(start + 2).u16(), cursor.u16()];
    const [nameAt, next] = [cursor.seek(start + 12).u32(), cursor.u32()];
    if (!(flags & VER_FLG_BASE)) names.set(index, strings.seek(cursor.seek(start + nameAt).u32()).string());
    if (next === 0) break;
    start += next;
  }
  return names;
}
