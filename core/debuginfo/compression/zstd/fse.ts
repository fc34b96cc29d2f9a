// Finite State Entropy, the code for zstd's sequences and Huffman weights (RFC 8878, section 4.1).

import type { Cursor } from "../../bytes/cursor.js";
import { type BackwardBits, bitsAt, highestBit } from "./bit-stream.js";

/** The arrays have an entry for each state. */
export interface FseTable {
  accuracyLog: number;
  symbols: Uint8Array;
  bitCounts: Uint8Array;
  baselines: Uint16Array;
}

/** The probabilities add up to `2 ** accuracyLog`, where -1 stands for "less than 1" and counts as 1. */
export function fseTable(probabilities: readonly number[], accuracyLog: number): FseTable {
  const size = 1 << accuracyLog;
  const [symbols, bitCounts, baselines] = [new Uint8Array(size), new Uint8Array(size), new Uint16Array(size)];
  let end = size;
  for (const [symbol, probability] of probabilities.entries()) if (probability === -1) symbols[--end] = symbol;
  let position = 0;
  for (const [symbol, probability] of probabilities.entries()) {
    for (let count = 0; count < probability; count++) {
      symbols[position] = symbol;
      do position = (position + (size >> 1) + (size >> 3) + 3) & (size - 1);
      while (position >= end);
    }
  }
  const nextRanks = probabilities.map(Math.abs);
  for (const [state, symbol] of symbols.entries()) {
    const rank = nextRanks[symbol] ?? 1;
    nextRanks[symbol] = rank + 1;
    const bitCount = accuracyLog - highestBit(rank);
    bitCounts[state] = bitCount;
    baselines[state] = (rank << bitCount) - size;
  }
  return { accuracyLog, symbols, bitCounts, baselines };
}

/** Reads an FSE table description, and leaves the cursor after it. */
export function readFseTable(cursor: Cursor, maxAccuracyLog: number, symbolCount: number): FseTable {
  const bytes = cursor.bytes.subarray(cursor.position);
  const accuracyLog = bitsAt(bytes, 0, 4) + 5;
  if (accuracyLog > maxAccuracyLog) throw new Error("an FSE table is too large");
  const probabilities: number[] = [];
  let position = 4;
  for (let remaining = 1 << accuracyLog; remaining > 0; ) {
    // The smallest values take one bit fewer.
    const width = highestBit(remaining + 1) + 1;
    const shortValues = (1 << width) - 2 - remaining;
    const [short, long] = [bitsAt(bytes, position, width - 1), bitsAt(bytes, position, width)];
    const probability = (short < shortValues || long === short ? short : long - shortValues) - 1;
    position += short < shortValues ? width - 1 : width;
    probabilities.push(probability);
    remaining -= Math.abs(probability);
    for (let repeat = probability === 0 ? 3 : 0; repeat === 3 && probabilities.length <= symbolCount; position += 2) {
      repeat = bitsAt(bytes, position, 2);
      probabilities.push(...Array<number>(repeat).fill(0));
    }
    if (probabilities.length > symbolCount) throw new Error("an FSE table has too many symbols");
  }
  cursor.skip((position + 7) >> 3);
  return fseTable(probabilities, accuracyLog);
}

export class FseState {
  private state: number;

  constructor(
    private readonly table: FseTable,
    private readonly bits: BackwardBits,
  ) {
    this.state = bits.read(table.accuracyLog);
  }

  get symbol(): number {
    return this.table.symbols[this.state] ?? 0;
  }

  advance(): void {
    const { baselines, bitCounts } = this.table;
    this.state = (baselines[this.state] ?? 0) + this.bits.read(bitCounts[this.state] ?? 0);
  }
}
