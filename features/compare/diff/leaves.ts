// Flattens a value into its leaves: the integers, floats and pointers that its bytes hold, however arrays, structs and
// unions group them. `void *links[2]` and `struct { struct node *next, *previous; } links` have the same two leaves.

import { mayHaveVirtualBases } from "../../../core/layout/members.js";
import { type ByteOrder, isRecord, type Member, type Type, underlying } from "../../../core/layout/model.js";
import { groupBy } from "../../../core/support/group.js";
import { kindOf } from "./kinds.js";
import { isReservedName } from "./reserved.js";
import type { Path } from "./steps.js";

/** A value at a known place in a record. */
export interface PlacedValue {
  path: Path;
  type: Type;
  offsetBits: number;
  /** The width, for a bit-field. */
  sizeBits: number;
  bitField?: boolean;
  byteOrder?: ByteOrder;
  /** It shares its bytes with other members. */
  inUnion?: boolean;
}

export interface Leaf extends PlacedValue {
  /** An array of scalars is one leaf, which stands for this many adjacent values of `sizeBits` each. */
  count: number;
  /** It is a whole member whose name sets it aside for later use, so its type says nothing. */
  isReserved: boolean;
}

export interface LeafMatch {
  /** Leaves that have the same place, width and kind. An array's leaf may be in several pairs. */
  pairs: [Leaf, Leaf][];
  /** The leaves of each side that the other side does not wholly match. */
  removed: Leaf[];
  added: Leaf[];
}

/** Each element of an array of records counts. A value with more parts than this is not flattened. */
const MAX_PARTS = 20_000;

/** The leaves of the values, or null when a place or a size is not known, or there are too many. */
export function leavesOf(values: readonly PlacedValue[], counts = (_part: PlacedValue) => true): Leaf[] | null {
  const leaves: Leaf[] = [];
  const pending = values.toReversed();
  for (let value = pending.pop(), seen = 0; value; value = pending.pop(), seen++) {
    if (!counts(value)) continue;
    const leaf = asLeaf(value);
    const parts = leaf === null ? partsIn(value) : [];
    if (parts === null || seen + pending.length > MAX_PARTS) return null;
    if (leaf !== null) leaves.push(leaf);
    pending.push(...parts.reverse());
  }
  return leaves;
}

/** Null for a member whose place or size is not stated. */
export function placeMember(member: Member, offsetBits: number | null, path: Path): PlacedValue | null {
  const { type, sizeBits, bitField, byteOrder } = member;
  return offsetBits === null || sizeBits === null ? null : { path, type, offsetBits, sizeBits, bitField, byteOrder };
}

function asLeaf(value: PlacedValue): Leaf | null {
  const last = value.path.at(-1);
  if (last?.kind === "member" && isReservedName(last.name)) return { ...value, count: 1, isReserved: true };
  let type = value.type;
  for (let array = underlying(type); array.kind === "array" && !array.vector; array = underlying(type)) {
    type = array.element;
  }
  const end = underlying(type);
  // A class with a vtable is more than its members, so it stays whole.
  if (isRecord(end) && !end.vtable && !mayHaveVirtualBases(end)) return null;
  if (type === value.type) return { ...value, count: 1, isReserved: false };
  if (!type.sizeBits || value.sizeBits === 0) return null;
  const path: Path = [...value.path, { kind: "element" }];
  return { ...value, path, type, sizeBits: type.sizeBits, count: value.sizeBits / type.sizeBits, isReserved: false };
}

function partsIn({ path, type: given, offsetBits, inUnion }: PlacedValue): PlacedValue[] | null {
  const type = underlying(given);
  if (type.kind === "array") {
    const { element, length } = type;
    const { sizeBits } = element;
    if (!length || length > MAX_PARTS || sizeBits === null) return null;
    const each = { path: [...path, { kind: "element" } as const], type: element, sizeBits, inUnion };
    return Array.from({ length }, (_, index) => ({ ...each, offsetBits: offsetBits + index * sizeBits }));
  }
  if (!isRecord(type)) return null;
  const bases = type.bases.map(({ type, offsetBits }) =>
    offsetBits === null || type.sizeBits === null ? null : { path, type, offsetBits, sizeBits: type.sizeBits },
  );
  const members = type.members
    .filter(({ name, bitField }) => name !== null || !bitField)
    .map((member) => {
      const { name } = member;
      return placeMember(member, member.offsetBits, name === null ? path : [...path, { kind: "member", name }]);
    });
  const parts = [...bases, ...members];
  if (!parts.every((part) => part !== null)) return null;
  const isShared = inUnion || type.kind === "union";
  return parts.map((part) => ({ ...part, offsetBits: offsetBits + part.offsetBits, inUnion: isShared }));
}

export function endOf({ offsetBits, sizeBits, count = 1 }: PlacedValue & { count?: number }): number {
  return offsetBits + sizeBits * count;
}

/** The name of the innermost member on the way to the leaf. */
export function nameOf({ path }: Leaf): string | undefined {
  const step = path.findLast(({ kind }) => kind === "member");
  return step?.kind === "member" ? step.name : undefined;
}

/** Matches leaves by place, width and kind. Names only choose among the members of a union. */
export function matchLeaves(from: readonly Leaf[], to: readonly Leaf[]): LeafMatch {
  const [inTo, inFrom] = [coverFinder(to), coverFinder(from)];
  const covers = from.map((leaf) => ({ leaf, cover: inTo(leaf) }));
  return {
    pairs: covers.flatMap(({ leaf, cover }) => (cover ?? []).map((other): [Leaf, Leaf] => [leaf, other])),
    removed: covers.filter(({ cover }) => cover === null).map(({ leaf }) => leaf),
    added: to.filter((leaf) => inFrom(leaf) === null),
  };
}

/** Makes a function that gives those of `leaves` that together match all of another leaf, or null. */
function coverFinder(leaves: readonly Leaf[]): (leaf: Leaf) => Leaf[] | null {
  const keyOf = ({ type, sizeBits }: Leaf): string => `${kindOf(underlying(type))} ${sizeBits}`;
  const byStart = groupBy(leaves, (leaf) => `${keyOf(leaf)} ${leaf.offsetBits}`);
  const arrays = groupBy(
    leaves.filter(({ count }) => count > 1),
    keyOf,
  );
  return (leaf) => {
    const key = keyOf(leaf);
    const cover: Leaf[] = [];
    for (let at = leaf.offsetBits; at < endOf(leaf); ) {
      const holds = (array: Leaf): boolean =>
        array.offsetBits < at && at < endOf(array) && (at - array.offsetBits) % leaf.sizeBits === 0;
      const starting = byStart.get(`${key} ${at}`);
      const found =
        starting?.find((each) => nameOf(each) === nameOf(leaf)) ?? starting?.[0] ?? arrays.get(key)?.find(holds);
      if (found === undefined) return null;
      cover.push(found);
      at = endOf(found);
    }
    return cover;
  };
}
