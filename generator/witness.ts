// Older clang describes a bit-field that is as wide as its type as a plain member, with its offset cut down to whole
// bytes. For such a field the C file also holds a witness: a record with only that field's bits set, then a mark by
// which its bytes are found in any object format. The case full-width-bit-field shows this.
import type { ByteOrder } from "../core/layout/model.js";

const MARK = "tl-witness ";
const FULL_WIDTHS = new Set(["8LL", "16LL", "32LL", "64LL", "128LL"]);

/** `width` is C text. A width that depends on `sizeof` is not known yet, so it gets a witness too. */
export function needsWitness(width: string): boolean {
  return FULL_WIDTHS.has(width) || !/^\d+LL$/.test(width);
}

export function witnessCode(type: string, tag: string, member: string): string {
  const mark = `"${MARK}${tag} ${member}"`;
  const object = `struct { ${type} value; char mark[sizeof ${mark}]; } ${tag}_${member} = { { .${member} = -1 }, ${mark} };`;
  return `#ifdef TL_WITNESSES\n${object}\n#endif`;
}

export class Witnesses {
  private readonly markAt = new Map<string, number>();

  constructor(
    private readonly bytes: Buffer,
    private readonly byteOrder: ByteOrder,
  ) {
    for (let at = bytes.indexOf(MARK); at >= 0; at = bytes.indexOf(MARK, at + 1)) {
      this.markAt.set(bytes.toString("latin1", at + MARK.length, bytes.indexOf(0, at)), at);
    }
  }

  /** Gives the first bit that is set in a witness, in memory order, or null when there is no such witness. */
  offsetBits(tag: string, member: string, recordBits: number): number | null {
    const end = this.markAt.get(`${tag} ${member}`);
    if (end === undefined) return null;
    const value = this.bytes.subarray(end - recordBits / 8, end);
    const index = value.findIndex((byte) => byte !== 0);
    const byte = value[index];
    if (byte === undefined) return null;
    return index * 8 + (this.byteOrder === "big" ? Math.clz32(byte) - 24 : 31 - Math.clz32(byte & -byte));
  }
}
