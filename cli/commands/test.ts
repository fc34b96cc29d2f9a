import { type Command, Option } from "commander";
import { REPORTERS, type Reporter, reportTestRun, tally } from "../../suite/report.js";
import { runSelection } from "../../suite/runner.js";
import { selectPairs } from "../../suite/selection.js";
import { loadSuite } from "../../suite/suite.js";
import { chosenCalculator } from "../../toolchain/calculator-command.js";
import { deferOptimising } from "../defer-optimising.js";
import { addFilterFlags, addRunFlags, type FilterFlags, filtersOf, type RunFlags } from "../filters.js";
import { EXIT_FOUND, note, print, wantsColour, warn } from "../output.js";
import { withProgress } from "../progress.js";

interface Options extends FilterFlags, RunFlags {
  strict?: boolean;
  calculator?: string;
  reporter: Reporter;
}

export function define(command: Command): void {
  command
    .description("check a calculator against a suite's expected files")
    .argument("[suite]", "the suite's folder", ".")
    .option("--strict", "also fail on outdated files, orphaned files and global filters")
    .option("--calculator <command>", "a shell command to test in place of the built-in calculator")
    .addOption(new Option("--reporter <name>", "how to print the result").choices(REPORTERS).default("text"));
  addFilterFlags(addRunFlags(command)).action(test);
}

async function test(folder: string, flags: Options): Promise<void> {
  const resumeOptimising = deferOptimising();
  const suite = loadSuite(folder, warn);
  const calculator = chosenCalculator(suite, flags);
  const filters = filtersOf(flags);
  const selection = selectPairs(suite, filters, flags.shard, warn);
  const options = { filters, strict: flags.strict, jobs: flags.jobs, calculator, warn };
  // The built-in calculator is done before a bar could be drawn.
  const run = await (calculator === undefined
    ? runSelection(suite, selection, { ...options, onProgress: resumeOptimising })
    : withProgress("pairs", (onProgress) => runSelection(suite, selection, { ...options, onProgress })));
  print(reportTestRun(run, flags.reporter, { colour: run.failed > 0 && wantsColour(), suite: folder }));
  if (flags.reporter === "json" || flags.reporter === "junit") note(tally(run));
  if (run.failed > 0) process.exitCode = EXIT_FOUND;
}
