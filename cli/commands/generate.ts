import { rmSync } from "node:fs";
import { type Command, Option } from "commander";
import { describeFailures, summarizeGeneration } from "../../generator/report.js";
import { type Selected, selectPairs } from "../../suite/selection.js";
import { findOrphans, freshnessOf } from "../../suite/stale.js";
import { loadSuite, type Suite } from "../../suite/suite.js";
import { fileError } from "../../support/errors.js";
import { printable } from "../../support/printable.js";
import { addFilterFlags, addRunFlags, type FilterFlags, filtersOf, type RunFlags } from "../filters.js";
import { EXIT_CANNOT_RUN, EXIT_FOUND, note, print, warn } from "../output.js";
import { withProgress } from "../progress.js";

interface Options extends FilterFlags, RunFlags {
  check?: boolean;
  force?: boolean;
  prune?: boolean;
  batch?: boolean;
  standIn: boolean;
}

export function define(command: Command): void {
  command
    .description("compile a suite's cases for every target, and write the expected files")
    .argument("[suite]", "the suite's folder", ".")
    .addOption(
      new Option("--check", "only list what is missing or outdated; needs no compiler").conflicts(["force", "prune"]),
    )
    .option("--force", "generate current files too")
    .option("--prune", "also remove expected files that belong to no pair")
    .option("--batch", "compile all of a target's cases in one call")
    .option("--no-batch", "call the compiler once for each pair")
    .option("--no-stand-in", "fail where the real compiler is absent, in place of using clang");
  addFilterFlags(addRunFlags(command)).action(async (folder: string, flags: Options) => {
    const suite = loadSuite(folder, warn);
    const selection = selectPairs(suite, filtersOf(flags), flags.shard, warn);
    if (flags.prune) prune(findOrphans(suite, filtersOf(flags)));
    if (flags.check) check(selection);
    else await generateDue(suite, selection, flags);
  });
}

function check(selection: readonly Selected[]): void {
  const counts = { missing: 0, outdated: 0, current: 0, "current-stand-in": 0 };
  for (const { testCase, targets } of selection.filter((selected) => selected.targets.length > 0)) {
    const input = testCase.readInput();
    for (const target of targets) {
      const freshness = freshnessOf(testCase, input, target);
      counts[freshness]++;
      if (!freshness.startsWith("current")) print(`${freshness}: ${printable(testCase.expectedPath(target))}\n`);
    }
  }
  print(
    `${counts.current + counts["current-stand-in"]} up to date, ${counts.outdated} outdated, ${counts.missing} missing\n`,
  );
  if (counts.outdated + counts.missing > 0) process.exitCode = EXIT_FOUND;
}

function prune(orphans: readonly string[]): void {
  for (const orphan of orphans) {
    try {
      rmSync(orphan, { force: true });
    } catch (error) {
      throw fileError("remove", orphan, error);
    }
    print(`removed: ${printable(orphan)}\n`);
  }
}

async function generateDue(suite: Suite, selection: readonly Selected[], flags: Options): Promise<void> {
  const { generate } = await import("../../generator/generate.js");
  const generation = await withProgress("pairs", (onProgress) =>
    generate(suite, selection, {
      force: flags.force ?? false,
      batch: flags.batch ?? suite.config.batch ?? suite.compiler === null,
      allowStandIn: flags.standIn,
      timeoutSeconds: flags.timeout ?? suite.timeoutSeconds,
      jobs: flags.jobs,
      onProgress,
    }),
  );
  const { failures, written, kept } = generation;
  if (failures.length > 0) {
    note(describeFailures(failures));
    const nothingRan = written + kept === 0 && failures.every(({ isUnavailable }) => isUnavailable);
    process.exitCode = nothingRan ? EXIT_CANNOT_RUN : EXIT_FOUND;
  }
  print(summarizeGeneration(generation));
}
