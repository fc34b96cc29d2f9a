import type { Calculator } from "../core/targets/question.js";
import { type TestReport, testOutcome, toTestReport } from "../suite/json.js";
import { describeTestFailures } from "../suite/report.js";
import { type PreparedTest, prepareTest } from "../suite/test.js";
import { type Call, libraryCall, warningsTo } from "./options/call.js";
import type { OptionTable } from "./options/table.js";
import { NAMES, type Names, SWITCH } from "./options/values.js";
import {
  CALCULATOR_OPTION,
  checkFolder,
  FILTER_OPTIONS,
  type FilterOptions,
  ON_WARNING_OPTION,
  RUN_OPTIONS,
  type RunOptions,
} from "./suite-options.js";

export interface TestOptions extends FilterOptions, RunOptions {
  /** A function, or a shell command. Default: the one in `config.toml`, else the built-in one. */
  calculator?: Calculator | string;
  /** Another name for `test`. */
  tests?: Names;
  strict?: boolean;
  /** Default: `process.emitWarning`. */
  onWarning?: (message: string) => void;
}

export const TEST_OPTIONS = {
  strict: { kind: SWITCH, flag: "--strict", help: "also fail on outdated files, orphaned files and global filters" },
  calculator: CALCULATOR_OPTION,
  tests: { kind: NAMES },
  onWarning: ON_WARNING_OPTION,
  ...RUN_OPTIONS,
  ...FILTER_OPTIONS,
} satisfies OptionTable<TestOptions>;

type TestCall = Call<typeof TEST_OPTIONS>;

/** The part of ava's `test` that `registerSuite` uses. */
export type RegisterTest = (
  title: string,
  body: (t: { pass(): unknown; fail(message: string): unknown }) => Promise<void>,
) => unknown;

/** Runs a suite as `truelayout test` does, and gives what `--reporter json` prints. */
export async function testSuite(folder: string, options: TestOptions = {}): Promise<TestReport> {
  const run = async (call: TestCall): Promise<TestReport> => {
    const result = await prepare(folder, call).run({ onProgress: call.settings.onProgress });
    return toTestReport(result, call.collected, "library");
  };
  return libraryCall(TEST_OPTIONS, options, run, warningsTo(options.onWarning));
}

/** Registers an ava test for each case of a suite. */
export function registerSuite(test: RegisterTest, folder: string, options: TestOptions = {}): void {
  const start = (call: TestCall) => ({ prepared: prepare(folder, call), resume: call.resume });
  const { prepared, resume } = libraryCall(TEST_OPTIONS, options, start, warningsTo(options.onWarning));
  for (const name of prepared.cases) {
    test(`layouts of ${name}`, async (t) => {
      const result = await resume(() => prepared.run({ onlyCase: name, onProgress: options.onProgress }));
      if (testOutcome(result) === "passed") t.pass();
      else t.fail(describeTestFailures(result, { colour: false, suite: folder, audience: "library" }));
    });
  }
}

function prepare(folder: string, { settings, warn }: TestCall): PreparedTest {
  checkFolder(folder);
  return prepareTest(folder, { ...settings, test: settings.test ?? settings.tests }, warn);
}
