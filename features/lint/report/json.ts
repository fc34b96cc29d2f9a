import type { SourceLocation } from "../../../core/layout/model.js";
import type { Outcome } from "../../../core/support/outcome.js";
import type { JsonWarning } from "../../../core/support/warnings.js";
import type { CheckFailure, Finding } from "../run/findings.js";
import { type LintRun, lintOutcome } from "../run/lint-run.js";

export interface JsonFinding {
  check: string;
  type: string;
  member: string | null;
  message: string;
  notes: readonly string[];
  location: SourceLocation;
  input: string;
  targets: string[];
  /** A check may add keys of its own, such as the `order` of `padding-reorder`. */
  [detail: string]: unknown;
}

/** What `truelayout lint --format json` prints. */
export interface LintDocument {
  version: 1;
  outcome: Outcome;
  findings: JsonFinding[];
  fixed: JsonFinding[];
  silenced: JsonFinding[];
  /** The checks that threw. With any, the findings may be incomplete. */
  failures: CheckFailure[];
  warnings: JsonWarning[];
}

export function lintDocument(run: LintRun, warnings: JsonWarning[]): LintDocument {
  const { findings, fixed, silenced, failures } = run;
  return {
    version: 1,
    outcome: lintOutcome(run),
    findings: findings.map(jsonFinding),
    fixed: fixed.map(jsonFinding),
    silenced: silenced.map(jsonFinding),
    failures: [...failures],
    warnings,
  };
}

export function jsonFinding(finding: Finding): JsonFinding {
  const { check, type, member, message, notes, location, input, targets, details } = finding;
  const common = { check, type, member, message, notes, location, input, targets };
  // The common keys come first, and a check's own keys cannot replace them.
  return Object.assign({ ...common }, details, common);
}
