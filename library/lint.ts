import type { Check } from "../features/lint/api/check.js";
import type { JsonFinding, LintDocument } from "../features/lint/report/json.js";
import type { ListedCheck } from "../features/lint/settings/describe.js";
import { INPUT_OPTIONS, type InputOptions, type LayoutInput, readInputs } from "./inputs.js";
import { type Call, libraryCall } from "./options/call.js";
import type { OptionTable } from "./options/table.js";
import { NAMES, type Names, oneOf, PATH, SWITCH, type ValueKind } from "./options/values.js";

export interface LintOptions extends InputOptions {
  /** Turns checks on and off, after the config's list, as in `"-*,padding-*"`. */
  checks?: Names;
  /** The settings file. Default: the nearest `truelayout.toml`. */
  config?: string;
  /** More checks: the paths of plug-in modules, which are run, or the checks themselves. */
  load?: string | Check | readonly (string | Check)[];
  /** Rewrite cly files in the smaller order. */
  fix?: boolean;
  /** With "text" or "sarif", the result's `text` holds the report in that format. */
  format?: "json" | "text" | "sarif";
  /** Compare the findings with the inputs' `// expect:` comments, in the result's `verified`. */
  verify?: boolean;
  /** Give each check's time in the result's `profile`. */
  profile?: boolean;
  /** Check nothing, and list the checks in the result's `checks`. No input is needed. */
  listChecks?: boolean;
  /** Check nothing, and give the settings in force as the result's `config`. No input is needed. */
  dumpConfig?: boolean;
}

/** Each plug-in is checked as it is loaded, where the error can say which part of it is wrong. */
const PLUG_INS: ValueKind<readonly (string | Check)[]> = {
  expected: "paths or checks",
  read: (given) => [given].flat() as (string | Check)[],
  isList: true,
};

export const LINT_OPTIONS = {
  ...INPUT_OPTIONS,
  checks: {
    kind: NAMES,
    flag: "--checks <list>",
    help: "turn checks on and off, after the config's list: '-*,padding-*'",
  },
  fix: { kind: SWITCH, flag: "--fix", help: "rewrite cly files in the smaller order" },
  // The command has a --format of its own, whose default is text.
  format: { kind: oneOf("format", ["text", "json", "sarif"]) },
  config: { kind: PATH, flag: "--config <file>", help: "the settings (default: the nearest truelayout.toml)" },
  load: { kind: PLUG_INS, flag: "--load <file>", help: "run this JavaScript module, and add its checks; repeatable" },
  listChecks: { kind: SWITCH, flag: "--list-checks", help: "list the checks, and whether each is on" },
  dumpConfig: { kind: SWITCH, flag: "--dump-config", help: "print the settings in force, as a truelayout.toml" },
  profile: { kind: SWITCH, flag: "--profile", help: "print the time that each check took" },
  verify: {
    kind: SWITCH,
    flag: "--verify",
    help: "test a check: the findings must be those in the inputs' '// expect:' comments",
    conflicts: ["fix"],
  },
} satisfies OptionTable<LintOptions>;

type LintCall = Call<typeof LINT_OPTIONS>;

/** The document, and a further key for each option that asks for one. */
export interface LintResult extends LintDocument {
  text?: string;
  verified?: { file: string; met: number; missing: { line: number; text: string }[]; unexpected: JsonFinding[] }[];
  /** Milliseconds, by the check's name. */
  profile?: Record<string, number>;
  checks?: ListedCheck[];
  /** The text of a `truelayout.toml`. */
  config?: string;
}

/**
 * The findings in the inputs, as `truelayout lint --format json` prints them. Rejects with a `TruelayoutError` when an
 * input, the config or a plug-in cannot be read. A check that throws is listed under `failures`.
 */
export async function lint(
  inputs: LayoutInput | readonly LayoutInput[],
  options: LintOptions = {},
): Promise<LintResult> {
  return libraryCall(LINT_OPTIONS, options, (call) =>
    call.settings.listChecks || call.settings.dumpConfig
      ? settingsOf([inputs].flat()[0], call)
      : findingsIn(inputs, call),
  );
}

async function findingsIn(
  inputs: LayoutInput | readonly LayoutInput[],
  { settings, warn, warnings }: LintCall,
): Promise<LintResult> {
  const { lintInputs } = await import("../features/lint/lint-inputs.js");
  const { jsonFinding, lintDocument } = await import("../features/lint/report/json.js");
  const run = await lintInputs(readInputs(inputs, settings, warn), settings, warn);
  const extras: Partial<LintResult> = {};
  if (settings.format === "sarif")
    extras.text = (await import("../features/lint/report/sarif.js")).lintSarif(run, warn);
  if (settings.format === "text")
    extras.text = [...(await import("../features/lint/report/text.js")).lintText(run, false)].join("");
  if (settings.profile) extras.profile = Object.fromEntries(run.milliseconds);
  if (run.verifications !== null) {
    extras.verified = run.verifications.map((each) => ({ ...each, unexpected: each.unexpected.map(jsonFinding) }));
  }
  return { ...lintDocument(run, warnings()), ...extras };
}

async function settingsOf(input: LayoutInput | undefined, { settings, warn, warnings }: LintCall): Promise<LintResult> {
  const { describeSettings } = await import("../features/lint/settings/describe.js");
  const { checks, toml } = await describeSettings(typeof input === "string" ? input : undefined, settings, warn);
  return {
    ...{ version: 1, outcome: "passed", findings: [], fixed: [], silenced: [], failures: [], warnings: warnings() },
    ...(settings.listChecks && { checks }),
    ...(settings.dumpConfig && { config: toml }),
  };
}
