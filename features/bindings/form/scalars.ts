// The scalars that the JSON form may name: those of a calculator's question, and those that C's headers define.

import type { ScalarType } from "../../../core/layout/model.js";
import { typeCalculator } from "../../../core/question/calculate.js";
import { QUESTION_SCALARS } from "../../../core/question/scalars.js";
import { hasUnsignedChar, type Target } from "../../../core/targets/targets.js";

export interface FormScalar {
  type: ScalarType;
  /** The scalar of a calculator's question that is laid out the same way. */
  laidOutAs: string;
}

const known = new WeakMap<Target, Map<string, FormScalar>>();

/** A scalar that the target lacks, such as `__int128` on most 32-bit machines, is left out. */
export function scalarsOf(target: Target): ReadonlyMap<string, FormScalar> {
  const scalars = known.get(target) ?? new Map<string, FormScalar>();
  if (scalars.size > 0) return scalars;
  const layOut = typeCalculator(target, target.systemCompiler);
  const own = [...QUESTION_SCALARS.keys()].map((name): [string, string] => [name, name]);
  for (const [name, laidOutAs] of [...own, ...headerTypes(target)]) {
    const figures = layOut({ name: `(${name})`, kind: "typedef", type: laidOutAs });
    if (typeof figures === "string") continue;
    const encoding = encodingOf(laidOutAs, target);
    const format = figures.size === 32 ? "binary32" : figures.size === 64 ? "binary64" : null;
    const sized = { sizeBits: figures.size, alignBits: figures.fieldAlign, alignInferred: false };
    const floatFormat = encoding === "float" ? format : null;
    scalars.set(name, { type: { kind: "scalar", name, encoding, floatFormat, ...sized }, laidOutAs });
  }
  known.set(target, scalars);
  return scalars;
}

function headerTypes({ pointerBits, container }: Target): [string, string][] {
  const [signed, unsigned] = [`int${pointerBits}_t`, `uint${pointerBits}_t`];
  return [
    ["size_t", unsigned],
    ["uintptr_t", unsigned],
    ["ssize_t", signed],
    ["ptrdiff_t", signed],
    ["intptr_t", signed],
    ["wchar_t", container === "coff" ? "unsigned short" : "int"],
  ];
}

function encodingOf(scalar: string, target: Target): ScalarType["encoding"] {
  if (scalar === "bool") return "bool";
  if (/float|double/.test(scalar)) return "float";
  return /^u|\*/.test(scalar) || (scalar === "char" && hasUnsignedChar(target)) ? "unsigned" : "signed";
}
