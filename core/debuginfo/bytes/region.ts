import { constants } from "node:buffer";
import { readSync } from "node:fs";
import { fileError } from "../../support/errors.js";
import { DamagedError, hex, UnsupportedError } from "../errors.js";
import { Cursor } from "./cursor.js";

const MAX_READ_BYTES = 2 ** 30;

/** A named range of a file or of memory. Nothing is read until it is asked for, and never beyond the range. */
export class Region {
  constructor(
    readonly file: string,
    readonly label: string,
    /** Either the bytes in memory, or the descriptor of the open file that holds them. */
    private readonly backing: Buffer | number,
    private readonly start: number,
    readonly size: number,
  ) {}

  static of(bytes: Uint8Array, file: string, label = "the file"): Region {
    return new Region(file, label, Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), 0, bytes.length);
  }

  get onDisk(): boolean {
    return typeof this.backing === "number";
  }

  get isWholeFile(): boolean {
    return this.onDisk && this.start === 0;
  }

  slice(label: string, offset: number, size: number, file = this.file): Region {
    this.check(offset, size, label);
    return new Region(file, label, this.backing, this.start + offset, size);
  }

  /** Reads the whole range into memory, which is cheaper than many small reads of the file. */
  loaded(): Region {
    return this.onDisk ? Region.of(this.read(), this.file, this.label) : this;
  }

  /** The result may share memory with the region, or with `scratch`: copy it before writing to it. */
  read(offset = 0, length = this.size - offset, scratch?: Buffer): Buffer {
    this.check(offset, length, "a record");
    const from = this.start + offset;
    if (typeof this.backing !== "number") return this.backing.subarray(from, from + length);
    const bytes = scratch && scratch.length >= length ? scratch.subarray(0, length) : this.allocate(length);
    for (let done = 0; done < length; ) {
      let count: number;
      try {
        count = readSync(this.backing, bytes, done, Math.min(length - done, MAX_READ_BYTES), from + done);
      } catch (error) {
        throw fileError("read", this.file, error);
      }
      if (count === 0) throw this.damaged(offset + done, "the file shrank while it was read");
      done += count;
    }
    return bytes;
  }

  /** Reads `length` bytes, or fewer if the region ends before that. */
  peek(offset: number, length: number): Buffer {
    return this.read(offset, Math.max(0, Math.min(length, this.size - offset)));
  }

  cursor(littleEndian: boolean, offset = 0, length = this.size - offset): Cursor {
    return new Cursor(this.read(offset, length), littleEndian, this, offset);
  }

  /** Returns a cursor for a record whose length is not known yet, but is at most `length`. */
  cursorUpTo(littleEndian: boolean, offset: number, length: number): Cursor {
    return new Cursor(this.peek(offset, length), littleEndian, this, offset);
  }

  damaged(offset: number, problem: string): DamagedError {
    return new DamagedError(this.file, `${this.place(offset)}: ${problem}`);
  }

  unsupported(offset: number, what: string): UnsupportedError {
    return new UnsupportedError(`${this.file}: ${this.place(offset)}: ${what} is not supported.`);
  }

  place(offset: number): string {
    return `in ${this.label} at offset ${hex(offset)}`;
  }

  /** Allocates a buffer. The caller must have checked `length` against the file, which may lie about it. */
  allocate(length: number): Buffer {
    if (length > constants.MAX_LENGTH) throw this.unsupported(0, `holding ${length} bytes at once`);
    return Buffer.allocUnsafe(length);
  }

  private check(offset: number, length: number, what: string): void {
    if (offset >= 0 && length >= 0 && offset + length <= this.size) return;
    const extent = length > 0 ? `${what} (${length} bytes) runs` : `${what} starts`;
    throw this.damaged(offset, `${extent} past the end, which is at ${hex(this.size)}`);
  }
}
