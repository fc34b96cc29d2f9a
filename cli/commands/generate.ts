import { type Command, Option } from "commander";
import { printable } from "../../core/support/printable.js";
import { safeJson } from "../../core/support/safe-json.js";
import { couldNotRun, countPairs, toGenerateReport } from "../../generator/generation.js";
import { describeFailures, summarizeCheck, summarizeGeneration } from "../../generator/report.js";
import { type GenerateRequest, updateSuite } from "../../generator/update-suite.js";
import { addFilterFlags, addRunFlags } from "../filters.js";
import { EXIT_CANNOT_RUN, EXIT_FOUND, note, print, warn, warningsSoFar } from "../output.js";
import { withProgress } from "../progress.js";

interface GenerateFlags extends GenerateRequest {
  format: "text" | "json";
}

export function define(command: Command): void {
  command
    .argument("[suite]", "the suite's folder", ".")
    .addOption(
      new Option("--check", "only list what is missing or outdated; needs no compiler").conflicts(["force", "prune"]),
    )
    .option("--force", "generate current files too")
    .option("--prune", "also remove expected files that belong to no pair")
    .option("--batch", "compile all of a target's cases in one call")
    .option("--no-batch", "call the compiler once for each pair")
    .option("--no-stand-in", "fail where the real compiler is absent, in place of using clang")
    .addOption(new Option("--format <format>", "how to print the result").choices(["text", "json"]).default("text"));
  addFilterFlags(addRunFlags(command)).action(generate);
}

async function generate(folder: string, flags: GenerateFlags): Promise<void> {
  const isText = flags.format === "text";
  const onRemoved = isText ? (file: string) => print(`removed: ${printable(file)}\n`) : undefined;
  const generation = await withProgress("pairs", (onProgress) =>
    updateSuite(folder, { ...flags, onProgress, onRemoved }, warn),
  );
  if (countPairs(generation, "failed") > 0) note(describeFailures(generation));
  if (isText) print(flags.check ? summarizeCheck(generation) : summarizeGeneration(generation));
  else print(`${safeJson(toGenerateReport(generation, warningsSoFar(), "commandLine"), 2)}\n`);
  if (couldNotRun(generation)) process.exitCode = EXIT_CANNOT_RUN;
  else if (countPairs(generation, "failed", "missing", "outdated") > 0) process.exitCode = EXIT_FOUND;
}
