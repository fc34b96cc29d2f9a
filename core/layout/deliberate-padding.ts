// Some gaps are there because the author asked for them, as when a member is aligned to a cache line.

import { isRecord, type RecordType, type Type, underlying } from "./model.js";
import { type Gap, gapsOf } from "./padding.js";

/** A deeper record counts as having no known natural alignment. */
const MAX_DEPTH = 64;

const gapsByRecord = new WeakMap<RecordType, Gap[]>();
const naturalAlignments = new WeakMap<RecordType, number>();

/** The holes and the tail padding that the members' own types cannot explain. */
export function deliberateGaps(record: RecordType): Gap[] {
  const gaps = gapsByRecord.get(record) ?? findDeliberateGaps(record);
  gapsByRecord.set(record, gaps);
  return gaps;
}

function findDeliberateGaps(record: RecordType): Gap[] {
  if (record.members.length === 0) return [];
  return gapsOf(record).filter(({ kind, offsetBits, sizeBits }) => {
    if (kind === "unknown") return false;
    // Natural padding is always shorter than the alignment that causes it. This holds even where none is stated.
    if (sizeBits >= naturalAlignment(record, 0)) return true;
    return record.members.some(({ offsetBits: start, type, alignBits }) => {
      if (start !== offsetBits + sizeBits) return false;
      const natural = naturalAlignment(type, 0);
      return Math.max(alignBits ?? 0, type.alignBits ?? 0) > natural && sizeBits >= natural;
    });
  });
}

/** The alignment that a type would have if no attribute raised it. It is infinite when that is not known. */
function naturalAlignment(outer: Type, depth: number): number {
  let type = underlying(outer);
  while (type.kind === "array" && !type.vector) type = underlying(type.element);
  if (!isRecord(type)) return type.alignBits ?? Number.POSITIVE_INFINITY;
  if (depth > MAX_DEPTH) return Number.POSITIVE_INFINITY;
  const natural =
    naturalAlignments.get(type) ??
    [...type.bases, ...type.members].reduce((most, part) => Math.max(most, naturalAlignment(part.type, depth + 1)), 8);
  naturalAlignments.set(type, natural);
  return natural;
}
