import type { Sources } from "../../../core/input/source-texts.js";
import type { Outcome } from "../../../core/support/outcome.js";
import type { Check } from "../api/check.js";
import type { Verification } from "./expectations.js";
import type { CheckFailure, Finding } from "./findings.js";

/** Everything that one run of `lint` found, over all its inputs. */
export interface LintRun {
  /** The checks that were on for at least one input. */
  checks: readonly Check[];
  findings: readonly Finding[];
  /** The findings that were fixed. Their source locations are those from before the fix. */
  fixed: readonly Finding[];
  silenced: readonly Finding[];
  failures: readonly CheckFailure[];
  /** The time that each check took, by its name. */
  milliseconds: ReadonlyMap<string, number>;
  /** How each input's findings agree with its `// expect:` comments. It is null unless the caller asked for it. */
  verifications: readonly Verification[] | null;
  /** The texts of the files that the findings point into. */
  sources: Sources;
  clyFiles: ReadonlySet<string>;
  /** Whether a source of a project was left out, though the user had not asked to keep going. */
  hasUncheckedSources: boolean;
}

export function lintOutcome(run: LintRun): Outcome {
  if (run.failures.length > 0) return "incomplete";
  if (!isClean(run)) return "failed";
  return run.hasUncheckedSources ? "incomplete" : "passed";
}

/** Whether the run found nothing, or, when it verifies, found just what the comments expect. */
function isClean({ findings, verifications }: LintRun): boolean {
  if (verifications === null) return findings.length === 0;
  return verifications.every(({ missing, unexpected }) => missing.length + unexpected.length === 0);
}

export function describeFailure({ check, input, type, count, reason }: CheckFailure): string {
  const where = type === null ? input : `'${type}'${count > 1 ? ` and ${count - 1} more` : ""} in ${input}`;
  return `the check '${check}' failed on ${where}: ${reason}`;
}
