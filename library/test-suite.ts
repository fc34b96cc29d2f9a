import type { Warn, Warning } from "../core/support/warnings.js";
import type { Calculator } from "../core/targets/question.js";
import { type TestReport, toTestReport } from "../suite/json.js";
import { describeTestFailures } from "../suite/report.js";
import { type PreparedTest, prepareTest } from "../suite/test.js";
import { type Names, warningsTo } from "./options.js";
import { checkFolder, checkRunOptions, type FilterOptions, type RunOptions, toPairFilters } from "./suite-options.js";

export interface TestOptions extends FilterOptions, RunOptions {
  /** A function, or a shell command. Default: the one in `config.toml`, else the built-in one. */
  calculator?: Calculator | string;
  /** Another name for `test`. */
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
  const warnings: Warning[] = [];
  const tell = warningsTo(options.onWarning);
  const prepared = prepare(folder, options, (warning) => {
    warnings.push(warning);
    tell(warning);
  });
  return toTestReport(await prepared.run({ onProgress: options.onProgress }), warnings, "library");
}

/** Registers an ava test for each case of a suite. */
export function registerSuite(test: RegisterTest, folder: string, options: TestOptions = {}): void {
  const prepared = prepare(folder, options, warningsTo(options.onWarning));
  for (const name of prepared.cases) {
    test(`layouts of ${name}`, async (t) => {
      const result = await prepared.run({ onlyCase: name, onProgress: options.onProgress });
      if (result.failed === 0) t.pass();
      else t.fail(describeTestFailures(result, { colour: false, suite: folder, audience: "library" }));
    });
  }
}

function prepare(folder: string, options: TestOptions, warn: Warn): PreparedTest {
  checkFolder(folder);
  checkRunOptions(options);
  const { strict, calculator, jobs, timeout } = options;
  const filters = toPairFilters({ ...options, test: options.test ?? options.tests });
  return prepareTest(folder, { ...filters, strict, calculator, jobs, timeout }, warn);
}
