// What the two tracers have in common. Each runs a probe's instructions on symbolic values: for every byte in a register
// or in memory, it knows where that byte may have come from.

import type { Place } from "../../../core/layout/placement.js";

export type Origin =
  /** What a register, or one byte of the stack, held at the function's first instruction. */
  | { kind: "incoming"; place: Place }
  /** A byte behind a pointer that came in at `pointer`. The offset is null where the dump does not tell it. */
  | { kind: "behind"; pointer: Place; offset: number | null }
  /** A byte of one of the probe's globals. */
  | { kind: "global"; name: string; offset: number };

/** A byte with several origins was computed from all of them. One with none is a constant, or is not known. */
export interface Byte {
  origins: readonly Origin[];
}

/** What a probe did. */
export interface Trace {
  /** The bytes that were stored to each global, in memory order. */
  stored: Map<string, readonly Byte[]>;
  /** What each place that carries a result held at the return. */
  returned: { place: Place; origins: readonly Origin[] }[];
  /** Where the pointers came in through which it wrote to memory. */
  writtenThrough: Place[];
}

export function emptyTrace(): Trace {
  return { stored: new Map(), returned: [], writtenThrough: [] };
}

/** A new byte that was computed from the given ones. */
export function mix(bytes: Iterable<Byte>): Byte {
  const origins = new Set<Origin>();
  for (const byte of bytes) for (const origin of byte.origins) origins.add(origin);
  return { origins: [...origins] };
}

export function incoming(place: Place): Byte {
  return { origins: [{ kind: "incoming", place }] };
}

export function times<Item>(length: number, make: (index: number) => Item): Item[] {
  const items: Item[] = [];
  for (let index = 0; index < length; index++) items.push(make(index));
  return items;
}

export function globalBytes(name: string, start: number, size: number): Byte[] {
  return times(size, (at) => ({ origins: [{ kind: "global", name, offset: start + at }] }));
}

/** Where a pointer came in, given all that it was computed from. Null unless that is one register or one stack slot. */
export function pointerPlace(origins: readonly Origin[], pointerBytes: number): Place | null {
  const places = origins.flatMap((origin) => (origin.kind === "incoming" ? [origin.place] : []));
  const [first] = places;
  if (first === undefined || places.length < origins.length) return null;
  const offsets = new Set(places.map(({ stackOffset }) => stackOffset ?? Number.NaN));
  const stackOffset = Math.min(...offsets);
  if (offsets.size === pointerBytes && Math.max(...offsets) === stackOffset + pointerBytes - 1) return { stackOffset };
  const isSame = ({ register, index }: Place): boolean => register === first.register && index === first.index;
  return first.stackOffset === undefined && places.every(isSame) ? first : null;
}

/** A range of memory, such as the stack or what a pointer points to. It gives the bytes that were last written there. */
export class Region<Content extends Byte = Byte> {
  private readonly bytes = new Map<number, Content>();

  /** `initial` gives the byte at an offset that has not been written. */
  constructor(private initial: (offset: number) => Content) {}

  read(start: number, size: number): Content[] {
    return times(size, (at) => this.bytes.get(start + at) ?? this.initial(start + at));
  }

  write(start: number, bytes: readonly Content[]): void {
    for (const [at, byte] of bytes.entries()) this.bytes.set(start + at, byte);
  }

  /** Call this after a write to an unknown part of the region. */
  forget(unknown: Content): void {
    this.bytes.clear();
    this.initial = () => unknown;
  }
}
