// What a record's present layout proves about the alignments that its debug info does not state.
import type { Machine, Member, RecordType } from "../../../core/layout/model.js";
import { roundUp } from "../../../core/targets/scalars.js";
import { mayFollowMicrosoft } from "../base-tails.js";
import { innermost } from "../type-chains.js";

/** Which end of a range of possible alignments to take. */
export type Bound = "least" | "most";

/** A member as the debug info has it. All figures are in bits. */
export interface BoundedMember {
  offset: number;
  size: number;
  /** The size of a bit-field's type, or 0 for any other member. */
  unitSize: number;
  /** The lowest and the highest alignment that it may have. They are equal when the alignment is known. */
  least: number;
  most: number;
  /** The free bits after the last bit-field of a run, within its storage unit. An unnamed bit-field may fill them. */
  slack: number;
  artificial: boolean;
}

/** Returns null for a record with a member that we could not place again, such as a packed bit-field. */
export function boundedMembers(
  record: RecordType,
  recordSize: number,
  startBits: number,
  machine: Machine,
): BoundedMember[] | null {
  // No member is placed at more than its record's alignment, which is how `#pragma pack` shows.
  const cap = record.alignInferred ? null : record.alignBits;
  const bounded: BoundedMember[] = [];
  let end = startBits;
  for (const [index, member] of record.members.entries()) {
    const { offsetBits: offset, sizeBits: size, type, bitField, artificial } = member;
    if (offset === null || size === null || member.variant) return null;
    const known = type.alignBits === null ? null : Math.max(type.alignBits, member.alignBits ?? 0);
    if (bitField && (known === null || known !== type.sizeBits || known > (cap ?? known))) return null;
    const possible = Math.min(alignmentDividing(offset), alignmentDividing(recordSize), largestPossible(member));
    // MSVC ignores a typedef that lowers an alignment, and MinGW may not.
    const natural = mayFollowMicrosoft(machine) ? Math.min(innermost(type).alignBits ?? 0, possible) : 0;
    const most = Math.min(Math.max(known ?? possible, natural), cap ?? Number.POSITIVE_INFINITY);
    const least =
      known === null
        ? Math.max(alignmentAbove(offset - roundUp(end, 8)), member.alignBits ?? 8)
        : Math.min(known, most);
    if (least > most) return null;
    end = Math.max(end, offset + size);
    const unitSize = bitField ? (type.sizeBits ?? 0) : 0;
    const next = record.members[index + 1];
    const isRunEnd = bitField && !next?.bitField;
    const slack = isRunEnd ? Math.min(roundUp(end, unitSize), next?.offsetBits ?? recordSize) - end : 0;
    bounded.push({ offset, size, unitSize, least, most, slack, artificial });
  }
  return bounded;
}

/** Each alignment that the record may have, if its members have the alignments at `bound`. */
export function recordAlignments(record: RecordType, members: readonly BoundedMember[], bound: Bound): number[] {
  if (record.alignBits !== null && !record.alignInferred) return [record.alignBits];
  const limit = alignmentDividing(record.sizeBits ?? 0);
  const highest = (side: Bound, ofUnknownBase: number): number =>
    Math.max(
      members.reduce((most, member) => Math.max(most, member[side]), 8),
      record.bases.reduce((most, { type }) => Math.max(most, type.alignBits ?? ofUnknownBase), 8),
    );
  const alignments: number[] = [];
  for (let align = highest(bound, 8); align <= highest("most", limit); align *= 2) alignments.push(align);
  return alignments;
}

/** The highest alignment that `bits` is a multiple of. */
function alignmentDividing(bits: number): number {
  let align = 8;
  while (align < 2 ** 32 && bits % (align * 2) === 0) align *= 2;
  return align;
}

/** The lowest alignment that can cause this much padding. */
function alignmentAbove(padding: number): number {
  let align = 8;
  while (align <= padding) align *= 2;
  return align;
}

function largestPossible({ type, alignBits }: Member): number {
  return Math.max(alignBits ?? 8, alignmentDividing(innermost(type).sizeBits ?? 0));
}
