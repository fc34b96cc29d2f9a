import { type Command, Option } from "commander";
import { safeJson } from "../../core/support/safe-json.js";
import { toJsonWarning } from "../../core/support/warnings.js";
import { type LintRequest, lintInputs } from "../../features/lint/lint-inputs.js";
import { lintDocument, lintJson } from "../../features/lint/report/json.js";
import { checkList, lintTally, lintText, profileTable, verificationText } from "../../features/lint/report/text.js";
import { describeFailure, isClean, type LintRun } from "../../features/lint/run/lint-run.js";
import { describeSettings } from "../../features/lint/settings/describe.js";
import { defineInputs, type InputFlags, readInputArguments } from "../inputs.js";
import { repeatable } from "../options.js";
import { EXIT_CANNOT_RUN, EXIT_FOUND, note, print, printAll, wantsColour, warn, warningsSoFar } from "../output.js";

interface LintFlags extends Omit<LintRequest, "target">, InputFlags {
  format: "text" | "json" | "sarif";
  listChecks?: boolean;
  dumpConfig?: boolean;
  profile?: boolean;
}

export function define(command: Command): void {
  defineInputs(command)
    .option("--checks <list>", "turn checks on and off, after the config's list: '-*,padding-*'", repeatable)
    .option("--fix", "rewrite cly files in the smaller order")
    .addOption(new Option("--format <format>", "what to print").choices(["text", "json", "sarif"]).default("text"))
    .option("--config <file>", "the settings (default: the nearest truelayout.toml)")
    .option("--load <file>", "run this JavaScript module, and add its checks; repeatable", repeatable)
    .option("--list-checks", "list the checks, and whether each is on")
    .option("--dump-config", "print the settings in force, as a truelayout.toml")
    .option("--profile", "print the time that each check took")
    .addOption(
      new Option("--verify", "test a check: the findings must be those in the inputs' '// expect:' comments").conflicts(
        ["fix", "format"],
      ),
    )
    .action(lint);
}

async function lint(words: string[], flags: LintFlags): Promise<void> {
  if (flags.listChecks || flags.dumpConfig) return printSettings(words[0], flags);
  const run = await lintInputs(readInputArguments(words, flags), flags, warn);
  await printRun(run, flags.format);
  if (flags.profile) note(profileTable(run.milliseconds));
  for (const failure of run.failures) note(`error: ${describeFailure(failure)}`);
  if (run.failures.length > 0) process.exitCode = EXIT_CANNOT_RUN;
  else if (!isClean(run)) process.exitCode = EXIT_FOUND;
  // A project is not known to be clean while some of its sources are unchecked.
  else if (!flags.keepGoing && warningsSoFar().some(({ code }) => code === "source-left-out")) {
    process.exitCode = EXIT_CANNOT_RUN;
  }
}

async function printSettings(input: string | undefined, flags: LintFlags): Promise<void> {
  const { checks, toml } = await describeSettings(input, flags, warn);
  if (flags.listChecks) print(flags.format === "json" ? `${safeJson({ version: 1, checks }, 2)}\n` : checkList(checks));
  if (flags.dumpConfig) print(toml);
}

async function printRun(run: LintRun, format: LintFlags["format"]): Promise<void> {
  const warnings = warningsSoFar().map((warning) => toJsonWarning(warning, "commandLine"));
  if (run.verifications !== null) print(verificationText(run.verifications));
  else if (format === "json") printAll(lintJson(lintDocument(run, warnings)));
  else if (format === "sarif") print((await import("../../features/lint/report/sarif.js")).lintSarif(run, warn));
  else {
    printAll(lintText(run, wantsColour()));
    const tally = lintTally(run);
    if (tally !== "") note(tally);
  }
}
