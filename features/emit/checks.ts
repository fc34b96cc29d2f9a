// The sizes, alignments and offsets to assert for a type, independent of the output language.
import { addOffsets, hasPrivateMembers, recordOf } from "../../core/layout/members.js";
import { isRecord, type Member, type RecordType, type Type, underlying } from "../../core/layout/model.js";
import type { NamedType } from "../../core/layout/selection.js";
import type { Nesting } from "./nesting.js";

const MAX_ANCESTORS = 200;

/** One step from a record towards a member. */
export type Step =
  | { kind: "member"; name: string; within: RecordType }
  /** Anonymous members are numbered from 1. */
  | { kind: "anonymous"; number: number; within: RecordType }
  | { kind: "first-element" | "base" };

export interface MemberCheck {
  steps: Step[];
  offsetBits: number;
  /** Null where `sizeof` cannot measure it: for a flexible array or a reference. */
  sizeBits: number | null;
  bitField: boolean;
  byteOrder: Member["byteOrder"];
}

export interface TypeCheck {
  type: NamedType;
  name: string;
  sizeBits: number;
  /** Null unless a compiler or the calculator stated it. */
  alignBits: number | null;
  members: MemberCheck[];
  nesting: Nesting | null;
}

/** Gives null for a type that has no name or no known size. */
export function checkFor(type: NamedType, nestings: ReadonlyMap<Type, Nesting>, sizesOnly: boolean): TypeCheck | null {
  const { name, sizeBits } = type;
  if (name === null || sizeBits === null) return null;
  // For an enum, `_Alignof` and `__alignof__` may disagree, so only its size is asserted.
  const alignBits = type.alignInferred || !isRecord(type) ? null : type.alignBits;
  const members = isRecord(type) && !sizesOnly && !hasPrivateMembers(type) ? memberChecks(type, nestings) : [];
  return { type, name, sizeBits, alignBits, members, nesting: nestings.get(type) ?? null };
}

interface LocatedMember {
  steps: Step[];
  offsetBits: number | null;
  member: Member;
}

/** Descends into bases, and into unnamed records, which get no assertions of their own. */
function memberChecks(record: RecordType, nestings: ReadonlyMap<Type, Nesting>): MemberCheck[] {
  const checks: MemberCheck[] = [];
  const pending = [...inheritedMembers(record), ...membersOf(record, [], 0)].reverse();
  for (let place = pending.pop(); place; place = pending.pop()) {
    const { member, offsetBits } = place;
    if (offsetBits === null || member.artificial || member.variant) continue;
    const { bitField, byteOrder } = member;
    const steps = [...place.steps];
    let held = underlying(member.type);
    if (member.name !== null && !(bitField && member.sizeBits === null)) {
      const isUnsized =
        (held.kind === "array" && !held.length) || (held.kind === "pointer" && held.style.endsWith("reference"));
      checks.push({
        steps: place.steps,
        offsetBits,
        sizeBits: isUnsized ? null : member.sizeBits,
        bitField,
        byteOrder,
      });
    }
    for (; held.kind === "array" && held.length && !held.vector; held = underlying(held.element))
      steps.push({ kind: "first-element" });
    // The members of an atomic record may not be named.
    if (!isRecord(held) || isAtomic(member.type)) continue;
    if (member.name === null || held.name === null || nestings.get(held)?.certain === false) {
      for (const inner of membersOf(held, steps, offsetBits).reverse()) pending.push(inner);
    }
  }
  return checks;
}

function membersOf(record: RecordType, steps: readonly Step[], start: number | null): LocatedMember[] {
  let number = 0;
  return record.members.flatMap((member): LocatedMember[] => {
    if (member.name === null && (member.bitField || recordOf(member.type) === null)) return [];
    const step: Step =
      member.name === null
        ? { kind: "anonymous", number: ++number, within: record }
        : { kind: "member", name: member.name, within: record };
    return [{ steps: [...steps, step], offsetBits: addOffsets(start, member.offsetBits), member }];
  });
}

/** The offset of one member of each base checks the base's offset. It must be one that no other member hides. */
function inheritedMembers(record: RecordType): LocatedMember[] {
  const ancestors = [{ record, offsetBits: 0 as number | null }];
  for (const { record: derived, offsetBits } of ancestors) {
    for (const base of derived.bases) {
      const inner = recordOf(base.type);
      if (inner !== null && ancestors.length < MAX_ANCESTORS) {
        ancestors.push({ record: inner, offsetBits: addOffsets(offsetBits, base.offsetBits) });
      }
    }
  }
  const names = ancestors.flatMap((ancestor) => ancestor.record.members.map(({ name }) => name));
  const isUnique = ({ member: { name, artificial } }: LocatedMember): boolean =>
    name !== null && !artificial && names.indexOf(name) === names.lastIndexOf(name);
  return ancestors
    .slice(1)
    .flatMap((each) => membersOf(each.record, [{ kind: "base" }], each.offsetBits).find(isUnique) ?? []);
}

function isAtomic(type: Type): boolean {
  for (let current = type; ; ) {
    if (current.kind === "qualified" && current.qualifier === "_Atomic") return true;
    if (current.kind === "array") current = current.element;
    else if (current.kind === "qualified" || current.kind === "typedef") current = current.target;
    else return false;
  }
}
