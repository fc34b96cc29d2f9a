// The result of `test` as JSON, which the library returns and `--reporter json` prints.

import type { Difference } from "../core/cly/differences.js";
import { type Audience, wordsFor } from "../core/support/message.js";
import { failedIf, type Outcome } from "../core/support/outcome.js";
import { distinctWarnings, type JsonWarning, toJsonWarning, type Warning } from "../core/support/warnings.js";
import type { Problem, TypeCounts } from "./judge/judgement.js";
import type { UnsupportedReason } from "./judge/tally.js";
import type { PairResult, SuiteProblem, TestRun } from "./results.js";

export interface TestReport {
  version: 1;
  outcome: Outcome;
  passed: number;
  failed: number;
  skipped: number;
  /** A type counts once for each target. */
  types: TypeCounts;
  /** The commonest comes first. */
  unsupportedReasons: UnsupportedReason[];
  /** What an adapter measured, with its version. */
  library?: string;
  results: (Pick<PairResult, "case" | "target" | "compiler" | "status"> & {
    outdated: boolean;
    reason?: Problem["reason"];
    message?: string;
    differences?: Difference[];
    actualFile?: string;
  })[];
  /** What a strict run objects to in the suite as a whole. */
  suiteProblems: (Pick<SuiteProblem, "reason" | "file"> & { message: string })[];
  warnings: JsonWarning[];
}

export function testOutcome({ failed, nothingAnswered }: TestRun): Outcome {
  return nothingAnswered !== null ? "incomplete" : failedIf(failed > 0);
}

export function toTestReport(run: TestRun, warnings: readonly Warning[], audience: Audience): TestReport {
  const { passed, failed, skipped, types, unsupportedReasons, library } = run;
  const results = run.pairs.map(({ problem, isOutdated, inputPath, actualPath, skipReason, ...pair }) => ({
    ...pair,
    outdated: isOutdated,
    ...(problem && { ...problem, message: wordsFor(audience, problem.message) }),
    ...(actualPath === null ? {} : { actualFile: actualPath }),
  }));
  const causes = run.nothingAnswered === null ? [] : [{ code: "nothing-answered", text: run.nothingAnswered }];
  return {
    version: 1,
    outcome: testOutcome(run),
    passed,
    failed,
    skipped,
    types,
    unsupportedReasons,
    ...(library !== undefined && { library }),
    results,
    suiteProblems: run.suiteProblems.map((problem) => ({ ...problem, message: wordsFor(audience, problem.message) })),
    warnings: distinctWarnings([...warnings, ...causes]).map((warning) => toJsonWarning(warning, audience)),
  };
}
