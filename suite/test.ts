// The `test` command: checks a calculator against a suite's expected files.

import type { Warn } from "../core/support/warnings.js";
import type { Calculator } from "../core/targets/question.js";
import { chosenCalculator } from "../core/toolchain/calculator-command.js";
import { filtersOf, type PairFilters } from "./filter-options.js";
import { runSelection, type TestRun } from "./runner.js";
import { selectPairs } from "./selection.js";
import { loadSuite } from "./suite.js";

export interface TestRequest extends PairFilters {
  strict?: boolean;
  /** A function, or a shell command. */
  calculator?: Calculator | string;
  jobs?: number;
  timeout?: number;
}

/** A suite that has been loaded and filtered, and has not run yet. */
export interface PreparedTest {
  /** The names of the cases that have a pair to run. */
  cases: string[];
  usesBuiltInCalculator: boolean;
  run(options?: { onlyCase?: string; onProgress?: (done: number, total: number) => void }): Promise<TestRun>;
}

export function prepareTest(folder: string, request: TestRequest, warn: Warn): PreparedTest {
  const suite = loadSuite(folder, warn);
  const calculator = chosenCalculator(suite, request);
  const filters = filtersOf(request);
  const selection = selectPairs(suite, filters, request.shard, warn);
  return {
    cases: selection.filter(({ targets }) => targets.length > 0).map(({ testCase }) => testCase.name),
    usesBuiltInCalculator: calculator === undefined,
    run({ onlyCase, onProgress } = {}) {
      const options = { filters, strict: request.strict, jobs: request.jobs, calculator, warn, onProgress };
      if (onlyCase === undefined) return runSelection(suite, selection, options);
      const selected = selection.filter(({ testCase }) => testCase.name === onlyCase);
      return runSelection(suite, selected, { ...options, filters: { ...filters, include_tests: [onlyCase] } });
    },
  };
}
