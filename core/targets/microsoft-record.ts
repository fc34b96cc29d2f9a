// How fields are placed on MSVC targets. MSVC and clang agree on this, and differ in the alignments that they put in.
import type { MicrosoftAbi } from "./abis.js";
import { roundUp } from "./scalars.js";

export interface MicrosoftField {
  size: number;
  align: number;
  width: number | null;
}

export interface Placement {
  offsets: number[];
  end: number;
  /** The highest alignment among the plain fields, and among the bit-fields that count. */
  plainAlign: number;
  bitFieldAlign: number;
}

/** The size of a struct with nothing in it. Case: empty-record. */
export const EMPTY_RECORD_BITS = 32;

/** The limit that a `#pragma pack` sets; 0 for none. Case: pragma-pack-values. */
export function packInForce(abi: MicrosoftAbi, pack: number): number {
  if (pack === 0) return abi.defaultPack;
  return pack <= abi.largestPack ? pack : 0;
}

export function placeFields(fields: readonly MicrosoftField[], isUnion: boolean): Placement {
  const placement: Placement = { offsets: [], end: 0, plainAlign: 8, bitFieldAlign: 8 };
  let unitSize = 0;
  let bitsLeft = 0;
  for (const { size, align, width } of fields) {
    if (width === 0 && unitSize === 0) {
      // Width 0 only ends a run of bit-fields, and is ignored elsewhere. Case: zero-width-bit-field.
      placement.offsets.push(isUnion ? 0 : placement.end);
    } else if (!isUnion && width && size === unitSize && width <= bitsLeft) {
      // Bit-fields of one size share a unit, and only the first one's alignment counts. Case: bit-field-runs.
      placement.offsets.push(placement.end - bitsLeft);
      bitsLeft -= width;
    } else {
      const offset = isUnion ? 0 : roundUp(placement.end, align);
      placement.offsets.push(offset);
      placement.end = Math.max(placement.end, offset + (width === 0 && !isUnion ? 0 : size));
      // In a union a bit-field gives its size, but not its alignment. Case: union-bit-fields.
      if (width === null) placement.plainAlign = Math.max(placement.plainAlign, align);
      else if (!isUnion) placement.bitFieldAlign = Math.max(placement.bitFieldAlign, align);
      unitSize = width ? size : 0;
      bitsLeft = size - (width ?? size);
    }
  }
  return placement;
}
