// The types of a calculator function of the cly protocol.

import type { Family } from "../layout/provenance.js";

export interface CalculatorQuestion {
  /** The cly text. */
  input: string;
  /** An absolute path to a file that holds exactly `input`, when there is one. */
  path: string | null;
  target: string;
  /** Whose rules to follow. */
  compiler: Family;
}

/** A calculator under test. It answers with the input, annotated. */
export type Calculator = (question: CalculatorQuestion) => string | Promise<string>;
