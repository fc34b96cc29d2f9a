// A Linux kernel or module has many global symbols, but other modules can link only to those that EXPORT_SYMBOL has put in
// its `__ksymtab` sections.

import type { ElfFile } from "../object/elf.js";
import { type ExportTable, emptyTable, type TableSymbol, tableSymbol } from "./export-table.js";

/** There is also `__ksymtab_gpl`. An object that is not linked yet has a section for each export. */
const TABLE_SECTION = /^__ksymtab(?!_strings)|^___ksymtab/;
const ENTRY_PREFIX = "__ksymtab_";
/** An entry has the offsets of the symbol and of its name. From Linux 5.4 on, that of its namespace follows. */
const ENTRY_SIZES = [12, 8];

export function isKernelOrModule({ headers }: ElfFile): boolean {
  return headers.some(({ name }) => TABLE_SECTION.test(name) || name === ".gnu.linkonce.this_module");
}

/** Narrows `table` to what is exported. `allNames` are the names in the symbol table, where each entry has a label. */
export function kernelExports(file: ElfFile, table: ExportTable, allNames: readonly string[]): ExportTable {
  const exported = new Set(
    allNames.filter((name) => name.startsWith(ENTRY_PREFIX)).map((name) => name.slice(ENTRY_PREFIX.length)),
  );
  if (exported.size === 0) return strippedKernelExports(file) ?? { ...table, symbols: [] };
  const defined = new Map(table.symbols.map((symbol) => [symbol.name, symbol]));
  const symbols = [...exported].map((name): TableSymbol => {
    const symbol = defined.get(name) ?? tableSymbol(name, {});
    // A kernel's addresses are too high for a number to hold exactly, so they would make neighbours look like aliases.
    const place = Number.isSafeInteger(symbol.place) ? symbol.place : null;
    return { ...symbol, binding: "global", place };
  });
  return { ...table, symbols };
}

/** For a kernel without a symbol table, as it comes out of a vmlinuz. Null unless its entries hold relative offsets. */
export function strippedKernelExports(file: ElfFile): ExportTable | null {
  const names = file.headers.find(({ name }) => name === "__ksymtab_strings");
  if (names === undefined || file.isRelocatable) return null;
  const strings = file.contents(names).cursor(file.littleEndian);
  const sections = file.headers.filter(({ name }) => TABLE_SECTION.test(name));
  for (const entrySize of ENTRY_SIZES) {
    const starts = sections.flatMap((section) => {
      const entries = file.contents(section).cursor(file.littleEndian);
      return Array.from({ length: Math.floor(section.size / entrySize) }, (_, index) => {
        const field = index * entrySize + 4;
        // The tables and their strings are in one segment, so distances in the file are those in memory.
        return section.offset + field + (entries.seek(field).u32() | 0) - names.offset;
      });
    });
    if (!starts.every((start) => start >= 0 && start < names.size)) continue;
    return { ...emptyTable(true), symbols: starts.map((start) => tableSymbol(strings.seek(start).string(), {})) };
  }
  return null;
}
