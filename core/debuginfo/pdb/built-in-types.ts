import type { FloatFormat, ScalarType } from "../../layout/model.js";

type Row = readonly [index: number, name: string, encoding: ScalarType["encoding"], bits: number, FloatFormat?];

const ROWS: readonly Row[] = [
  [0x08, "HRESULT", "signed", 32],
  [0x10, "signed char", "signed", 8],
  [0x11, "short", "signed", 16],
  [0x12, "long", "signed", 32],
  [0x13, "long long", "signed", 64],
  [0x14, "__int128", "signed", 128],
  [0x20, "unsigned char", "unsigned", 8],
  [0x21, "unsigned short", "unsigned", 16],
  [0x22, "unsigned long", "unsigned", 32],
  [0x23, "unsigned long long", "unsigned", 64],
  [0x24, "unsigned __int128", "unsigned", 128],
  [0x30, "bool", "bool", 8],
  [0x31, "__bool16", "bool", 16],
  [0x32, "__bool32", "bool", 32],
  [0x33, "__bool64", "bool", 64],
  [0x34, "__bool128", "bool", 128],
  [0x40, "float", "float", 32, "binary32"],
  [0x41, "double", "float", 64, "binary64"],
  [0x42, "long double", "float", 80, "x87"],
  [0x43, "long double", "float", 128],
  [0x44, "__float48", "float", 48],
  [0x45, "float", "float", 32, "binary32"],
  [0x46, "_Float16", "float", 16],
  [0x50, "_Complex float", "complex", 64, "binary32"],
  [0x51, "_Complex double", "complex", 128, "binary64"],
  [0x52, "_Complex long double", "complex", 160, "x87"],
  [0x53, "_Complex long double", "complex", 256],
  [0x56, "_Complex _Float16", "complex", 32],
  [0x68, "__int8", "signed", 8],
  [0x69, "unsigned __int8", "unsigned", 8],
  [0x70, "char", "signed", 8],
  [0x71, "wchar_t", "unsigned", 16],
  [0x72, "__int16", "signed", 16],
  [0x73, "unsigned __int16", "unsigned", 16],
  [0x74, "int", "signed", 32],
  [0x75, "unsigned int", "unsigned", 32],
  [0x76, "long long", "signed", 64],
  [0x77, "unsigned long long", "unsigned", 64],
  [0x78, "__int128", "signed", 128],
  [0x79, "unsigned __int128", "unsigned", 128],
  [0x7a, "char16_t", "unsigned", 16],
  [0x7b, "char32_t", "unsigned", 32],
  [0x7c, "char8_t", "unsigned", 8],
];

export const VOID_INDEX = 0x03;
/** A 16-bit pointer to void, which compilers use for `std::nullptr_t`. */
export const NULLPTR_INDEX = 0x103;

/** The width of a built-in pointer, by bits 8 to 10 of its index. */
export const POINTER_MODE_BITS: readonly (number | null)[] = [null, 16, 32, 32, 32, 48, 64, 128];

export const BUILT_IN_TYPES: ReadonlyMap<number, Omit<ScalarType, "alignInferred">> = new Map(
  ROWS.map(([index, name, encoding, sizeBits, floatFormat = null]) => [
    index,
    { kind: "scalar", name, encoding, floatFormat, sizeBits, alignBits: null },
  ]),
);
