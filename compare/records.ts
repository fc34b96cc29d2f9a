// Compares the shapes of two records, and each member with its namesake.

import { canonicalName } from "../layout/canonical-name.js";
import { hasPrivateMembers } from "../layout/members.js";
import type { Base, RecordType, Type } from "../layout/model.js";
import { spell } from "../layout/spelling.js";
import { pairUp } from "./pairing.js";
import { isEmptyRecord, type Overlay, type Part, partsOf, VTABLE_POINTER } from "./parts.js";
import {
  alignmentChange,
  type Context,
  isAlignmentInDoubt,
  type Sink,
  UNSTATED_ALIGNMENT,
  type Value,
  ValueComparison,
} from "./values.js";
import { change } from "./verdict.js";

/** Gives a sink for what is inside a union, named as in a sentence, or for what is in none. */
export type SinkFor = (union: string | null) => Sink;

const UNSIZED = { sizeBits: null, alignBits: null, alignInferred: false };
const FUNCTION: Type = {
  kind: "function",
  returns: { kind: "void", name: "void", ...UNSIZED },
  parameters: [],
  variadic: false,
  ...UNSIZED,
};

export function compareRecords(from: RecordType, to: RecordType, context: Context, sinkFor: SinkFor): void {
  const ownUnion = from.kind === "union" || to.kind === "union" ? "the union" : null;
  const sink = sinkFor(ownUnion);
  compareShapes(from, to, "", sink);
  if (isAlignmentInDoubt(from, to, context)) sink.doubt("", UNSTATED_ALIGNMENT);
  if (hasPrivateMembers(from) && hasPrivateMembers(to)) return;
  if (from.bases.length + to.bases.length > 0) compareBases(from.bases, to.bases, context, sink);

  const { repacked } = context.overrides;
  const isRepacked = (name: string): boolean => [from, to].some((record) => repacked.get(record)?.has(name));
  const fromParts = partsOf(from, context.from);
  const toParts = partsOf(to, context.to);
  /** How far the first member of each overlay moved. The others must move with it. */
  const shifts = new Map<Overlay, number>();
  for (const name of new Set([...fromParts.keys(), ...toParts.keys()])) {
    const a = fromParts.get(name);
    const b = toParts.get(name);
    const path = `.${name}`;
    if (repacked.size > 0 && isRepacked(name)) sink.differ(path, "is repacked by custom code", "repackable");
    else if (a === undefined || b === undefined) {
      // Only CodeView lists this pointer, which comes and goes with the virtual bases.
      if (name !== "__vbptr") sink.differ(path, a ? "member removed" : "member added", "incompatible");
    } else {
      const overlay = ownUnion === null ? (a.overlay ?? b.overlay) : null;
      const inner = overlay === null ? sink : sinkFor(overlayName(overlay));
      const shift = (b.offsetBits ?? 0) - (a.offsetBits ?? 0);
      if (overlay !== null && !shifts.has(overlay)) {
        shifts.set(overlay, shift);
        const unions = overlay.names.some(isRepacked) ? [] : [a.overlay?.union, b.overlay?.union];
        if (unions[0] && unions[1]) compareShapes(unions[0], unions[1], "anonymous union's ", inner);
      }
      const offsetSink = overlay !== null && shifts.get(overlay) !== shift ? inner : sink;
      compareOffsets(a.offsetBits, b.offsetBits, a.member.bitField || b.member.bitField, path, offsetSink);
      const [before, after] = [a, b].map(({ member }) => member.variant?.discriminant ?? "none");
      if (before !== after) inner.differ(path, `discriminant ${before} → ${after}`, "incompatible");
      new ValueComparison(context, inner, path).run(valueIn(a, name), valueIn(b, name));
    }
  }
}

function overlayName({ names }: Overlay): string {
  return `the union of ${names.slice(0, 3).join(", ")}${names.length > 3 ? ", …" : ""}`;
}

function valueIn({ member, offsetBits }: Part, name: string): Value {
  const { type, sizeBits, bitField, byteOrder } = member;
  // Each compiler gives a vtable a type of its own invention.
  if (name === VTABLE_POINTER)
    return { type: { ...UNSIZED, kind: "pointer", style: "pointer", target: FUNCTION, sizeBits } };
  return bitField ? { type, byteOrder, bits: { width: sizeBits, offset: offsetBits } } : { type, byteOrder };
}

function compareShapes(from: RecordType, to: RecordType, whose: string, sink: Sink): void {
  if (from.sizeBits === null || to.sizeBits === null) sink.doubt("", `${whose}size is not stated`);
  else if (from.sizeBits !== to.sizeBits)
    sink.differ("", whose + change("size", from.sizeBits, to.sizeBits), "repackable");
  const alignment = alignmentChange(from, to);
  if (alignment !== null) sink.differ("", whose + alignment, "repackable");
}

function compareOffsets(from: number | null, to: number | null, inBits: boolean, path: string, sink: Sink): void {
  if (from === null || to === null) sink.doubt(path, "its offset is not stated");
  else if (from !== to) sink.differ(path, change("offset", from, to, inBits), "repackable");
}

function baseName({ type }: Base): string {
  return ("name" in type && type.name) || spell(type);
}

/** By name; failing that by place, since `Base<int64_t>` has another name on another target. */
function compareBases(from: readonly Base[], to: readonly Base[], context: Context, sink: Sink): void {
  // An empty base has no bytes to share or to copy.
  const filled = (bases: readonly Base[]): Base[] =>
    bases.filter(({ type, virtual }) => virtual || !isEmptyRecord(type));
  const { pairs, removed, added } = pairUp(filled(from), filled(to), [
    (base) => canonicalName(baseName(base)),
    () => "",
  ]);
  const pathOf = (base: Base): string => `.(base ${baseName(base)})`;
  for (const base of removed) sink.differ(pathOf(base), "base removed", "incompatible");
  for (const base of added) sink.differ(pathOf(base), "base added", "incompatible");
  const virtualBefore = from.filter((base) => base.virtual);
  const virtualAfter = to.filter((base) => base.virtual);
  for (const [a, b] of pairs) {
    const path = pathOf(a);
    if (a.virtual !== b.virtual)
      sink.differ(path, b.virtual ? "becomes virtual" : "stops being virtual", "incompatible");
    else if (a.virtual && virtualBefore.indexOf(a) !== virtualAfter.indexOf(b)) {
      sink.differ(path, "changes place among the virtual bases", "repackable");
    } else compareOffsets(a.offsetBits, b.offsetBits, false, path, sink);
    new ValueComparison(context, sink, path).run(a, b);
  }
}
