// The symbols that a Mach-O file exports. A linked file's are those of its export trie. An object and a
// dSYM have only a symbol table.

import type { MachOFile } from "../object/macho.js";
import { type ExportTable, emptyTable, type TableSymbol, tableSymbol } from "./export-table.js";
import { readExportTrie, type TrieExport } from "./macho-trie.js";

const LC_SYMTAB = 0x2;
const LC_DYSYMTAB = 0xb;
const LC_ID_DYLIB = 0xd;
const N_STAB = 0xe0;
const N_PEXT = 0x10;
const N_TYPE = 0x0e;
const N_EXT = 0x01;
const N_WEAK_DEF = 0x80;
const S_THREAD_LOCAL_VARIABLES = 0x13;
const S_ATTR_INSTRUCTIONS = 0x80000400;
/** Linkers define these, and which of them they export depends on the linker. */
const LINKER_SYMBOLS = /^(_mh_\w+_header|__dso_handle)$/;

export function readMachOExports(file: MachOFile): ExportTable | null {
  const [listed, trie] = [readSymbolTable(file), readExportTrie(file)];
  if (listed === null && trie === null) return null;
  const identity = file.commands.get(LC_ID_DYLIB)?.seek(0);
  const soname = identity?.seek(identity.u32() - 8).string() ?? null;
  const uses = new Map(listed?.map(({ name, usedByLibrary }) => [name, usedByLibrary]));
  const symbols = trie?.map((each) => symbolInTrie(each, file, uses)) ?? listed ?? [];
  return {
    ...emptyTable(!file.isObject),
    symbols: symbols.filter(({ name }) => !LINKER_SYMBOLS.test(name)),
    soname,
    dependencies: file.reexports.map((name) => ({ name, isReexported: true })),
  };
}

function symbolInTrie(
  { name: stated, isWeak, offset }: TrieExport,
  file: MachOFile,
  uses: ReadonlyMap<string, boolean | undefined>,
): TableSymbol {
  const name = stated.replace(/^_/, "");
  const place = offset === null ? null : file.baseAddress + offset;
  const home = file.sectionHeaders.find(
    ({ address, size }) => place !== null && place >= address && place < address + size,
  );
  return tableSymbol(name, {
    ...(home && factsOfSection(home)),
    binding: isWeak ? "weak" : "global",
    usedByLibrary: uses.get(name),
    place,
  });
}

function readSymbolTable(file: MachOFile): TableSymbol[] | null {
  const command = file.commands.get(LC_SYMTAB)?.seek(0);
  if (command === undefined) return null;
  const littleEndian = file.machine.byteOrder === "little";
  const wordSize = (file.machine.pointerBits ?? 64) / 8;
  const entrySize = 8 + wordSize;
  const symbols = file.region.slice("the symbol table", command.u32(), command.u32() * entrySize).cursor(littleEndian);
  const strings = file.region.slice("the string table", command.u32(), command.u32()).cursor(littleEndian);
  const table: TableSymbol[] = [];
  const called = file.isObject ? null : indirectSymbols(file, littleEndian);
  for (let index = 0; symbols.remaining > 0; index++) {
    const [nameOffset, type, section, description] = [symbols.u32(), symbols.u8(), symbols.u8(), symbols.u16()];
    const value = symbols.unsigned(wordSize);
    // An undefined symbol with a value is a common symbol.
    const isCommon = (type & N_TYPE) === 0;
    if (
      type & N_STAB ||
      !(type & N_EXT) ||
      (isCommon && (value === 0 || !file.isObject)) ||
      (type & N_PEXT && !file.isObject)
    )
      continue;
    const name = strings.seek(nameOffset).string().replace(/^_/, "");
    const home = file.sectionHeaders[section - 1];
    table.push(
      tableSymbol(name, {
        ...(home ? factsOfSection(home) : isCommon && { kind: "variable" }),
        binding: description & N_WEAK_DEF && !isCommon ? "weak" : "global",
        visibility: type & N_PEXT ? "hidden" : "default",
        usedByLibrary: called?.has(index),
        place: home ? value : null,
      }),
    );
  }
  return table;
}

function factsOfSection({ segment, flags }: MachOFile["sectionHeaders"][number]): Partial<TableSymbol> {
  if (flags & S_ATTR_INSTRUCTIONS) return { kind: "function" };
  return {
    kind: "variable",
    threadLocal: (flags & 0xff) === S_THREAD_LOCAL_VARIABLES,
    readOnly: segment === "__TEXT" || undefined,
  };
}

/** The indexes of the symbols that the file reaches through stubs, as it does each weak symbol that it calls. */
function indirectSymbols(file: MachOFile, littleEndian: boolean): Set<number> | null {
  const command = file.commands.get(LC_DYSYMTAB)?.seek(48);
  if (command === undefined) return null;
  const entries = file.region.slice("the indirect symbols", command.u32(), command.u32() * 4).cursor(littleEndian);
  const indexes = new Set<number>();
  while (entries.remaining > 0) indexes.add(entries.u32());
  return indexes;
}
