// What a runner of either kind of case says about one pair.

import type { Family } from "../core/layout/provenance.js";
import type { Target } from "../core/targets/targets.js";
import type { Case } from "./case.js";
import type { Examiner } from "./judge/examiner.js";
import type { Judgement } from "./judge/judgement.js";

export interface PairVerdict extends Judgement {
  /** The family whose rules were asked for. */
  compiler: Family;
  isOutdated: boolean;
}

export interface ExactMatches {
  /** The verdicts of each pair, in which every type agrees. */
  types: Judgement["types"];
  /** For each target in order, the family whose rules gave its expected file. It is null where none did. */
  compilers: (Family | null)[];
}

/** Tests the pairs of one case. */
export interface CaseRunner {
  /** Finds the pairs that the built-in calculator passes, as far as that can be told without parsing their files. */
  exactMatches?(targets: readonly Target[]): ExactMatches;
  test(target: Target, examiner: Examiner): Promise<PairVerdict>;
}

/** The verdict on a pair that was not put to the calculator. */
export function untested(testCase: Case, target: Target, problem: Judgement["problem"] = null): PairVerdict {
  return { types: [], problem, compiler: testCase.compilerFor(target), isOutdated: false };
}
