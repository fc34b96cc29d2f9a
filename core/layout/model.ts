// The one model that cly, sources and binaries all turn into. Sizes and offsets are in bits, and what the input does
// not state is null. Types form a graph, with cycles through pointers.

import type { Warning } from "../support/warnings.js";
import type { Provenance } from "./provenance.js";

export type ByteOrder = "little" | "big";

/** The names are the same for every object format, so that an object can be checked against a target. */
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
  "xtensa",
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
  /** For an enum without a name: the class or namespace that its enumerators belong to, if any. */
  scope?: string;
  /** Whether the integer type behind it is signed. Absent when the input does not state it. */
  signed?: boolean;
  location: SourceLocation | null;
  /** The name without its inline namespaces, as programs write it. Absent when it has none, or in a PDB, which does not state it. */
  shortName?: string;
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
  /** Null for a virtual base, whose offset is stored in the vtable. */
  offsetBits: number | null;
  virtual: boolean;
}

export interface VirtualFunction {
  /** Unqualified, as in `start` or `~Motor`. */
  name: string;
  /**
   * The signature that distinguishes it from its overloads, with typedefs resolved and in one spelling for all compilers: `start(int) const`.
   * An override has the signature of the function that it overrides. Every destructor's is `~()`.
   */
  signature: string;
  /** Counts function pointers from where the vtable pointer points. In the Itanium ABI a destructor also fills the next. */
  slot: number | null;
  /** The qualified name of the class that supplies the function: this one, or the base that it is inherited from. */
  declaredIn: string;
  /** Absent when the input does not state it. */
  pure?: boolean;
  /** Null unless functions were asked for. It leaves out `this`. */
  type: FunctionType | null;
}

/** A class's primary vtable. Each further base with virtual functions has its own, in its own record. */
export interface Vtable {
  /** Inherited ones too, in the order of their slots. */
  functions: VirtualFunction[];
  /** Null when it cannot be determined, as when a base is only declared. `functions` may then lack some. */
  slotCount: number | null;
}

/**
 * How a record is passed to a function. `by-value` is C's way, in registers if it is small. A C++ class with a
 * non-trivial destructor, copy constructor or move constructor goes `by-address`, as a hidden pointer to a copy.
 */
export const PASSINGS = ["by-value", "by-address"] as const;
export type Passing = (typeof PASSINGS)[number];

export const MICROSOFT_RESULTS = ["by-address", "unknown"] as const;
export type MicrosoftResult = (typeof MICROSOFT_RESULTS)[number];

export interface RecordType extends Sized {
  kind: "struct" | "class" | "union";
  /** Qualified (`ns::Packet`), with no `struct ` prefix. An untagged record takes its typedef's name. */
  name: string | null;
  /** The name without its inline namespaces, as programs write it. Absent when it has none, or in a PDB, which does not state it. */
  shortName?: string;
  /** True when `name` is a tag, so that C spells it `struct name`. */
  tagged: boolean;
  bases: Base[];
  members: Member[];
  location: SourceLocation | null;
  /** The first compilation unit or archive member that defines it. */
  unit?: string | null;
  /** Null when it has no virtual functions. Absent when that is unknown, or `withClassAbi` was not asked for. */
  vtable?: Vtable | null;
  /** Absent when it is unknown, or `withClassAbi` was not asked for. */
  passing?: Passing;
  /**
   * The class is not plain old data: its author wrote a constructor, a destructor or a copy assignment, or the compiler
   * of its source says so. It is absent when the input does not show that, or `withClassAbi` was not asked for.
   */
  notPod?: true;
  /** The class has a private or protected data member. It is absent unless `withClassAbi` was asked for. */
  hasNonPublicData?: true;
  /**
   * Microsoft's ABI returns a class in registers only if it is an aggregate, whatever `passing` says. This is absent for
   * one that is, and where `withClassAbi` was not asked for or the input is not for Windows.
   */
  microsoftResult?: MicrosoftResult;
}

export interface FunctionType extends Sized {
  kind: "function";
  returns: Type;
  parameters: Type[];
  variadic: boolean;
  /**
   * The calling convention, by its attribute's name: `stdcall`, `fastcall`, `vectorcall`, `ms_abi`, `regparm(2)`. It is
   * `default` for the target's usual one. Absent when the input does not state it, as gcc's debug info never does.
   */
  convention?: string;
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

interface DeclarationBase {
  /** Qualified, as in the source: `ns::Motor::start`. */
  name: string;
  /** The name with the signature that distinguishes overloads: `ns::Motor::start(int) const`. In C it is the name. */
  displayName: string;
  /**
   * The symbol's name, which is unique among an `Api`'s functions and variables. It lacks the underscore that Mach-O and
   * 32-bit Windows put before every C name. A symbol's version that is not the default follows it, as in `open@LIB_1`.
   */
  linkageName: string;
  /** Programs compile their own copy of an `inline` or `static` one. Only headers list those. */
  linkage: "external" | "inline" | "static";
  /**
   * Whether a library that is built from a header exports an external one. The first three are stated by an attribute or a
   * pragma. The others follow from `-fvisibility` or the target. Only a header states it.
   */
  visibility?: "exported" | "protected" | "hidden" | "exported-by-default" | "hidden-by-default";
  /** A private member of a class. Only a header states it. */
  isPrivate?: true;
  location: SourceLocation | null;
}

export interface FunctionDeclaration extends DeclarationBase {
  kind: "function";
  /** Its parameters are those of the source, without `this` and others that the compiler adds. */
  type: FunctionType;
  /** One for each of `type.parameters`. */
  parameterNames: (string | null)[];
  /** The pointer that a method gets first. Null for other functions, static methods included. */
  thisType: Type | null;
}

export interface VariableDeclaration extends DeclarationBase {
  kind: "variable";
  /** Its size is the variable's, except for an array that is declared without a length. */
  type: Type;
  threadLocal: boolean;
}

export type Declaration = FunctionDeclaration | VariableDeclaration;

/** A symbol that a binary exports. */
export interface ExportedSymbol {
  /** Spelled like a declaration's `linkageName`, but never with a version. An export by ordinal alone is `#7`. */
  name: string;
  /** Demangled: `ns::Motor::start(int) const`, `vtable for ns::Motor`. In C it is the name. */
  displayName: string;
  kind: "function" | "variable" | "unknown";
  /** An ELF symbol version. One name may be exported in several. */
  version: string | null;
  /** False for `name@VERSION`, which only programs that were linked earlier can use. True when there is no version. */
  isDefaultVersion: boolean;
  binding: "global" | "weak" | "unique";
  /** Only objects and archives list `hidden` symbols, since a static link still finds them. */
  visibility: "default" | "protected" | "hidden";
  /** In a DLL's export table. */
  ordinal: number | null;
  /** A variable's size, where the symbol table gives it, as ELF's does. */
  sizeBits: number | null;
  threadLocal: boolean;
  /** Whether a variable is in memory that programs cannot write to. Absent when that is not known. */
  readOnly?: boolean;
  /** Whether the library's own code or data refers to it through the loader. Absent when that is not known. */
  usedByLibrary?: boolean;
  /** A stdcall function's name as a DLL's export table has it. MSVC exports `_open@4`, and MinGW `open@4`. */
  decoratedName?: string;
  /** Set when the library came with its public headers, and they do not declare it under any condition. */
  undeclared?: true;
  /** Null when no debug info describes it, as for assembly, vtables, thunks and what is forwarded to another library. */
  declaration: Declaration | null;
}

/** One of the calling conventions of a machine that has several. */
export const ABI_VARIANTS = ["soft-float", "single-float", "hard-float", "elfv1", "elfv2", "n32"] as const;
export type AbiVariant = (typeof ABI_VARIANTS)[number];

/** The interface of an input: its functions, variables and exported symbols. */
export interface Api {
  /** Of a binary, those behind its symbols. Of a source, those that it declares. Sorted by `linkageName`. */
  functions: FunctionDeclaration[];
  variables: VariableDeclaration[];
  /** Sorted by name and version. Null for an input without a symbol table: a source, or a PDB without its DLL. */
  symbols: ExportedSymbol[] | null;
  /** The symbol versions that an ELF library defines. */
  versions: string[];
  /** The name that programs record to find the library: a SONAME, a Mach-O install name, or a DLL's own name. */
  soname: string | null;
  /** Whether an ELF file was linked with `-Bsymbolic`, so that it uses only its own definitions. Absent when not known. */
  isSymbolic?: boolean;
  /** Absent unless an ELF file states it. */
  abiVariant?: AbiVariant;
  /** The libraries in which the loader also finds its symbols: ELF's DT_NEEDED, and those that Mach-O re-exports. */
  dependencies?: Dependency[];
  /** False for a binary without debug info, which gives its symbols alone. */
  hasDebugInfo: boolean;
  /** The headers whose declarations are missing here, in whole or in part. Only `abi` fills it in. */
  unreadHeaders?: UnreadHeader[];
  /** The names that headers declare, but that the compiler did not describe. Only `abi` fills it in. */
  unreadDeclarations?: string[];
  /** Present in a file from `abi --save`. */
  saved?: SavedFacts;
}

export interface Dependency {
  /** A SONAME or an install name. */
  name: string;
  /** Whether programs link to its symbols through this library. */
  isReexported: boolean;
}

export const UNREAD_HEADER_CAUSES = ["refused", "c++-part", "overruled", "excluded"] as const;

export interface UnreadHeader {
  /** Its path inside the folder that the user named, with forward slashes. */
  name: string;
  /** The compiler refused it, only its C part was read, another header declares one of its symbols, or the user left it out. */
  cause: (typeof UNREAD_HEADER_CAUSES)[number];
  /** The compiler's first error, or the symbol that is declared twice. */
  detail: string | null;
}

/** The facts that a saved file must record, because its headers will not be available when it is read. */
export interface SavedFacts {
  /** It goes up when a release saves more facts. The first files had none, which counts as 1. */
  revision: number;
  hasHeaders: boolean;
  /** The language that the headers were read in. */
  language: "c" | "c++" | null;
  /** The types that programs hold only pointers to. Only their names were saved. */
  privateTypes: string[];
  /** The elements of containers such as `std::list`, to which no member leads. */
  elementTypes: Type[];
}

/** A named integer constant, whose value is compiled into the programs that use it. Enumerators are not among these: enums list them. */
export interface IntegerConstant {
  /** Qualified in C++, as in `ns::Motor::kMaxSpeed`. */
  name: string;
  /** An object-like macro, or a `const` or `constexpr` variable whose initializer the source shows. */
  kind: "macro" | "variable";
  /** Negative only if the constant's own type is signed: `~0u` is 4294967295. */
  value: bigint;
  /** The size of its type. */
  sizeBits: number;
  location: SourceLocation | null;
}

/** The parts of the model that cost extra to read, so that a command must ask for them. */
export interface OptionalParts {
  /** Gives records their `vtable` and `passing`. */
  withClassAbi?: boolean;
  /** Gives the set its `api`, and implies `withClassAbi`. A binary then needs neither named types nor debug info. */
  withFunctions?: boolean;
  /** Gives the set of a source its `constants`. */
  withConstants?: boolean;
}

/** Everything that one input says about one machine. */
export interface LayoutSet {
  machine: Machine;
  /** For people to read: the compiler's producer string for a binary, and otherwise the provenance as a sentence. */
  producer: string | null;
  /** Null for a binary. */
  provenance: Provenance | null;
  /** Present for the formats that state no alignment. BTF also gives an array of several dimensions only one. */
  debugFormat?: "btf" | "abixml";
  /** Each distinct definition of a named record or enum, once. With `api` or `constants`, also the enums that have no name. */
  types: (RecordType | EnumType)[];
  typedefs: TypedefType[];
  /** What could not be read, and which figures may be wrong. */
  warnings: Warning[];
  /** Absent unless `withFunctions` was asked for, and for cly and for baselines that were saved without it. */
  api?: Api;
  /** Sorted by name. Absent when they are not known: only a source that was loaded `withConstants` tells them. */
  constants?: IntegerConstant[];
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
