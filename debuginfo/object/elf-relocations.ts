import type { Cursor } from "../bytes/cursor.js";
import { type RelocationEntry, readCompactRelocations } from "./compact-relocations.js";
import { ELF_MACHINES, EM_MIPS, type Relocation } from "./elf-machines.js";

export interface RelocationTable {
  entries: Cursor;
  format: "rel" | "rela" | "crel";
  wordSize: number;
  machineCode: number;
  symbolValue(index: number): number;
}

/** Applies a table of relocations, by writing to the bytes of `target`. */
export function applyRelocations(target: Cursor, table: RelocationTable): void {
  const { entries, machineCode } = table;
  const known = ELF_MACHINES[machineCode]?.relocations;
  if (known === undefined) {
    throw entries.unsupported(`an object for ELF machine ${machineCode} that is not yet linked`);
  }
  const visit = ({ offset, symbol, type, addend }: RelocationEntry) => {
    const relocation = known[type];
    if (relocation) apply(target.seek(offset), relocation, table.symbolValue(symbol) + (addend ?? 0), addend !== null);
  };
  if (table.format === "crel") readCompactRelocations(entries, visit);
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
    // The number keeps the length that the assembler gave it.
    for (let at = start, rest = value; at < target.position; at++, rest = Math.floor(rest / 0x80)) {
      view.setUint8(at, (rest & 0x7f) | (at + 1 < target.position ? 0x80 : 0));
    }
  }
}
