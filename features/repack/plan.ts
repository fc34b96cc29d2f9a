import type { ByteOrder, FloatFormat, Member, QualifiedType, RecordType, Type } from "../../core/layout/model.js";

export interface Integer {
  kind: "integer";
  role: "number" | "bool" | "address";
  bits: number;
  signed: boolean;
  order: ByteOrder;
  /** A typedef's name or the user gave it an order that is not its machine's, so C code cannot use it as a number. */
  isSwapped?: true;
}

export interface Float {
  kind: "float";
  format: FloatFormat | null;
  bits: number;
  order: ByteOrder;
  /** As for an integer. */
  isSwapped?: true;
}

/** A value whose representation is not known, such as a pointer to a member. */
interface Opaque {
  kind: "opaque";
  bits: number;
}

/** An array, a vector, or the two parts of a complex number. */
export interface List {
  kind: "list";
  bits: number;
  element: EncodedValue;
  length: number;
  /** In bytes. */
  stride: number;
  /** It is an array of `char` that is read as a string. */
  isText?: true;
}

interface Nested {
  kind: "record";
  bits: number;
  plan: RecordPlan;
}

/** `type` is the type as it was declared, with its typedefs and qualifiers. */
export type EncodedValue = (Integer | Float | Opaque | List | Nested) & { type: Type };

/** A member of a record, of an anonymous record in it, or of one of its bases. */
export interface EncodedField {
  name: string;
  /** From the start of the outer record. */
  offsetBits: number;
  value: EncodedValue;
  member: Member;
  /** The anonymous structs and unions that contain it. */
  anonymousParents: readonly Member[];
  isInherited: boolean;
}

export interface RecordPlan {
  type: RecordType;
  /** In bytes. */
  size: number;
  fields: EncodedField[];
  flexible: FlexibleArray | null;
  /** Set when the record is used in the byte order of one that holds it. Its code then needs a name of its own. */
  inheritedOrder: ByteOrder | null;
}

/** An array at the end of a struct, whose length the type does not give. Its plan has length 0. */
export interface FlexibleArray {
  /** The struct's last field. It is the array, or a struct that ends in the array. */
  field: EncodedField;
  /** In bytes, from the start of the outer struct. It may lie inside the tail padding. */
  offset: number;
  /** The number of bytes that hold the other members. It exceeds `offset` when the array is in a union. */
  fixedSize: number;
  array: List;
}

/** Thrown for a type that can get no code. The message says why, after the path to the member at fault. */
export class UnsupportedType extends Error {}

/** The name for a record's code. A copy in its holder's byte order gets a suffix, as in `point_be`. */
export function withOrderSuffix(name: string, { inheritedOrder }: RecordPlan): string {
  return inheritedOrder === null ? name : `${name}_${inheritedOrder === "big" ? "be" : "le"}`;
}

/** The qualifiers between a type and what is behind its typedefs. */
export function qualifiersOf(type: Type): QualifiedType["qualifier"][] {
  const found: QualifiedType["qualifier"][] = [];
  for (let current = type; current.kind === "typedef" || current.kind === "qualified"; current = current.target) {
    if (current.kind === "qualified") found.push(current.qualifier);
  }
  return found;
}

/** The element of an array of any dimension, or else the value itself. */
export function baseElement(value: EncodedValue): EncodedValue {
  return value.kind === "list" ? baseElement(value.element) : value;
}

/** Runs `work`. If it throws for an unsupported type, this passes the reason to `onUnsupported` and returns null. */
export function ifSupported<Result>(work: () => Result, onUnsupported: (reason: string) => void): Result | null {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof UnsupportedType)) throw error;
    onUnsupported(error.message);
    return null;
  }
}
