/** Reads one of zstd's backward bitstreams, which run from the last byte to the first (RFC 8878, section 4.1). */
export class BackwardBits {
  /** How many bits are unread. It is negative after a read past the start, which gives zeros. */
  remaining: number;

  constructor(private readonly bytes: Uint8Array) {
    const last = bytes.at(-1);
    if (!last) throw new Error("a bitstream has no end mark");
    // The highest set bit marks the end, and is no data.
    this.remaining = 8 * (bytes.length - 1) + highestBit(last);
  }

  /** `count` is at most 24. */
  peek(count: number): number {
    const start = this.remaining - count;
    if (start >= 0) return bitsAt(this.bytes, start, count);
    return this.remaining > 0 ? bitsAt(this.bytes, 0, this.remaining) << -start : 0;
  }

  /** `count` is at most 31. */
  read(count: number): number {
    if (count > 24) return this.read(count - 16) * 0x10000 + this.read(16);
    const value = this.peek(count);
    this.remaining -= count;
    return value;
  }

  expectEnd(): void {
    if (this.remaining !== 0) throw new Error("a bitstream has the wrong length");
  }
}

/** At most 24 bits, in little-endian order. */
export function bitsAt(bytes: Uint8Array, position: number, count: number): number {
  let word = 0;
  for (let index = Math.min((position + count + 7) >> 3, bytes.length) - 1; index >= position >> 3; index--) {
    word = (word << 8) | (bytes[index] ?? 0);
  }
  return (word >>> (position & 7)) & ((1 << count) - 1);
}

export function highestBit(value: number): number {
  return 31 - Math.clz32(value);
}
