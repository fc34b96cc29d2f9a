// Finds the first place where one type's layout differs among several targets or compilers, and describes it.
//
// This is separate from compare/diff/ because it answers another question. That takes two sides, pairs their members by
// name, and lists all that differs in what a value means, so byte order, signs and pointees count there. This takes all
// the sides at once, to group them as "4 bytes on a and b, but 8 on c". It walks members in declaration order, to blame
// the first that moves the others, even an unnamed bit-field. And it looks only at sizes, offsets and alignments. Built
// on the other engine, it would need a run for each pair of targets, and would drop most of each result.

import { isRecord, type Member, type RecordType, type Type, underlying } from "../../../core/layout/model.js";
import { groupBy } from "../../../core/support/group.js";
import { plural } from "../../../core/support/printable.js";
import type { Report } from "../api/check.js";
import type { View } from "../api/view.js";
import { abbreviatedList, bytes, memberLabel, memberPath, position } from "../wording.js";
import { inCommonOrder, occupiedBits } from "./bit-fields.js";
import { LayoutNumbering } from "./layout-numbering.js";

export interface LayoutSide {
  /** The name of the target or the compiler. */
  label: string;
  type: Type;
  view: View;
}

interface FirstDifference {
  path: Member[];
  /** The rest of a sentence about the member, or about the type when the path is empty. */
  statement: string;
}

type RecordSide = LayoutSide & { record: RecordType };

const numberingByView = new WeakMap<View, LayoutNumbering>();

/** Returns null when all sides agree. `heading` starts the message, and `preposition` stands before a side's label. */
export function describeDifference(sides: readonly LayoutSide[], heading: string, preposition: string): Report | null {
  const [first] = sides;
  if (first === undefined || sides.length < 2) return null;
  const numbering = numberingByView.get(first.view) ?? new LayoutNumbering();
  numberingByView.set(first.view, numbering);
  const cause = new CauseFinder(numbering, preposition).causeIn(sides);
  if (cause === null) return null;
  const member = cause.path.length === 0 ? undefined : memberPath(cause.path);
  const groups = groupBy(
    sides,
    ({ type, view }) => `${type.sizeBits} ${type.alignBits} ${numbering.of(type, view.machine.byteOrder)}`,
  );
  const layouts = [...groups.values()].map((group) => {
    const { sizeBits, alignBits } = group[0].type;
    return { on: group.map(({ label }) => label), sizeBits, alignBits };
  });
  const figure = (bits: number | null) => (bits === null ? "unknown" : bits / 8);
  return {
    message: `${heading}: ${member === undefined ? "it" : `member '${member}'`} ${cause.statement}`,
    at: cause.path.at(-1),
    member,
    notes: layouts.map(
      ({ on, sizeBits, alignBits }) =>
        `size ${figure(sizeBits)}, alignment ${figure(alignBits)} ${preposition} ${abbreviatedList(on)}`,
    ),
    details: { layouts },
  };
}

class CauseFinder {
  constructor(
    private readonly numbering: LayoutNumbering,
    private readonly preposition: string,
  ) {}

  causeIn(sides: readonly LayoutSide[]): FirstDifference | null {
    const records = recordSides(sides);
    const placed = records && (this.inBases(records) ?? this.inMembers(records, 0));
    if (placed) return placed;
    const whole =
      this.describeDisagreement(
        sides,
        ({ type }) => type.sizeBits,
        (bits) => bytes(bits),
      ) ??
      this.describeDisagreement(
        sides,
        ({ type }) => type.alignBits,
        (bits) => `aligned to ${bytes(bits)}`,
      );
    if (whole !== null) return (records && this.inAlignments(records)) ?? { path: [], statement: `is ${whole}` };
    const inside = records ? null : this.inside(sides);
    return inside === null ? null : { path: [], statement: inside };
  }

  /** Describes a size or offset as `4 bytes on a, but 8 bytes on b`. Returns null when the figures agree, or one is not known. */
  private describeDisagreement<Each extends LayoutSide, Figure extends number | string>(
    sides: readonly Each[],
    figureOf: (side: Each) => Figure | null | undefined,
    spell: (figure: Figure) => string,
  ): string | null {
    const groups = groupBy(sides, (side) => figureOf(side) ?? null);
    if (groups.size < 2 || groups.has(null)) return null;
    const parts = [...groups].flatMap(([figure, group]) =>
      figure === null ? [] : `${spell(figure)} ${this.on(group)}`,
    );
    return `${parts.slice(0, -1).join(", ")}, but ${parts.at(-1)}`;
  }

  private on(sides: readonly LayoutSide[]): string {
    return `${this.preposition} ${abbreviatedList(sides.map(({ label }) => label))}`;
  }

  private inside(sides: readonly LayoutSide[]): string | null {
    const groups = groupBy(sides, ({ type, view }) => this.numbering.of(type, view.machine.byteOrder));
    if (groups.size < 2 || groups.has(null)) return null;
    const [one = [], other = []] = groups.values();
    return `has a different internal layout ${this.on(one)} than ${this.on(other)}`;
  }

  private inBases(sides: readonly [RecordSide, ...RecordSide[]]): FirstDifference | null {
    const counts = this.describeDisagreement(
      sides,
      ({ record }) => record.bases.length,
      (count) => plural(count, "base"),
    );
    if (counts !== null) return { path: [], statement: `has ${counts}` };
    for (const [index, { type }] of sides[0].record.bases.entries()) {
      const bases = sides.map((side) => ({ ...side, ...side.record.bases[index] }));
      const offsets = this.describeDisagreement(bases, ({ offsetBits }) => offsetBits, position);
      const difference = offsets === null ? this.inside(bases) : `is at ${offsets}`;
      const name = "name" in type ? type.name : null;
      if (difference !== null) return { path: [], statement: `has the base '${name}', which ${difference}` };
    }
    return null;
  }

  private inMembers(sides: readonly [RecordSide, ...RecordSide[]], outerOffset: number): FirstDifference | null {
    const mixesOrders = new Set(sides.map(({ view }) => view.machine.byteOrder)).size > 1;
    const lists = sides.map(({ record }) => (mixesOrders ? inCommonOrder(record, sides[0].record) : record.members));
    const count = lists.reduce((max, { length }) => Math.max(max, length), 0);
    // Where an unnamed bit-field lies matters only if it moves something else.
    let unnamedBitFieldCause: FirstDifference | null = null;
    for (let index = 0; index < count; index++) {
      const members = sides.flatMap((side, sideIndex) => {
        const member = lists[sideIndex]?.[index];
        return member === undefined ? [] : [{ ...side, member, type: member.type }];
      });
      const member = members[0]?.member;
      if (member === undefined) continue;
      // Each compiler has its own name for a vtable pointer.
      const isSame = (other: Member) => other.name === member.name || (other.artificial && member.artificial);
      if (members.length < sides.length || !members.every((each) => isSame(each.member))) {
        return this.unmatchedMember(
          sides,
          members.map((each) => each.member),
          member,
        );
      }
      const spellSize = (bits: number) => (member.bitField ? `${plural(bits, "bit")} wide` : bytes(bits));
      const sizes = this.describeDisagreement(members, (each) => each.member.sizeBits, spellSize);
      const spellOffset = (bits: number) => `at ${position(outerOffset + bits)}`;
      const bitsOn = (each: (typeof members)[number]) =>
        occupiedBits(each.member, each.view.machine.byteOrder, outerOffset);
      const offsets =
        mixesOrders && member.bitField
          ? this.describeDisagreement(members, bitsOn, (bits) => `in ${bits}`)
          : this.describeDisagreement(members, (each) => each.member.offsetBits, spellOffset);
      const own = (sizes ?? offsets) === null ? null : { path: [member], statement: `is ${sizes ?? offsets}` };
      if (member.name === null && member.bitField) {
        unnamedBitFieldCause ??= own;
        continue;
      }
      if (offsets !== null) return sizes === null ? (unnamedBitFieldCause ?? own) : own;
      unnamedBitFieldCause = null;
      const inside = member.bitField ? null : this.inside(members);
      if (own === null && inside === null) continue;
      const inner = recordSides(members);
      const deeper = inner?.[0].record.name === null && this.inMembers(inner, outerOffset + (member.offsetBits ?? 0));
      if (deeper) return { ...deeper, path: [member, ...deeper.path] };
      return own ?? { path: [member], statement: inside ?? "" };
    }
    return null;
  }

  /** Blames a member that only some sides have, or that they declare at different places. */
  private unmatchedMember(sides: readonly RecordSide[], candidates: readonly Member[], first: Member): FirstDifference {
    for (const member of candidates) {
      const holds = ({ record }: RecordSide) =>
        record.members.some((each) => memberLabel(each) === memberLabel(member));
      const lacking = sides.filter((side) => !holds(side));
      if (lacking.length === 0) continue;
      return { path: [member], statement: `exists ${this.on(sides.filter(holds))}, but not ${this.on(lacking)}` };
    }
    return { path: [first], statement: "is declared at different positions among the members" };
  }

  /** With every member in the same place, only one that sets the record's alignment can be at fault. */
  private inAlignments(sides: readonly [RecordSide, ...RecordSide[]]): FirstDifference | null {
    for (const [index, member] of sides[0].record.members.entries()) {
      const alignmentOn = ({ record, view }: RecordSide): number | null => {
        if (view.cly !== null) return view.cly.placementOf(record).alignmentOf(index);
        const { type, alignBits = null } = record.members[index] ?? {};
        const own = type?.alignBits ?? null;
        return own === null ? null : Math.min(Math.max(own, alignBits ?? 0), record.alignBits ?? own);
      };
      const alignments = this.describeDisagreement(sides, alignmentOn, bytes);
      const highest = sides.reduce((max, { record }) => Math.max(max, record.alignBits ?? 0), 0);
      if (alignments !== null && sides.some((side) => alignmentOn(side) === highest)) {
        return { path: [member], statement: `is aligned to ${alignments}` };
      }
    }
    return null;
  }
}

function recordSides(sides: readonly LayoutSide[]): [RecordSide, ...RecordSide[]] | null {
  const [first, ...others] = sides.flatMap(({ label, type, view }) => {
    const record = underlying(type);
    return isRecord(record) ? [{ label, type, view, record }] : [];
  });
  return first !== undefined && others.length + 1 === sides.length ? [first, ...others] : null;
}
