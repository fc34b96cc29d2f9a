import type { OverrideNames } from "../compare/overrides.js";
import type { CompareDocument } from "../compare/report/json.js";
import { userError } from "../support/errors.js";
import { type InputOptions, type LayoutInput, toInput, toLoadOptions } from "./inputs.js";
import { listOf, type Names } from "./options.js";

export interface CompareOptions extends InputOptions, OverrideNames {
  /** The target that values come from. */
  from?: string;
  /** The target, or targets, that they go to. */
  to?: Names;
}

/**
 * One input between targets, or an old and a new one, as `truelayout compare --format json` prints it. Rejects with a
 * `TruelayoutError` when an input cannot be read.
 */
export async function compare(
  inputs: LayoutInput | [LayoutInput, LayoutInput],
  options: CompareOptions = {},
): Promise<CompareDocument> {
  const { compareInputs } = await import("../compare/inputs.js");
  const { compareDocument } = await import("../compare/report/json.js");
  if (Array.isArray(inputs) && inputs.length !== 2)
    throw userError("invalid-option", "compare takes one input, or a list of two.");
  const sides = Array.isArray(inputs)
    ? ([toInput(inputs[0]), toInput(inputs[1])] as const)
    : ([toInput(inputs)] as const);
  const request = { ...options, to: listOf(options.to) };
  return compareDocument(await compareInputs(sides, request, toLoadOptions(options)));
}
