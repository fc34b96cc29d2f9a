// What the library's `fuzz` returns.

import type { Family } from "../../core/layout/provenance.js";
import type { Outcome } from "../../core/support/outcome.js";
import type { JsonWarning } from "../../core/support/warnings.js";
import type { Protocol } from "../../suite/calculators/names.js";
import type { UnsupportedReason } from "../../suite/judge/tally.js";

export interface FuzzFinding {
  /** A few lines of cly that show the disagreement. */
  input: string;
  /** The same declarations in C, under the JSON protocol. */
  c?: string;
  message: string;
  /** The folder of the case that holds it, when the findings were saved. */
  savedTo?: string;
}

/** What a fuzz run found on one target. */
export interface FuzzResult {
  target: string;
  /** The family that really compiled. */
  compiler: Family;
  /** That compiler's major version. */
  version: number;
  standIn: boolean;
  /** What an adapter measured, with its version. */
  library?: string;
  /** It is "failed" when there is a disagreement, and "incomplete" when a JSON calculator answered nothing on any target. */
  outcome: Outcome;
  /** The sum of `agreed`, `disagreements` and `unsupported`. */
  types: number;
  agreed: number;
  /** The number of types whose figures differ, or that got no answer. */
  disagreements: number;
  /** How many of the disagreements got no answer, as when the calculator crashed. */
  unanswered: number;
  unsupported: number;
  /** The commonest comes first. */
  unsupportedReasons: UnsupportedReason[];
  findings: FuzzFinding[];
  /** The warnings about this target's saved findings. */
  warnings: JsonWarning[];
}

export interface FuzzRun {
  seed: number;
  protocol: Protocol;
  results: FuzzResult[];
}
