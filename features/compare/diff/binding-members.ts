// Decides which member of a binding stands for which member of the C record. Members pair by name where they can, and
// otherwise by position. What is then left over is fine if the other side has the same bytes in another grouping.

import { addOffsets, recordOf } from "../../../core/layout/members.js";
import { type Machine, type RecordType, underlying } from "../../../core/layout/model.js";
import { groupBy } from "../../../core/support/group.js";
import { bareName, isPaddingName, looseName, sharedAffixRemover } from "./binding-names.js";
import { firstElement } from "./bindings.js";
import type { DiffContext } from "./context.js";
import { type Findings, WHOLE_TYPE } from "./findings.js";
import { endOf, type Leaf, type PlacedValue } from "./leaves.js";
import type { MemberPair } from "./member-pairs.js";
import { pairUp } from "./pairing.js";
import { type Part, partsOf } from "./parts.js";
import { holdsSameBytes, overlaps, unaccountedLeaves } from "./storage.js";

interface Piece extends PlacedValue {
  part: Part;
  side: "c" | "binding";
}

/** A named record stands for an anonymous one, or the other way round, seldom more than twice over. */
const MAX_OPENINGS = 8;

/** As `pairMembers`, but it leaves out the members that need no counterpart, and reports those as `regrouped`. */
export function pairBindingMembers(
  from: RecordType,
  to: RecordType,
  context: DiffContext,
  findings: Findings,
): MemberPair[] {
  const isReversed = context.isBindingFirst === true;
  const sides = [
    piecesOf(from, context.from.machine, isReversed ? "binding" : "c"),
    piecesOf(to, context.to.machine, isReversed ? "c" : "binding"),
  ];
  const [c = [], binding = []] = isReversed ? sides.toReversed() : sides;
  const matching = new Matching(c, binding, context.from.machine);
  matching.pairByName();
  matching.pairByPlace();
  const unaccounted = matching.unaccounted((isReversed ? to : from).sizeBits ?? Infinity);
  if (unaccounted === null) findings.unstated(WHOLE_TYPE, "offset");
  const lone = new Set(matching.pairByOrder(unaccounted ?? new Set()));
  for (const { part, path } of unaccounted?.size === 0 ? matching.unpaired(matching.c) : []) {
    findings.differ({ ...WHOLE_TYPE, path }, "regrouped", part.name, part.name);
  }
  const pairs = [...matching.c, ...matching.binding].flatMap((piece): (Part | undefined)[][] => {
    const partner = matching.partners.get(piece);
    if (piece.side === "c") return partner || lone.has(piece) ? [[piece.part, partner?.part]] : [];
    return lone.has(piece) ? [[undefined, piece.part]] : [];
  });
  return pairs.map(([a, b]) => (isReversed ? { from: b, to: a } : { from: a, to: b }));
}

function piecesOf(record: RecordType, machine: Machine, side: Piece["side"], outer?: Piece): Piece[] {
  const isUnion = record.kind === "union";
  const overlay = outer?.part.overlay ?? (outer && isUnion ? { union: record, memberNames: [] } : null);
  return [...partsOf(record, machine).values()].map((own) => {
    const offsetBits = outer ? addOffsets(outer.part.offsetBits, own.offsetBits) : own.offsetBits;
    const part = { ...own, offsetBits, overlay: overlay ?? own.overlay };
    overlay?.memberNames.push(part.name);
    const { type, sizeBits, bitField } = part.member;
    const inUnion = isUnion || outer?.inUnion === true || part.overlay !== null;
    const path = [{ kind: "member", name: part.name } as const];
    return { part, side, path, type, offsetBits: offsetBits ?? 0, sizeBits: sizeBits ?? 0, bitField, inUnion };
  });
}

function nameKeys(c: readonly Piece[], binding: readonly Piece[]): ((piece: Piece) => string)[] {
  const [inC, inBinding] = [c, binding].map((side) => sharedAffixRemover(side.map(({ part }) => part.name)));
  const without =
    (...sides: Piece["side"][]) =>
    ({ part: { name }, side }: Piece): string =>
      (sides.includes(side) && (side === "c" ? inC : inBinding)?.(name)) || looseName(name);
  return [({ part }) => part.name, without(), without("c"), without("binding"), without("c", "binding")];
}

class Matching {
  /** Each pair is here in both directions. */
  readonly partners = new Map<Piece, Piece>();
  private readonly named = new Set<Piece>();

  constructor(
    public c: Piece[],
    public binding: Piece[],
    private readonly machine: Machine,
  ) {}

  /** The pieces that have no partner and would need one: they are neither padding nor empty. */
  unpaired(side: readonly Piece[]): Piece[] {
    return this.free(side).filter((piece) => piece.sizeBits > 0 && !isPadding(piece));
  }

  pairByName(): void {
    for (let round = 0; round < MAX_OPENINGS; round++) {
      const [c = [], binding = []] = [this.c, this.binding].map((side) => side.filter((piece) => !isPadding(piece)));
      // Of `__st_ino` and `st_ino`, a binding's `Ino` means the public one.
      const isPrivate = ({ part }: Piece): number => Number(part.name.startsWith("_"));
      const publicFirst = this.free(c).sort((a, b) => isPrivate(a) - isPrivate(b));
      for (const [a, b] of pairUp(publicFirst, this.free(binding), nameKeys(c, binding)).pairs) {
        if (isUnitOf(a, b) || this.isNamedAfterMember(a, b) || this.isNamedAfterMember(b, a)) continue;
        this.pair(a, b);
        this.named.add(a).add(b);
      }
      if (!this.openRecords()) return;
    }
  }

  /** Pairs two members that start at one offset and overlap nothing else. */
  pairByPlace(): void {
    const [c, binding] = [this.unpaired(this.c), this.unpaired(this.binding)];
    const starts = groupBy(binding, ({ offsetBits }) => offsetBits);
    for (const a of c) {
      const [b] = starts.get(a.offsetBits) ?? [];
      if (b !== undefined && a.inUnion && !b.inUnion && haveOneTypeName(a, b)) this.pair(a, b);
      if (b === undefined || a.inUnion || b.inUnion || a.bitField !== b.bitField) continue;
      // A record may be given as its first member and some padding.
      const rivals = recordOf(a.type) === null ? binding : this.free(this.binding);
      const isAlone = (piece: Piece, partner: Piece, others: readonly Piece[]): boolean =>
        others.every((other) => other === partner || !overlaps(piece, other));
      if (a.sizeBits === b.sizeBits || (isAlone(a, b, rivals) && isAlone(b, a, c))) {
        this.pair(a, b);
      }
    }
    // A record that each side holds just once is the same member, even if it has moved.
    const [recordsInC = [], records = []] = [c, binding].map((side) =>
      this.free(side).filter((piece) => !piece.inUnion && recordOf(piece.type) !== null),
    );
    for (const a of recordsInC) {
      const [b, ...others] = records.filter((each) => haveOneTypeName(a, each));
      if (b && others.length === 0 && recordsInC.every((each) => each === a || !haveOneTypeName(each, b)))
        this.pair(a, b);
    }
    const [tailInC, tail] = [this.c, this.binding].map((side) =>
      this.free(side.slice(-1)).find(
        ({ type, sizeBits, part }) => sizeBits === 0 && underlying(type).kind === "array" && !part.name.startsWith("_"),
      ),
    );
    if (tailInC && tail) this.pair(tailInC, tail);
    // In two unions that share no name, only the order tells the members apart.
    const isPlainUnion = (side: readonly Piece[]): boolean =>
      side.length > 1 && side.every((piece) => piece.inUnion && piece.offsetBits === 0);
    if (this.partners.size === 0 && isPlainUnion(c) && isPlainUnion(binding)) this.pairInOrder(c, binding);
  }

  /** The unpaired pieces whose bytes the other side does not describe, or null when that cannot be told. */
  unaccounted(sizeInC: number): Set<Piece> | null {
    const [c, binding] = [this.unpaired(this.c), this.unpaired(this.binding)];
    if (c.length + binding.length === 0) return new Set();
    if ([...c, ...binding].some(({ part }) => part.offsetBits === null)) return null;
    const left = unaccountedLeaves(
      { values: this.free(this.c), all: this.c },
      { values: this.free(this.binding), all: this.binding },
    );
    if (left === null) return null;
    const holders = (pieces: readonly Piece[], leaves: readonly Leaf[]): Piece[] => {
      const steps = new Set(leaves.map(({ path }) => path[0]));
      return pieces.filter(({ path }) => steps.has(path[0]));
    };
    // A spare member of the binding passes for padding only where C has no member at all.
    const paired = this.c.filter((piece) => this.partners.has(piece) && !piece.inUnion && !piece.bitField);
    const intruders = binding.filter(
      (piece) => piece.offsetBits >= sizeInC || (!piece.inUnion && paired.some((other) => overlaps(piece, other))),
    );
    return new Set([...holders(c, left.c), ...holders(binding, left.binding), ...intruders]);
  }

  /** Pairs what lies between two members with partners by name, and returns the pieces that stay without one. */
  pairByOrder(unaccounted: ReadonlySet<Piece>): Piece[] {
    const misplaced = [...this.partners].some(([a, b]) => a.offsetBits !== b.offsetBits || a.sizeBits !== b.sizeBits);
    if (unaccounted.size === 0 && !misplaced) return [];
    const [runsInC, runsInBinding] = [this.runs(this.c), this.runs(this.binding)];
    return [...new Set([...runsInC.keys(), ...runsInBinding.keys()])].flatMap((anchor) => {
      const [c = [], binding = []] = [runsInC.get(anchor), runsInBinding.get(anchor)];
      const all = [...c, ...binding];
      const isSuspect = (piece: Piece): boolean => {
        const partner = this.partners.get(piece);
        return partner ? partner.sizeBits !== piece.sizeBits : unaccounted.has(piece);
      };
      if (!all.some(isSuspect)) return [];
      const isPlain = all.every((piece) => !piece.inUnion && !piece.bitField);
      const areAlike = c.every((piece, index) => isAlike(piece, binding[index]));
      if (areAlike && this.pairInOrder(c, binding)) return [];
      if (!isPlain && this.pairPlainMembers(c, binding)) return [];
      // After a member that ends elsewhere, the bytes of a union or of bit-fields cannot be expected to line up.
      const partner = anchor && this.partners.get(anchor);
      const isShifted = anchor !== null && partner != null && endOf(anchor) !== endOf(partner);
      const hasRivals = [this.c, this.binding].every((side) => this.unpaired(side).length > 0);
      if (isShifted && (hasRivals || !isPlain)) return [];
      if (isPlain && !isShifted && [isSameValue, isSameSize].some((is) => this.pairAroundGap(c, binding, is)))
        return this.free(all);
      const lone = this.free(all).filter((piece) => isShifted || unaccounted.has(piece));
      // The first is the cause, and those after it may only have moved.
      const [a, b] = [c, binding].map((side) => side.find((piece) => lone.includes(piece)));
      if (a === undefined || b === undefined) return lone;
      if (!overlaps(a, b) && !isAlike(a, b)) return [a];
      this.pair(a, b);
      return [];
    });
  }

  /** Counts adjacent bit-fields as one member, and a union too. Pairs the others in order, if that shows a fault. */
  private pairPlainMembers(c: readonly Piece[], binding: readonly Piece[]): boolean {
    const [inC = [], inBinding = []] = [c, binding].map((side) =>
      side.filter((piece, index) => !(piece.bitField || piece.inUnion) || !isAlike(piece, side[index - 1])),
    );
    const isPlain = (index: number): boolean =>
      [inC[index], inBinding[index]].every((piece) => piece !== undefined && !piece.bitField && !piece.inUnion);
    const [a = [], b = []] = [inC, inBinding].map((side) => side.filter((_, index) => isPlain(index)));
    if (inC.length !== inBinding.length || a.every((piece, index) => isSameValue(piece, b[index]))) return false;
    for (const piece of [...c, ...binding]) this.partners.delete(piece);
    return this.pairInOrder(a, b);
  }

  /** When one run is the other with some adjacent members left out, pairs the rest. */
  private pairAroundGap(c: readonly Piece[], binding: readonly Piece[], isSame: typeof isSameSize): boolean {
    const count = Math.min(c.length, binding.length);
    let front = 0;
    while (front < count && isSame(c[front], binding[front])) front++;
    const [restOfC = [], restOfBinding = []] = [c, binding].map((side) => side.slice(side.length - (count - front)));
    if (count === 0 || !restOfC.every((piece, index) => isSame(piece, restOfBinding[index]))) return false;
    return this.pairInOrder([...c.slice(0, front), ...restOfC], [...binding.slice(0, front), ...restOfBinding]);
  }

  /** The real members that have no partner by name, grouped by the C member of the last such pair before them. */
  private runs(side: readonly Piece[]): Map<Piece | null, Piece[]> {
    const runs = new Map<Piece | null, Piece[]>();
    let anchor: Piece | null = null;
    for (const piece of side) {
      if (this.named.has(piece)) anchor = piece.side === "c" ? piece : (this.partners.get(piece) ?? null);
      else if (piece.sizeBits > 0 && !isPadding(piece)) {
        if (!runs.has(anchor)) runs.set(anchor, []);
        runs.get(anchor)?.push(piece);
      }
    }
    return runs;
  }

  private pairInOrder(c: readonly Piece[], binding: readonly Piece[]): boolean {
    if (c.length !== binding.length) return false;
    for (const [index, piece] of c.entries()) this.pair(piece, binding[index] ?? piece);
    return true;
  }

  /** Puts the members of an unpaired record in its place, when the other side has one of them at that place by itself. */
  private openRecords(): boolean {
    const open = (own: readonly Piece[], other: readonly Piece[]): Piece[] => {
      const candidates = this.unpaired(other);
      return own.flatMap((piece) => {
        if (this.partners.has(piece)) return piece;
        const inner = this.membersOf(piece);
        if (/^__bindgen_anon_\d+$/.test(piece.part.name) && inner.length > 0) return inner;
        // A record that has its like on the other side stays whole, even if a member of it has a name from there.
        const isItsLike = (rival: Piece): boolean => {
          const record = recordOf(rival.type);
          if (record === null) return false;
          if (rival.inUnion !== piece.inUnion)
            return rival.offsetBits === piece.offsetBits && record.kind === recordOf(piece.type)?.kind;
          return overlaps(rival, piece) || this.membersOf(rival).length === inner.length;
        };
        if (inner.length === 0 || candidates.some(isItsLike)) return piece;
        const names = new Set(
          candidates.filter((each) => overlaps(each, piece)).map(({ part }) => looseName(part.name)),
        );
        const isNamed = (each: Piece): boolean => names.has(looseName(each.part.name));
        return inner.some((each) => isNamed(each) || this.membersOf(each).some(isNamed)) ? inner : piece;
      });
    };
    const before = new Set([...this.c, ...this.binding]);
    this.binding = open(this.binding, this.c);
    this.c = open(this.c, this.binding);
    return [...this.c, ...this.binding].some((piece) => !before.has(piece));
  }

  /** Whether `holder` only borrows the name of a member that it holds, or of one in the union that it stands for. */
  private isNamedAfterMember(member: Piece, holder: Piece): boolean {
    const hasNamesake = (each: Piece): boolean => each.part.name === member.part.name;
    if (recordOf(member.type) === null && this.membersOf(holder).some(hasNamesake)) return true;
    if (!member.inUnion || holder.inUnion || member.offsetBits !== holder.offsetBits) return false;
    const record = recordOf(holder.type);
    if (record?.kind === "union") return recordOf(member.type)?.kind !== "union";
    const siblings = (member.side === "c" ? this.c : this.binding).filter(
      (each) => each.inUnion && overlaps(each, member),
    );
    return holder.sizeBits > member.sizeBits && siblings.some((each) => each.sizeBits >= holder.sizeBits);
  }

  private membersOf(piece: Piece): Piece[] {
    const record = recordOf(piece.type);
    return record === null ? [] : piecesOf(record, this.machine, piece.side, piece);
  }

  private free(side: readonly Piece[]): Piece[] {
    return side.filter((piece) => !this.partners.has(piece));
  }

  private pair(a: Piece, b: Piece): void {
    for (const piece of [a, b]) this.partners.delete(this.partners.get(piece) ?? piece);
    this.partners.set(a, b).set(b, a);
  }
}

function isPadding({ part, type }: Piece): boolean {
  return isPaddingName(part.name, underlying(type).kind === "array");
}

/** Whether the binding's member is the plain integer that C's bit-field lies in. */
function isUnitOf(c: Piece, binding: Piece): boolean {
  return c.bitField === true && !binding.bitField && binding.offsetBits <= c.offsetBits && endOf(c) <= endOf(binding);
}

/** Whether both are records or arrays of them, and the binding's has the name of C's, perhaps without a prefix. */
function haveOneTypeName(c: Piece, binding: Piece): boolean {
  const [inC, inBinding] = [c, binding].map(({ type }) =>
    looseName(bareName(recordOf(firstElement(type))?.name ?? "")),
  );
  return !!inBinding && inC?.endsWith(inBinding) === true;
}

function isAlike(a: Piece, b: Piece | undefined): boolean {
  return a.bitField === b?.bitField && a.inUnion === b?.inUnion;
}

function isSameSize(a: Piece | undefined, b: Piece | undefined): boolean {
  return a?.sizeBits === b?.sizeBits;
}

function isSameValue(a: Piece | undefined, b: Piece | undefined): boolean {
  if (a === undefined || b === undefined) return false;
  return recordOf(a.type) && recordOf(b.type) ? isSameSize(a, b) : holdsSameBytes(a.type, b.type);
}
