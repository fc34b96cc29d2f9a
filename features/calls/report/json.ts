import type { Placement } from "../../../core/layout/placement.js";
import type { Family } from "../../../core/layout/provenance.js";
import type { JsonWarning } from "../../../core/support/warnings.js";
import type { FunctionCall } from "../function-call.js";
import { parameterNames } from "./wording.js";

export interface JsonCall {
  /** Qualified in C++. */
  name: string;
  /** The symbol, which tells overloads apart. */
  linkageName: string;
  target: string;
  /** The family that answered. */
  compiler: Family;
  /** The family that was wanted, when `compiler` only stood in for it. */
  standInFor: Family | null;
  /** When true, `parameters` are only the fixed ones. */
  variadic: boolean;
  /** A method's first is `this`. A parameter with no name has null. */
  parameters: (Placement & { name: string | null })[];
  result: Placement;
}

export interface CallsDocument {
  version: 1;
  warnings: JsonWarning[];
  functions: JsonCall[];
}

export function callsDocument(calls: readonly FunctionCall[], warnings: JsonWarning[]): CallsDocument {
  const functions = calls.map(({ declaration, target, compiler, standInFor, parameters, result }) => {
    const { name, linkageName, type } = declaration;
    const names = parameterNames(declaration);
    const named = parameters.map((placement, at) => ({ name: names[at] ?? null, ...placement }));
    return {
      name,
      linkageName,
      target: target.name,
      compiler,
      standInFor,
      variadic: type.variadic,
      parameters: named,
      result: { ...result },
    };
  });
  return { version: 1, warnings, functions };
}
