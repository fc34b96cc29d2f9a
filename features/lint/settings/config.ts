// Reads the [lint] table of truelayout.toml.

import { reasonOf, userError } from "../../../core/support/errors.js";
import { message, variants } from "../../../core/support/message.js";
import type { SettingsFile } from "../../../core/support/settings-file.js";
import { didYouMean } from "../../../core/support/suggest.js";
import type { Check, OptionValue, OptionValues } from "../api/check.js";
import { type CheckSwitch, parseCheckList } from "./check-list.js";

/** The option that every check has. */
export const IGNORE_KEY = "ignore_types";

const LOAD_HINT = message` A plug-in is loaded only by ${variants({ library: "the option 'load'", commandLine: "the flag --load" })}.`;

export interface LintConfig {
  switches: CheckSwitch[];
  targets: readonly string[];
  /** The options that the file sets, by the check's name. Defaults are not filled in. */
  options: Map<string, OptionValues>;
}

export function readLintConfig(file: SettingsFile | null, checks: readonly Check[]): LintConfig {
  const config: LintConfig = { switches: [], targets: [], options: new Map() };
  if (file === null) return config;
  const lintKeys = ["checks", "targets", ...checks.map(({ name }) => name)];
  for (const [key, value] of Object.entries(file.tableOf("lint", lintKeys))) {
    const check = checks.find(({ name }) => name === key);
    if (key === "checks") {
      config.switches = parseCheckList(typeof value === "string" ? value : file.strings("lint.checks", value).join());
    } else if (key === "targets") config.targets = file.strings("lint.targets", value);
    else if (check !== undefined) config.options.set(key, readOptions(file, check, value));
    else if (key === "load") file.unknownKey("lint.load", LOAD_HINT);
    else file.unknownKey(`lint.${key}`, didYouMean(key, lintKeys, 1));
  }
  return config;
}

export function defaultsOf(check: Check): OptionValues {
  return { ...check.options, [IGNORE_KEY]: [] };
}

function readOptions(file: SettingsFile, check: Check, table: unknown): OptionValues {
  const defaults = defaultsOf(check);
  const names = Object.keys(defaults);
  const options: Record<string, OptionValue> = {};
  for (const [name, value] of Object.entries(file.table(`lint.${check.name}`, table))) {
    const key = `lint.${check.name}.${name}`;
    const byDefault = Object.hasOwn(defaults, name) ? defaults[name] : undefined;
    if (byDefault === undefined) file.unknownKey(key, didYouMean(name, names, 1) || ` It takes ${names.join(", ")}.`);
    else options[name] = readOption(file, key, value, byDefault);
  }
  const rejectionReason = validateOptions(check, { ...defaults, ...options });
  if (rejectionReason) throw userError("invalid-config", `${file.path}: [lint.${check.name}]: ${rejectionReason}`);
  return options;
}

function validateOptions(check: Check, options: OptionValues): string | null {
  try {
    return check.refuseOptions?.(options) ?? null;
  } catch (error) {
    return reasonOf(error);
  }
}

/** The value must have the same type as the option's default. */
function readOption(file: SettingsFile, key: string, value: unknown, byDefault: OptionValue): OptionValue {
  if (Array.isArray(byDefault)) return file.strings(key, value);
  if (typeof byDefault === "number") return readNumber(file, key, value, Number.isInteger(byDefault) && byDefault >= 0);
  if (typeof byDefault === "object") {
    const entries = Object.entries(file.table(key, value));
    return Object.fromEntries(entries.map(([name, each]) => [name, readNumber(file, `${key}.${name}`, each, true)]));
  }
  if ((typeof value === "string" || typeof value === "boolean") && typeof value === typeof byDefault) return value;
  throw file.wrongType(key, typeof byDefault === "string" ? "a string" : "true or false, without quotes");
}

function readNumber(file: SettingsFile, key: string, value: unknown, isCount: boolean): number {
  if (typeof value === "number" && (isCount ? Number.isSafeInteger(value) && value >= 0 : Number.isFinite(value))) {
    return value;
  }
  throw file.wrongType(key, `${isCount ? "a whole number, 0 or more" : "a number"}, without quotes`);
}
