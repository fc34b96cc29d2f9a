import { annotate } from "../cly/annotate.js";
import { calculateFigures } from "../cly/calculate.js";
import { parse } from "../cly/parse.js";
import type { Family } from "../layout/provenance.js";
import { userError } from "../support/errors.js";
import { hostTarget, resolveTarget } from "../targets/target-names.js";
import { checkFamily } from "./options.js";

export interface CalculateOptions {
  /** Default: this machine. */
  target?: string;
  /** Default: the target's system compiler. */
  compiler?: Family;
}

/** What `truelayout calc` prints for this cly text. */
export function calculate(input: string, options: CalculateOptions = {}): string {
  if (typeof (options.target ?? "") !== "string")
    throw userError("invalid-option", "calculate takes one target, by its name.");
  checkFamily(options.compiler);
  const target = options.target === undefined ? hostTarget() : resolveTarget(options.target);
  const document = parse({ name: "<input>", text: input });
  return annotate(document, calculateFigures(document, target, options.compiler), "all");
}
