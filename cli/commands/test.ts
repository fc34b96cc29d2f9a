import { type Command, Option } from "commander";
import { REPORTERS, type Reporter, reportTestRun, tally } from "../../suite/report.js";
import { prepareTest, type TestRequest } from "../../suite/test.js";
import { addFilterFlags, addRunFlags } from "../filters.js";
import { EXIT_FOUND, note, print, wantsColour, warn, warningsSoFar } from "../output.js";
import { withProgress } from "../progress.js";

interface TestFlags extends TestRequest {
  reporter: Reporter;
}

export function define(command: Command): void {
  command
    .argument("[suite]", "the suite's folder", ".")
    .option("--strict", "also fail on outdated files, orphaned files and global filters")
    .option("--calculator <command>", "a shell command to test in place of the built-in calculator")
    .addOption(new Option("--reporter <name>", "how to print the result").choices(REPORTERS).default("text"));
  addFilterFlags(addRunFlags(command)).action(test);
}

async function test(folder: string, flags: TestFlags): Promise<void> {
  const prepared = prepareTest(folder, flags, warn);
  // The built-in calculator is done before a bar could be drawn.
  const run = await (prepared.usesBuiltInCalculator
    ? prepared.run({})
    : withProgress("pairs", (onProgress) => prepared.run({ onProgress })));
  const colour = run.failed > 0 && wantsColour();
  print(reportTestRun(run, warningsSoFar(), flags.reporter, { colour, suite: folder, audience: "commandLine" }));
  if (flags.reporter === "json" || flags.reporter === "junit") note(tally(run));
  if (run.failed > 0) process.exitCode = EXIT_FOUND;
}
