import { addOffsets, mayHaveVirtualBases, recordOf } from "./members.js";
import type { Base, RecordType } from "./model.js";

/** A range of bits in a record that no member or base occupies. */
export interface Gap {
  /** An "unknown" gap may hold a virtual base, the pointer to one, or a member whose size or offset is not stated. */
  kind: "hole" | "tail" | "unknown";
  offsetBits: number;
  sizeBits: number;
}

interface BitRange {
  offsetBits: number | null;
  sizeBits: number | null;
}

/** Microsoft's ABI adds a pointer to the virtual bases, which DWARF does not list. It has at least this many bits. */
const NARROWEST_POINTER = 32;

const dataSizes = new WeakMap<RecordType, number | null>();

/**
 * The bits that a base occupies in a derived class: up to the end of its last member. Its tail padding may be reused,
 * its virtual bases lie elsewhere, and an empty base takes none.
 */
export function baseBits({ type }: Base): number | null {
  const record = recordOf(type);
  if (!record) return type.sizeBits;
  let size = dataSizes.get(record);
  if (size === undefined) {
    size = 0;
    for (const { offsetBits, sizeBits } of spansOf(record)) {
      const end = addOffsets(offsetBits, sizeBits);
      size = size === null || end === null ? null : Math.max(size, Math.ceil(end / 8) * 8);
    }
    if (size !== null && mayEndInUnlistedPointer(record, size)) size = null;
    dataSizes.set(record, size);
  }
  return size;
}

/** With no member after it, the pointer to the virtual bases may be the last thing in a class, if there is room. */
function mayEndInUnlistedPointer({ bases, members, sizeBits }: RecordType, end: number): boolean {
  const virtual = bases.filter((base) => base.virtual);
  if (virtual.length === 0 || members.some(({ artificial, name }) => !artificial || name === "__vbptr")) return false;
  const taken = virtual.reduce((total, base) => total + (baseBits(base) ?? 0), end);
  return sizeBits === null || sizeBits - taken >= (members[0]?.sizeBits ?? NARROWEST_POINTER);
}

function spansOf(record: RecordType): BitRange[] {
  const spans: BitRange[] = [];
  for (const base of record.bases) {
    if (!base.virtual) spans.push({ offsetBits: base.offsetBits, sizeBits: baseBits(base) });
  }
  for (const member of record.members) {
    // A variant is as large as its whole enum; only its fields take room.
    const variant = member.variant && recordOf(member.type);
    if (!variant) spans.push(member);
    else {
      for (const { offsetBits, sizeBits } of spansOf(variant)) {
        spans.push({ offsetBits: addOffsets(member.offsetBits, offsetBits), sizeBits });
      }
    }
  }
  return spans;
}

/** Nearly all are in order already, and finding that out is much quicker than a sort. */
function inOrderOfOffset(spans: BitRange[]): BitRange[] {
  let previous = 0;
  for (const { offsetBits } of spans) {
    if ((offsetBits ?? 0) < previous) return spans.sort((a, b) => (a.offsetBits ?? 0) - (b.offsetBits ?? 0));
    previous = offsetBits ?? 0;
  }
  return spans;
}

/** Lists the gaps in order of offset. Padding inside a member is that member's own, and is not listed. */
export function gapsOf(record: RecordType): Gap[] {
  const spans = inOrderOfOffset(spansOf(record));
  // gcc lists no members for a transparent union.
  const unlisted = spans.length === 0 && (record.sizeBits ?? 0) > 8;
  const unplaced = unlisted || spans.some(({ offsetBits }) => offsetBits === null);
  const virtual = mayHaveVirtualBases(record);
  const ownsVirtual = record.bases.some((base) => base.virtual);
  const firstOwn = record.members.find(({ artificial }) => !artificial)?.offsetBits ?? Number.POSITIVE_INFINITY;
  const gaps: Gap[] = [];
  let end = 0;
  /** Where the last part of unknown size starts. */
  let openFrom = -1;
  const addGapUpTo = (offset: number, kind: Gap["kind"]) => {
    if (offset <= end) return;
    // The pointer to the virtual bases lies between the other bases and the first member.
    const fitsPointer = ownsVirtual && offset <= firstOwn && offset - end >= NARROWEST_POINTER;
    // Virtual bases come last, except that a primary one comes first.
    const doubtful = unplaced || openFrom >= 0 || (virtual && (kind === "tail" || end === 0 || fitsPointer));
    gaps.push({ kind: doubtful ? "unknown" : kind, offsetBits: end, sizeBits: offset - end });
  };
  for (const { offsetBits, sizeBits } of spans) {
    if (offsetBits === null) continue;
    addGapUpTo(offsetBits, "hole");
    if (sizeBits === null) openFrom = offsetBits;
    else if (offsetBits > openFrom) openFrom = -1;
    end = Math.max(end, offsetBits + (sizeBits ?? 0));
  }
  addGapUpTo(record.sizeBits ?? 0, "tail");
  return gaps;
}

/** The bits in a record's holes and in its tail padding. */
export function wastedBits(record: RecordType): number {
  return gapsOf(record).reduce((total, gap) => total + (gap.kind === "unknown" ? 0 : gap.sizeBits), 0);
}
