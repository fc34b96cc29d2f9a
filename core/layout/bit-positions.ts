// A member's `offsetBits` counts in its byte order: from the least significant bit of a byte on a little-endian machine,
// and from the most significant on a big-endian one. This file tells which bits of memory a bit-field really occupies.

import type { ByteOrder } from "./model.js";

/**
 * Where a bit-field starts when bits count from the least significant one of each byte. It is null for a bit-field that
 * covers more than one byte.
 */
export function offsetFromLowBit(offsetBits: number, width: number, order: ByteOrder): number | null {
  const skipped = offsetBits % 8;
  if (skipped + width > 8) return null;
  return order === "little" ? offsetBits : offsetBits - skipped + (8 - skipped - width);
}

/** Whether a bit-field starts and ends at byte boundaries, so that it occupies the same bits in both byte orders. */
export function fillsWholeBytes(offsetBits: number, width: number): boolean {
  return offsetBits % 8 === 0 && width % 8 === 0;
}
