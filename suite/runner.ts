// Runs the selected pairs of a suite through one calculator, and gathers the results.

import { rmSync } from "node:fs";
import { replaceAtomically } from "../core/support/atomic-write.js";
import { rootReasonOf } from "../core/support/errors.js";
import { type Message, message, option } from "../core/support/message.js";
import { forEachInParallel } from "../core/support/parallel.js";
import type { Warn } from "../core/support/warnings.js";
import { matchesWildcard } from "../core/support/wildcard.js";
import { matchTargets } from "../core/targets/target-names.js";
import type { Target } from "../core/targets/targets.js";
import { exclusionAdvice } from "./advice.js";
import { type CalculatorChoice, isBuiltIn } from "./calculators/choose.js";
import { ACTUAL_SUFFIX, type Case, listFolder } from "./case.js";
import { ClyRunner } from "./cly-runner.js";
import { conclude } from "./conclude.js";
import type { Filters } from "./config.js";
import type { Examiner } from "./judge/examiner.js";
import { type Problem, problemFrom } from "./judge/judgement.js";
import { Tally } from "./judge/tally.js";
import { findOrphans } from "./orphans.js";
import { type CaseRunner, type PairVerdict, untested } from "./pair-verdict.js";
import type { PairResult, SkipReason, TestRun } from "./results.js";
import type { Selected } from "./selection.js";
import { strictProblems, warnOfStaleFiles } from "./strict.js";
import type { Suite } from "./suite.js";

export interface RunnerOptions {
  /** The filters that made the selection. They also narrow the search for orphans. */
  filters: Filters;
  /** A shard may hold no pair that the calculator takes, and that is no fault. */
  isShard: boolean;
  strict?: boolean;
  calculator: CalculatorChoice;
  jobs?: number;
  warn: Warn;
  onProgress?: (done: number, total: number) => void;
}

export async function runSelection(
  suite: Suite,
  selection: readonly Selected[],
  options: RunnerOptions,
): Promise<TestRun> {
  const { calculator, warn } = options;
  const { withExaminer } = await import("./calculators/start.js");
  return withExaminer(calculator, warn, async (examiner, library) => ({
    ...(await new SuiteRun(suite, examiner, options).run(selection)),
    library,
  }));
}

/** Why a calculator cannot take a pair, or null when it can. */
export function whyNotAsked(calculator: CalculatorChoice, testCase: Case, target: Target): SkipReason | null {
  if (calculator.onlyTarget !== null && target !== calculator.onlyTarget) return "other-target";
  return testCase.language === "c" && calculator.protocol === "cly" && !isBuiltIn(calculator) ? "needs-json" : null;
}

class SuiteRun {
  private readonly tally = new Tally();
  private readonly exclusionAdvice = new Map<string, string>();
  private done = 0;
  private total = 0;

  constructor(
    private readonly suite: Suite,
    private readonly examiner: Examiner,
    private readonly options: RunnerOptions,
  ) {}

  async run(selection: readonly Selected[]): Promise<TestRun> {
    const { suite, options, tally, exclusionAdvice } = this;
    for (const selected of selection) this.total += this.askedTargets(selected).length;
    const listings = new Map<string, string[]>();
    const pairs: PairResult[] = [];
    for (const selected of selection) {
      const files = listFolder(selected.testCase.outputFolder);
      listings.set(selected.testCase.outputFolder, files);
      pairs.push(
        ...(await this.runCase(
          selected,
          files.some((file) => file.endsWith(ACTUAL_SUFFIX)),
        )),
      );
    }
    const orphans = findOrphans(suite, options.filters, (folder) => listings.get(folder) ?? listFolder(folder));
    const suiteProblems = options.strict ? strictProblems(suite, orphans) : [];
    if (!options.strict) warnOfStaleFiles(pairs, orphans, options.warn);
    const counts = { passed: 0, failed: suiteProblems.length, skipped: 0 };
    for (const { status } of pairs) counts[status]++;
    return {
      pairs,
      suiteProblems,
      ...counts,
      protocol: options.calculator.protocol,
      types: tally.counts,
      unsupportedReasons: tally.reasons(),
      nothingAnswered: this.whyNothingWasAnswered(pairs),
      exclusionAdvice,
    };
  }

  private askedTargets({ testCase, targets }: Selected): Target[] {
    return targets.filter((target) => whyNotAsked(this.options.calculator, testCase, target) === null);
  }

  private async runCase(selected: Selected, hasActualFiles: boolean): Promise<PairResult[]> {
    const { testCase, targets, excluded } = selected;
    const { calculator, strict = false, jobs, onProgress } = this.options;
    const asked = this.askedTargets(selected);
    const knownFailures = knownFailuresOf(this.suite, testCase);
    const results = new Map<Target, PairResult>();
    const record = (target: Target, verdict: PairVerdict): void => {
      const result = pairResult(testCase, target, verdict, conclude(verdict, knownFailures.has(target), strict));
      if (hasActualFiles || verdict.problem !== null)
        result.actualPath = this.updateActualFile(testCase, target, verdict);
      results.set(target, result);
      this.tally.add(verdict.types);
      onProgress?.(++this.done, this.total);
    };
    const runner = asked.length === 0 ? null : await openCase(testCase, calculator, knownFailures);
    if (runner === null || "reason" in runner) {
      for (const target of asked) record(target, untested(testCase, target, runner));
    } else {
      if (isBuiltIn(calculator) && calculator.protocol === "cly")
        for (const [target, verdict] of runner.exactMatches?.(asked) ?? []) record(target, verdict);
      const rest = results.size === asked.length ? [] : asked.filter((target) => !results.has(target));
      const test = async (target: Target): Promise<void> => record(target, await runner.test(target, this.examiner));
      if (rest.length > 0) await forEachInParallel(rest, jobs, test);
      const missing = rest.filter((target) => results.get(target)?.problem?.reason === "missing");
      const advice = exclusionAdvice(this.suite, testCase, missing);
      if (advice !== null) this.exclusionAdvice.set(testCase.name, advice);
    }
    const skip = (target: Target, skipReason: SkipReason | null): PairResult =>
      pairResult(testCase, target, untested(testCase, target), { status: "skipped", skipReason, problem: null });
    return [
      ...targets.map((target) => results.get(target) ?? skip(target, whyNotAsked(calculator, testCase, target))),
      ...excluded.map((target) => skip(target, "excluded")),
    ];
  }

  /** Gives the file's path when one is written. */
  private updateActualFile(testCase: Case, target: Target, { problem, actual }: PairVerdict): string | null {
    const path = testCase.actualPath(target);
    try {
      if (problem !== null && actual !== undefined) {
        replaceAtomically(path, actual());
        return path;
      }
      rmSync(path, { force: true });
    } catch (error) {
      const text = `cannot update the actual files in ${testCase.outputFolder}: ${rootReasonOf(error)}`;
      this.options.warn({ code: "actual-files-not-written", text });
    }
    return null;
  }

  private whyNothingWasAnswered(pairs: readonly PairResult[]): Message | null {
    const { calculator, isShard } = this.options;
    const { agreed, disagreed, unsupported, unanswered } = this.tally.counts;
    if (agreed + disagreed > unanswered) return null;
    // A cly calculator that always fails has always given exit code 1.
    if (calculator.protocol === "json" && unsupported + unanswered > 0) return "the calculator answered for no type.";
    if (this.total > 0 || isShard) return null;
    if (pairs.some(({ skipReason }) => skipReason === "needs-json"))
      return message`every selected case is in C, which needs a calculator of the JSON protocol. See ${option("protocol")}.`;
    const name = calculator.onlyTarget?.name;
    return name === undefined ? null : `an adapter answers only for ${name}, and no selected pair is for that target.`;
  }
}

async function openCase(
  testCase: Case,
  calculator: CalculatorChoice,
  knownFailures: ReadonlySet<Target>,
): Promise<CaseRunner | Problem> {
  try {
    if (testCase.language === "cly") return new ClyRunner(testCase, calculator, knownFailures);
    return new (await import("./c-runner.js")).CRunner(testCase);
  } catch (error) {
    return problemFrom("unreadable", error);
  }
}

function pairResult(
  { name, inputPath }: Case,
  target: Target,
  { compiler, isOutdated }: PairVerdict,
  { status, skipReason, problem }: Pick<PairResult, "status" | "skipReason" | "problem">,
): PairResult {
  return {
    case: name,
    target: target.name,
    compiler,
    status,
    skipReason,
    problem,
    isOutdated,
    inputPath,
    actualPath: null,
  };
}

/** An entry is `case` or `case/target`, and each part takes `*`. */
function knownFailuresOf({ config }: Suite, { name }: Case): Set<Target> {
  const targets = (config.known_failures ?? []).flatMap((entry) => {
    const [casePattern = "", targetPattern = "*"] = entry.split("/");
    return matchesWildcard(casePattern, name) ? matchTargets(targetPattern) : [];
  });
  return new Set(targets);
}
