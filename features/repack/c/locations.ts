// Where a value is, as generated C reaches it: by its name where C allows that, and otherwise by its offset.

import { underlying } from "../../../core/layout/model.js";
import { IDENTIFIER } from "../../emit/c-names.js";
import { type BufferPosition, byteAt, plusBits, plusIndex } from "../code.js";
import { type EncodedField, type EncodedValue, type List, qualifiersOf } from "../plan.js";

export interface ValueLocation {
  at: BufferPosition;
  /** Null in the encoded bytes, and for a native member that cannot be assigned or named. */
  lvalue: string | null;
  isVolatile: boolean;
  /** The alignment that its address is known to have, in bytes. */
  alignment: number;
  /**
   * In C++, `&` may be overloaded, and passing a pointer to a template's instance makes the compiler instantiate the
   * template's arguments to look for functions. So only scalars have their addresses taken by name.
   */
  avoidsTypedPointers?: boolean;
}

export function locationByOffset(at: BufferPosition): ValueLocation {
  return { at, lvalue: null, isVolatile: false, alignment: 1 };
}

export function locationAtOffset(place: ValueLocation, offset: number): ValueLocation {
  return locationByOffset(plusBits(place.at, offset * 8));
}

/** Whether code can name the field, whatever its record is held in. An inherited member may be hidden or ambiguous. */
export function isNameable({ name, member, isInherited, value }: EncodedField): boolean {
  const type = underlying(value.type);
  return (
    member.name !== null &&
    IDENTIFIER.test(name) &&
    !isInherited &&
    !(type.kind === "pointer" && type.style !== "pointer")
  );
}

export function fieldLocation(record: ValueLocation, field: EncodedField, isAccessible: boolean): ValueLocation {
  const owner = record.lvalue?.startsWith("*") ? `${record.lvalue.slice(1)}->` : `${record.lvalue}.`;
  // The address of a member in the other byte order may not be taken.
  const isNamed = record.lvalue !== null && isAccessible && isNameable(field) && field.member.byteOrder === undefined;
  const place = { ...record, at: plusBits(record.at, field.offsetBits), lvalue: isNamed ? owner + field.name : null };
  const anonymousParents = field.anonymousParents.flatMap(({ type }) => qualifiersOf(type));
  return qualified(
    { ...place, alignment: alignedAt(record.alignment, field.offsetBits / 8) },
    field.value,
    anonymousParents,
  );
}

export function elementLocation(
  list: ValueLocation,
  { type, element, stride }: EncodedValue & List,
  index: string,
): ValueLocation {
  const array = underlying(type);
  const lvalue = list.lvalue !== null && array.kind === "array" && !array.vector ? `${list.lvalue}[${index}]` : null;
  return qualified(
    { ...list, at: plusIndex(list.at, index, stride), lvalue, alignment: alignedAt(list.alignment, stride) },
    element,
    [],
  );
}

function qualified(place: ValueLocation, value: EncodedValue, around: readonly string[]): ValueLocation {
  const qualifiers = [...around, ...qualifiersOf(value.type)];
  const isAssignable = !qualifiers.includes("const") && !qualifiers.includes("_Atomic");
  // The address of a restrict pointer is no plain `void *` either.
  const isVolatile = place.isVolatile || qualifiers.includes("volatile") || qualifiers.includes("restrict");
  return { ...place, lvalue: isAssignable ? place.lvalue : null, isVolatile };
}

function alignedAt(alignment: number, offset: number): number {
  let common = alignment;
  while (common > 1 && offset % common !== 0) common /= 2;
  return common;
}

/** An expression for the value's address, which converts to `void *` without a warning. */
export function addressOf({ at, lvalue, isVolatile, avoidsTypedPointers }: ValueLocation, value: EncodedValue): string {
  let inner = value;
  while (inner.kind === "list" && qualifiersOf(inner.element.type).length === 0) inner = inner.element;
  if (lvalue === null || isVolatile || inner.kind === "list") return byteAt(at);
  if (avoidsTypedPointers && underlying(inner.type).kind !== "scalar") return byteAt(at);
  if (lvalue.startsWith("*")) return lvalue.slice(1);
  const array = underlying(value.type);
  return array.kind === "array" && !array.vector ? lvalue : `&${lvalue}`;
}

/** The byte itself, as in `in[4 + i]`. */
export function byteOf(at: BufferPosition): string {
  return `${at.base}[${byteAt({ ...at, base: "" }).replace(/^ \+ /, "") || 0}]`;
}
