// Go's own compiler aligns nothing beyond a word, so on a 32-bit machine its int64 is 4-aligned where C's may not be.
// It has no packing and no bit-fields, so a struct's fields always settle its alignment.

import type { Machine, RecordType, Type } from "../../layout/model.js";

/** The compiler gives this empty struct an alignment of 8, by which `atomic.Int64` gets its own. */
const ALIGN_64 = /^(sync|runtime\/internal|internal\/runtime)\/atomic\.align64$/;

/** `sizeBits` is that of one part, for a complex number. */
export function goScalarAlignment(
  sizeBits: number | null,
  { pointerBits }: Machine,
): Pick<Type, "alignBits" | "alignInferred"> {
  const alignBits = sizeBits && pointerBits ? Math.min(sizeBits, pointerBits) : null;
  return { alignBits, alignInferred: alignBits !== null };
}

export function alignGoRecord(record: RecordType): void {
  let alignBits: number | null = ALIGN_64.test(record.name ?? "") ? 64 : 8;
  for (const { type } of record.members) alignBits = alignBits && type.alignBits && Math.max(alignBits, type.alignBits);
  record.alignBits = alignBits;
  record.alignInferred = alignBits !== null;
}
