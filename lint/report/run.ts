import type { Check } from "../check.js";
import type { Failure, Finding } from "../engine.js";

/** All that one `lint` command found. */
export interface LintRun {
  /** Those that ran. */
  checks: readonly Check[];
  findings: readonly Finding[];
  /** What `--fix` mended, with the places from before. */
  fixed: readonly Finding[];
  silenced: readonly Finding[];
  failures: readonly Failure[];
}

export function describeFailure({ check, input, type, count, reason }: Failure): string {
  const where = type === null ? input : `'${type}'${count > 1 ? ` and ${count - 1} more` : ""} in ${input}`;
  return `the check '${check}' failed on ${where}: ${reason}`;
}
