import type { Family } from "../../core/layout/provenance.js";
import type { Outcome } from "../../core/support/outcome.js";
import type { JsonWarning } from "../../core/support/warnings.js";

export interface FuzzFinding {
  /** A few lines of cly that show the disagreement. */
  input: string;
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
  /** It is "failed" when there is a disagreement. */
  outcome: Outcome;
  types: number;
  /** The number of types whose figures differ. A file that gets no answer at all counts as one. */
  disagreements: number;
  findings: FuzzFinding[];
  /** The warnings about this target's saved findings. */
  warnings: JsonWarning[];
}
