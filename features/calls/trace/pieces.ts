// Turns the trace of a probe into the placement of each value. Every byte of data must have exactly one place, or the
// value's placement is unknown.

import { NOWHERE, type Piece, type Place, type Placement, placeName, UNKNOWN } from "../../../core/layout/placement.js";
import type { Target } from "../../../core/targets/targets.js";
import type { ProbedValue } from "../probes/probe.js";
import type { Origin, Trace } from "./origins.js";

interface TracedByte {
  /** From the start of the value. */
  offset: number;
  isData: boolean;
  origins: readonly Origin[];
}

export function parameterPlacement(value: ProbedValue, { stored }: Trace, target: Target): Placement {
  const bytes = value.chunks.flatMap(({ offset, size, isData }, at) => {
    const chunk = stored.get(value.globals[at] ?? "") ?? [];
    return Array.from({ length: size }, (_, index) => ({
      offset: offset + index,
      isData: isData || value.leaves.length === 0,
      origins: chunk[index]?.origins ?? [],
    }));
  });
  const data = bytes.filter(({ isData }) => isData);
  const pointer = onlyOne(data.map(pointerBehind));
  if (pointer) return throughPointer(pointer, target);
  const base = stackBase(bytes);
  // A value can take several runs on the stack, but that is believed only when each byte has an address of its own.
  const addresses = data.map(stackOffsets).filter((offsets) => offsets.length > 0);
  const isExact = addresses.every(({ length }) => length === 1) && new Set(addresses.flat()).size === addresses.length;
  return settled(
    value,
    target,
    data.map((byte) => [byte.offset, placeOf(byte, base, isExact)]),
  );
}

export function resultPlacement(value: ProbedValue, { returned, writtenThrough }: Trace, target: Target): Placement {
  // The only memory of its caller's that a probe writes to is its result.
  if (writtenThrough.length > 0) {
    const pointer = onlyOne(writtenThrough);
    return pointer ? throughPointer(pointer, target) : UNKNOWN;
  }
  const carriers = new Map<string, Place[]>();
  for (const { place, origins } of returned) {
    for (const origin of origins) {
      const key = origin.kind === "global" ? `${origin.name}+${origin.offset}` : "";
      carriers.set(key, [...(carriers.get(key) ?? []), place]);
    }
  }
  const places = value.chunks.flatMap(({ offset, size }, at) =>
    Array.from({ length: size }, (_, index): [number, Place | null] => [
      offset + index,
      onlyOne(carriers.get(`${value.globals[at]}+${index}`) ?? []),
    ]),
  );
  return settled(value, target, places);
}

function throughPointer(place: Place, { pointerBits }: Target): Placement {
  return { byReference: true, pieces: [{ offsetBits: 0, sizeBits: pointerBits, ...place }] };
}

/** The place that all of `places` are, or null. */
function onlyOne(places: readonly (Place | null)[]): Place | null {
  const [first = null] = places;
  return first && places.every((each) => each === first || (each && placeName(each) === placeName(first)))
    ? first
    : null;
}

/** Where the pointer came in, if the byte is at its own offset behind one. */
function pointerBehind({ offset, origins }: TracedByte): Place | null {
  const isOwn = origins.some((origin) => origin.kind === "behind" && (origin.offset ?? offset) === offset);
  return isOwn ? onlyOne(origins.map((origin) => (origin.kind === "behind" ? origin.pointer : null))) : null;
}

function stackOffsets({ origins }: TracedByte): number[] {
  const offsets = origins.flatMap((origin) => (origin.kind === "incoming" ? (origin.place.stackOffset ?? []) : []));
  return offsets.length === origins.length ? offsets : [];
}

/**
 * A byte that was shifted out of a wider load may be any byte of that load. But a value's bytes keep their order on the
 * stack, so together they can leave only one offset at which the value would start.
 */
function stackBase(bytes: readonly TracedByte[]): number | null {
  let candidates: number[] | null = null;
  for (const byte of bytes) {
    const bases = stackOffsets(byte).map((stackOffset) => stackOffset - byte.offset);
    if (bases.length > 0) candidates = (candidates ?? bases).filter((base: number) => bases.includes(base));
  }
  return new Set(candidates).size === 1 ? (candidates?.[0] ?? null) : null;
}

function placeOf(byte: TracedByte, base: number | null, isExact: boolean): Place | null {
  if (!isExact && stackOffsets(byte).length > 0) return base === null ? null : { stackOffset: base + byte.offset };
  return onlyOne(byte.origins.map((origin) => (origin.kind === "incoming" ? origin.place : null)));
}

/** Joins the places of the bytes of data, which are in order, into pieces. */
function settled(value: ProbedValue, target: Target, places: readonly [number, Place | null][]): Placement {
  if (value.leaves.length === 0) return NOWHERE;
  const pieces: Piece[] = [];
  for (const [offset, place] of places) {
    if (place === null) return UNKNOWN;
    const last = pieces.at(-1);
    const distance = offset - (last?.offsetBits ?? 0) / 8;
    const goesOn =
      last?.stackOffset === undefined
        ? last && placeName(last) === placeName(place)
        : last.stackOffset + distance === place.stackOffset;
    if (last && goesOn) last.sizeBits = 8 * (distance + 1);
    else pieces.push({ offsetBits: 8 * offset, sizeBits: 8, ...place });
  }
  // Only a run on the stack can span the part of a large value that the probe skips.
  const covers = (start: number, end: number): boolean =>
    pieces.some(
      (each) =>
        each.stackOffset !== undefined && each.offsetBits < 8 * start && each.offsetBits + each.sizeBits > 8 * end,
    );
  const [before, last] = value.chunks.slice(-2);
  const isSampled = before && last && value.leaves.length === 1 && before.offset + before.size < last.offset;
  if (isSampled && last.offset === value.size - 1 && !covers(before.offset + before.size, last.offset)) return UNKNOWN;
  return { byReference: false, pieces: withWholeRegisters(withStackPadding(pieces, value.size), value, target) };
}

/** A value that ends on the stack has its final padding there too. */
function withStackPadding(pieces: readonly Piece[], size: number): Piece[] {
  return pieces.map((piece) =>
    piece === pieces.at(-1) && piece.stackOffset !== undefined
      ? { ...piece, sizeBits: 8 * size - piece.offsetBits }
      : piece,
  );
}

/** For each architecture that names wide registers after narrow ones, the narrow prefix, the wide one, and its numbering. */
const REGISTER_PAIRS: Readonly<Record<string, readonly (readonly [string, string, (first: number) => number])[]>> = {
  arm: [
    ["s", "d", (first) => first / 2],
    ["d", "q", (first) => first / 2],
  ],
  sparc64: [
    ["f", "d", (first) => first],
    ["d", "q", (first) => first],
  ],
};

/** Where one scalar fills two registers that together have a name, that name is used. So are `ymm` and `zmm`, by width. */
function withWholeRegisters(given: readonly Piece[], { leaves }: ProbedValue, { architecture }: Target): Piece[] {
  let pieces = given.map((piece) => {
    const prefix = piece.sizeBits > 256 ? "zmm" : piece.sizeBits > 128 ? "ymm" : "xmm";
    return piece.register?.startsWith("xmm") ? { ...piece, register: piece.register.replace("xmm", prefix) } : piece;
  });
  for (const [narrow, wide, numberOf] of REGISTER_PAIRS[architecture === "sparc" ? "sparc64" : architecture] ?? []) {
    const step = architecture !== "arm" && narrow === "d" ? 2 : 1;
    const joined: Piece[] = [];
    for (const piece of pieces) {
      const last = joined.at(-1);
      const first = Number(last?.register?.startsWith(narrow) ? last.register.slice(1) : Number.NaN);
      const end = piece.offsetBits + piece.sizeBits;
      const isPair = last && first % (2 * step) === 0 && piece.register === `${narrow}${first + step}`;
      if (isPair && leaves.some((leaf) => 8 * leaf.start <= last.offsetBits && 8 * leaf.end >= end)) {
        joined.splice(-1, 1, { ...last, sizeBits: end - last.offsetBits, register: `${wide}${numberOf(first)}` });
      } else joined.push(piece);
    }
    pieces = joined;
  }
  return pieces;
}
