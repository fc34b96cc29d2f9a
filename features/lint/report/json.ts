import type { SourceLocation } from "../../../core/layout/model.js";
import { safeJson } from "../../../core/support/safe-json.js";
import type { JsonWarning } from "../../../core/support/warnings.js";
import type { CheckFailure, Finding } from "../run/findings.js";
import type { LintRun } from "../run/lint-run.js";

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
  findings: JsonFinding[];
  fixed: JsonFinding[];
  silenced: JsonFinding[];
  /** The checks that threw. With any, the findings may be incomplete. */
  failures: CheckFailure[];
  warnings: JsonWarning[];
}

export function lintDocument({ findings, fixed, silenced, failures }: LintRun, warnings: JsonWarning[]): LintDocument {
  return {
    version: 1,
    findings: findings.map(jsonFinding),
    fixed: fixed.map(jsonFinding),
    silenced: silenced.map(jsonFinding),
    failures: [...failures],
    warnings,
  };
}

/** Prints each finding on a line of its own, so that a committed copy diffs well. */
export function* lintJson({ version, ...lists }: LintDocument): Generator<string> {
  yield `{\n"version": ${version}`;
  for (const [key, items] of Object.entries(lists)) {
    yield `,\n"${key}": [`;
    for (const [index, item] of items.entries()) yield `${index === 0 ? "" : ","}\n  ${safeJson(item)}`;
    yield items.length === 0 ? "]" : "\n]";
  }
  yield "\n}\n";
}

export function jsonFinding(finding: Finding): JsonFinding {
  const { check, type, member, message, notes, location, input, targets, details } = finding;
  const common = { check, type, member, message, notes, location, input, targets };
  // The common keys come first, and a check's own keys cannot replace them.
  return Object.assign({ ...common }, details, common);
}
