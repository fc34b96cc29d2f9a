import { type Command, Option } from "commander";
import { jsonByLines } from "../../core/support/json-lines.js";
import { safeJson } from "../../core/support/safe-json.js";
import { toJsonWarning } from "../../core/support/warnings.js";
import { lintInputs } from "../../features/lint/lint-inputs.js";
import { lintDocument } from "../../features/lint/report/json.js";
import { checkList, lintTally, lintText, profileTable, verificationText } from "../../features/lint/report/text.js";
import { describeFailure, type LintRun, lintOutcome } from "../../features/lint/run/lint-run.js";
import { describeSettings } from "../../features/lint/settings/describe.js";
import { LINT_OPTIONS } from "../../library/lint.js";
import { readOptions, type Settings } from "../../library/options/table.js";
import { defineInputs, readInputArguments } from "../inputs.js";
import { defineOptions } from "../options.js";
import { exitWith, note, print, printAll, wantsColour, warn, warningsSoFar } from "../output.js";

type LintSettings = Settings<typeof LINT_OPTIONS>;

export function define(command: Command): void {
  const format = new Option("--format <format>", "what to print").choices(["text", "json", "sarif"]).default("text");
  defineOptions(defineInputs(command), LINT_OPTIONS).addOption(format.conflicts("verify")).action(lint);
}

async function lint(words: string[], flags: object): Promise<void> {
  const settings = readOptions(LINT_OPTIONS, flags);
  if (settings.listChecks || settings.dumpConfig) return printSettings(words[0], settings);
  const run = await lintInputs(readInputArguments(words, settings), settings, warn);
  await printRun(run, settings.format);
  if (settings.profile) note(profileTable(run.milliseconds));
  for (const failure of run.failures) note(`error: ${describeFailure(failure)}`);
  exitWith(lintOutcome(run));
}

async function printSettings(input: string | undefined, settings: LintSettings): Promise<void> {
  const { checks, toml } = await describeSettings(input, settings, warn);
  if (settings.listChecks)
    print(settings.format === "json" ? `${safeJson({ version: 1, checks }, 2)}\n` : checkList(checks));
  if (settings.dumpConfig) print(toml);
}

async function printRun(run: LintRun, format: LintSettings["format"]): Promise<void> {
  const warnings = warningsSoFar().map((warning) => toJsonWarning(warning, "commandLine"));
  if (run.verifications !== null) print(verificationText(run.verifications));
  else if (format === "json") printAll(jsonByLines(lintDocument(run, warnings)));
  else if (format === "sarif") print((await import("../../features/lint/report/sarif.js")).lintSarif(run, warn));
  else {
    printAll(lintText(run, wantsColour()));
    const tally = lintTally(run);
    if (tally !== "") note(tally);
  }
}
