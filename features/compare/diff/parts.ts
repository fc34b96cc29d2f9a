// Lists a record's members as C code names them, in a form that is the same for DWARF, CodeView and cly.

import { addOffsets, anonymousRecord, recordOf } from "../../../core/layout/members.js";
import type { Base, Machine, Member, RecordType, Type } from "../../../core/layout/model.js";
import { spell } from "../../../core/layout/spelling.js";

export const VTABLE_POINTER = "(vtable pointer)";

/** Members that share their bytes without being a type of their own. */
export interface Overlay {
  /** The anonymous union. It is null for CodeView, which flattens such unions, and for the variants of a Rust enum. */
  union: RecordType | null;
  memberNames: string[];
}

/** A member of a record, or of an anonymous struct or union in it. */
export interface Part {
  /** Unique within the record. */
  name: string;
  member: Member;
  /** From the start of the outer record. */
  offsetBits: number | null;
  overlay: Overlay | null;
}

/** The parts by name. Unnamed bit-fields are left out: they are padding, which debug info mostly does not list. */
export function partsOf(record: RecordType, { container }: Machine): Map<string, Part> {
  const parts = new Map<string, Part>();
  const variants: Overlay = { union: null, memberNames: [] };
  const partFor = (member: Member, start: number | null, overlay: Overlay | null): Part => ({
    name: nameOf(member),
    member,
    offsetBits: addOffsets(start, member.offsetBits),
    overlay,
  });
  const pending = record.members.map((member) => partFor(member, 0, member.variant ? variants : null)).reverse();
  for (let part = pending.pop(); part; part = pending.pop()) {
    const { member } = part;
    const inner = anonymousRecord(member);
    if (inner !== null) {
      const overlay = part.overlay ?? (inner.kind === "union" ? { union: inner, memberNames: [] } : null);
      for (const each of inner.members.toReversed()) pending.push(partFor(each, part.offsetBits, overlay));
    } else if (member.name !== null || !member.bitField) {
      for (let count = 2; parts.has(part.name); count++) part.name = `${nameOf(member)}#${count}`;
      parts.set(part.name, part);
      part.overlay?.memberNames.push(part.name);
    }
  }
  if (record.kind !== "union" && (container === "pdb" || container === "coff")) findOverlays([...parts.values()]);
  return parts;
}

/** The parts of a record's bases, nearest first, with their offsets in the record. Virtual bases have no fixed place. */
export function inheritedParts(record: RecordType, machine: Machine): Part[] {
  const parts: Part[] = [];
  const holders: { holder: RecordType; start: number | null }[] = [{ holder: record, start: 0 }];
  for (const { holder, start } of holders) {
    for (const base of holder.bases) {
      const inner = base.virtual ? null : recordOf(base.type);
      if (inner === null) continue;
      const baseStart = addOffsets(start, base.offsetBits);
      holders.push({ holder: inner, start: baseStart });
      for (const part of partsOf(inner, machine).values()) {
        parts.push({ ...part, offsetBits: addOffsets(baseStart, part.offsetBits) });
      }
    }
  }
  return parts;
}

export function baseName({ type }: Base): string {
  return ("name" in type && type.name) || spell(type);
}

function nameOf({ name, artificial }: Member): string {
  return artificial && /^_*vf?ptr/.test(name ?? "") ? VTABLE_POINTER : (name ?? "(unnamed)");
}

/** Whether all the bits of `inner` lie in the bits that the parts of `outer` cover together. */
export function liesWithin(inner: Part, outer: readonly Part[]): boolean {
  if (inner.offsetBits === null || inner.member.sizeBits === null) return false;
  let covered = inner.offsetBits;
  for (const { offsetBits, member } of outer.toSorted((a, b) => (a.offsetBits ?? 0) - (b.offsetBits ?? 0))) {
    if (offsetBits !== null && offsetBits <= covered) covered = Math.max(covered, offsetBits + (member.sizeBits ?? 0));
  }
  return covered >= inner.offsetBits + inner.member.sizeBits;
}

export function isEmptyRecord(type: Type): boolean {
  const records = [recordOf(type)];
  for (const record of records) {
    if (record === null || record.members.length > 0 || record.bases.some((base) => base.virtual)) return false;
    for (const base of record.bases) records.push(recordOf(base.type));
  }
  return true;
}

/** CodeView flattens anonymous unions, which then show only as members that overlap. */
function findOverlays(parts: readonly Part[]): void {
  const placed = parts
    .filter(({ member, offsetBits, overlay }) => !overlay && offsetBits !== null && member.sizeBits)
    .filter(({ member }) => !isEmptyRecord(member.type))
    .sort((a, b) => (a.offsetBits ?? 0) - (b.offsetBits ?? 0));
  const runs: Part[][] = [];
  let end = 0;
  for (const part of placed) {
    const start = part.offsetBits ?? 0;
    if (start >= end) runs.push([]);
    runs.at(-1)?.push(part);
    end = Math.max(end, start + (part.member.sizeBits ?? 0));
  }
  for (const run of runs.filter(({ length }) => length > 1)) {
    const overlay = { union: null, memberNames: run.map(({ name }) => name) };
    for (const part of run) part.overlay = overlay;
  }
}
