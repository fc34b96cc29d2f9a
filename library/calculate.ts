import { calculateText } from "../core/cly/calculate-text.js";
import { FAMILIES, type Family } from "../core/layout/provenance.js";
import { libraryCall, warningsTo } from "./options/call.js";
import type { OptionTable } from "./options/table.js";
import { oneOf, text } from "./options/values.js";

export interface CalculateOptions {
  /** Default: this machine. */
  target?: string;
  /** Default: the target's system compiler. */
  compiler?: Family;
  /** Ignored. It is accepted so that a calculator function can pass the rest of its question on. */
  path?: string | null;
}

export const CALCULATE_OPTIONS = {
  target: {
    kind: text("one target, by its name"),
    flag: "--target <target>",
    help: "the target (default: this machine)",
  },
  compiler: {
    kind: oneOf("compiler", FAMILIES),
    flag: "--compiler <family>",
    help: "whose rules to use (default: the target's own)",
  },
  path: { kind: { expected: "a path", read: (given) => given } },
} satisfies OptionTable<CalculateOptions>;

/** What `truelayout calc` prints for this cly text. */
export function calculate(input: string, options: CalculateOptions = {}): string {
  const source = () => ({ name: "<input>", text: input });
  return libraryCall(CALCULATE_OPTIONS, options, ({ settings }) => calculateText(source, settings), warningsTo());
}
