import { wordsFor } from "../core/support/message.js";
import { type TestReport, toTestReport } from "../suite/json.js";
import { describeTestFailures } from "../suite/report.js";
import { type PreparedTest, prepareTest } from "../suite/test.js";
import { type Call, libraryCall, warningsTo } from "./options/call.js";
import type { OptionTable } from "./options/table.js";
import { NAMES, type Names, SWITCH } from "./options/values.js";
import {
  CALCULATOR_OPTIONS,
  type CalculatorOptions,
  checkFolder,
  FILTER_OPTIONS,
  type FilterOptions,
  ON_WARNING_OPTION,
  RUN_OPTIONS,
  type RunOptions,
  type WithJsonProtocol,
} from "./suite-options.js";

export interface TestOptions extends FilterOptions, RunOptions, CalculatorOptions {
  /** Another name for `test`. */
  tests?: Names;
  strict?: boolean;
  /** Default: `process.emitWarning`. */
  onWarning?: (message: string) => void;
}

export type JsonTestOptions = WithJsonProtocol<TestOptions>;

export const TEST_OPTIONS = {
  strict: {
    kind: SWITCH,
    flag: "--strict",
    help: "also fail on unsupported types, outdated files, orphaned files and global filters",
  },
  ...CALCULATOR_OPTIONS,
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
export function testSuite(folder: string, options: JsonTestOptions): Promise<TestReport>;
export function testSuite(folder: string, options?: TestOptions): Promise<TestReport>;
export async function testSuite(folder: string, options: TestOptions | JsonTestOptions = {}): Promise<TestReport> {
  const run = async (call: TestCall): Promise<TestReport> => {
    const result = await prepare(folder, call).run({ onProgress: call.settings.onProgress });
    return toTestReport(result, call.collected, "library");
  };
  return libraryCall(TEST_OPTIONS, options, run, warningsTo(options.onWarning));
}

/** Registers an ava test for each case of a suite. */
export function registerSuite(test: RegisterTest, folder: string, options: JsonTestOptions): void;
export function registerSuite(test: RegisterTest, folder: string, options?: TestOptions): void;
export function registerSuite(test: RegisterTest, folder: string, options: TestOptions | JsonTestOptions = {}): void {
  const start = (call: TestCall) => ({ prepared: prepare(folder, call), resume: call.resume });
  const { prepared, resume } = libraryCall(TEST_OPTIONS, options, start, warningsTo(options.onWarning));
  if (prepared.cases.length === 0) {
    test("layouts", async (t) => {
      const { nothingAnswered } = await resume(() => prepared.run());
      if (nothingAnswered === null) t.pass();
      else t.fail(wordsFor("library", nothingAnswered));
    });
  }
  let casesWithNoAnswer = 0;
  for (const name of prepared.cases) {
    test(`layouts of ${name}`, async (t) => {
      const result = await resume(() => prepared.run({ onlyCase: name, onProgress: options.onProgress }));
      // One case may be wholly unsupported. Only when all of them are does the last one to finish fail.
      const isAllUnanswered = result.nothingAnswered !== null && ++casesWithNoAnswer === prepared.cases.length;
      if (result.failed > 0)
        t.fail(describeTestFailures(result, { colour: false, suite: folder, audience: "library" }));
      else if (isAllUnanswered) t.fail("the calculator answered for no type of any case.");
      else t.pass();
    });
  }
}

function prepare(folder: string, { settings, warn }: TestCall): PreparedTest {
  checkFolder(folder);
  return prepareTest(folder, { ...settings, test: settings.test ?? settings.tests }, warn);
}
