import { randomInt } from "node:crypto";
import { type Command, InvalidArgumentError, Option } from "commander";
import { FAMILIES, type Family } from "../../core/layout/provenance.js";
import { didYouMean } from "../../core/support/suggest.js";
import type { Warning } from "../../core/support/warnings.js";
import { FEATURES, type Feature } from "../../generator/fuzz/features.js";
import { runFuzz } from "../../generator/fuzz/fuzz.js";
import { reportFuzz } from "../../generator/fuzz/report.js";
import { loadSettings } from "../../suite/suite.js";
import { addRunFlags, type RunFlags } from "../filters.js";
import { repeatable, wholeNumber } from "../options.js";
import { EXIT_FOUND, note, print, warn } from "../output.js";
import { withProgress } from "../progress.js";

interface FuzzFlags extends RunFlags {
  seed?: number;
  count?: number;
  target?: string[];
  compiler?: Family;
  calculator?: string;
  without?: Feature[];
  maxFindings?: number;
  save?: boolean;
}

export function define(command: Command): void {
  command
    .argument("[suite]", "a folder whose config.toml names the compiler and calculator", ".")
    .option("--seed <n>", "the same seed gives the same run (default: a random one)", wholeNumber(0))
    .option("--count <n>", "types for each target (default: 1000)", wholeNumber(1))
    .option("--target <target>", "repeatable, and takes * (default: one for each distinct ABI)", repeatable)
    .addOption(new Option("--compiler <family>", "in place of each target's system compiler").choices(FAMILIES))
    .option("--calculator <command>", "a shell command to test in place of the built-in calculator")
    .option("--without <features>", `leave out some of: ${FEATURES.join(", ")}`, features)
    .option("--max-findings <n>", "disagreements to shrink for each target (default: 3)", wholeNumber(0))
    .option("--save", "save each finding as a case in the suite");
  addRunFlags(command).action(fuzz);
}

function features(list: string, earlier: Feature[] | undefined): Feature[] {
  const named = list.split(",").map((name) => {
    const feature = FEATURES.find((candidate) => candidate === name.trim());
    if (feature === undefined) throw new InvalidArgumentError(`There is no '${name}'.${didYouMean(name, FEATURES)}`);
    return feature;
  });
  return [...(earlier ?? []), ...named];
}

async function fuzz(folder: string, flags: FuzzFlags): Promise<void> {
  const settings = loadSettings(folder, warn);
  const seed = flags.seed ?? randomInt(2 ** 31);
  // The seed is printed first, so that a run which is cut short can be repeated.
  if (flags.seed === undefined) note(`seed ${seed}`);
  const request = { ...flags, seed, targets: flags.target, audience: "commandLine" } as const;
  const warnings: Warning[] = [];
  const results = await withProgress("types", (onProgress) =>
    runFuzz(settings, { ...request, onProgress }, (warning) => warnings.push(warning)),
  );
  print(reportFuzz(results, seed));
  for (const folder of new Set(results.flatMap(({ findings }) => findings.flatMap(({ savedTo }) => savedTo ?? [])))) {
    note(`saved ${folder}; 'truelayout generate' writes its expected files`);
  }
  // The warnings are about the findings, so they come after them.
  for (const warning of warnings) warn(warning);
  if (results.some(({ disagreements }) => disagreements > 0)) process.exitCode = EXIT_FOUND;
}
