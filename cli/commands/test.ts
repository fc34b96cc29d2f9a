import { type Command, Option } from "commander";
import { wordsFor } from "../../core/support/message.js";
import { readOptions } from "../../library/options/table.js";
import { TEST_OPTIONS } from "../../library/test-suite.js";
import { testOutcome } from "../../suite/json.js";
import { REPORTERS, type Reporter, reportTestRun, summarize } from "../../suite/report.js";
import { prepareTest } from "../../suite/test.js";
import { defineOptions } from "../options.js";
import { exitWith, note, print, wantsColour, warn, warningsSoFar } from "../output.js";
import { withProgress } from "../progress.js";
import { tuneForSuite } from "../short-run.js";

export function define(command: Command): void {
  defineOptions(command, TEST_OPTIONS)
    .argument("[suite]", "the suite's folder", ".")
    .addOption(new Option("--reporter <name>", "how to print the result").choices(REPORTERS).default("text"))
    .action(test);
}

async function test(folder: string, flags: { reporter: Reporter }): Promise<void> {
  const prepared = prepareTest(folder, readOptions(TEST_OPTIONS, flags), warn);
  if (prepared.comparesBytesOnly) await tuneForSuite(prepared.inputBytes());
  // The built-in calculator is done before a bar could be drawn.
  const run = await (prepared.usesBuiltInCalculator
    ? prepared.run({})
    : withProgress("pairs", (onProgress) => prepared.run({ onProgress })));
  const colour = run.failed > 0 && wantsColour();
  print(reportTestRun(run, warningsSoFar(), flags.reporter, { colour, suite: folder, audience: "commandLine" }));
  if (flags.reporter === "json" || flags.reporter === "junit") note(summarize(run));
  if (run.nothingAnswered !== null) note(`error: ${wordsFor("commandLine", run.nothingAnswered)}`);
  exitWith(testOutcome(run));
}
