import { userError } from "../core/support/errors.js";
import type { Check } from "../features/lint/api/check.js";
import type { LintRequest } from "../features/lint/lint-inputs.js";
import type { JsonFinding, LintDocument } from "../features/lint/report/json.js";
import type { ListedCheck } from "../features/lint/settings/describe.js";
import { type InputOptions, type LayoutInput, readInputs, warningCollector } from "./inputs.js";
import { listOf, type Names } from "./options.js";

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
  const request = toLintRequest(options);
  if (options.listChecks || options.dumpConfig) return settingsOf([inputs].flat()[0], request, options);
  const { lintInputs } = await import("../features/lint/lint-inputs.js");
  const { jsonFinding, lintDocument } = await import("../features/lint/report/json.js");
  const { warn, warnings, ...inputRequest } = readInputs(inputs, options);
  const run = await lintInputs(inputRequest, request, warn);
  const extras: Partial<LintResult> = {};
  if (options.format === "sarif") extras.text = (await import("../features/lint/report/sarif.js")).lintSarif(run, warn);
  if (options.format === "text")
    extras.text = [...(await import("../features/lint/report/text.js")).lintText(run, false)].join("");
  if (options.profile) extras.profile = Object.fromEntries(run.milliseconds);
  if (run.verifications !== null) {
    extras.verified = run.verifications.map((each) => ({ ...each, unexpected: each.unexpected.map(jsonFinding) }));
  }
  return { ...lintDocument(run, warnings()), ...extras };
}

async function settingsOf(
  input: LayoutInput | undefined,
  request: LintRequest,
  options: LintOptions,
): Promise<LintResult> {
  const { describeSettings } = await import("../features/lint/settings/describe.js");
  const { warn, warnings } = warningCollector();
  const { checks, toml } = await describeSettings(typeof input === "string" ? input : undefined, request, warn);
  return {
    ...{ version: 1, findings: [], fixed: [], silenced: [], failures: [], warnings: warnings() },
    ...(options.listChecks && { checks }),
    ...(options.dumpConfig && { config: toml }),
  };
}

function toLintRequest({ checks, config, target, load = [], fix, verify, format = "json" }: LintOptions): LintRequest {
  const refuse = (text: string): never => {
    throw userError("invalid-option", text);
  };
  const lists = [checks ?? []].flat();
  if (lists.some((list) => typeof list !== "string"))
    refuse("the option 'checks' takes a string or a list of strings.");
  if (typeof (config ?? "") !== "string") refuse("the option 'config' takes a path.");
  if (!["json", "text", "sarif"].includes(format)) refuse("the option 'format' is one of json, text, sarif.");
  if (fix && verify) refuse("the options 'fix' and 'verify' cannot be used together.");
  return { checks: lists, config, target: listOf(target), load: [load].flat(), fix, verify };
}
