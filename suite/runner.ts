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
import { conclude, PASSED } from "./conclude.js";
import type { Filters } from "./config.js";
import type { Examiner } from "./judge/examiner.js";
import { type Problem, problemFrom } from "./judge/judgement.js";
import { Tally } from "./judge/tally.js";
import { findOrphans } from "./orphans.js";
import { type CaseRunner, type ExactMatches, type PairVerdict, untested } from "./pair-verdict.js";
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
  /** By a case's output folder: the files in it that may be orphans. */
  private readonly unclaimedFiles = new Map<string, string[]>();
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
    const pairs: PairResult[] = [];
    for (const selected of selection) pairs.push(...(await this.runCase(selected)));
    const orphans = findOrphans(
      suite,
      options.filters,
      (folder) => this.unclaimedFiles.get(folder) ?? listFolder(folder),
    );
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
    const { calculator } = this.options;
    return isBuiltIn(calculator)
      ? targets
      : targets.filter((target) => whyNotAsked(calculator, testCase, target) === null);
  }

  private async runCase(selected: Selected): Promise<PairResult[]> {
    const { testCase, targets, excluded } = selected;
    const { calculator, strict = false, jobs, onProgress } = this.options;
    const asked = this.askedTargets(selected);
    const knownFailures = knownFailuresOf(this.suite, testCase);
    const files = listFolder(testCase.outputFolder);
    const runner = asked.length === 0 ? null : await openCase(testCase, calculator, knownFailures);
    const mayMatch = runner !== null && !("reason" in runner) && isBuiltIn(calculator) && calculator.protocol === "cly";
    const exact = mayMatch ? runner.exactMatches?.(asked) : undefined;
    // Most cases pass on every target and have no other file, and a suite has thousands of pairs.
    const isSettled =
      exact?.compilers.length === files.length && !exact.compilers.includes(null) && knownFailures.size === 0;
    this.unclaimedFiles.set(testCase.outputFolder, isSettled ? [] : files);
    if (isSettled) return this.passAll(selected, exact);

    const hasActualFiles = files.some((file) => file.endsWith(ACTUAL_SUFFIX));
    const results = new Map<Target, PairResult>();
    const record = (target: Target, verdict: PairVerdict): void => {
      const result = pairResult(testCase, target, verdict, conclude(verdict, knownFailures.has(target), strict));
      if (hasActualFiles || verdict.problem !== null)
        result.actualPath = this.updateActualFile(testCase, target, verdict);
      results.set(target, result);
      this.tally.add(verdict.types);
      onProgress?.(++this.done, this.total);
    };
    if (runner === null || "reason" in runner) {
      for (const target of asked) record(target, untested(testCase, target, runner));
    } else {
      for (const [index, target] of asked.entries()) {
        const compiler = exact?.compilers[index];
        if (compiler) record(target, { types: exact.types, problem: null, compiler, isOutdated: false });
      }
      const rest = results.size === asked.length ? [] : asked.filter((target) => !results.has(target));
      const test = async (target: Target): Promise<void> => record(target, await runner.test(target, this.examiner));
      if (rest.length > 0) await forEachInParallel(rest, jobs, test);
      const missing = rest.filter((target) => results.get(target)?.problem?.reason === "missing");
      const advice = exclusionAdvice(this.suite, testCase, missing);
      if (advice !== null) this.exclusionAdvice.set(testCase.name, advice);
    }
    return [
      ...targets.map(
        (target) => results.get(target) ?? skipped(testCase, target, whyNotAsked(calculator, testCase, target)),
      ),
      ...excluded.map((target) => skipped(testCase, target, "excluded")),
    ];
  }

  private passAll({ testCase, targets, excluded }: Selected, { types, compilers }: ExactMatches): PairResult[] {
    this.tally.counts.agreed += types.length * targets.length;
    const passed = targets.map((target, index) => {
      this.options.onProgress?.(++this.done, this.total);
      return pairResult(
        testCase,
        target,
        { compiler: compilers[index] ?? target.systemCompiler, isOutdated: false },
        PASSED,
      );
    });
    return passed.concat(excluded.map((target) => skipped(testCase, target, "excluded")));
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

function skipped(testCase: Case, target: Target, skipReason: SkipReason | null): PairResult {
  return pairResult(testCase, target, untested(testCase, target), { status: "skipped", skipReason, problem: null });
}

function pairResult(
  { name, inputPath }: Case,
  target: Target,
  { compiler, isOutdated }: Pick<PairVerdict, "compiler" | "isOutdated">,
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
