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

/**
 * For this many bytes of cly, V8's optimizing compiler takes more processor time than the whole run does without it. With
 * fewer it never starts, and with more it pays for itself.
 */
const TOO_SHORT_TO_OPTIMIZE = { from: 2 ** 13, to: 2 ** 18 };

export function define(command: Command): void {
  defineOptions(command, TEST_OPTIONS)
    .argument("[suite]", "the suite's folder", ".")
    .addOption(new Option("--reporter <name>", "how to print the result").choices(REPORTERS).default("text"))
    .action(test);
}

async function test(folder: string, flags: { reporter: Reporter }): Promise<void> {
  const prepared = prepareTest(folder, readOptions(TEST_OPTIONS, flags), warn);
  const bytes = prepared.comparesBytesOnly ? prepared.inputBytes() : 0;
  if (bytes >= TOO_SHORT_TO_OPTIMIZE.from && bytes < TOO_SHORT_TO_OPTIMIZE.to)
    (await import("node:v8")).setFlagsFromString("--no-opt");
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
