// Tells whether a binding's leaves describe the same bytes as C's. Beyond an exact match, a binding may give plain storage
// where its language lacks C's means: bytes or integers for a union, for the unit of some bit-fields or for padding.

import { type Type, underlying } from "../../../core/layout/model.js";
import { isPaddingName } from "./binding-names.js";
import { asInteger } from "./bindings.js";
import { kindOf } from "./kinds.js";
import { endOf, type Leaf, leavesOf, matchLeaves, type PlacedValue } from "./leaves.js";

/** One side's values at the place in question, and all its values, which the other members of a union may lie in. */
export interface Bytes {
  values: readonly PlacedValue[];
  all: readonly PlacedValue[];
}

/** The leaves of each side that the other side does not account for. It is null when they cannot be listed. */
export function unaccountedLeaves(c: Bytes, binding: Bytes): { c: Leaf[]; binding: Leaf[] } | null {
  const [inC, inBinding] = [c, binding].map(({ values }) =>
    leavesOf(values, ({ sizeBits }) => sizeBits > 0)?.map((leaf) => ({ ...leaf, type: asInteger(leaf.type) })),
  );
  if (inC === undefined || inBinding === undefined) return null;
  const { removed, added } = matchLeaves(inC, inBinding);
  const bytes = inBinding.filter(isStorage);
  const integers = inBinding.filter((leaf) => isPadding(leaf) || (isInteger(leaf) && !leaf.bitField));
  const isStored = (leaf: Leaf): boolean => {
    if (leaf.inUnion) return isCovered(leaf, binding.all);
    // A language without bit-fields may leave their unit out altogether, as cgo does.
    const isOwnBitField = leaf.bitField && leaf.path.length === 1;
    if (isOwnBitField && binding.all.every((value) => !value.bitField && !overlaps(value, leaf))) return true;
    return isCovered(leaf, leaf.bitField || isBytes(leaf) ? integers : bytes);
  };
  const storesOnly = (leaf: Leaf): boolean =>
    (leaf.inUnion === true && isCovered(leaf, c.all)) ||
    inC.every((other) => {
      if (!overlaps(leaf, other) || isPadding(other)) return true;
      if (!isInteger(leaf) || leaf.bitField) return false;
      return other.bitField || other.inUnion || isBytes(other) || (isStorage(leaf) && isCovered(other, bytes));
    });
  return {
    c: removed.filter((leaf) => !isPadding(leaf) && !isStored(leaf)),
    binding: added.filter((leaf) => !isPadding(leaf) && !storesOnly(leaf)),
  };
}

/** Whether a value of the binding's type stands for one of C's, although at least one of them is a record or an array. */
export function holdsSameBytes(c: Type, binding: Type): boolean {
  if (c.sizeBits === null || binding.sizeBits === null) return false;
  const union = underlying(c);
  const memberSizes = union.kind === "union" ? union.members.map(({ sizeBits }) => sizeBits ?? 0) : [];
  const largestMember = memberSizes.reduce((most, size) => Math.max(most, size), 0);
  if (binding.sizeBits !== c.sizeBits && (largestMember === 0 || binding.sizeBits !== largestMember)) return false;
  // Every language has `float` and `double`, so bytes in their place are a mistake.
  if (kindOf(union) === "float" && c.sizeBits <= 64 && underlying(binding).kind === "array") return false;
  const bytesOf = (type: Type): Bytes => {
    const values = [{ path: [], type, offsetBits: 0, sizeBits: type.sizeBits ?? 0 }];
    return { values, all: values };
  };
  const left = unaccountedLeaves(bytesOf(c), bytesOf(binding));
  return left !== null && left.c.length + left.binding.length === 0;
}

export function overlaps(a: PlacedValue, b: PlacedValue): boolean {
  return a.offsetBits < endOf(b) && b.offsetBits < endOf(a);
}

function isCovered(value: PlacedValue, others: readonly PlacedValue[]): boolean {
  let covered = value.offsetBits;
  for (const other of others.filter((each) => overlaps(each, value)).sort((a, b) => a.offsetBits - b.offsetBits)) {
    if (other.offsetBits <= covered) covered = Math.max(covered, endOf(other));
  }
  return covered >= endOf(value);
}

function namesOn({ path }: Leaf): string[] {
  return path.flatMap((step) => (step.kind === "member" ? step.name : []));
}

function isPadding(leaf: Leaf): boolean {
  return leaf.path.some(
    (step, index) => step.kind === "member" && isPaddingName(step.name, leaf.path[index + 1]?.kind === "element"),
  );
}

function isInteger({ type }: Leaf): boolean {
  return kindOf(underlying(type)) === "integer";
}

function isBytes(leaf: Leaf): boolean {
  return isInteger(leaf) && leaf.sizeBits === 8 && leaf.count > 1;
}

/** An array of wider integers counts too when its name marks it as private, as in `_opaque: [u64; 4]`. */
function isStorage(leaf: Leaf): boolean {
  const isPrivate = namesOn(leaf).some((name) => /^X?_|opaque|private/i.test(name));
  return isPadding(leaf) || isBytes(leaf) || (isPrivate && isInteger(leaf) && leaf.path.at(-1)?.kind === "element");
}
