// Decodes the blocks of one frame. A compressed block holds literals and sequences, and each sequence says "copy so many
// literals, and then so many bytes from so far back in the output" (RFC 8878, sections 3.1.1.3 to 3.1.1.5).

import type { Cursor } from "../../bytes/cursor.js";
import { BackwardBits } from "./bit-stream.js";
import { FseState, type FseTable, fseTable, readFseTable } from "./fse.js";
import { LiteralsReader, take } from "./literals.js";

const TABLE_MODES = ["predefined", "run", "described", "repeat"] as const;
/** Below this length, a loop copies faster than a call. */
const SHORT_COPY = 32;

const times = (count: number, value: number): number[] => Array<number>(count).fill(value);

/** One of a sequence's three numbers. Each symbol stands for a baseline, to which some further bits are added. */
class SequenceCode {
  private readonly baselines: number[] = [];

  constructor(
    firstBaseline: number,
    readonly extraBits: readonly number[],
    readonly maxAccuracyLog: number,
    readonly predefined: () => FseTable,
  ) {
    let baseline = firstBaseline;
    for (const count of extraBits) {
      this.baselines.push(baseline);
      baseline += 2 ** count;
    }
  }

  read({ symbol }: FseState, bits: BackwardBits): number {
    return (this.baselines[symbol] ?? 0) + bits.read(this.extraBits[symbol] ?? 0);
  }
}

const LONG_LENGTH_BITS = [7, 8, 9, 10, 11, 12, 13, 14, 15, 16];
const LITERALS_LENGTH = new SequenceCode(
  0,
  [...times(16, 0), 1, 1, 1, 1, 2, 2, 3, 3, 4, 6, ...LONG_LENGTH_BITS],
  9,
  () => fseTable([4, 3, ...times(11, 2), 1, 1, 1, ...times(9, 2), 3, 2, ...times(5, 1), ...times(4, -1)], 6),
);
const MATCH_LENGTH = new SequenceCode(
  3,
  [...times(32, 0), 1, 1, 1, 1, 2, 2, 3, 3, 4, 4, 5, ...LONG_LENGTH_BITS],
  9,
  () => fseTable([1, 4, 3, ...times(6, 2), ...times(37, 1), ...times(7, -1)], 6),
);
const OFFSET = new SequenceCode(1, [...times(32, 0).keys()], 8, () =>
  fseTable([...times(6, 1), 2, 2, 2, ...times(15, 1), ...times(5, -1)], 5),
);

export class BlockDecoder {
  /** How much of `output` is written. */
  length = 0;
  private readonly literals = new LiteralsReader();
  private readonly tables = new Map<SequenceCode, FseTable>();
  private readonly recentOffsets: [number, number, number] = [1, 4, 8];

  constructor(private readonly output: Uint8Array) {}

  appendRun(byte: number, count: number): void {
    this.output.fill(byte, this.reserve(count), this.length);
  }

  append(bytes: Uint8Array): void {
    this.output.set(bytes, this.reserve(bytes.length));
  }

  /** The block runs from the cursor's position to `end`. */
  appendCompressed(cursor: Cursor, end: number): void {
    const literals = this.literals.read(cursor);
    const first = cursor.u8();
    const count = first < 128 ? first : first < 255 ? ((first - 128) << 8) + cursor.u8() : cursor.u16() + 0x7f00;
    const used = count === 0 ? 0 : this.appendSequences(cursor, end, count, literals);
    if (cursor.position !== end || used > literals.length) throw new Error("a block's parts do not add up");
    this.append(literals.subarray(used));
  }

  /** Returns how many of the literals the sequences used. */
  private appendSequences(cursor: Cursor, end: number, count: number, literals: Uint8Array): number {
    const modes = cursor.u8();
    const literalsTable = this.readTable(cursor, LITERALS_LENGTH, modes >> 6);
    const offsetTable = this.readTable(cursor, OFFSET, modes >> 4);
    const matchTable = this.readTable(cursor, MATCH_LENGTH, modes >> 2);
    const bits = new BackwardBits(take(cursor, end - cursor.position));
    const literalsState = new FseState(literalsTable, bits);
    const offsetState = new FseState(offsetTable, bits);
    const matchState = new FseState(matchTable, bits);
    let used = 0;
    for (let left = count; left > 0; left--) {
      const offsetValue = OFFSET.read(offsetState, bits);
      const matchLength = MATCH_LENGTH.read(matchState, bits);
      const literalsLength = LITERALS_LENGTH.read(literalsState, bits);
      this.copy(literals, used, literalsLength);
      used += literalsLength;
      this.appendMatch(this.offsetFor(offsetValue, literalsLength), matchLength);
      if (left === 1) break;
      literalsState.advance();
      matchState.advance();
      offsetState.advance();
    }
    bits.expectEnd();
    return used;
  }

  private readTable(cursor: Cursor, code: SequenceCode, modeBits: number): FseTable {
    const mode = TABLE_MODES[modeBits & 3];
    if (mode === "predefined") this.tables.set(code, code.predefined());
    else if (mode === "run") this.tables.set(code, fseTable([...times(cursor.u8(), 0), 1], 0));
    else if (mode === "described")
      this.tables.set(code, readFseTable(cursor, code.maxAccuracyLog, code.extraBits.length));
    const table = this.tables.get(code);
    if (table === undefined) throw new Error("a block repeats an FSE table, and there is none");
    return table;
  }

  /** The values 1 to 3 choose among the recent offsets, and shift by one when the sequence has no literals. */
  private offsetFor(value: number, literalsLength: number): number {
    const recent = this.recentOffsets;
    const choice = value > 3 ? 4 : value - (literalsLength === 0 ? 0 : 1);
    if (choice === 0) return recent[0];
    const offset = choice === 4 ? value - 3 : (recent[choice] ?? recent[0] - 1);
    if (choice > 1) recent[2] = recent[1];
    recent[1] = recent[0];
    recent[0] = offset;
    return offset;
  }

  private appendMatch(offset: number, count: number): void {
    if (offset === 0 || offset > this.length) throw new Error("a match starts before the data");
    const start = this.length - offset;
    // A match may overlap its own output. Each pass doubles the part that can be copied at once.
    for (const end = this.length + count; this.length < end; ) {
      this.copy(this.output, start, Math.min(end - this.length, this.length - start));
    }
  }

  private copy(source: Uint8Array, start: number, count: number): void {
    const { output } = this;
    const destination = this.reserve(count);
    if (count >= SHORT_COPY) output.set(source.subarray(start, start + count), destination);
    else for (let index = 0; index < count; index++) output[destination + index] = source[start + index] ?? 0;
  }

  /** Returns where the next `count` bytes go. */
  private reserve(count: number): number {
    this.length += count;
    if (this.length > this.output.length) throw new Error("a frame expands beyond its size");
    return this.length - count;
  }
}
