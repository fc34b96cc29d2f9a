// Each ABI is a row of data: scalar sizes and alignments in bits, and a few named switches for one family's rules.
//
// debuginfo/link/alignment.ts has a second table of scalar alignments, and the two must stay apart. This one is exact, for
// a known target and compiler. That one serves binaries, which tell neither their system nor their flags, so it answers
// only where all ABIs of a machine agree. Also, `generate` reads objects, and must not depend on the calculator that it
// checks. A test in tests/core/targets makes sure that the two tables never contradict each other.
import type { Family } from "../layout/provenance.js";
import type { CScalar } from "../layout/request.js";

export interface Scalars {
  int: number;
  long: number;
  ptr: number;
  double: number;
  /** Only JSON questions set this, from `longDoubleOf`. Without it, `long double` is laid out as `double` is. */
  longDouble?: { size: number; align: number };
  hasInt128: boolean;
  /** A scalar is aligned to its size, but no higher than this. */
  maxScalarAlign: number;
  alignExceptions?: Partial<Record<CScalar, number>>;
  /** The alignment of `aligned` with no argument, which gcc calls BIGGEST_ALIGNMENT. gcc also counts offsets in blocks of this size. */
  biggestAlign: number;
  /** Whether every enum is as small as its values allow. */
  shortEnums: boolean;
}

export interface GccAbi extends Scalars {
  rules: "gcc";
  bitFields: "by-type" | "dense" | "microsoft";
  unnamedBitFieldsAlignRecord: boolean;
  /** Where bit-fields are dense, a bit-field of width 0 moves the next field to this boundary. */
  zeroWidthAlign: number;
  /** Scalars aligned above this keep their alignment as variables, but not as fields. */
  maxFieldAlign: number | null;
}

export interface ClangAbi extends Scalars {
  rules: "clang";
  bitFields: "by-type" | "dense" | "microsoft";
  unnamedBitFieldsAlignRecord: boolean;
  /** Where bit-fields are dense, a bit-field of width 0 moves the next field to at least this boundary. */
  zeroWidthAlign: number;
}

export interface MicrosoftAbi extends Scalars {
  rules: "msvc" | "clang-cl";
  /** The packing that applies when there is no pragma, or 0 if none does. */
  defaultPack: number;
  /** A `#pragma pack` above this sets no limit at all. */
  largestPack: number;
}

export type Abi = GccAbi | ClangAbi | MicrosoftAbi;

/** The ABIs of one kind of target. A family is missing where we have no compiler to check its rules against. */
export type Platform = { clang: Abi } & Partial<Record<Family, Abi>>;

const ILP32: Scalars = {
  int: 32,
  long: 32,
  ptr: 32,
  double: 64,
  hasInt128: false,
  maxScalarAlign: 128,
  biggestAlign: 128,
  shortEnums: false,
};
const LP64: Scalars = { ...ILP32, long: 64, ptr: 64, hasInt128: true };
const LLP64: Scalars = { ...LP64, long: 32 };
const X32: Scalars = { ...ILP32, hasInt128: true };
const ARM32: Scalars = { ...ILP32, biggestAlign: 64 };
const I386: Scalars = { ...ILP32, maxScalarAlign: 32 };
const S390X: Scalars = { ...LP64, maxScalarAlign: 64, biggestAlign: 64 };
const AVR: Scalars = { ...ILP32, int: 16, ptr: 16, double: 32, maxScalarAlign: 8, biggestAlign: 8 };

const SYSTEM_V = { bitFields: "by-type", unnamedBitFieldsAlignRecord: false, zeroWidthAlign: 8 } as const;
const AAPCS = { unnamedBitFieldsAlignRecord: true } as const;
const DENSE = { bitFields: "dense", unnamedBitFieldsAlignRecord: true } as const;
const APPLE_APCS = { ...DENSE, zeroWidthAlign: 32 } as const;
const MINGW = { bitFields: "microsoft" } as const;

function gcc(scalars: Scalars, switches: Partial<GccAbi> = {}): GccAbi {
  return { rules: "gcc", ...scalars, ...SYSTEM_V, maxFieldAlign: null, ...switches };
}

function clang(scalars: Scalars, switches: Partial<ClangAbi> = {}): ClangAbi {
  return { rules: "clang", ...scalars, ...SYSTEM_V, ...switches };
}

function both(scalars: Scalars, switches: Partial<Omit<ClangAbi, "rules">> = {}): Platform {
  return { gcc: gcc(scalars, switches), clang: clang(scalars, switches) };
}

function microsoft(scalars: Scalars, defaultPack: number, largestPack: number): Platform {
  return {
    msvc: { rules: "msvc", ...scalars, hasInt128: false, defaultPack, largestPack },
    clang: { rules: "clang-cl", ...scalars, defaultPack: 0, largestPack: scalars.ptr },
  };
}

export const PLATFORMS = {
  ilp32: both(ILP32),
  lp64: both(LP64),
  x32: both(X32),
  i386: { gcc: gcc(ILP32, { maxFieldAlign: 32 }), clang: clang(I386) },
  aarch64: both(LP64, AAPCS),
  arm: both(ARM32, AAPCS),
  // The procedure call standard lets a platform choose the size of enums, and gcc for bare metal makes them short.
  armBare: { gcc: gcc(ARM32, { ...AAPCS, shortEnums: true }), clang: clang(ARM32, AAPCS) },
  armClang: { clang: clang(ARM32, AAPCS) },
  armAndroid: { clang: clang(ILP32, AAPCS) },
  mipsOrSparc32: { gcc: gcc(ILP32, { maxScalarAlign: 64, biggestAlign: 64 }), clang: clang(ILP32) },
  s390x: both(S390X),
  avr: { gcc: gcc(AVR, DENSE), clang: clang(AVR) },
  m68k: {
    gcc: gcc(ILP32, { ...DENSE, zeroWidthAlign: 16, maxScalarAlign: 16, biggestAlign: 16 }),
    clang: clang(ILP32, { alignExceptions: { int: 16, long: 16, ptr: 16 } }),
  },
  msp430: { clang: clang(ILP32, { int: 16, ptr: 16, maxScalarAlign: 16 }) },
  hexagon: { clang: clang(ILP32, { shortEnums: true }) },
  xtensa: { gcc: gcc(ILP32), clang: clang(ILP32) },
  wasm32: { clang: clang(X32) },
  lp64Clang: { clang: clang(LP64) },
  i386Apple: { clang: clang(I386) },
  armApple: { clang: clang(I386, APPLE_APCS) },
  arm64Ilp32Apple: { clang: clang(X32, APPLE_APCS) },
  mingw32: both(ILP32, MINGW),
  mingw64: both(LLP64, MINGW),
  mingwArm64: { clang: clang(LLP64, MINGW) },
  msvcX86: microsoft(ILP32, 0, 32),
  msvcX64: microsoft(LLP64, 0, 64),
  msvcArm: microsoft(ARM32, 64, 128),
  msvcArm64: microsoft(LLP64, 64, 64),
} satisfies Record<string, Platform>;
