// Finds the members and bases of two records that do not correspond one to one, and yet describe the same bytes: they
// were regrouped into arrays, structs or unions, or were reserved and are now put to use.

import { type Base, isRecord, type Type, underlying } from "../../../core/layout/model.js";
import { baseBits } from "../../../core/layout/padding.js";
import { spell } from "../../../core/layout/spelling.js";
import { abridged } from "../../../core/support/abridge.js";
import { groupBy } from "../../../core/support/group.js";
import type { DiffContext } from "./context.js";
import { type Findings, type Site, WHOLE_TYPE } from "./findings.js";
import { endOf, type Leaf, leavesOf, matchLeaves, nameOf, type PlacedValue, placeMember } from "./leaves.js";
import type { MemberPair } from "./member-pairs.js";
import type { Pairing } from "./pairing.js";
import { baseName, type Part } from "./parts.js";
import { isReservedName } from "./reserved.js";
import { describePath } from "./steps.js";
import { diffValues, type TypedValue } from "./values.js";

/** A member or a base of one side. */
interface Piece extends PlacedValue {
  side: "from" | "to";
  /** What it was paired as. Both members of a pair have the same origin. */
  origin: MemberPair | Base;
}

/** Reports each group of pieces whose leaves agree, and returns the members and bases that need no further comparing. */
export function diffRegrouped(
  members: readonly MemberPair[],
  bases: Pairing<Base>,
  context: DiffContext,
  findings: Findings,
): Set<MemberPair | Base> {
  const pieces = [
    ...members.filter(isMismatched).flatMap(memberPieces),
    ...bases.removed.flatMap((base) => basePieces(base, "from")),
    ...bases.added.flatMap((base) => basePieces(base, "to")),
  ];
  const settled = new Set<MemberPair | Base>();
  if (!pieces.some(({ side }) => side === "from")) return settled;
  const groups = overlappingGroups(pieces).flatMap((group) => {
    const [before, after] = [group.filter(({ side }) => side === "from"), group.filter(({ side }) => side === "to")];
    const [from, to] = [leavesOf(before), leavesOf(after)];
    return from === null || to === null ? [] : [{ before, after, from, to }];
  });
  const moved = movedNames(
    groups.flatMap(({ from }) => from),
    groups.flatMap(({ to }) => to),
  );
  for (const { before, after, from, to } of groups) {
    const [first] = before;
    if (first === undefined || from.length === 0 || from.flatMap(namesOn).some((name) => moved.has(name))) continue;
    const pairs = agreeingLeaves(from, to);
    if (pairs === null) continue;
    for (const { origin } of [...before, ...after]) settled.add(origin);
    const [was, is] = [before, after].map((side) => abridged(side.map(({ path }) => describePath(path))) || null);
    const kind = from.every(({ isReserved }) => isReserved) ? "reserved-used" : "regrouped";
    const site: Site = {
      ...WHOLE_TYPE,
      path: first.path,
      members: [memberOf(first), after[0] ? memberOf(after[0]) : null],
      offsets: [first.offsetBits, after[0]?.offsetBits ?? null],
    };
    findings.differ(site, kind, was ?? null, is ?? null);
    for (const [a, b] of pairs.filter((pair) => !pair.some(isVoidPointer))) {
      const own: Site = { ...site, path: a.path, offsets: [a.offsetBits, a.offsetBits] };
      diffValues(valueIn(a), valueIn(b), own, { ...context, withSpellings: false }, findings);
    }
  }
  return settled;
}

/** Whether comparing the two members as values could report a difference where the bytes have none. */
function isMismatched({ from, to }: MemberPair): boolean {
  if (from === undefined || to === undefined) return true;
  const isResized = from.member.sizeBits !== to.member.sizeBits;
  if (isReservedName(from.name)) {
    const isRetyped = spell(from.member.type) !== spell(to.member.type);
    if (isResized || isRetyped || from.name !== to.name || from.offsetBits !== to.offsetBits) return true;
  }
  let [a, b] = [underlying(from.member.type), underlying(to.member.type)];
  while (a.kind === "array" && b.kind === "array" && a.length === b.length) {
    [a, b] = [underlying(a.element), underlying(b.element)];
  }
  // When a matrix's rows get another length, an element keeps its indexes and not its place.
  if (a.kind === "array" && b.kind === "array" && isArray(a.element) && isArray(b.element)) {
    if (dimensionsOf(a) === dimensionsOf(b)) return false;
  }
  // Two versions of one record are compared with each other, so that a change in it is told once.
  if (isRecord(a) && isRecord(b)) return isResized && (a.name === null || a.name !== b.name);
  return [a, b].some((type) => type.kind === "array" || isRecord(type));
}

function memberPieces(origin: MemberPair): Piece[] {
  const pieceOf = (part: Part | undefined, side: Piece["side"]): (Piece | null)[] => {
    if (part === undefined) return [];
    const placed = placeMember(part.member, part.offsetBits, [{ kind: "member", name: part.name }]);
    return [placed && { ...placed, inUnion: part.overlay !== null, side, origin }];
  };
  const pieces = [...pieceOf(origin.from, "from"), ...pieceOf(origin.to, "to")];
  return pieces.every((piece) => piece !== null) ? pieces : [];
}

function basePieces(origin: Base, side: Piece["side"]): Piece[] {
  const { type, offsetBits } = origin;
  const sizeBits = baseBits(origin);
  if (offsetBits === null || !sizeBits) return [];
  return [{ path: [{ kind: "base", name: baseName(origin) }], type, offsetBits, sizeBits, side, origin }];
}

function memberOf({ origin, side }: Piece): Site["members"][0] {
  return "type" in origin ? null : (origin[side]?.member ?? null);
}

/** Groups the pieces that overlap, or that lie between the old and the new place of one member. */
function overlappingGroups(pieces: readonly Piece[]): Piece[][] {
  const spans = [...groupBy(pieces, ({ origin }) => origin).values()]
    .map((own) => ({ own, start: Math.min(...own.map((each) => each.offsetBits)), end: Math.max(...own.map(endOf)) }))
    .sort((a, b) => a.start - b.start);
  const groups: Piece[][] = [];
  let reached = 0;
  for (const { own, start, end } of spans) {
    if (start >= reached) groups.push([]);
    groups.at(-1)?.push(...own);
    reached = Math.max(reached, end);
  }
  return groups.map((group) => group.sort((a, b) => a.offsetBits - b.offsetBits));
}

function namesOn({ path, isReserved }: Leaf): string[] {
  return isReserved ? [] : path.flatMap((step) => (step.kind === "member" ? step.name : []));
}

/** The names that both sides have, but never at one place. Two members of one kind that change places show only so. */
function movedNames(from: readonly Leaf[], to: readonly Leaf[]): Set<string> {
  const newNames = new Set(to.flatMap(namesOn));
  const newPlaces = new Set(to.flatMap((leaf) => namesOn(leaf).map((name) => `${leaf.offsetBits} ${name}`)));
  const staying = new Set(
    from.flatMap((leaf) => namesOn(leaf).filter((name) => newPlaces.has(`${leaf.offsetBits} ${name}`))),
  );
  return new Set(from.flatMap(namesOn).filter((name) => newNames.has(name) && !staying.has(name)));
}

/** The pairs of leaves, if each old leaf keeps its place and kind, and the new ones take only bytes that were free. */
function agreeingLeaves(from: readonly Leaf[], to: readonly Leaf[]): [Leaf, Leaf][] | null {
  const [used, reserved] = [from.filter(({ isReserved }) => !isReserved), from.filter(({ isReserved }) => isReserved)];
  const { pairs, removed, added } = matchLeaves(used, to);
  if (removed.length > 0) return null;
  const oldNames = new Set(used.map(nameOf));
  // An array that only gets longer is not regrouped.
  if (added.some((leaf) => !leaf.inUnion && oldNames.has(nameOf(leaf)))) return null;
  return used.length > 0 || isPutToUse(reserved, to) ? pairs : null;
}

/** A reserved name excuses no growth, and neither a move nor a new type that makes room for nothing. */
function isPutToUse(reserved: readonly Leaf[], to: readonly Leaf[]): boolean {
  const end = reserved.reduce((most, leaf) => Math.max(most, endOf(leaf)), 0);
  if (to.some((leaf) => endOf(leaf) > end)) return false;
  const oldByName = new Map(reserved.map((leaf) => [nameOf(leaf), leaf]));
  if (to.length !== reserved.length || to.some((leaf) => !oldByName.has(nameOf(leaf)))) return true;
  return to.every((leaf) => {
    const old = oldByName.get(nameOf(leaf));
    return old !== undefined && (isArray(old.type) || isArray(leaf.type) || old.bitField) && endOf(leaf) <= endOf(old);
  });
}

function isArray(type: Type): boolean {
  return underlying(type).kind === "array";
}

function dimensionsOf(type: Type): number {
  let count = 0;
  for (let array = underlying(type); array.kind === "array"; array = underlying(array.element)) count++;
  return count;
}

function isVoidPointer({ type }: Leaf): boolean {
  const pointer = underlying(type);
  return pointer.kind === "pointer" && underlying(pointer.target).kind === "void";
}

function valueIn({ type, byteOrder, bitField, sizeBits, offsetBits }: Leaf): TypedValue {
  return { type, byteOrder, ...(bitField && { bits: { width: sizeBits, offset: offsetBits } }) };
}
