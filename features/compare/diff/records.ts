// Compares the sizes and alignments of two records, their bases, and each member with its counterpart.

import { offsetFromLowBit } from "../../../core/layout/bit-positions.js";
import { canonicalName } from "../../../core/layout/canonical-name.js";
import { hasPrivateMembers } from "../../../core/layout/members.js";
import type { Base, RecordType, Type } from "../../../core/layout/model.js";
import { pairBindingMembers } from "./binding-members.js";
import type { DiffContext } from "./context.js";
import { type Difference, type Findings, type Site, WHOLE_TYPE } from "./findings.js";
import { type MemberPair, pairMembers } from "./member-pairs.js";
import { type Pairing, pairUp } from "./pairing.js";
import { baseName, isEmptyRecord, liesWithin, type Overlay, type Part, VTABLE_POINTER } from "./parts.js";
import { diffRegrouped } from "./regrouping.js";
import { diffAlignments, diffValues, isAlignmentInDoubt, type TypedValue } from "./values.js";

const UNSIZED = { sizeBits: null, alignBits: null, alignInferred: false };
const ANY_FUNCTION: Type = {
  kind: "function",
  returns: { kind: "void", name: "void", ...UNSIZED },
  parameters: [],
  variadic: false,
  ...UNSIZED,
};
const WHOLE_UNION: Site = { ...WHOLE_TYPE, union: { memberNames: null } };

export function diffRecords(from: RecordType, to: RecordType, context: DiffContext, findings: Findings): void {
  const whole = from.kind === "union" || to.kind === "union" ? WHOLE_UNION : WHOLE_TYPE;
  diffShapes(from, to, whole, context, findings);
  if (isAlignmentInDoubt(from, to, context)) findings.unstated(whole, "alignment");
  if (hasPrivateMembers(from) && hasPrivateMembers(to)) return;
  const bases = pairBases(from, to, context);
  const pairs = context.acrossLanguages
    ? pairBindingMembers(from, to, context, findings)
    : pairMembers(from, to, context);
  const regrouped = context.byLeaves ? diffRegrouped(pairs, bases, context, findings) : null;
  const [removed = [], added = []] = [bases.removed, bases.added].map((all) =>
    all.filter((base) => !regrouped?.has(base)),
  );
  if (from.bases.length + to.bases.length > 0) diffBases(from, to, { ...bases, removed, added }, context, findings);

  const { repacked } = context.overrides;
  const isRepacked = (name: string): boolean =>
    repacked.size > 0 && [from, to].some((record) => repacked.get(record)?.has(name));
  /** How far the first member of each overlay moved. The others must move with it, or the union itself has changed. */
  const shifts = new Map<Overlay, number>();
  for (const pair of pairs) {
    if (regrouped?.has(pair)) continue;
    const { from: a, to: b } = pair;
    const name = (a ?? b)?.name ?? "";
    const site: Site = {
      ...whole,
      path: [{ kind: "member", name }],
      members: [a?.member ?? null, b?.member ?? null],
      offsets: [a?.offsetBits ?? null, b?.offsetBits ?? null],
    };
    if (isRepacked(name) || (b && isRepacked(b.name))) findings.differ(site, "custom-repack", null, null);
    else if (a === undefined || b === undefined) diffLoneMember(pair, pairs, site, findings);
    else {
      const overlay = whole.union === null ? (a.overlay ?? b.overlay) : null;
      const inside = overlay === null ? site : { ...site, union: overlay };
      const counterpart = inBitOrderOf(a, b, context);
      const shift = (counterpart.offsetBits ?? 0) - (a.offsetBits ?? 0);
      if (overlay !== null && !shifts.has(overlay)) {
        shifts.set(overlay, shift);
        const [before, after] = overlay.memberNames.some(isRepacked) ? [] : [a.overlay?.union, b.overlay?.union];
        if (before && after)
          diffShapes(before, after, { ...whole, union: overlay }, context, findings, "anonymous-union");
      }
      if (a.name !== b.name && !context.acrossLanguages) findings.differ(site, "member-renamed", a.name, b.name);
      const movesAlone = overlay !== null && shifts.get(overlay) !== shift;
      if (counterpart === b || shift !== 0)
        diffOffsets(movesAlone ? inside : site, a.member.bitField || b.member.bitField, findings);
      const [before, after] = [a, b].map(({ member }) => member.variant?.discriminant?.toString() ?? null);
      if (before !== after) findings.differ(inside, "discriminant", before ?? null, after ?? null);
      diffValues(valueIn(a), valueIn(counterpart), inside, context, findings);
    }
  }
}

/**
 * Restates `to` in the byte order of `from`, if both are bit-fields that occupy the same bits of a byte. A header gets
 * that effect by listing them in another order under `#if`. Otherwise it returns `to` itself.
 */
function inBitOrderOf(from: Part, to: Part, context: DiffContext): Part {
  const fromOrder = from.member.byteOrder ?? context.from.machine.byteOrder;
  const toOrder = to.member.byteOrder ?? context.to.machine.byteOrder;
  if (fromOrder === toOrder || from.offsetBits === null || to.offsetBits === null) return to;
  if (!from.member.bitField || !to.member.bitField || !from.member.sizeBits || !to.member.sizeBits) return to;
  const before = offsetFromLowBit(from.offsetBits, from.member.sizeBits, fromOrder);
  const after = offsetFromLowBit(to.offsetBits, to.member.sizeBits, toOrder);
  if (before === null || after === null || (after - before) % 8 !== 0) return to;
  return { ...to, offsetBits: from.offsetBits + after - before, member: { ...to.member, byteOrder: fromOrder } };
}

/** Reports a member that only one side has. */
function diffLoneMember(pair: MemberPair, all: readonly MemberPair[], site: Site, findings: Findings): void {
  const [own, other] = pair.from ? (["from", "to"] as const) : (["to", "from"] as const);
  const part = pair[own];
  // Only CodeView lists this pointer, which comes and goes with the virtual bases.
  if (part === undefined || part.name === "__vbptr") return;
  // When members move into an anonymous union and stay where they were, the union's other members are only new names
  // for the same bytes.
  const movedIn = (part.overlay === null ? [] : all).flatMap((each) => {
    const [here, there] = [each[own], each[other]];
    const stays = here?.overlay === part.overlay && there?.overlay === null && here.offsetBits === there.offsetBits;
    return stays ? [there] : [];
  });
  const what = movedIn.length > 0 && liesWithin(part, movedIn) ? "alias" : "member";
  findings.differ(site, `${what}-${own === "from" ? "removed" : "added"}`, ...site.offsets);
}

function valueIn({ name, member, offsetBits }: Part): TypedValue {
  const { type, sizeBits, bitField, byteOrder } = member;
  // Each compiler gives a vtable a type of its own invention.
  if (name === VTABLE_POINTER)
    return { type: { ...UNSIZED, kind: "pointer", style: "pointer", target: ANY_FUNCTION, sizeBits } };
  if (!bitField) return { type, byteOrder };
  // In C++ a bit-field may be wider than its type, and the excess is padding. gcc states the one width, clang the other.
  const width = sizeBits === null ? null : Math.min(sizeBits, type.sizeBits ?? sizeBits);
  return { type, byteOrder, bits: { width, offset: offsetBits } };
}

function diffShapes(
  from: RecordType,
  to: RecordType,
  site: Site,
  context: DiffContext,
  findings: Findings,
  of?: Difference["of"],
): void {
  if (from.sizeBits === null || to.sizeBits === null) findings.unstated(site, "size");
  else if (from.sizeBits !== to.sizeBits) findings.differ(site, "size", from.sizeBits, to.sizeBits, of && { of });
  diffAlignments(from, to, site, context, findings, of);
}

function diffOffsets(site: Site, bitField: boolean, findings: Findings): void {
  const [from, to] = site.offsets;
  if (from === null || to === null) findings.unstated(site, "offset");
  else if (from !== to) findings.differ(site, "offset", from, to, bitField ? { bitField } : undefined);
}

/** Pairs bases by name, and the rest by their order, since `Base<int64_t>` has another name on another target. */
function pairBases(from: RecordType, to: RecordType, context: DiffContext): Pairing<Base> {
  // An empty base has no bytes to share or to copy. Between versions it is still worth a word.
  const counted = ({ bases }: RecordType): Base[] =>
    bases.filter(({ type, virtual }) => virtual || context.acrossVersions || !isEmptyRecord(type));
  return pairUp(counted(from), counted(to), [
    (base) => canonicalName(baseName(base)),
    (base) => String(isEmptyRecord(base.type)),
  ]);
}

function diffBases(
  { bases: from }: RecordType,
  { bases: to }: RecordType,
  { pairs, removed, added }: Pairing<Base>,
  context: DiffContext,
  findings: Findings,
): void {
  const emptiness = ({ type, virtual }: Base): Partial<Difference> | undefined =>
    !virtual && isEmptyRecord(type) ? { of: "empty-base" } : undefined;
  const siteOf = (base: Base, offsets: Site["offsets"]): Site => ({
    ...WHOLE_TYPE,
    path: [{ kind: "base", name: baseName(base) }],
    offsets,
  });
  for (const base of removed) {
    findings.differ(siteOf(base, [base.offsetBits, null]), "base-removed", base.offsetBits, null, emptiness(base));
  }
  for (const base of added)
    findings.differ(siteOf(base, [null, base.offsetBits]), "base-added", null, base.offsetBits, emptiness(base));
  const virtualBefore = from.filter((base) => base.virtual);
  const virtualAfter = to.filter((base) => base.virtual);
  const virtuality = ({ virtual }: Base): string => (virtual ? "virtual" : "non-virtual");
  for (const [a, b] of pairs) {
    const site = siteOf(a, [a.offsetBits, b.offsetBits]);
    if (a.virtual !== b.virtual) findings.differ(site, "base-virtuality", virtuality(a), virtuality(b));
    else if (a.virtual && virtualBefore.indexOf(a) !== virtualAfter.indexOf(b)) {
      findings.differ(site, "virtual-base-order", null, null);
    } else if (!emptiness(a) || !emptiness(b)) diffOffsets(site, false, findings);
    diffValues(a, b, site, context, findings);
  }
}
