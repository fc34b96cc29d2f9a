import type { DamagedError, UnsupportedError } from "../errors.js";

const MAX_LEB_BYTES = 20;

/** Where a cursor's bytes came from. It creates the errors, so that they name the file and the section. */
export interface ByteOrigin {
  damaged(offset: number, problem: string): DamagedError;
  unsupported(offset: number, what: string): UnsupportedError;
}

/** The bounds-checked reader that every format shares. 64-bit values are exact up to 2^53 unless read as bigint. */
export class Cursor {
  position = 0;
  readonly view: DataView;

  constructor(
    readonly bytes: Buffer,
    readonly littleEndian: boolean,
    readonly region: ByteOrigin,
    /** The offset of the first of `bytes` within `region`. */
    readonly base: number,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get remaining(): number {
    return this.bytes.length - this.position;
  }

  seek(position: number): this {
    this.position = position;
    return this;
  }

  /** Steps over `count` bytes and returns where they start. */
  skip(count: number): number {
    const start = this.position;
    if (!(start >= 0 && count >= 0 && start + count <= this.bytes.length)) {
      throw this.damaged(`the data ends within a value of ${count} bytes`);
    }
    this.position = start + count;
    return start;
  }

  align(multiple: number): void {
    this.position = Math.ceil(this.position / multiple) * multiple;
  }

  u8(): number {
    return this.view.getUint8(this.skip(1));
  }

  u16(): number {
    return this.view.getUint16(this.skip(2), this.littleEndian);
  }

  u32(): number {
    return this.view.getUint32(this.skip(4), this.littleEndian);
  }

  u64(): number {
    const first = this.u32();
    const second = this.u32();
    return this.littleEndian ? second * 2 ** 32 + first : first * 2 ** 32 + second;
  }

  unsigned(size: number): number {
    if (size === 4) return this.u32();
    if (size === 1) return this.u8();
    if (size === 2) return this.u16();
    return size === 8 ? this.u64() : Number(this.bigUnsigned(size));
  }

  bigUnsigned(size: number): bigint {
    const start = this.skip(size);
    if (size === 8) return this.view.getBigUint64(start, this.littleEndian);
    let value = 0n;
    for (let index = 0; index < size; index++) {
      value = (value << 8n) | BigInt(this.view.getUint8(start + (this.littleEndian ? size - 1 - index : index)));
    }
    return value;
  }

  uleb(): number {
    let byte = this.bytes[this.position] ?? this.u8();
    this.position++;
    if (byte < 0x80) return byte;
    let value = byte & 0x7f;
    for (let scale = 0x80, length = 1; byte >= 0x80; scale *= 0x80) {
      if (++length > MAX_LEB_BYTES) throw this.damaged(`a LEB128 number is longer than ${MAX_LEB_BYTES} bytes`);
      byte = this.u8();
      value += (byte & 0x7f) * scale;
    }
    return value;
  }

  sleb(): number {
    const byte = this.u8();
    if (byte < 0x80) return byte < 0x40 ? byte : byte - 0x80;
    const start = --this.position;
    const value = this.uleb();
    const range = 2 ** (7 * (this.position - start));
    if (range > Number.MAX_SAFE_INTEGER) return Number(this.seek(start).bigLeb(true));
    return value < range / 2 ? value : value - range;
  }

  bigLeb(signed: boolean): bigint {
    const start = this.position;
    const rounded = this.uleb();
    const length = this.position - start;
    let value = length <= 7 ? BigInt(rounded) : 0n;
    if (length > 7) {
      for (let at = this.position - 1; at >= start; at--) value = (value << 7n) | BigInt(this.view.getUint8(at) & 0x7f);
    }
    return signed ? BigInt.asIntN(7 * length, value) : value;
  }

  take(count: number): Buffer {
    const start = this.skip(count);
    return this.bytes.subarray(start, start + count);
  }

  /** Steps over the next `count` bytes, and returns a new cursor that is confined to them. */
  split(count: number): Cursor {
    const base = this.base + this.position;
    return new Cursor(this.take(count), this.littleEndian, this.region, base);
  }

  /** Steps over a string and its terminating zero, and returns where the zero is. */
  skipString(): number {
    const { bytes } = this;
    let end = this.position;
    while (end < bytes.length && bytes[end] !== 0) end++;
    if (!(end < bytes.length)) throw this.damaged("a string has no terminating zero");
    this.position = end + 1;
    return end;
  }

  string(): string {
    const start = this.position;
    return this.bytes.toString("utf8", start, this.skipString());
  }

  /** Reads a string from a field of `size` bytes that is padded with zeros. */
  paddedString(size: number): string {
    const field = this.take(size);
    const end = field.indexOf(0);
    return field.toString("utf8", 0, end < 0 ? size : end);
  }

  damaged(problem: string, position = this.position): DamagedError {
    return this.region.damaged(this.base + position, problem);
  }

  unsupported(what: string, position = this.position): UnsupportedError {
    return this.region.unsupported(this.base + position, what);
  }
}
