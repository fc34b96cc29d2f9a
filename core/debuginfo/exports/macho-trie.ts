// Reads the export trie of a linked Mach-O file, which is what dyld binds programs to. Each edge adds characters to a
// name, and a node may hold the export of the name so far.

import type { MachOFile } from "../object/macho.js";

const LC_DYLD_INFO = 0x22;
const LC_DYLD_INFO_ONLY = 0x80000022;
const LC_DYLD_EXPORTS_TRIE = 0x80000033;
const EXPORT_KIND_MASK = 0x3;
const EXPORT_KIND_ABSOLUTE = 0x2;
const EXPORT_WEAK_DEFINITION = 0x4;
const EXPORT_REEXPORT = 0x8;
const MAX_NAME_LENGTH = 2 ** 16;

export interface TrieExport {
  /** With the underscore that Mach-O puts before every C name. */
  name: string;
  isWeak: boolean;
  /** From the Mach-O header. It is null for an absolute symbol, and for one that another library defines. */
  offset: number | null;
}

/** Null for a file without a trie, such as an object or a dSYM. */
export function readExportTrie(file: MachOFile): TrieExport[] | null {
  const { commands, region } = file;
  const command =
    commands.get(LC_DYLD_EXPORTS_TRIE)?.seek(0) ??
    (commands.get(LC_DYLD_INFO_ONLY) ?? commands.get(LC_DYLD_INFO))?.seek(32);
  const [start = 0, size = 0] = command ? [command.u32(), command.u32()] : [];
  if (size === 0) return null;
  const trie = region.slice("the export trie", start, size).cursor(true);
  const exports: TrieExport[] = [];
  const nodes = new Map([[0, ""]]);
  for (const [position, name] of nodes) {
    const terminal = trie.split(trie.seek(position).uleb());
    if (terminal.remaining > 0) {
      const flags = terminal.uleb();
      const isHere = !(flags & EXPORT_REEXPORT) && (flags & EXPORT_KIND_MASK) !== EXPORT_KIND_ABSOLUTE;
      exports.push({ name, isWeak: (flags & EXPORT_WEAK_DEFINITION) !== 0, offset: isHere ? terminal.uleb() : null });
    }
    for (let edges = trie.u8(); edges > 0; edges--) {
      const [longer, child] = [name + trie.string(), trie.uleb()];
      if (nodes.has(child) || longer.length > MAX_NAME_LENGTH) throw trie.damaged("the export trie is no tree");
      nodes.set(child, longer);
    }
  }
  return exports;
}
