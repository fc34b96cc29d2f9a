import type { Cursor } from "../bytes/cursor.js";

export interface RelocationEntry {
  offset: number;
  symbol: number;
  type: number;
  /** Null when the addend is stored in the field that is relocated, as in a REL table. */
  addend: number | null;
}

/** Reads a table in LLVM's CREL format, in which each entry holds only what differs from the entry before it. */
export function readCompactRelocations(cursor: Cursor, visit: (entry: RelocationEntry) => void): void {
  const header = cursor.uleb();
  const hasAddends = (header & 4) !== 0;
  const scale = 1 << (header & 3);
  const flagRange = hasAddends ? 8 : 4;
  const entry: RelocationEntry = { offset: 0, symbol: 0, type: 0, addend: hasAddends ? 0 : null };
  for (let count = Math.floor(header / 8); count > 0; count--) {
    const stepAndFlags = cursor.uleb();
    const flags = stepAndFlags % flagRange;
    entry.offset += Math.floor(stepAndFlags / flagRange) * scale;
    if (flags & 1) entry.symbol += cursor.sleb();
    if (flags & 2) entry.type += cursor.sleb();
    if (flags & 4) entry.addend = (entry.addend ?? 0) + cursor.sleb();
    visit(entry);
  }
}
