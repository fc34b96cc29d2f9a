import { randomInt } from "node:crypto";
import type { Command } from "commander";
import type { Warn, Warning } from "../../core/support/warnings.js";
import { runFuzz } from "../../generator/fuzz/fuzz.js";
import { reportFuzz } from "../../generator/fuzz/report.js";
import { FUZZ_OPTIONS } from "../../library/fuzz.js";
import { readOptions } from "../../library/options/table.js";
import { loadSettings } from "../../suite/suite.js";
import { defineOptions } from "../options.js";
import { exitWith, note, print, warn } from "../output.js";
import { withProgress } from "../progress.js";

export function define(command: Command): void {
  defineOptions(command, FUZZ_OPTIONS)
    .argument("[suite]", "a folder whose config.toml names the compiler and calculator", ".")
    .action(fuzz);
}

async function fuzz(folder: string, flags: object): Promise<void> {
  const settings = readOptions(FUZZ_OPTIONS, flags);
  const suite = loadSettings(folder, warn);
  const seed = settings.seed ?? randomInt(2 ** 31);
  // The seed is printed first, so that a run which is cut short can be repeated.
  if (settings.seed === undefined) note(`seed ${seed}`);
  const request = { ...settings, seed, audience: "commandLine" } as const;
  const warnings: Warning[] = [];
  // Most warnings are about the findings, so they come after them.
  const onWarning: Warn = (warning) => (warning.code === "slow-calculator" ? warn(warning) : warnings.push(warning));
  const run = await withProgress("types", (report) => {
    const onShrinking = (done: number, total: number): void => report(done, total, "disagreements shrunk");
    return runFuzz(suite, { ...request, onProgress: report, onShrinking }, onWarning);
  });
  const { results } = run;
  print(reportFuzz(run));
  for (const folder of new Set(results.flatMap(({ findings }) => findings.flatMap(({ savedTo }) => savedTo ?? [])))) {
    note(`saved ${folder}; 'truelayout generate' writes its expected files`);
  }
  for (const warning of warnings) warn(warning);
  if (results.some(({ outcome }) => outcome === "incomplete")) note("error: the calculator answered for no type.");
  for (const { outcome } of results) exitWith(outcome);
}
