import { rmSync } from "node:fs";
import type { Family } from "../core/layout/provenance.js";
import { replaceAtomically } from "../core/support/atomic-write.js";
import { rootReasonOf } from "../core/support/errors.js";
import { type Message, message } from "../core/support/message.js";
import { forEachInParallel } from "../core/support/parallel.js";
import type { Warn } from "../core/support/warnings.js";
import { matchesWildcard } from "../core/support/wildcard.js";
import type { Calculator } from "../core/targets/question.js";
import { matchTargets } from "../core/targets/target-names.js";
import type { Target } from "../core/targets/targets.js";
import { generateWith } from "./advice.js";
import { ACTUAL_SUFFIX, type Case, listFolder } from "./case.js";
import { CaseRunner, type PairVerdict } from "./case-runner.js";
import { FILTER_KEYS, type Filters } from "./config.js";
import { type Problem, problem, problemFrom } from "./judge.js";
import type { Selected } from "./selection.js";
import { findOrphans } from "./stale.js";
import type { Suite } from "./suite.js";

export interface PairResult {
  case: string;
  target: string;
  /** The family whose rules were asked for. */
  compiler: Family;
  /** A pair is skipped when a config leaves it out, or when it is a known failure. */
  status: "passed" | "failed" | "skipped";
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
}

export interface RunnerOptions {
  /** The filters that made the selection. They also narrow the search for orphans. */
  filters: Filters;
  strict?: boolean;
  /** The calculator to test in place of the built-in one. */
  calculator?: Calculator;
  jobs?: number;
  warn: Warn;
  onProgress?: (done: number, total: number) => void;
}

export async function runSelection(
  suite: Suite,
  selection: readonly Selected[],
  options: RunnerOptions,
): Promise<TestRun> {
  const total = selection.reduce((sum, { targets }) => sum + targets.length, 0);
  const listings = new Map<string, string[]>();
  const pairs: PairResult[] = [];
  let done = 0;
  const step = (): void => options.onProgress?.(++done, total);
  for (const selected of selection) {
    const { outputFolder } = selected.testCase;
    const files = listFolder(outputFolder);
    listings.set(outputFolder, files);
    pairs.push(...(await runCase(suite, selected, files, options, step)));
  }
  const orphans = findOrphans(suite, options.filters, (folder) => listings.get(folder) ?? listFolder(folder));
  const suiteProblems = options.strict ? strictProblems(suite, orphans) : [];
  if (!options.strict) warnOfStaleFiles(pairs, orphans, options.warn);
  const count = (wanted: PairResult["status"]): number => pairs.filter(({ status }) => status === wanted).length;
  const failed = count("failed") + suiteProblems.length;
  return { pairs, suiteProblems, passed: count("passed"), failed, skipped: count("skipped") };
}

async function runCase(
  suite: Suite,
  { testCase, targets, excluded }: Selected,
  files: readonly string[],
  options: RunnerOptions,
  step: () => void,
): Promise<PairResult[]> {
  const knownFailures = knownFailuresOf(suite, testCase);
  const hasActualFiles = files.some((file) => file.endsWith(ACTUAL_SUFFIX));
  const results = new Map<Target, PairResult>();
  const record = (target: Target, verdict: PairVerdict): void => {
    const result = conclude(testCase, target, verdict, knownFailures.has(target), options.strict ?? false);
    if (hasActualFiles || verdict.problem !== null) updateActualFile(testCase, target, verdict, result, options.warn);
    results.set(target, result);
    step();
  };
  const runner = targets.length === 0 ? null : openCase(testCase);
  if (runner instanceof CaseRunner) {
    if (options.calculator === undefined)
      for (const [target, verdict] of runner.passingAtOnce(targets)) record(target, verdict);
    const rest = results.size === targets.length ? [] : targets.filter((target) => !results.has(target));
    const test = async (target: Target): Promise<void> => record(target, await runner.test(target, options.calculator));
    if (rest.length > 0) await forEachInParallel(rest, options.jobs, test);
  } else {
    for (const target of targets) record(target, { ...untested(testCase, target), problem: runner });
  }
  const skip = (target: Target): PairResult => ({
    ...conclude(testCase, target, untested(testCase, target), false, false),
    status: "skipped",
  });
  return [...targets, ...excluded].map((target) => results.get(target) ?? skip(target));
}

function openCase(testCase: Case): CaseRunner | Problem {
  try {
    return new CaseRunner(testCase);
  } catch (error) {
    return problemFrom("unreadable", error);
  }
}

function untested(testCase: Case, target: Target): PairVerdict {
  return { problem: null, compiler: testCase.compilerFor(target), isOutdated: false, actual: null };
}

/** An entry is `case` or `case/target`, and each part takes `*`. */
function knownFailuresOf({ config }: Suite, { name }: Case): Set<Target> {
  const targets = (config.known_failures ?? []).flatMap((entry) => {
    const [casePattern = "", targetPattern = "*"] = entry.split("/");
    return matchesWildcard(casePattern, name) ? matchTargets(targetPattern) : [];
  });
  return new Set(targets);
}

function conclude(testCase: Case, target: Target, verdict: PairVerdict, isKnown: boolean, strict: boolean): PairResult {
  const { compiler, isOutdated } = verdict;
  let found = verdict.problem;
  const calculatorIsWrong = found?.reason === "mismatch" || found?.reason === "calculator";
  if (isKnown && found === null) {
    found = problem("unexpected-pass", "this known failure now passes. Take it out of known_failures in config.toml.");
  }
  let status: PairResult["status"] = found === null ? "passed" : isKnown && calculatorIsWrong ? "skipped" : "failed";
  if (strict && isOutdated && status !== "failed") {
    found = problem("outdated", "the expected file is outdated.");
    status = "failed";
  }
  const { name, inputPath } = testCase;
  return { case: name, target: target.name, compiler, status, problem: found, isOutdated, inputPath, actualPath: null };
}

function updateActualFile(testCase: Case, target: Target, verdict: PairVerdict, result: PairResult, warn: Warn): void {
  const path = testCase.actualPath(target);
  try {
    if (verdict.problem === null || verdict.actual === null) {
      rmSync(path, { force: true });
    } else {
      replaceAtomically(path, verdict.actual);
      result.actualPath = path;
    }
  } catch (error) {
    warn({
      code: "actual-files-not-written",
      text: `cannot update the actual files in ${testCase.outputFolder}: ${rootReasonOf(error)}`,
    });
  }
}

const PRUNE_ADVICE = message`${generateWith("prune")} removes orphans.`;

function strictProblems({ config, configPath }: Suite, orphans: readonly string[]): SuiteProblem[] {
  // An empty `exclude_` list filters nothing.
  const filters = Object.entries(config).filter(
    ([key, value]) => key in FILTER_KEYS && !(key.startsWith("exclude") && Array.isArray(value) && value.length === 0),
  );
  return [
    ...filters.map(([key]): SuiteProblem => {
      const text = `the global filter '${key}' is set, so part of the suite does not run. Take it out.`;
      return { reason: "global-filter", file: configPath, message: text };
    }),
    ...orphans.map((file): SuiteProblem => {
      return { reason: "orphan", file, message: message`this orphaned file belongs to no pair. ${PRUNE_ADVICE}` };
    }),
  ];
}

function warnOfStaleFiles(pairs: readonly PairResult[], orphans: readonly string[], warn: Warn): void {
  const outdated = pairs.filter(({ isOutdated }) => isOutdated).length;
  if (outdated > 0)
    warn({ code: "outdated-files", text: `outdated expected files: ${outdated}. 'truelayout generate' renews them.` });
  if (orphans.length > 0)
    warn({
      code: "orphaned-files",
      text: message`orphaned expected files: ${orphans.length}, such as ${orphans[0] ?? ""}. ${PRUNE_ADVICE}`,
    });
}
