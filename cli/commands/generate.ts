import { type Command, Option } from "commander";
import { printable } from "../../core/support/printable.js";
import { safeJson } from "../../core/support/safe-json.js";
import { countPairs, generationOutcome, toGenerateReport } from "../../generator/generation.js";
import { describeFailures, summarizeCheck, summarizeGeneration } from "../../generator/report.js";
import { updateSuite } from "../../generator/update-suite.js";
import { GENERATE_OPTIONS } from "../../library/generate.js";
import { readOptions } from "../../library/options/table.js";
import { defineOptions } from "../options.js";
import { exitWith, note, print, warn, warningsSoFar } from "../output.js";
import { withProgress } from "../progress.js";

export function define(command: Command): void {
  defineOptions(command, GENERATE_OPTIONS)
    .argument("[suite]", "the suite's folder", ".")
    .addOption(new Option("--format <format>", "how to print the result").choices(["text", "json"]).default("text"))
    .action(generate);
}

async function generate(folder: string, flags: { format: "text" | "json" }): Promise<void> {
  const settings = readOptions(GENERATE_OPTIONS, flags);
  const isText = flags.format === "text";
  const onRemoved = isText ? (file: string) => print(`removed: ${printable(file)}\n`) : undefined;
  const generation = await withProgress("pairs", (onProgress) =>
    updateSuite(folder, { ...settings, onProgress, onRemoved }, warn),
  );
  if (countPairs(generation, "failed") > 0) note(describeFailures(generation));
  if (isText) print(settings.check ? summarizeCheck(generation) : summarizeGeneration(generation));
  else print(`${safeJson(toGenerateReport(generation, warningsSoFar(), "commandLine"), 2)}\n`);
  exitWith(generationOutcome(generation));
}
