// The sizes and alignments of scalars and enums, and the arithmetic that the rules of all compilers share.

import { type Annotations, type CScalar, NoLayout, promisedBits, type Scalar } from "../layout/request.js";
import type { Scalars } from "./abis.js";

export interface SizeAndAlign {
  size: number;
  align: number;
}

export function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

/** Lowers `align` to the current `#pragma pack`. A `pack` of 0 means that there is none. */
export function limitedByPack(align: number, pack: number): number {
  return pack === 0 ? align : Math.min(align, pack);
}

/** The highest alignment, up to `align`, that divides `size`. Every element of an array is sure to have it. */
export function alignDividing(align: number, size: number): number {
  let result = align;
  while (size % result !== 0) result /= 2;
  return result;
}

/** The alignment that an `aligned` attribute requests, or 0 without one. Case: repeated-align. */
export function explicitAlign(abi: Scalars, { align, hasBareAlign }: Annotations): number {
  return hasBareAlign ? Math.max(align, abi.biggestAlign) : align;
}

function cScalar(abi: Scalars, scalar: CScalar): SizeAndAlign {
  const size = sizeOf(abi, scalar);
  return { size, align: abi.alignExceptions?.[scalar] ?? Math.min(size, abi.maxScalarAlign) };
}

function sizeOf(abi: Scalars, scalar: CScalar): number {
  switch (scalar) {
    case "bool":
    case "char":
      return 8;
    case "short":
      return 16;
    case "float":
      return 32;
    case "long long":
      return 64;
    default:
      return abi[scalar];
  }
}

const INTEGERS: readonly CScalar[] = ["char", "short", "int", "long", "long long"];

// Cases: scalars, fixed-width-types, int128.
export function scalarLayout(abi: Scalars, scalar: Scalar): SizeAndAlign {
  if (scalar === "unit") return { size: 0, align: 8 };
  if (scalar === "long double") return abi.longDouble ?? cScalar(abi, "double");
  const bits = promisedBits(scalar);
  if (bits === null) return cScalar(abi, scalar as CScalar);
  if (bits === 128 && abi.hasInt128) return { size: 128, align: Math.min(128, abi.maxScalarAlign) };
  const candidates: readonly CScalar[] = scalar.startsWith("f") ? ["float", "double"] : INTEGERS;
  const match = candidates.find((candidate) => sizeOf(abi, candidate) === bits);
  if (match === undefined) throw new NoLayout(`this target and compiler have no C type for '${scalar}'.`);
  return cScalar(abi, match);
}

// An enum is the first integer type that holds all its values. Case: enum-widths.
export function enumLayout(abi: Scalars, bits: number, packed: boolean): SizeAndAlign {
  const needed = packed || abi.shortEnums ? bits : Math.max(bits, abi.int);
  return cScalar(abi, INTEGERS.find((scalar) => sizeOf(abi, scalar) >= needed) ?? "long long");
}
