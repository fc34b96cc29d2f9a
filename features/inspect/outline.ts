// Turns a record into rows of members, bases and gaps. The text and the page both print these rows.

import { addOffsets, anonymousRecord, recordOf } from "../../core/layout/members.js";
import { type Base, isRecord, type Member, type RecordType, type Type } from "../../core/layout/model.js";
import { baseBits, type Gap, gapsOf } from "../../core/layout/padding.js";

interface RowPosition {
  depth: number;
  /** The offset counts from the start of the outermost record. */
  offsetBits: number | null;
  sizeBits: number | null;
}

export type Row = RowPosition &
  (
    | { kind: "member"; member: Member }
    | { kind: "base"; base: Base }
    /** The rows up to the matching "close" are those of `record`, which is the type of a member or a base. */
    | { kind: "open" | "close"; record: RecordType; member: Member | null }
    | { kind: "gap"; gap: Gap; record: RecordType }
  );

/** The record whose members are written out inside a member's row. That is any unnamed one, and with `expand` all. */
function nestedRecord(member: Member, expand: boolean): RecordType | null {
  const { kind } = member.type;
  if (kind === "scalar" || kind === "pointer") return null;
  const direct = expand || member.variant ? recordOf(member.type) : null;
  if (direct) return direct;
  let type: Type = member.type;
  while (type.kind === "qualified" || type.kind === "array") type = type.kind === "array" ? type.element : type.target;
  return isRecord(type) && type.name === null ? type : anonymousRecord(member);
}

export function outline(record: RecordType, expand: boolean): Row[] {
  const rows: Row[] = [];
  addRows(rows, record, { depth: 0, offsetBits: 0, sizeBits: null }, expand, true);
  return rows;
}

/** `ownsGaps` is false for a variant, whose gaps hold the discriminant or other variants' fields. */
function addRows(rows: Row[], record: RecordType, outer: RowPosition, expand: boolean, ownsGaps: boolean): void {
  const { depth } = outer;
  // A base ends before its tail padding, which is the derived class's to use.
  const gaps = (ownsGaps ? gapsOf(record) : []).filter(
    ({ offsetBits }) => offsetBits < (outer.sizeBits ?? Number.POSITIVE_INFINITY),
  );
  const addGapsBefore = (offset: number | null) => {
    for (let gap = gaps[0]; gap && offset !== null && gap.offsetBits < offset; gap = gaps[0]) {
      gaps.shift();
      rows.push({
        kind: "gap",
        gap,
        record,
        depth,
        offsetBits: addOffsets(outer.offsetBits, gap.offsetBits),
        sizeBits: gap.sizeBits,
      });
    }
  };
  for (const part of inMemoryOrder(record)) {
    addGapsBefore(part.offsetBits);
    const offsetBits = addOffsets(outer.offsetBits, part.offsetBits);
    const member = "virtual" in part ? null : part;
    const sizeBits = "virtual" in part ? baseBits(part) : part.sizeBits;
    const expandedBase = expand && offsetBits !== null ? recordOf(part.type) : null;
    const nested = member ? nestedRecord(member, expand) : expandedBase;
    if (nested) {
      rows.push({ kind: "open", record: nested, member, depth, offsetBits, sizeBits });
      addRows(
        rows,
        nested,
        { depth: depth + 1, offsetBits, sizeBits: member ? null : sizeBits },
        expand,
        !member?.variant,
      );
      rows.push({ kind: "close", record: nested, member, depth, offsetBits, sizeBits });
    } else if ("virtual" in part) rows.push({ kind: "base", base: part, depth, offsetBits, sizeBits });
    else rows.push({ kind: "member", member: part, depth, offsetBits, sizeBits });
  }
  addGapsBefore(Number.POSITIVE_INFINITY);
}

/** Sorts by offset, since Rust reorders fields and C++ reorders bases. Members that overlap keep their declared order. */
function inMemoryOrder(record: RecordType): readonly (Base | Member)[] {
  const parts: readonly (Base | Member)[] =
    record.bases.length === 0 ? record.members : [...record.bases, ...record.members];
  const position = ({ offsetBits }: Base | Member) => offsetBits ?? Number.MAX_SAFE_INTEGER;
  if (parts.every((part, index) => index === 0 || position(part) >= position(parts[index - 1] ?? part))) return parts;
  const starts = record.members.filter(({ sizeBits }) => sizeBits !== 0).map(position);
  const overlapping = new Set(starts).size < starts.length || record.members.some(({ variant }) => variant);
  return overlapping && record.bases.length === 0 ? parts : parts.toSorted((a, b) => position(a) - position(b));
}
