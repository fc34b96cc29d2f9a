// The bounds that a record's actual layout puts on the alignments that its debug info does not state.
import type { Machine, Member, RecordType } from "../../../core/layout/model.js";
import { roundUp } from "../../../core/targets/scalars.js";
import { mayUseMicrosoftAbi } from "../base-tails.js";
import { baseElementType } from "../type-chains.js";

/** Which end of a range of possible alignments to take. */
export type Bound = "min" | "max";

/** A member as the debug info has it. All figures are in bits. */
export interface MemberBounds {
  offset: number;
  size: number;
  /** The size of a bit-field's type, or 0 for any other member. */
  unitSize: number;
  /** The lowest and the highest alignment that it may have. They are equal when the alignment is known. */
  min: number;
  max: number;
  /** The free bits after the last bit-field of a run, within its storage unit. An unnamed bit-field may fill them. */
  unusedUnitBits: number;
  artificial: boolean;
}

/** Returns null for a record with a member whose placement we cannot reproduce, such as a packed bit-field. */
export function memberBounds(
  record: RecordType,
  recordSize: number,
  startBits: number,
  machine: Machine,
): MemberBounds[] | null {
  // No member is placed at more than its record's alignment, which is how `#pragma pack` shows.
  const cap = record.alignInferred ? null : record.alignBits;
  const bounded: MemberBounds[] = [];
  let end = startBits;
  for (const [index, member] of record.members.entries()) {
    const { offsetBits: offset, sizeBits: size, type, bitField, artificial } = member;
    if (offset === null || size === null || member.variant) return null;
    const known = type.alignBits === null ? null : Math.max(type.alignBits, member.alignBits ?? 0);
    if (bitField && (known === null || known !== type.sizeBits || known > (cap ?? known))) return null;
    const possible = Math.min(alignmentDividing(offset), alignmentDividing(recordSize), maxPossibleAlignment(member));
    // MSVC ignores a typedef that lowers an alignment, and MinGW may not.
    const natural = mayUseMicrosoftAbi(machine) ? Math.min(baseElementType(type).alignBits ?? 0, possible) : 0;
    const max = Math.min(Math.max(known ?? possible, natural), cap ?? Number.POSITIVE_INFINITY);
    const min =
      known === null
        ? Math.max(minAlignmentForPadding(offset - roundUp(end, 8)), member.alignBits ?? 8)
        : Math.min(known, max);
    if (min > max) return null;
    end = Math.max(end, offset + size);
    const unitSize = bitField ? (type.sizeBits ?? 0) : 0;
    const next = record.members[index + 1];
    const isRunEnd = bitField && !next?.bitField;
    const unusedUnitBits = isRunEnd ? Math.min(roundUp(end, unitSize), next?.offsetBits ?? recordSize) - end : 0;
    bounded.push({ offset, size, unitSize, min, max, unusedUnitBits, artificial });
  }
  return bounded;
}

/** Each alignment that the record may have, if its members have the alignments at `bound`. */
export function recordAlignments(record: RecordType, members: readonly MemberBounds[], bound: Bound): number[] {
  if (record.alignBits !== null && !record.alignInferred) return [record.alignBits];
  const limit = alignmentDividing(record.sizeBits ?? 0);
  const highest = (side: Bound, ofUnknownBase: number): number =>
    Math.max(
      members.reduce((max, member) => Math.max(max, member[side]), 8),
      record.bases.reduce((max, { type }) => Math.max(max, type.alignBits ?? ofUnknownBase), 8),
    );
  const alignments: number[] = [];
  for (let align = highest(bound, 8); align <= highest("max", limit); align *= 2) alignments.push(align);
  return alignments;
}

/** The highest alignment that `bits` is a multiple of. */
function alignmentDividing(bits: number): number {
  let align = 8;
  while (align < 2 ** 32 && bits % (align * 2) === 0) align *= 2;
  return align;
}

/** The lowest alignment that can cause this much padding. */
function minAlignmentForPadding(padding: number): number {
  let align = 8;
  while (align <= padding) align *= 2;
  return align;
}

function maxPossibleAlignment({ type, alignBits }: Member): number {
  return Math.max(alignBits ?? 8, alignmentDividing(baseElementType(type).sizeBits ?? 0));
}
