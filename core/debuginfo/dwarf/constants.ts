// The numbers of DWARF 5, chapter 7, and of the GNU and LLVM extensions.
// biome-ignore-all lint/suspicious/noConstEnum: the inner loops need literals, and a switch over them is a jump table

import type { QualifiedType } from "../../layout/model.js";

export const enum Tag {
  ArrayType = 0x01,
  ClassType = 0x02,
  EnumerationType = 0x04,
  FormalParameter = 0x05,
  LexicalBlock = 0x0b,
  Member = 0x0d,
  PointerType = 0x0f,
  ReferenceType = 0x10,
  StringType = 0x12,
  StructureType = 0x13,
  SubroutineType = 0x15,
  Typedef = 0x16,
  UnionType = 0x17,
  UnspecifiedParameters = 0x18,
  Variant = 0x19,
  Inheritance = 0x1c,
  InlinedSubroutine = 0x1d,
  Module = 0x1e,
  PointerToMemberType = 0x1f,
  SetType = 0x20,
  SubrangeType = 0x21,
  BaseType = 0x24,
  ConstType = 0x26,
  Enumerator = 0x28,
  FileType = 0x29,
  PackedType = 0x2d,
  Subprogram = 0x2e,
  TemplateTypeParameter = 0x2f,
  TemplateValueParameter = 0x30,
  VariantPart = 0x33,
  Variable = 0x34,
  VolatileType = 0x35,
  RestrictType = 0x37,
  InterfaceType = 0x38,
  Namespace = 0x39,
  UnspecifiedType = 0x3b,
  ImportedUnit = 0x3d,
  SharedType = 0x40,
  RvalueReferenceType = 0x42,
  TemplateAlias = 0x43,
  CoarrayType = 0x44,
  DynamicType = 0x46,
  AtomicType = 0x47,
  CallSite = 0x48,
  ImmutableType = 0x4b,
  GnuTemplateTemplateParameter = 0x4106,
  GnuTemplateParameterPack = 0x4107,
  GnuFormalParameterPack = 0x4108,
  GnuCallSite = 0x4109,
  LlvmPointerAuthType = 0x4300,
}

export const enum Attribute {
  Sibling = 0x01,
  Location = 0x02,
  Name = 0x03,
  Ordering = 0x09,
  ByteSize = 0x0b,
  BitOffset = 0x0c,
  BitSize = 0x0d,
  StatementList = 0x10,
  LowPc = 0x11,
  Language = 0x13,
  Discriminant = 0x15,
  DiscriminantValue = 0x16,
  Import = 0x18,
  StringLength = 0x19,
  CompilationDirectory = 0x1b,
  ConstValue = 0x1c,
  ContainingType = 0x1d,
  LowerBound = 0x22,
  Producer = 0x25,
  Prototyped = 0x27,
  BitStride = 0x2e,
  UpperBound = 0x2f,
  AbstractOrigin = 0x31,
  Accessibility = 0x32,
  AddressClass = 0x33,
  Artificial = 0x34,
  CallingConvention = 0x36,
  Count = 0x37,
  DataMemberLocation = 0x38,
  DeclColumn = 0x39,
  DeclFile = 0x3a,
  DeclLine = 0x3b,
  Declaration = 0x3c,
  Encoding = 0x3e,
  External = 0x3f,
  Specification = 0x47,
  Type = 0x49,
  Virtuality = 0x4c,
  VtableElementLocation = 0x4d,
  DataLocation = 0x50,
  ByteStride = 0x51,
  Ranges = 0x55,
  Endianity = 0x65,
  Signature = 0x69,
  DataBitOffset = 0x6b,
  LinkageName = 0x6e,
  StringOffsetsBase = 0x72,
  AddressBase = 0x73,
  RangeListsBase = 0x74,
  DwoName = 0x76,
  Reference = 0x77,
  RvalueReference = 0x78,
  Alignment = 0x88,
  ExportSymbols = 0x89,
  Deleted = 0x8a,
  Defaulted = 0x8b,
  MipsLinkageName = 0x2007,
  GnuVector = 0x2107,
  GnuDwoName = 0x2130,
  GnuDwoId = 0x2131,
  GnuRangesBase = 0x2132,
  GnuAddressBase = 0x2133,
  AppleRuntimeClass = 0x3fe6,
}

export const enum Form {
  Addr = 0x01,
  Block2 = 0x03,
  Block4 = 0x04,
  Data2 = 0x05,
  Data4 = 0x06,
  Data8 = 0x07,
  String = 0x08,
  Block = 0x09,
  Block1 = 0x0a,
  Data1 = 0x0b,
  Flag = 0x0c,
  Sdata = 0x0d,
  Strp = 0x0e,
  Udata = 0x0f,
  RefAddr = 0x10,
  Ref1 = 0x11,
  Ref2 = 0x12,
  Ref4 = 0x13,
  Ref8 = 0x14,
  RefUdata = 0x15,
  Indirect = 0x16,
  SecOffset = 0x17,
  Exprloc = 0x18,
  FlagPresent = 0x19,
  Strx = 0x1a,
  Addrx = 0x1b,
  RefSup4 = 0x1c,
  StrpSup = 0x1d,
  Data16 = 0x1e,
  LineStrp = 0x1f,
  RefSig8 = 0x20,
  ImplicitConst = 0x21,
  Loclistx = 0x22,
  Rnglistx = 0x23,
  RefSup8 = 0x24,
  Strx1 = 0x25,
  Strx2 = 0x26,
  Strx3 = 0x27,
  Strx4 = 0x28,
  Addrx1 = 0x29,
  Addrx2 = 0x2a,
  Addrx3 = 0x2b,
  Addrx4 = 0x2c,
  GnuAddrIndex = 0x1f01,
  GnuStrIndex = 0x1f02,
  GnuRefAlt = 0x1f20,
  GnuStrpAlt = 0x1f21,
  LlvmAddrxOffset = 0x2001,
}

export const enum Encoding {
  Boolean = 0x02,
  ComplexFloat = 0x03,
  Float = 0x04,
  Signed = 0x05,
  SignedChar = 0x06,
  Unsigned = 0x07,
  UnsignedChar = 0x08,
  Utf = 0x10,
  GnuComplexInteger = 0x80,
}

export enum UnitType {
  Compile = 1,
  Type = 2,
  Partial = 3,
  Skeleton = 4,
  SplitCompile = 5,
  SplitType = 6,
}

export const QUALIFIERS: Readonly<Record<number, QualifiedType["qualifier"]>> = {
  [Tag.ConstType]: "const",
  [Tag.ImmutableType]: "const",
  [Tag.VolatileType]: "volatile",
  [Tag.RestrictType]: "restrict",
  [Tag.AtomicType]: "_Atomic",
};

const FIRST_VENDOR_TAG = 0x4080;

export const DW_LANG_GO = 0x16;
export const DW_LANG_RUST = 0x1c;
export const DW_LANG_ASSEMBLY = 0x8001;

/** C++, Objective-C++, and C++ of 2003, 2011, 2014, 2017, 2020 and 2023. */
export const CPP_LANGUAGES: ReadonlySet<number> = new Set([0x04, 0x11, 0x19, 0x1a, 0x21, 0x2a, 0x2b, 0x3a]);

/** C89, C, C99, Objective-C, C11, C17 and C23: a tag declared inside a struct is not scoped by it. */
export const C_LANGUAGES: ReadonlySet<number> = new Set([0x01, 0x02, 0x0c, 0x10, 0x1d, 0x2c, 0x3e]);

/** Ada, Cobol, Fortran, Pascal, Modula, PL/I and Julia, whose arrays start at 1 unless they say otherwise. */
export const ONE_BASED_LANGUAGES: ReadonlySet<number> = new Set([
  0x03, 0x05, 0x06, 0x07, 0x08, 0x09, 0x0a, 0x0d, 0x0e, 0x0f, 0x17, 0x1f, 0x22, 0x23, 0x2d, 0x2e, 0x2f, 0x41,
]);

/** Fortran 77 to 2023, whose arrays are column-major unless they say otherwise. */
export const FORTRAN_LANGUAGES: ReadonlySet<number> = new Set([0x07, 0x08, 0x0e, 0x22, 0x23, 0x2d, 0x41]);

/**
 * True for a vendor's tag that may be a qualifier, like TI's `far` and `ioport`, Altium's `circ` or UPC's `strict`. The
 * ranges of GNU, Apple, LLVM's annotations and Borland have other things that refer to a type.
 */
export function isVendorTypeTag(tag: number): boolean {
  const range = tag >> 8;
  return (
    tag >= FIRST_VENDOR_TAG && range !== 0x41 && range !== 0x42 && range !== 0x43 && range !== 0x60 && range !== 0xb0
  );
}

export function isRecordTag(tag: number): boolean {
  return tag === Tag.StructureType || tag === Tag.UnionType || tag === Tag.ClassType;
}

export function isDefinitionTag(tag: number): boolean {
  return isRecordTag(tag) || tag === Tag.EnumerationType;
}

export function isAliasTag(tag: number): boolean {
  return tag === Tag.Typedef || tag === Tag.TemplateAlias;
}

export function isPointerTag(tag: number): boolean {
  return (
    tag === Tag.PointerType ||
    tag === Tag.ReferenceType ||
    tag === Tag.RvalueReferenceType ||
    tag === Tag.PointerToMemberType
  );
}
