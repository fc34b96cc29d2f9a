// The `test` command: checks a calculator against a suite's expected files.

import { statSync } from "node:fs";
import type { Warn } from "../core/support/warnings.js";
import { type CalculatorOptions, chooseCalculator, isBuiltIn } from "./calculators/choose.js";
import { filtersOf, type PairFilters } from "./filter-options.js";
import type { TestRun } from "./results.js";
import { runSelection, whyNotAsked } from "./runner.js";
import { type Selected, selectPairs } from "./selection.js";
import { loadSuite } from "./suite.js";

export interface TestRequest extends PairFilters, CalculatorOptions {
  strict?: boolean;
  jobs?: number;
}

/** A suite that has been loaded and filtered, and has not run yet. */
export interface PreparedTest {
  /** The names of the cases that have a pair to run. */
  cases: string[];
  usesBuiltInCalculator: boolean;
  /** Whether a passing pair needs only a comparison of bytes, as a cly case does with the built-in calculator. */
  comparesBytesOnly: boolean;
  /** The total size of the cases' inputs. */
  inputBytes(): number;
  run(options?: { onlyCase?: string; onProgress?: (done: number, total: number) => void }): Promise<TestRun>;
}

export function prepareTest(folder: string, request: TestRequest, warn: Warn): PreparedTest {
  const suite = loadSuite(folder, warn);
  const calculator = chooseCalculator(suite, request);
  const filters = filtersOf(request);
  const selection = selectPairs(suite, filters, request.shard, warn);
  const hasPairToRun = ({ testCase, targets }: Selected): boolean =>
    targets.some((target) => whyNotAsked(calculator, testCase, target) === null);
  return {
    cases: selection.filter(hasPairToRun).map(({ testCase }) => testCase.name),
    usesBuiltInCalculator: isBuiltIn(calculator),
    comparesBytesOnly:
      isBuiltIn(calculator) &&
      calculator.protocol === "cly" &&
      selection.every(({ testCase }) => testCase.language === "cly"),
    inputBytes: () =>
      selection.reduce(
        (sum, { testCase }) => sum + (statSync(testCase.inputPath, { throwIfNoEntry: false })?.size ?? 0),
        0,
      ),
    run({ onlyCase, onProgress } = {}) {
      const { shard, strict, jobs } = request;
      const options = { filters, isShard: shard !== undefined, strict, jobs, calculator, warn, onProgress };
      if (onlyCase === undefined) return runSelection(suite, selection, options);
      const selected = selection.filter(({ testCase }) => testCase.name === onlyCase);
      return runSelection(suite, selected, { ...options, filters: { ...filters, include_tests: [onlyCase] } });
    },
  };
}
