// The results of a run of `test`.

import type { Family } from "../core/layout/provenance.js";
import type { Message } from "../core/support/message.js";
import type { Protocol } from "./calculators/names.js";
import type { Problem, TypeCounts } from "./judge/judgement.js";
import type { UnsupportedReason } from "./judge/tally.js";

/** Why a pair was skipped, in the words of the JUnit report. */
export const SKIP_REASONS = {
  excluded: "left out by a config",
  "known-failure": "known failure",
  "other-target": "an adapter answers only for this machine's target",
  "needs-json": "a case in C needs the JSON protocol",
  unsupported: "the calculator supports none of its types",
} as const;

export type SkipReason = keyof typeof SKIP_REASONS;

export interface PairResult {
  case: string;
  target: string;
  /** The family whose rules were asked for. */
  compiler: Family;
  status: "passed" | "failed" | "skipped";
  skipReason: SkipReason | null;
  problem: Problem | null;
  isOutdated: boolean;
  inputPath: string;
  /** The path of the actual file, when one was written. */
  actualPath: string | null;
}

/** What `--strict` objects to in the suite as a whole. */
export interface SuiteProblem {
  reason: "orphan" | "global-filter";
  file: string;
  message: Message;
}

export interface TestRun {
  pairs: PairResult[];
  /** These count as failures. Only a strict run has any. */
  suiteProblems: SuiteProblem[];
  passed: number;
  failed: number;
  skipped: number;
  protocol: Protocol;
  /** What an adapter measured, with its version. */
  library?: string;
  /** A type counts once for each target. */
  types: TypeCounts;
  unsupportedReasons: UnsupportedReason[];
  /** Set when the calculator was to be tested and not one figure of its was compared. It says why. */
  nothingAnswered: Message | null;
  /** By a case's name: how to leave out the targets whose expected files are missing. */
  exclusionAdvice: Map<string, string>;
}
