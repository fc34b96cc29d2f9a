// The literals section of a compressed block, and its Huffman code (RFC 8878, sections 3.1.1.3.1 and 4.2).

import type { Cursor } from "../../bytes/cursor.js";
import { BackwardBits, highestBit } from "./bit-stream.js";
import { FseState, readFseTable } from "./fse.js";

const LITERALS_KINDS = ["raw", "run", "compressed", "treeless"] as const;
const MAX_CODE_BITS = 11;
const MAX_WEIGHTS = 255;

/** Both arrays are indexed by the next `maxBits` bits of a stream. */
interface HuffmanTable {
  maxBits: number;
  symbols: Uint8Array;
  bitCounts: Uint8Array;
}

/** Reads the literals of each block of one frame. A block may reuse the Huffman table of an earlier one. */
export class LiteralsReader {
  private table: HuffmanTable | null = null;

  read(cursor: Cursor): Uint8Array {
    const first = cursor.u8();
    const [kind, format] = [LITERALS_KINDS[first & 3], (first >> 2) & 3];
    if (kind === "raw" || kind === "run") {
      const size = format & 1 ? (first >> 4) + 16 * (format === 1 ? cursor.u8() : cursor.u16()) : first >> 3;
      return kind === "raw" ? take(cursor, size) : new Uint8Array(size).fill(cursor.u8());
    }
    const width = [10, 10, 14, 18][format] ?? 0;
    let sizes = first >> 4;
    for (let shift = 4; shift < 2 * width; shift += 8) sizes += cursor.u8() * 2 ** shift;
    const literals = new Uint8Array(sizes % 2 ** width);
    const end = cursor.position + Math.floor(sizes / 2 ** width);
    if (kind === "compressed") this.table = huffmanTable(readWeights(cursor));
    if (this.table === null) throw new Error("a block reuses a Huffman table, and there is none");
    const streamSizes = format === 0 ? [] : [cursor.u16(), cursor.u16(), cursor.u16()];
    const share = (literals.length + 3) >> 2;
    for (const [index, size] of streamSizes.entries()) {
      decode(this.table, take(cursor, size), literals.subarray(index * share, (index + 1) * share));
    }
    decode(this.table, take(cursor, end - cursor.position), literals.subarray(streamSizes.length * share));
    return literals;
  }
}

export function take(cursor: Cursor, size: number): Uint8Array {
  if (size < 0) throw new Error("a part of a block overruns its size");
  cursor.skip(size);
  return cursor.bytes.subarray(cursor.position - size, cursor.position);
}

/** The weight of each symbol but the last. */
function readWeights(cursor: Cursor): number[] {
  const header = cursor.u8();
  if (header >= 128) {
    const count = header - 127;
    return [...take(cursor, (count + 1) >> 1)].flatMap((byte) => [byte >> 4, byte & 15]).slice(0, count);
  }
  const end = cursor.position + header;
  const table = readFseTable(cursor, 6, MAX_CODE_BITS + 2);
  const bits = new BackwardBits(take(cursor, end - cursor.position));
  // Two states take turns, until one of them reads past the start.
  let [current, other] = [new FseState(table, bits), new FseState(table, bits)];
  const weights: number[] = [];
  while (bits.remaining >= 0) {
    if (weights.push(current.symbol) >= MAX_WEIGHTS) throw new Error("a Huffman table has too many symbols");
    current.advance();
    [current, other] = [other, current];
  }
  return [...weights, current.symbol];
}

function huffmanTable(stated: readonly number[]): HuffmanTable {
  const total = stated.reduce((sum, weight) => sum + ((1 << weight) >> 1), 0);
  const maxBits = highestBit(total) + 1;
  // The last symbol takes what is left of the table, which must be a power of two.
  const left = (1 << maxBits) - total;
  if (total === 0 || maxBits > MAX_CODE_BITS || left & (left - 1)) throw new Error("a Huffman table is not complete");
  const weights = [...stated, highestBit(left) + 1];
  const [symbols, bitCounts] = [new Uint8Array(1 << maxBits), new Uint8Array(1 << maxBits)];
  for (let weight = 1, start = 0; weight <= maxBits; weight++) {
    for (let symbol = weights.indexOf(weight); symbol >= 0; symbol = weights.indexOf(weight, symbol + 1)) {
      const end = start + (1 << (weight - 1));
      symbols.fill(symbol, start, end);
      bitCounts.fill(maxBits + 1 - weight, start, end);
      start = end;
    }
  }
  return { maxBits, symbols, bitCounts };
}

function decode({ maxBits, symbols, bitCounts }: HuffmanTable, stream: Uint8Array, output: Uint8Array): void {
  const bits = new BackwardBits(stream);
  for (let index = 0; index < output.length; index++) {
    const code = bits.peek(maxBits);
    output[index] = symbols[code] ?? 0;
    bits.remaining -= bitCounts[code] ?? 0;
  }
  bits.expectEnd();
}
