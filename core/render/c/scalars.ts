// Chooses the C type for a scalar of any language, by its encoding and size on the target.

import type { Architecture, FloatFormat, ScalarType } from "../../layout/model.js";
import type { CScalar } from "../../layout/request.js";
import { alignDividing } from "../../targets/scalars.js";
import { type CType, named, pointerTo, VOID } from "./c-type.js";
import type { LayoutRules } from "./rules.js";

/** Of two with one size, the earlier is chosen. */
const INTEGERS: readonly CScalar[] = ["char", "int", "short", "long long", "long"];

/** gcc limits the alignment of a vector on these. Elsewhere it is the vector's size. */
const MAX_VECTOR_ALIGN_BITS: Partial<Record<Architecture, number>> = { arm: 64, aarch64: 128, s390: 64 };

/** Null when the target has no C type for it. */
export function scalarType(type: ScalarType, rules: LayoutRules): CType | null {
  const { name, encoding, sizeBits, floatFormat } = type;
  if (!sizeBits) return null;
  switch (encoding) {
    case "bool":
      return sizeBits === 8 ? named("_Bool", rules.scalar("bool")) : integerType(sizeBits, false, rules);
    case "signed":
    case "unsigned":
      if (name === "char" && sizeBits === 8) return named("char", rules.scalar("char"));
      return integerType(sizeBits, encoding === "signed", rules, name);
    case "float":
      return floatType(sizeBits, floatFormat, name, rules);
    case "complex":
      return complexOf(floatType(sizeBits / 2, floatFormat, name, rules), rules);
    case "complex-integer":
      return complexOf(sizeBits > 128 ? null : integerType(sizeBits / 2, !name.includes("unsigned"), rules), rules);
    case "other":
      return name.includes("nullptr") ? pointerTo(VOID, rules.scalar("ptr")) : null;
  }
}

/** `sourceName` decides between two integer types of one size. */
export function integerType(bits: number, signed: boolean, rules: LayoutRules, sourceName = ""): CType | null {
  const sign = signed ? "" : "unsigned ";
  if (bits === 128 && rules.target.platform.clang.hasInt128) {
    return named(`${sign}__int128`, rules.fixed(bits, Math.min(bits, rules.abi.maxScalarAlign)));
  }
  const isLong = sourceName.match(/\blong\b/g)?.length === 1;
  const candidates: readonly CScalar[] = isLong ? ["long", ...INTEGERS] : INTEGERS;
  const scalar = candidates.find((candidate) => rules.scalar(candidate)[0].size === bits);
  if (scalar === undefined) return null;
  return named(scalar === "char" && signed ? "signed char" : sign + scalar, rules.scalar(scalar));
}

function floatType(bits: number, format: FloatFormat | null, name: string, rules: LayoutRules): CType | null {
  if (bits === 32) return named("float", rules.scalar("float"));
  if (bits === rules.abi.double) return named("double", rules.scalar("double"));
  const specifier = bits === 16 ? halfFloat(format, name) : wideFloat(bits, format, name, rules);
  if (specifier === null) return null;
  // Of the 16-byte floats, only x86's are aligned beyond the target's other scalars.
  const limit = rules.target.architecture === "x86" ? 128 : rules.abi.maxScalarAlign;
  return named(specifier, rules.fixed(bits, alignDividing(limit, bits)));
}

function halfFloat(format: FloatFormat | null, name: string): string {
  if (format === "bfloat16") return "__bf16";
  return name === "__fp16" ? name : "_Float16";
}

function wideFloat(bits: number, format: FloatFormat | null, name: string, rules: LayoutRules): string | null {
  const { architecture, container } = rules.target;
  if (rules.isMicrosoft || architecture === "bpf" || (bits !== 96 && bits !== 128)) return null;
  if (architecture === "x86" || architecture === "x86_64") {
    if (format === "binary128") return "__float128";
    return bits === (architecture === "x86" && container !== "macho" ? 96 : 128) ? "long double" : null;
  }
  const isPowerPc = architecture === "powerpc" || architecture === "powerpc64";
  return isPowerPc && format === "binary128" && !name.includes("long double") ? "__float128" : "long double";
}

function complexOf(part: CType | null, rules: LayoutRules): CType | null {
  if (!part?.layout) return null;
  const layout = rules.array(part.layout, 2);
  // gcc cannot put `_Complex` before `__float128`, and clang has no `_Float128`. Both know this built-in function.
  if (part.specifier !== "__float128") return named(`_Complex ${part.specifier}`, layout);
  return named("__typeof__(__builtin_complex((__float128)0, (__float128)0))", layout);
}

/** A vector's attributes and layout. The alignment is written out unless every compiler of the target gives it. */
export function vectorAttributes(
  sizeBits: number,
  knownAlignBits: number | null,
  rules: LayoutRules,
): { attributes: string; alignBits: number; isRealigned: boolean } {
  const { architecture } = rules.target;
  const usual = Math.min(sizeBits, MAX_VECTOR_ALIGN_BITS[architecture] ?? sizeBits);
  const alignBits = knownAlignBits ?? usual;
  const isCertain = sizeBits <= 128 && ["x86_64", "aarch64", "arm"].includes(architecture);
  const isRealigned = !isCertain || alignBits !== usual;
  const aligned = isRealigned ? `, aligned(${alignBits / 8})` : "";
  return { attributes: `__attribute__((vector_size(${sizeBits / 8})${aligned}))`, alignBits, isRealigned };
}
