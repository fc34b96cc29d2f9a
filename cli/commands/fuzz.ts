import { createHash, randomInt } from "node:crypto";
import { join } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { FEATURES, type Feature } from "../../generator/fuzz/features.js";
import { type FuzzResult, runFuzz } from "../../generator/fuzz/fuzz.js";
import { reportFuzz } from "../../generator/fuzz/report.js";
import { FAMILIES, type Family } from "../../layout/provenance.js";
import { writeNewFile } from "../../suite/new-files.js";
import { loadSettings, type Settings } from "../../suite/suite.js";
import { groupBy } from "../../support/group.js";
import { didYouMean } from "../../support/suggest.js";
import { resolveTarget } from "../../targets/target-names.js";
import { addRunFlags, type RunFlags } from "../filters.js";
import { repeatable, wholeNumber } from "../options.js";
import { EXIT_FOUND, note, print, warn } from "../output.js";
import { withProgress } from "../progress.js";

interface Options extends RunFlags {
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
    .description("compare a calculator with real compilers on random types")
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

async function fuzz(folder: string, flags: Options): Promise<void> {
  const settings = loadSettings(folder, warn);
  const seed = flags.seed ?? randomInt(2 ** 31);
  // Said first, so that a run which is cut short can be repeated.
  if (flags.seed === undefined) note(`seed ${seed}`);
  const request = { ...flags, seed, targets: flags.target };
  const results = await withProgress("types", (onProgress) => runFuzz(settings, { ...request, onProgress }));
  print(reportFuzz(results, seed));
  if (flags.save) save(settings, results, seed);
  if (results.some(({ disagreements }) => disagreements > 0)) process.exitCode = EXIT_FOUND;
}

function save({ folder, targets }: Settings, results: readonly FuzzResult[], seed: number): void {
  const findings = results.flatMap(({ target, findings: own }) => own.map(({ input }) => ({ input, target })));
  for (const { target, compiler, findings: own } of results) {
    const { systemCompiler } = resolveTarget(target);
    if (own.length === 0 || compiler === systemCompiler) continue;
    warn({
      code: "other-compiler",
      text: `${compiler} found these for ${target}, but a suite asks ${systemCompiler} there, so a saved case may pass.`,
    });
  }
  for (const [input, group] of groupBy(findings, (finding) => finding.input)) {
    const names = group.map(({ target }) => target);
    const digest = createHash("sha256")
      .update(input + names.join())
      .digest("hex");
    const caseFolder = join(folder, "testfiles", `fuzz-${digest.slice(0, 8)}`);
    // Elsewhere it may not even be valid.
    writeNewFile(join(caseFolder, "config.toml"), `include_targets = ${JSON.stringify(names)}\n`);
    writeNewFile(join(caseFolder, "input.txt"), `// Found by 'truelayout fuzz' with seed ${seed}.\n${input}`);
    note(`saved ${caseFolder}; 'truelayout generate' writes its expected files`);
    for (const name of names.filter((one) => !targets.some((target) => target.name === one))) {
      warn({
        code: "target-not-in-suite",
        text: `add '${name}' to extra_targets in config.toml, or the case will not run.`,
      });
    }
  }
}
