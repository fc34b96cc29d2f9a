// The built-in calculator: the layout rules of a compiler family, applied to one ABI.

import { NoLayout, type Oracle, type Scalar, type TypeFigures } from "../layout/request.js";
import type { Abi } from "./abis.js";
import { clangRules } from "./clang.js";
import { clangClRules } from "./clang-cl.js";
import { gccRules } from "./gcc.js";
import { msvcRules } from "./msvc.js";

const byAbi = new Map<Abi, Oracle>();
const byContent = new Map<string, Oracle>();

/** Equal ABIs get the same calculator object, so that a caller can group targets and calculate once for each group. */
export function calculatorFor(abi: Abi): Oracle {
  let calculator = byAbi.get(abi);
  if (calculator === undefined) {
    const content = JSON.stringify(Object.entries(abi).sort());
    calculator = byContent.get(content) ?? withSizeLimit(rulesOf(abi), abi.ptr);
    byContent.set(content, calculator);
    byAbi.set(abi, calculator);
  }
  return calculator;
}

export function rulesOf(abi: Abi): Oracle {
  switch (abi.rules) {
    case "gcc":
      return gccRules(abi);
    case "clang":
      return clangRules(abi);
    case "clang-cl":
      return clangClRules(abi);
    case "msvc":
      return msvcRules(abi);
  }
}

export function addressSpaceBits(pointerBits: number): number {
  return 8 * 2 ** pointerBits;
}

/** Refuses types that do not fit the target's address space. */
function withSizeLimit(rules: Oracle, pointerBits: number): Oracle {
  const limit = addressSpaceBits(pointerBits);
  // Most of the types in a file are scalars, so their figures are worked out only once.
  const scalars = new Map<Scalar, TypeFigures>();
  return {
    layOut(request, id): TypeFigures {
      const figures = (request.kind === "scalar" && scalars.get(request.scalar)) || rules.layOut(request, id);
      if (request.kind === "scalar") scalars.set(request.scalar, figures);
      if (figures.size < limit && figures.fieldAlign < limit) return figures;
      throw new NoLayout(`this type is too large for the target, whose pointers have ${pointerBits} bits.`);
    },
  };
}
