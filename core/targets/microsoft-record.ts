// How fields are placed on MSVC targets. MSVC and clang agree on this, and differ only in the fields' alignments.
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
  /** The highest alignment among the other fields, and among the bit-fields that affect the record's. */
  nonBitFieldAlign: number;
  bitFieldAlign: number;
}

/** The size of a struct with nothing in it. Case: empty-record. */
export const EMPTY_RECORD_BITS = 32;

/** The limit that a `#pragma pack` sets; 0 for none. Case: pragma-pack-values. */
export function effectivePack(abi: MicrosoftAbi, pack: number): number {
  if (pack === 0) return abi.defaultPack;
  return pack <= abi.largestPack ? pack : 0;
}

export function placeFields(fields: readonly MicrosoftField[], isUnion: boolean): Placement {
  const placement: Placement = { offsets: [], end: 0, nonBitFieldAlign: 8, bitFieldAlign: 8 };
  let unitSize = 0;
  let bitsLeft = 0;
  for (const { size, align, width } of fields) {
    if (width === 0 && unitSize === 0) {
      // A zero-width bit-field is ignored unless it follows another bit-field. Case: zero-width-bit-field.
      placement.offsets.push(isUnion ? 0 : placement.end);
    } else if (!isUnion && width && size === unitSize && width <= bitsLeft) {
      // Adjacent bit-fields whose types have the same size share a storage unit, and only the first one's alignment counts. Case: bit-field-runs.
      placement.offsets.push(placement.end - bitsLeft);
      bitsLeft -= width;
    } else {
      const offset = isUnion ? 0 : roundUp(placement.end, align);
      placement.offsets.push(offset);
      placement.end = Math.max(placement.end, offset + (width === 0 && !isUnion ? 0 : size));
      // A bit-field contributes to a union's size, but not to its alignment. Case: union-bit-fields.
      if (width === null) placement.nonBitFieldAlign = Math.max(placement.nonBitFieldAlign, align);
      else if (!isUnion) placement.bitFieldAlign = Math.max(placement.bitFieldAlign, align);
      unitSize = width ? size : 0;
      bitsLeft = size - (width ?? size);
    }
  }
  return placement;
}
