// Reads the sizes, offsets and constants of one entry, in the model's units.

import type { SourceLocation } from "../../layout/model.js";
import type { OwnRules } from "../drafts.js";
import { Attribute, DW_LANG_GO, DW_LANG_RUST, ONE_BASED_LANGUAGES } from "./constants.js";
import type { Entry } from "./entry.js";
import { evaluateOffset } from "./expression.js";

/** Returns null for a figure that is negative or too large to be exact, so that it counts as unknown. */
export function exact(bits: number | null): number | null {
  return bits !== null && bits >= 0 && Number.isSafeInteger(bits) ? bits : null;
}

function byteBits(entry: Entry): number {
  return entry.unit.file.object.byteBits ?? 8;
}

function bytesAsBits(entry: Entry, attribute: Attribute): number | null {
  const bytes = entry.number(attribute);
  return bytes === null ? null : exact(bytes * byteBits(entry));
}

export function statedSize(entry: Entry): number | null {
  return bytesAsBits(entry, Attribute.ByteSize) ?? exact(entry.number(Attribute.BitSize));
}

export function statedAlignment(entry: Entry): number | null {
  return bytesAsBits(entry, Attribute.Alignment) || null;
}

/** The distance between an array's elements. It is undefined when none is stated, and null when it is not constant. */
export function statedStride(entry: Entry): number | null | undefined {
  if (entry.has(Attribute.ByteStride)) return bytesAsBits(entry, Attribute.ByteStride);
  return entry.has(Attribute.BitStride) ? entry.number(Attribute.BitStride) : undefined;
}

/** gccgo lays Go's types out as C's, so only Go's own compiler counts. */
export function languageOf({ unit }: Entry, producer: string | null): OwnRules | undefined {
  if (unit.language === DW_LANG_RUST) return "rust";
  return unit.language === DW_LANG_GO && !producer?.startsWith("GNU ") ? "go" : undefined;
}

export function locationOf(entry: Entry): SourceLocation | null {
  const index = entry.number(Attribute.DeclFile);
  const file = index === null ? null : entry.unit.fileName(index);
  if (file === null) return null;
  const counted = (attribute: Attribute) => exact(entry.number(attribute)) || null;
  return { file, line: counted(Attribute.DeclLine), column: counted(Attribute.DeclColumn) };
}

/**
 * Returns the offset of a member or base, in memory order. `typeBits` is called only for a bit-field from before
 * DWARF 4 that does not state the size of its storage.
 */
export function memberOffset(entry: Entry, typeBits: () => number | null): number | null {
  if (entry.has(Attribute.DataBitOffset)) return exact(entry.number(Attribute.DataBitOffset));
  const expression = entry.block(Attribute.DataMemberLocation);
  const stated = expression ? evaluateOffset(expression) : entry.number(Attribute.DataMemberLocation);
  // The attribute is left out for a member at the start, as in a union.
  const bytes = entry.has(Attribute.DataMemberLocation) ? stated : 0;
  if (bytes === null) return null;
  if (!entry.has(Attribute.BitOffset)) return exact(bytes * byteBits(entry));

  // Before DWARF 4, a bit-field is counted from the most significant bit of a storage unit. In a packed record it may
  // extend beyond that unit, and the count is negative: gcc writes it signed, clang as a huge unsigned number.
  const bitOffset = entry.integer(Attribute.BitOffset);
  const width = entry.number(Attribute.BitSize);
  const storage = bytesAsBits(entry, Attribute.ByteSize) ?? typeBits();
  if (bitOffset === null || width === null || storage === null) return null;
  const { value, bits } = bitOffset;
  const fromTop = Number(value > storage ? BigInt.asIntN(bits || 64, value) : value);
  return exact(bytes * byteBits(entry) + (entry.unit.file.littleEndian ? storage - fromTop - width : fromTop));
}

/** The length that a DW_TAG_subrange_type gives. */
export function dimensionLength(entry: Entry): number | "flexible" | "unknown" {
  if (entry.has(Attribute.Count)) {
    const count = entry.integer(Attribute.Count)?.value;
    if (count === undefined || entry.block(Attribute.Count)) return "unknown";
    return BigInt.asIntN(64, count) === -1n ? "flexible" : (exact(Number(count)) ?? "unknown");
  }
  if (!entry.has(Attribute.UpperBound)) return "flexible";
  const upper = entry.block(Attribute.UpperBound) ? null : entry.integer(Attribute.UpperBound);
  const usualLower = ONE_BASED_LANGUAGES.has(entry.unit.language ?? 0) ? 1 : 0;
  const lower = entry.has(Attribute.LowerBound) ? entry.number(Attribute.LowerBound) : usualLower;
  if (upper === null || lower === null) return "unknown";
  // g++ gives an array of no elements the upper bound -1, as the largest unsigned address.
  const addressBits = entry.unit.file.object.machine.pointerBits ?? entry.unit.header.addressSize * 8;
  if (lower === 0 && upper.value === (1n << BigInt(addressBits)) - 1n) return 0;
  const length = Number(BigInt.asIntN(64, upper.value)) - lower + 1;
  // In Fortran and Ada, a range that ends before it starts is empty.
  return exact(usualLower === 1 ? Math.max(0, length) : length) ?? "unknown";
}

export interface IntegerType {
  signed: boolean | null;
  sizeBits: number | null;
}

/** An enumerator or discriminant, as a value of its type. */
export function integerValue(entry: Entry, attribute: Attribute, type: IntegerType): bigint | null {
  const stated = entry.integer(attribute);
  if (stated === null) return null;
  const { value, bits } = stated;
  const { signed, sizeBits } = type;
  if (!sizeBits || sizeBits > 1024) return value;
  if (value < 0n) return signed === false ? BigInt.asUintN(sizeBits, value) : value;
  // LLVM writes a discriminant in the fewest bytes that keep its sign.
  if (signed && bits > 0 && attribute === Attribute.DiscriminantValue) return BigInt.asIntN(bits, value);
  // gcc writes 200 in one byte even for a signed enum. The top bit is a sign only if the form is as wide as the type.
  return signed === true && bits >= sizeBits ? BigInt.asIntN(sizeBits, value) : value;
}
