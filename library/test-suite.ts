import type { Filters } from "../suite/config.js";
import { describeTestFailures, type TestReport, toTestReport } from "../suite/report.js";
import { runSelection, type TestRun } from "../suite/runner.js";
import { type Selected, selectPairs } from "../suite/selection.js";
import { loadSuite, type Suite } from "../suite/suite.js";
import type { Calculator } from "../targets/question.js";
import { chosenCalculator } from "../toolchain/calculator-command.js";
import { listOf, type Names, warningsTo } from "./options.js";

export interface TestOptions {
  /** A function, or a shell command. Default: the one in `config.toml`, else the built-in one. */
  calculator?: Calculator | string;
  /** Only these targets, and only these cases. Both take `*`. */
  target?: Names;
  tests?: Names;
  strict?: boolean;
  /** Default: `process.emitWarning`. */
  onWarning?: (message: string) => void;
}

/** The part of ava's `test` that `registerSuite` uses. */
export type RegisterTest = (
  title: string,
  body: (t: { pass(): unknown; fail(message: string): unknown }) => Promise<void>,
) => unknown;

/** Runs a suite as `truelayout test` does, and gives what `--reporter json` prints. */
export async function testSuite(folder: string, options: TestOptions = {}): Promise<TestReport> {
  const { suite, selection } = open(folder, options);
  return toTestReport(await run(suite, selection, filtersOf(options), options));
}

/** Registers an ava test for each case of a suite. */
export function registerSuite(test: RegisterTest, folder: string, options: TestOptions = {}): void {
  const { suite, selection } = open(folder, options);
  for (const selected of selection.filter(({ targets }) => targets.length > 0)) {
    const { name } = selected.testCase;
    test(`layouts of ${name}`, async (t) => {
      const result = await run(suite, [selected], { ...filtersOf(options), include_tests: [name] }, options);
      if (result.failed === 0) t.pass();
      else t.fail(describeTestFailures(result, { colour: false, suite: folder }));
    });
  }
}

function filtersOf({ target, tests }: TestOptions): Filters {
  return { include_targets: listOf(target), include_tests: listOf(tests) };
}

function open(folder: string, options: TestOptions): { suite: Suite; selection: Selected[] } {
  const suite = loadSuite(folder, warningsTo(options.onWarning));
  return { suite, selection: selectPairs(suite, filtersOf(options), undefined, warningsTo(options.onWarning)) };
}

function run(suite: Suite, selection: Selected[], filters: Filters, options: TestOptions): Promise<TestRun> {
  const calculator = chosenCalculator(suite, options);
  return runSelection(suite, selection, {
    filters,
    strict: options.strict,
    calculator,
    warn: warningsTo(options.onWarning),
  });
}
