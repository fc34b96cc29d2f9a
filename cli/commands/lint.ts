import { type Command, Option } from "commander";
import type { Check } from "../../lint/check.js";
import { BUILT_IN_CHECKS } from "../../lint/checks/index.js";
import { verify } from "../../lint/expectations.js";
import { type LintFlags, type LintOutcome, lintAll } from "../../lint/lint-all.js";
import { planAsToml, planFor } from "../../lint/plan.js";
import { describeFailure, type LintRun } from "../../lint/report/run.js";
import { checkList, lintTally, lintText, profileTable, verdictText } from "../../lint/report/text.js";
import { packageVersion } from "../../support/package-root.js";
import { defineInputs, type InputFlags, readInputArguments } from "../inputs.js";
import { repeatable } from "../options.js";
import { EXIT_CANNOT_RUN, EXIT_FOUND, note, print, printAll, wantsColour, warn } from "../output.js";

interface Options extends LintFlags, InputFlags {
  format: "text" | "json" | "sarif";
  load?: string[];
  listChecks?: boolean;
  dumpConfig?: boolean;
  profile?: boolean;
  verify?: boolean;
}

export function define(command: Command): void {
  defineInputs(command.description("find wasted bytes, misplaced members and layouts that are not portable"))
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
  // --list-checks and --dump-config need no input.
  for (const argument of command.registeredArguments) argument.argOptional();
}

async function lint(words: string[], flags: Options, command: Command): Promise<void> {
  const onlyTells = flags.listChecks || flags.dumpConfig;
  if (words.length === 0 && !onlyTells) command.error("error: missing required argument 'input'");
  const checks = await knownChecks(flags.load ?? []);
  if (onlyTells) {
    const plan = planFor(words[0], flags, checks, warn);
    const list = flags.format === "json" ? (await import("../../lint/report/json.js")).checkListJson : checkList;
    if (flags.listChecks) print(list(checks, new Set(plan.enabled.map(({ check }) => check))));
    if (flags.dumpConfig) print(planAsToml(plan));
    return;
  }
  const outcome = await lintAll(readInputArguments(words, flags), flags, checks, warn);
  const { run, milliseconds, linesByInput } = outcome;
  const isWell = flags.verify ? printVerdicts(run, linesByInput()) : await printFindings(outcome, flags.format);
  if (flags.profile) note(profileTable(milliseconds));
  for (const failure of run.failures) note(`error: ${describeFailure(failure)}`);
  if (run.failures.length > 0) process.exitCode = EXIT_CANNOT_RUN;
  else if (!isWell) process.exitCode = EXIT_FOUND;
}

async function printFindings(outcome: LintOutcome, format: Options["format"]): Promise<boolean> {
  const { run } = outcome;
  printAll(await render(outcome, format));
  const tally = lintTally(run);
  if (format === "text" && tally !== "") note(tally);
  return run.findings.length === 0;
}

function printVerdicts({ findings }: LintRun, linesByInput: ReadonlyMap<string, readonly string[]>): boolean {
  const verdicts = [...linesByInput].map(([file, lines]) => {
    const own = findings.filter(({ input }) => input === file);
    return { file, ...verify(file, lines, own) };
  });
  print(verdictText(verdicts));
  return verdicts.every(({ missing, unexpected }) => missing.length + unexpected.length === 0);
}

async function knownChecks(files: readonly string[]): Promise<readonly Check[]> {
  if (files.length === 0) return BUILT_IN_CHECKS;
  return (await import("../../lint/plug-ins.js")).withPlugIns(BUILT_IN_CHECKS, files);
}

async function render({ run, unitColumnOf }: LintOutcome, format: Options["format"]): Promise<Iterable<string>> {
  if (format === "text") return lintText(run, wantsColour());
  if (format === "json") return (await import("../../lint/report/json.js")).lintJson(run);
  return [(await import("../../lint/report/sarif.js")).lintSarif(run, packageVersion(), unitColumnOf)];
}
