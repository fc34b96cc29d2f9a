// The built-in calculator, as a calculator of the JSON protocol.

import type { Family } from "../layout/provenance.js";
import {
  type Annotations,
  bitsToHold,
  MAX_TYPE_BITS,
  NoLayout,
  type TypeFigures,
  type TypeRequest,
} from "../layout/request.js";
import { memoized } from "../support/memoized.js";
import { calculatorFor } from "../targets/calculator.js";
import { longDoubleOf } from "../targets/long-double.js";
import { resolveTarget } from "../targets/target-names.js";
import { abiOf, type Target } from "../targets/targets.js";
import { answerFrom } from "./answer.js";
import type { DeclaredType, LayoutAnswer, LayoutQuestion } from "./question.js";
import { QUESTION_SCALARS } from "./scalars.js";

const rulesFor = memoized((target: Target) =>
  memoized((compiler: Family) =>
    calculatorFor({ ...abiOf(target, compiler), longDouble: longDoubleOf(target, compiler) }),
  ),
);

export function answerQuestion({ types, target, compiler }: LayoutQuestion): LayoutAnswer {
  return answerFrom(types, typeCalculator(resolveTarget(target), compiler));
}

/**
 * Makes a function that lays types out by the rules of one compiler. It must be given each type after its parts. For a
 * type that has no layout on the target, it gives the reason.
 */
export function typeCalculator(target: Target, compiler: Family): (type: DeclaredType) => TypeFigures | string {
  const rules = rulesFor(target)(compiler);
  const results = new Map<string, TypeFigures | string>();
  const figuresOf = (name: string): TypeFigures => {
    const scalar = QUESTION_SCALARS.get(name);
    const result = scalar === undefined ? results.get(name) : rules.layOut({ kind: "scalar", scalar }, 0);
    if (typeof result === "object") return result;
    throw new NoLayout(result ?? `'${name}' is neither a scalar nor an earlier type.`);
  };
  return (type) => {
    let result: TypeFigures | string;
    try {
      result = rules.layOut(requestFor(type, figuresOf), 0);
      if (result.size > MAX_TYPE_BITS) result = "this type is larger than the limit of 2^52 bits.";
    } catch (error) {
      if (!(error instanceof NoLayout)) throw error;
      result = error.message;
    }
    results.set(type.name, result);
    return result;
  };
}

function requestFor(type: DeclaredType, figuresOf: (name: string) => TypeFigures): TypeRequest<TypeFigures> {
  switch (type.kind) {
    case "typedef":
      return { kind: "typedef", inner: figuresOf(type.type), annotations: annotationsOf(type) };
    case "array":
      return { kind: "array", element: figuresOf(type.element), length: type.length ?? 0 };
    case "enum":
      return { kind: "enum", bits: bitsToHold(type.values.map(BigInt)), annotations: annotationsOf(type) };
    default: {
      const fields = type.members.map((member) => ({
        type: figuresOf(member.type),
        named: member.name !== null || member.bits === undefined,
        width: member.bits ?? null,
        annotations: annotationsOf(member),
      }));
      return { kind: type.kind, fields, annotations: annotationsOf(type) };
    }
  }
}

function annotationsOf({ align = 0, pack = 0, packed }: { align?: number; pack?: number; packed?: true }): Annotations {
  return { align: align * 8, hasBareAlign: false, packed: packed ?? false, pack: pack * 8 };
}
