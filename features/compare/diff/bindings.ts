// The habits of bindings in Rust, Go and Fortran, which describe a C type in other words than C's. They are allowed for
// only when the user has paired types by name.

import { recordOf } from "../../../core/layout/members.js";
import { isRecord, type Member, type RecordType, type Type, underlying } from "../../../core/layout/model.js";

const VOID: Type = { kind: "void", name: "void", sizeBits: null, alignBits: null, alignInferred: false };
/** A wrapper is seldom more than two deep, as in `Option<NonNull<T>>`. */
const MAX_WRAPPERS = 16;

/** `sType`, `s_type`, `SType` and `stype` are one name, and so are `type` and `type_`. */
export function looseName(name: string): string {
  return name.replaceAll("_", "").toLowerCase();
}

/** Go, cgo and bindgen write out as members the padding that C leaves unnamed, and Rust's markers take no space. */
export function isFiller({ name, sizeBits, type }: Member): boolean {
  if (sizeBits === 0 && (recordOf(type) !== null || /^_/.test(name ?? ""))) return true;
  return /^(_|Pad_cgo_\d+|__bindgen_padding_\d+)$/.test(name ?? "");
}

/** bindgen gives a name to each anonymous struct or union. */
export function standsForAnonymous({ name }: Member): boolean {
  return /^__bindgen_anon_\d+$/.test(name ?? "");
}

/** Rust has no bit-fields, so bindgen keeps each run of them in one member of plain bytes. */
export function holdsBitFields({ name }: Member): boolean {
  return /^_bitfield_\d+$/.test(name ?? "");
}

/** Takes the wrappers off a value whose counterpart is not a record, and makes an untyped pointee match any other. */
export function unwrapBindings<Value extends { type: Type }>(from: Value, to: Value): [Value, Value] {
  let [a, b] = [withoutStandardWrappers(from.type), withoutStandardWrappers(to.type)];
  if (recordOf(a) === null) b = withoutWrappers(b, a);
  else if (recordOf(b) === null) a = withoutWrappers(a, b);
  const [left, right] = [underlying(a), underlying(b)];
  // Fortran's c_ptr and Go's unsafe.Pointer stand for every kind of C pointer.
  if (left.kind === "pointer" && right.kind === "pointer" && (isUntyped(left.target) || isUntyped(right.target))) {
    [a, b] = [
      { ...left, target: VOID },
      { ...right, target: VOID },
    ];
  }
  return [
    { ...from, type: a },
    { ...to, type: b },
  ];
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
