import { calculateText } from "../core/cly/calculate-text.js";
import type { Family } from "../core/layout/provenance.js";
import { userError } from "../core/support/errors.js";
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
  return calculateText(() => ({ name: "<input>", text: input }), options);
}
