// A few kilobytes of compressed data can describe many gigabytes, and all of it would be held in memory.

import { userError } from "../../support/errors.js";
import type { Region } from "../bytes/region.js";

const MIB = 2 ** 20;
const BASE_LIMIT_BYTES = 128 * MIB;
/** Real binaries and debug sections shrink by a factor of 3 to 20. */
const MAX_RATIO = 100;

/** How large some compressed data may become. Decoders check a stated size before they allocate or decode. */
export class SizeLimit {
  readonly bytes: number;

  private constructor(
    private readonly subject: string,
    compressedSize: number,
    ceiling: number,
    private readonly advice: string,
  ) {
    this.bytes = Math.min(ceiling, BASE_LIMIT_BYTES + MAX_RATIO * compressedSize);
  }

  static forFile({ file, size }: Region): SizeLimit {
    return new SizeLimit(file, size, 1024 * MIB, "Decompress it first: a plain file may have any size.");
  }

  static forSection({ file, label, size }: Region): SizeLimit {
    const advice = "Run objcopy --decompress-debug-sections on it first: a plain section may have any size.";
    return new SizeLimit(`${label} in ${file}`, size, 4095 * MIB, advice);
  }

  check(expandedSize: number): void {
    if (expandedSize <= this.bytes) return;
    const limit = `${Math.floor(this.bytes / MIB)} MiB`;
    throw userError(
      "too-large",
      `${this.subject} is too large to decompress: it expands to more than ${limit}, the limit for data of its size. ${this.advice}`,
    );
  }
}
