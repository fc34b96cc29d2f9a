// How bindings give a single value in other words than C's: in a wrapper, as an untyped pointer, or as an integer that
// holds a pointer. binding-members.ts and storage.ts do the same for the members of a record.

import { recordOf } from "../../../core/layout/members.js";
import { isRecord, type PointerType, type RecordType, type Type, underlying } from "../../../core/layout/model.js";
import { kindOf } from "./kinds.js";

const VOID: Type = { kind: "void", name: "void", sizeBits: null, alignBits: null, alignInferred: false };
/** A wrapper is seldom more than two deep, as in `Option<NonNull<T>>`. */
const MAX_WRAPPERS = 16;

/** Takes the wrappers off a value whose counterpart is not a record, and makes an untyped pointee match any other. */
export function unwrapBindings<Value extends { type: Type }>(from: Value, to: Value): [Value, Value] {
  let [a, b] = [withoutStandardWrappers(from.type), withoutStandardWrappers(to.type)];
  if (recordOf(a) === null) b = withoutWrappers(b, a);
  else if (recordOf(b) === null) a = withoutWrappers(a, b);
  const [left, right] = [underlying(a), underlying(b)];
  if (left.kind === "pointer" && right.kind === "pointer") {
    // Fortran's c_ptr and Go's unsafe.Pointer stand for every kind of C pointer.
    const targetOf = ({ target }: PointerType): Type =>
      isUntyped(left.target) || isUntyped(right.target) ? VOID : firstElement(target);
    [a, b] = [
      { ...left, target: targetOf(left) },
      { ...right, target: targetOf(right) },
    ];
  } else if (kindOf(left) === "integer" || kindOf(right) === "integer") [a, b] = [asInteger(a), asInteger(b)];
  return [
    { ...from, type: a },
    { ...to, type: b },
  ];
}

/** A binding may hold a pointer in an integer of its width, such as Go's `uintptr`. Other types stay as they are. */
export function asInteger(type: Type): Type {
  const pointer = underlying(type);
  if (pointer.kind !== "pointer") return type;
  const { sizeBits, alignBits, alignInferred } = pointer;
  return {
    kind: "scalar",
    name: "uintptr_t",
    encoding: "unsigned",
    floatFormat: null,
    sizeBits,
    alignBits,
    alignInferred,
  };
}

/** The innermost element of an array, or else the type itself. */
export function firstElement(type: Type): Type {
  let current = type;
  for (let array = underlying(type); array.kind === "array" && !array.vector; array = underlying(current)) {
    current = array.element;
  }
  return current;
}

/** Rust's `c_void` is an enum, and bindings give an opaque C type a record or an array without any bytes. */
function isUntyped(type: Type): boolean {
  const target = underlying(type);
  if (target.kind === "void" || ("name" in target && /(^|::)c_void$/.test(target.name ?? ""))) return true;
  return target.sizeBits === 0 && (isRecord(target) || target.kind === "array");
}

/** These wrappers of Rust's standard library promise the layout of what they hold, even when that is a record. */
function withoutStandardWrappers(type: Type): Type {
  let current = type;
  for (let depth = 0; depth < MAX_WRAPPERS; depth++) {
    const record = recordOf(current);
    const isWrapper = /^core::[\w:]*::(ManuallyDrop|MaybeUninit|UnsafeCell|Cell)</.test(record?.name ?? "");
    const content = record && isWrapper ? soleContent(record) : null;
    if (content === null) break;
    current = content;
  }
  return current;
}

function withoutWrappers(type: Type, counterpart: Type): Type {
  if (underlying(counterpart).kind === "incomplete") return type;
  let current = type;
  for (let depth = 0; depth < MAX_WRAPPERS; depth++) {
    const record = recordOf(current);
    const content = record && soleContent(record);
    if (content === null) break;
    current = content;
  }
  return recordOf(current) === null ? current : type;
}

/** The type of the one member that fills the record. For Rust's `Option` of a pointer, that is the pointer. */
function soleContent(record: RecordType): Type | null {
  const variants = record.members.filter(({ variant }) => variant !== undefined);
  const candidates =
    variants.length > 0 ? variants.flatMap(({ type }) => recordOf(type)?.members ?? []) : record.members;
  const [only, ...others] = candidates.filter(({ sizeBits }) => sizeBits !== 0);
  const fills = only?.offsetBits === 0 && only.sizeBits === record.sizeBits && !only.bitField;
  return fills && others.length === 0 && record.bases.length === 0 ? only.type : null;
}
