// Finds what lies at a byte offset in a type: through nested records, bases, arrays, and each arm of a union.

import { recordOf } from "../../core/layout/members.js";
import { type Base, isRecord, type Member, type RecordType, type Type, underlying } from "../../core/layout/model.js";
import { baseBits, type Gap, gapsOf } from "../../core/layout/padding.js";
import { spell } from "../../core/layout/spelling.js";
import { userError } from "../../core/support/errors.js";
import { message, option } from "../../core/support/message.js";
import type { InspectedInput } from "./inspect.js";

/** Unions of unions can double the number of answers at each level. */
const MAX_VISITS = 200_000;
const MAX_DEPTH = 1000;

export type OffsetStep =
  { kind: "member"; name: string } | { kind: "element"; index: number } | { kind: "base"; name: string };

/** A member or a gap that covers some bits of the byte. */
export interface OffsetMatch {
  /** An `unknown` gap may hold a virtual base, or a member whose size or offset the input does not give. */
  kind: "member" | "bit-field" | "hole" | "tail" | "unknown";
  /** The steps as C writes them, such as `items[2].id`. For a gap they lead to the record that it is in. */
  path: string;
  steps: OffsetStep[];
  /** Null for a gap. */
  type: string | null;
  /** From the start of the outermost type. */
  offsetBits: number;
  sizeBits: number;
  /** For a gap: the member or base that comes before it, if that has a name. */
  after: string | null;
}

/** What lies at the offset in one type. */
export interface OffsetLookup {
  /** An index into the document's `inputs`. */
  input: number;
  type: string;
  sizeBits: number | null;
  offsetBits: number;
  /** Empty when the offset is past the end of the type. */
  matches: OffsetMatch[];
}

/** Looks in each selected type. It is an error when the offset is past the end of them all. */
export function lookUpOffset(inspected: readonly InspectedInput[], offsetBytes: number): OffsetLookup[] {
  const offsetBits = offsetBytes * 8;
  const lookups = inspected.flatMap(({ types, askedTypedefs }, input) => {
    const aliases = askedTypedefs.filter((typedef) => !types.some((type) => type === underlying(typedef)));
    return [...types, ...aliases].map((type) => {
      const search = new Search(offsetBits);
      search.visit(type, 0, [], true);
      return { input, type: spell(type), sizeBits: type.sizeBits, offsetBits, matches: search.matches };
    });
  });
  const [first] = lookups;
  if (first === undefined || lookups.some(({ matches }) => matches.length > 0)) return lookups;
  const where = lookups.length > 1 ? "every selected type" : first.type;
  const size = lookups.reduce((largest, { sizeBits }) => Math.max(largest, (sizeBits ?? 0) / 8), 0);
  if (lookups.every(({ sizeBits }) => sizeBits === null))
    throw userError("unsupported", `the size of ${where} is unknown.`);
  const which = lookups.length > 1 ? "the largest of which" : "which";
  throw userError(
    "invalid-option",
    message`${option("at")} ${offsetBytes} is past the end of ${where}, ${which} has ${size} bytes.`,
  );
}

class Search {
  readonly matches: OffsetMatch[] = [];
  #visits = 0;

  constructor(private readonly byteStart: number) {}

  /** `isLast` says that nothing follows the value, so that a flexible array in it goes on past its end. */
  visit(given: Type, start: number, steps: OffsetStep[], isLast: boolean): void {
    if (++this.#visits > MAX_VISITS)
      throw userError("unsupported", "too many members of nested unions share that offset.");
    if (steps.length > MAX_DEPTH) throw userError("unsupported", `the type is nested more than ${MAX_DEPTH} deep.`);
    if (start > this.byteStart) return;
    const type = underlying(given);
    if (isRecord(type)) this.#visitRecord(type, start, steps, isLast, type.sizeBits ?? Number.POSITIVE_INFINITY);
    else if (type.kind === "array" && type.element.sizeBits) {
      const index = Math.floor((this.byteStart - start) / type.element.sizeBits);
      const length = type.length || (isLast ? Number.POSITIVE_INFINITY : 0);
      const element: OffsetStep = { kind: "element", index };
      if (index < length) this.visit(type.element, start + index * type.element.sizeBits, [...steps, element], false);
    } else this.#report("member", steps, given, start, type.sizeBits ?? 0);
  }

  /** Gaps from `ownBits` on are not the record's: a derived class may use a base's tail padding. */
  #visitRecord(record: RecordType, start: number, steps: OffsetStep[], isLast: boolean, ownBits: number): void {
    const before = this.matches.length;
    for (const base of record.bases) {
      const inner = recordOf(base.type);
      if (base.offsetBits === null || inner === null) continue;
      const path: OffsetStep[] = [...steps, { kind: "base", name: nameOf(base) ?? "" }];
      this.#visitRecord(
        inner,
        start + base.offsetBits,
        path,
        isLast && record.members.length === 0,
        baseBits(base) ?? 0,
      );
    }
    const lastStart = record.members.reduce((last, each) => Math.max(last, each.offsetBits ?? 0), 0);
    for (const member of record.members) {
      const { name, type, offsetBits, sizeBits } = member;
      if (offsetBits === null) continue;
      const at = start + offsetBits;
      const path: OffsetStep[] = name === null ? steps : [...steps, { kind: "member", name }];
      const inner = recordOf(type);
      if (member.bitField) this.#report("bit-field", path, type, at, sizeBits ?? 0);
      // The gaps of a Rust variant hold the discriminant, or other variants' fields.
      else if (member.variant && inner) this.#visitRecord(inner, at, path, false, 0);
      else this.visit(type, at, path, isLast && offsetBits === lastStart && !isMarker(member, record));
    }
    const isCovered = this.matches.slice(before).some(({ kind }) => kind === "member");
    for (const gap of isCovered ? [] : gapsOf(record)) {
      if (gap.offsetBits >= ownBits) continue;
      this.#report(gap.kind, steps, null, start + gap.offsetBits, gap.sizeBits, nameBefore(gap, record));
    }
  }

  #report(
    kind: OffsetMatch["kind"],
    steps: OffsetStep[],
    type: Type | null,
    offsetBits: number,
    sizeBits: number,
    after: string | null = null,
  ): void {
    if (sizeBits === 0 || offsetBits >= this.byteStart + 8 || offsetBits + sizeBits <= this.byteStart) return;
    this.matches.push({ kind, path: pathOf(steps), steps, type: type && spell(type), offsetBits, sizeBits, after });
  }
}

/** An array of length 0 in the middle of a struct only marks an offset. */
function isMarker(member: Member, { kind, members }: RecordType): boolean {
  if (kind === "union" || member.sizeBits) return false;
  return members.slice(members.indexOf(member) + 1).some(({ sizeBits }) => sizeBits);
}

function nameOf(part: Base | Member): string | null {
  if (!("virtual" in part)) return part.name;
  return "name" in part.type ? part.type.name : null;
}

function nameBefore(gap: Gap, { kind, bases, members }: RecordType): string | null {
  if (kind === "union") return null;
  const earlier = [...bases, ...members].filter(
    ({ offsetBits }) => offsetBits !== null && offsetBits <= gap.offsetBits,
  );
  const last = earlier.sort((a, b) => (a.offsetBits ?? 0) - (b.offsetBits ?? 0)).at(-1);
  return last === undefined ? null : nameOf(last);
}

/** A member of a base is qualified by the class that declares it, as in `shape.Named::name`. */
function pathOf(steps: readonly OffsetStep[]): string {
  const parts = steps.map((step, index) => {
    if (step.kind === "element") return `[${step.index}]`;
    if (step.kind === "base" && steps[index + 1]?.kind === "base") return "";
    const previous = steps[index - 1];
    return `${step.kind === "member" && previous?.kind === "base" ? "::" : "."}${step.name}`;
  });
  return parts.join("").replace(/^\./, "");
}
