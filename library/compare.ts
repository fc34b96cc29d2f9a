import type { Family } from "../core/layout/provenance.js";
import { userError } from "../core/support/errors.js";
import type { OverrideNames } from "../features/compare/overrides.js";
import type { CompareDocument } from "../features/compare/report/json.js";
import { type InputOptions, type LayoutInput, readInputs } from "./inputs.js";
import { checkFamily, listOf, type Names, pathIn } from "./options.js";

export interface CompareOptions extends InputOptions, OverrideNames {
  /** The target that values come from. */
  from?: string;
  /** The target, or targets, that they go to. */
  to?: Names;
  /** The compiler on the first side. */
  fromCompiler?: Family;
  /** The compiler on the second side. */
  toCompiler?: Family;
  /** Compares types of different names. Each is `FROM=TO` and may hold `*`, as in `"geo::*=*"`. */
  pair?: Names;
  /** Also gives each function a verdict, in the result's `functions`. */
  functions?: boolean;
  /** A file with more overrides under `[compare]`. Default: the nearest `truelayout.toml`. */
  config?: string;
}

/**
 * Compares one input between targets, or an old input with a new one. The result is what `truelayout compare --format
 * json` prints. Rejects with a `TruelayoutError` when an input cannot be read.
 */
export async function compare(
  inputs: LayoutInput | [] | [LayoutInput, LayoutInput],
  options: CompareOptions = {},
): Promise<CompareDocument> {
  const { compareInputs } = await import("../features/compare/inputs.js");
  const { compareDocument } = await import("../features/compare/report/json.js");
  if (
    Array.isArray(inputs) &&
    inputs.length !== 2 &&
    (inputs.length > 0 || !(options.buildDir ?? options.buildFolder))
  ) {
    throw userError("invalid-option", "compare takes one input, or a list of two.");
  }
  checkFamily(options.fromCompiler);
  checkFamily(options.toCompiler);
  const pair = [options.pair ?? []].flat();
  if (pair.some((each) => typeof each !== "string")) {
    throw userError("invalid-option", "the option 'pair' takes a string or a list of strings.");
  }
  pathIn("config", options.config);
  const { warn, warnings, ...request } = readInputs(inputs, options);
  const result = await compareInputs(request, { ...options, to: listOf(options.to), pair }, warn);
  return compareDocument(result, warnings());
}
