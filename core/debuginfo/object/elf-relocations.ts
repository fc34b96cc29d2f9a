import type { Cursor } from "../bytes/cursor.js";
import { type RelocationEntry, readCompactRelocations } from "./compact-relocations.js";
import { ELF_MACHINES, EM_MIPS, type Relocation } from "./elf-machines.js";
import { unknownRelocation } from "./object-file.js";

export interface RelocationTable {
  entries: Cursor;
  format: "rel" | "rela" | "crel";
  wordSize: number;
  machineCode: number;
  symbolValue(index: number): number;
  /** True when the symbol stands for an offset into a debug section, and not for an address. */
  isDebugSymbol(index: number): boolean;
}

/** The relocation by which a machine refers to an offset in a debug section. */
export interface OffsetRelocation {
  type: number;
  size: number;
}

/**
 * Applies a table of relocations, by writing to the bytes of `target`. One that the machine's row does not list is
 * skipped if it gives an address, which layouts do not use. Otherwise it must be the one that `deduce` finds.
 */
export function applyRelocations(target: Cursor, table: RelocationTable, deduce: () => OffsetRelocation | null): void {
  const known = ELF_MACHINES[table.machineCode]?.relocations ?? {};
  eachRelocation(table, ({ offset, symbol, type, addend }) => {
    const relocation = known[type];
    if (relocation?.action === "keep" || (!relocation && (type === 0 || !table.isDebugSymbol(symbol)))) return;
    const amount = table.symbolValue(symbol) + (addend ?? 0);
    if (relocation) {
      apply(target.seek(offset), relocation, amount, addend !== null);
      return;
    }
    const deduced = deduce();
    if (deduced?.type !== type) throw unknownRelocation(table.entries, type);
    // Some machines, such as SuperH, leave the addend in the field even though their tables have room for it.
    apply(target.seek(offset), { action: "set", size: deduced.size }, amount, Boolean(addend));
  });
}

/**
 * A unit's header has debug_abbrev_offset at a fixed position. So the relocation at that position in `.debug_info`
 * shows which type gives an offset, even on a machine that we have never seen.
 */
export function deduceOffsetRelocation(info: Cursor, table: RelocationTable): OffsetRelocation | null {
  const size = info.u32() === 0xffffffff ? 8 : 4;
  const version = info.seek(size === 8 ? 12 : 4).u16();
  const place = info.position + (version >= 5 ? 2 : 0);
  const types: number[] = [];
  eachRelocation(table, ({ offset, type }) => {
    if (offset === place) types.push(type);
  });
  return types.length === 1 && types[0] !== undefined ? { type: types[0], size } : null;
}

function eachRelocation(table: RelocationTable, visit: (entry: RelocationEntry) => void): void {
  if (table.format === "crel") readCompactRelocations(table.entries, visit);
  else readRelocations(table, visit);
}

function readRelocations(table: RelocationTable, visit: (entry: RelocationEntry) => void): void {
  const { entries, format, wordSize, machineCode } = table;
  while (entries.remaining > 0) {
    const offset = entries.unsigned(wordSize);
    const first = entries.u32();
    let symbol = first >>> 8;
    let type = first & 0xff;
    if (wordSize === 8 && machineCode === EM_MIPS) {
      // MIPS64 has a symbol and then four single bytes, the first type last, in either byte order.
      symbol = first;
      entries.skip(3);
      type = entries.u8();
    } else if (wordSize === 8) {
      const second = entries.u32();
      symbol = entries.littleEndian ? second : first;
      type = entries.littleEndian ? first : second;
    }
    visit({ offset, symbol, type, addend: format === "rela" ? readSigned(entries, wordSize) : null });
  }
}

function readSigned(cursor: Cursor, size: number): number {
  const first = cursor.u32();
  if (size === 4) return first | 0;
  const second = cursor.u32();
  return cursor.littleEndian ? (second | 0) * 2 ** 32 + first : (first | 0) * 2 ** 32 + second;
}

function apply(target: Cursor, { action, size }: Relocation, amount: number, hasAddends: boolean): void {
  const start = target.position;
  const present = size === 0 ? target.uleb() : size === 8 ? readSigned(target, 8) : target.unsigned(size);
  const value = action === "subtract" ? present - amount : action === "set" && hasAddends ? amount : present + amount;
  const { view, littleEndian } = target;
  if (size === 4) view.setUint32(start, value, littleEndian);
  else if (size === 8) view.setBigInt64(start, BigInt(value), littleEndian);
  else if (size === 2) view.setUint16(start, value, littleEndian);
  else if (size === 1) view.setUint8(start, value);
  else {
    // The ULEB128 number must keep the length that the assembler gave it.
    for (let at = start, rest = value; at < target.position; at++, rest = Math.floor(rest / 0x80)) {
      view.setUint8(at, (rest & 0x7f) | (at + 1 < target.position ? 0x80 : 0));
    }
  }
}
