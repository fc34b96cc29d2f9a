// The one model that cly, sources and binaries all turn into. Sizes and offsets are in bits, and what the input does
// not state is null. Types form a graph, with cycles through pointers.

import type { Warning } from "../support/warnings.js";
import type { Provenance } from "./provenance.js";

export type ByteOrder = "little" | "big";

/** The same words for every container, so that an object can be checked against a target. */
export const ARCHITECTURES = [
  "aarch64",
  "arm",
  "avr",
  "bpf",
  "hexagon",
  "loongarch",
  "m68k",
  "mips",
  "msp430",
  "powerpc",
  "powerpc64",
  "riscv",
  "s390",
  "sparc",
  "sparc64",
  "wasm",
  "x86",
  "x86_64",
] as const;
export type Architecture = (typeof ARCHITECTURES)[number];

export const CONTAINERS = ["elf", "macho", "coff", "wasm", "pdb"] as const;
export type Container = (typeof CONTAINERS)[number];

export interface Machine {
  container: Container | null;
  architecture: Architecture | null;
  byteOrder: ByteOrder;
  pointerBits: number | null;
}

export interface SourceLocation {
  file: string;
  line: number | null;
  column: number | null;
}

interface Sized {
  sizeBits: number | null;
  alignBits: number | null;
  /** True when `alignBits` was worked out from members or size, and no compiler stated it. */
  alignInferred: boolean;
}

export const FLOAT_FORMATS = [
  "binary16",
  "bfloat16",
  "arm-alternative-half",
  "binary32",
  "binary64",
  "x87",
  "binary128",
  "double-double",
] as const;
export type FloatFormat = (typeof FLOAT_FORMATS)[number];

export interface ScalarType extends Sized {
  kind: "scalar";
  name: string;
  encoding: "signed" | "unsigned" | "bool" | "float" | "complex" | "complex-integer" | "other";
  /** For floats, and the parts of complex numbers. */
  floatFormat: FloatFormat | null;
  /** Only where the debug info gives it an order of its own, as for gcc's `scalar_storage_order`. */
  byteOrder?: ByteOrder;
}

export interface PointerType extends Sized {
  kind: "pointer";
  style: "pointer" | "reference" | "rvalue-reference" | "member-pointer";
  /** The qualified name of a member pointer's class, on which its size depends in Microsoft's ABI. */
  memberOf?: string;
  target: Type;
}

export interface ArrayType extends Sized {
  kind: "array";
  element: Type;
  /** Null for a flexible array. Each further dimension is a nested array. */
  length: number | null;
  vector: boolean;
}

export interface TypedefType extends Sized {
  kind: "typedef";
  name: string;
  target: Type;
  location: SourceLocation | null;
}

export interface QualifiedType extends Sized {
  kind: "qualified";
  qualifier: "const" | "volatile" | "restrict" | "_Atomic";
  target: Type;
}

export interface Enumerator {
  name: string;
  value: bigint;
}

export interface EnumType extends Sized {
  kind: "enum";
  name: string | null;
  enumerators: Enumerator[];
  location: SourceLocation | null;
  /** False when `name` is a typedef's, not a tag. */
  tagged?: boolean;
  /** The first compilation unit or archive member that defines it. */
  unit?: string | null;
}

export interface Member {
  /** Null for an anonymous record or an unnamed bit-field. */
  name: string | null;
  type: Type;
  /** From the start of the record that lists it, in memory order. */
  offsetBits: number | null;
  /** The width, for a bit-field. */
  sizeBits: number | null;
  bitField: boolean;
  /** An alignment asked for on the member itself. */
  alignBits: number | null;
  /** Added by the compiler, like a vtable pointer. */
  artificial: boolean;
  location: SourceLocation | null;
  /** Of a scalar, an enum or an array of them, where it is not the machine's. A bit-field's bits count in this order. */
  byteOrder?: ByteOrder;
  /** On a variant of a Rust enum. Variants overlap; the one with a null discriminant takes all other values. */
  variant?: { discriminant: bigint | null };
}

export interface Base {
  type: Type;
  /** Null for a virtual base, whose place only the vtable tells. */
  offsetBits: number | null;
  virtual: boolean;
}

export interface RecordType extends Sized {
  kind: "struct" | "class" | "union";
  /** Qualified (`ns::Packet`), with no `struct ` prefix. An untagged record takes its typedef's name. */
  name: string | null;
  /** True when `name` is a tag, so that C spells it `struct name`. */
  tagged: boolean;
  bases: Base[];
  members: Member[];
  location: SourceLocation | null;
  /** The first compilation unit or archive member that defines it. */
  unit?: string | null;
}

export interface FunctionType extends Sized {
  kind: "function";
  returns: Type;
  parameters: Type[];
  variadic: boolean;
}

/** `void`, a type that is only declared, cly's `opaque` and `unit`, or one that the reader does not support. */
export interface ShapelessType extends Sized {
  kind: "void" | "incomplete" | "opaque" | "unsupported";
  name: string;
  /** The keyword that an incomplete type was declared with. */
  tag?: RecordType["kind"] | "enum";
}

export type Type =
  | ScalarType
  | PointerType
  | ArrayType
  | TypedefType
  | QualifiedType
  | EnumType
  | RecordType
  | FunctionType
  | ShapelessType;

/** Everything that one input says about one machine. */
export interface LayoutSet {
  machine: Machine;
  /** For people to read: the compiler's own words for a binary, and otherwise the provenance as a sentence. */
  producer: string | null;
  /** Null for a binary. */
  provenance: Provenance | null;
  /** Each distinct definition of a named record or enum, once. */
  types: (RecordType | EnumType)[];
  typedefs: TypedefType[];
  /** What could not be read, and which figures may be wrong. */
  warnings: Warning[];
}

export function isRecord(type: Type): type is RecordType {
  return type.kind === "struct" || type.kind === "class" || type.kind === "union";
}

type Concrete = Exclude<Type, TypedefType | QualifiedType>;

const SHORT_CHAIN = 64;
// Walking a long chain from each of its links would take quadratic time.
const chainEnds = new WeakMap<Type, Concrete>();

/** The type behind all typedefs and qualifiers. */
export function underlying(type: Type): Concrete {
  let current = type;
  let farLinks: Type[] | undefined;
  for (let steps = 0; current.kind === "typedef" || current.kind === "qualified"; steps++) {
    if (steps === SHORT_CHAIN) farLinks = [];
    farLinks?.push(current);
    current = (farLinks && chainEnds.get(current)) ?? current.target;
  }
  if (farLinks !== undefined) for (const link of farLinks) chainEnds.set(link, current);
  return current;
}
