// What a run of `generate` did, and its JSON form.

import type { Family } from "../core/layout/provenance.js";
import { type Audience, wordsFor } from "../core/support/message.js";
import { failedIf, type Outcome } from "../core/support/outcome.js";
import { distinctWarnings, type JsonWarning, toJsonWarning, type Warning } from "../core/support/warnings.js";
import type { Target } from "../core/targets/targets.js";
import type { Case } from "../suite/case.js";
import type { CompileFailure } from "./compile.js";
import type { Freshness } from "./freshness.js";

/**
 * `kept` is a current file from the real compiler, which a stand-in was not allowed to replace. Only a check gives
 * `missing` and `outdated`.
 */
export type PairStatus = "generated" | "current" | "kept" | "missing" | "outdated" | "failed";

export interface PairState {
  case: string;
  target: string;
  /** The family that the case asks for on this target. */
  compiler: Family;
  /** The path of the expected file. */
  file: string;
  status: PairStatus;
  /** The family that wrote the file in this run, when it was not the one asked for. */
  standIn?: Family;
  failure?: CompileFailure;
}

export interface Generation {
  /** They are in the order of the cases, and then of the targets. */
  pairs: PairState[];
  /** The orphaned files that were pruned. */
  removed: string[];
  /** By a case's name: how to leave out the targets that cannot compile it. */
  exclusionAdvice: Map<string, string>;
}

/** What the library's `generate` returns, and `generate --format json` prints. */
export interface GenerateReport {
  version: 1;
  outcome: Outcome;
  generated: number;
  upToDate: number;
  missing: number;
  outdated: number;
  failed: number;
  results: (Omit<PairState, "failure"> & { message?: string })[];
  removed: string[];
  warnings: JsonWarning[];
}

export function pairState(testCase: Case, target: Target, status: PairStatus): PairState {
  const compiler = testCase.compilerFor(target);
  return { case: testCase.name, target: target.name, compiler, file: testCase.expectedPath(target), status };
}

export function stateOnDisk(testCase: Case, target: Target, freshness: Freshness): PairState {
  return pairState(testCase, target, freshness === "current-stand-in" ? "current" : freshness);
}

export function countPairs({ pairs }: Generation, ...statuses: PairStatus[]): number {
  return pairs.filter(({ status }) => statuses.includes(status)).length;
}

export function generationOutcome(generation: Generation): Outcome {
  if (couldNotRun(generation)) return "incomplete";
  return failedIf(countPairs(generation, "failed", "missing", "outdated") > 0);
}

/** Whether the run failed only because no compiler could be started, and so says nothing about the cases. */
function couldNotRun(generation: Generation): boolean {
  const failures = generation.pairs.flatMap(({ failure }) => failure ?? []);
  const hasCompiled = countPairs(generation, "generated", "kept") > 0;
  return failures.length > 0 && !hasCompiled && failures.every(({ isUnavailable }) => isUnavailable);
}

export function toGenerateReport(
  generation: Generation,
  warnings: readonly Warning[],
  audience: Audience,
): GenerateReport {
  return {
    version: 1,
    outcome: generationOutcome(generation),
    generated: countPairs(generation, "generated"),
    upToDate: countPairs(generation, "current", "kept"),
    missing: countPairs(generation, "missing"),
    outdated: countPairs(generation, "outdated"),
    failed: countPairs(generation, "failed"),
    results: generation.pairs.map(({ failure, ...pair }) => ({
      ...pair,
      ...(failure && { message: wordsFor(audience, failure.message) }),
    })),
    removed: generation.removed,
    warnings: distinctWarnings(warnings).map((warning) => toJsonWarning(warning, audience)),
  };
}
