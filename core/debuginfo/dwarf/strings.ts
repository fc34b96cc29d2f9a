import type { Cursor } from "../bytes/cursor.js";
import type { Region } from "../bytes/region.js";
import { Hash, mixHigh, mixLow } from "./hash.js";

const MIN_TESTED_SECTION_BYTES = 2 ** 16;
const TESTED_STRINGS = 16;
const TESTED_BYTES = 2 ** 20;

/** `.debug_str` or a section like it. */
export class StringTable {
  private readonly cursor: Cursor;
  /** Set when a string is hashed by its offset, to tell this table's offsets from another's. */
  readonly salt: Hash | null = null;

  /** `ownFile` promises that no other table has the same file name and label, from which the salt is made. */
  constructor(section: Region, ownFile: boolean) {
    this.cursor = section.cursor(true);
    if (!ownFile || section.size < MIN_TESTED_SECTION_BYTES || this.repeatsStrings()) return;
    const name = Buffer.from(`${section.file}\0${section.label}`);
    this.salt = new Hash();
    this.salt.setToBytes(name, 0, name.length);
  }

  at(offset: number): string {
    return this.cursor.seek(offset).string();
  }

  /**
   * Most linkers keep one copy of each string. Its offset then identifies it, which saves millions of cache misses.
   * Where that is wrongly assumed, equal types are only merged later and more slowly.
   */
  hashAt(offset: number, result: Hash): void {
    const { salt } = this;
    if (salt !== null && offset <= 0xffffffff) {
      result.low = mixLow(salt.low, offset);
      result.high = mixHigh(salt.high, offset);
    } else {
      result.setToBytes(this.cursor.bytes, offset, this.cursor.seek(offset).skipString());
    }
  }

  /** A table that was only concatenated soon repeats one of its first strings, such as the compiler's name. */
  private repeatsStrings(): boolean {
    const sample = this.cursor.bytes.subarray(0, TESTED_BYTES);
    for (let count = 0, start = 0; count < TESTED_STRINGS; count++) {
      const end = sample.indexOf(0, start);
      if (end < 0) break;
      if (end > start && sample.includes(Buffer.from([0, ...sample.subarray(start, end + 1)]), end)) return true;
      start = end + 1;
    }
    return false;
  }
}
