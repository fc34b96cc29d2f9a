// A record's members as C code names them, in a form that is the same for DWARF, CodeView and cly.
import { addOffsets, anonymousRecord, recordOf } from "../layout/members.js";
import type { Machine, Member, RecordType, Type } from "../layout/model.js";

export const VTABLE_POINTER = "(vtable pointer)";

/** Members that share their bytes without being a type of their own. */
export interface Overlay {
  /** The anonymous union. CodeView has none to show, nor has a Rust enum. */
  union: RecordType | null;
  names: string[];
}

export interface Part {
  member: Member;
  /** From the start of the outer record. */
  offsetBits: number | null;
  overlay: Overlay | null;
}

/** By name. Unnamed bit-fields are padding, which debug info mostly leaves out. */
export function partsOf(record: RecordType, { container }: Machine): Map<string, Part> {
  const parts = new Map<string, Part>();
  const variants: Overlay = { union: null, names: [] };
  const pending: Part[] = record.members.map((member) => ({
    member,
    offsetBits: member.offsetBits,
    overlay: member.variant ? variants : null,
  }));
  pending.reverse();
  for (let part = pending.pop(); part; part = pending.pop()) {
    const inner = anonymousRecord(part.member);
    if (inner !== null) {
      const overlay = part.overlay ?? (inner.kind === "union" ? { union: inner, names: [] } : null);
      for (const member of inner.members.toReversed()) {
        pending.push({ member, offsetBits: addOffsets(part.offsetBits, member.offsetBits), overlay });
      }
    } else if (part.member.name !== null || !part.member.bitField) {
      const plain = nameOf(part.member);
      let name = plain;
      for (let count = 2; parts.has(name); count++) name = `${plain}#${count}`;
      parts.set(name, part);
      part.overlay?.names.push(name);
    }
  }
  if (record.kind !== "union" && (container === "pdb" || container === "coff")) findOverlays(parts);
  return parts;
}

function nameOf({ name, artificial }: Member): string {
  return artificial && /^_*vf?ptr/.test(name ?? "") ? VTABLE_POINTER : (name ?? "(unnamed)");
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
function findOverlays(parts: ReadonlyMap<string, Part>): void {
  const placed = [...parts]
    .filter(([, { member, offsetBits, overlay }]) => !overlay && offsetBits !== null && member.sizeBits)
    .filter(([, { member }]) => !isEmptyRecord(member.type))
    .sort(([, a], [, b]) => (a.offsetBits ?? 0) - (b.offsetBits ?? 0));
  const runs: (typeof placed)[] = [];
  let end = 0;
  for (const entry of placed) {
    const start = entry[1].offsetBits ?? 0;
    if (start >= end) runs.push([]);
    runs.at(-1)?.push(entry);
    end = Math.max(end, start + (entry[1].member.sizeBits ?? 0));
  }
  for (const run of runs.filter(({ length }) => length > 1)) {
    const overlay = { union: null, names: run.map(([name]) => name) };
    for (const [, part] of run) part.overlay = overlay;
  }
}
