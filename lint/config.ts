// The [lint] table of truelayout.toml.

import { dirname, join, relative, resolve } from "node:path";
import { isPlainFile } from "../input/source-texts.js";
import { reasonOf, type TruelayoutError, userError } from "../support/errors.js";
import { didYouMean } from "../support/suggest.js";
import { readText } from "../support/text-file.js";
import { parseToml, type TomlTable } from "../support/toml-file.js";
import type { Warn } from "../support/warnings.js";
import type { Check, OptionValue, OptionValues } from "./check.js";
import { parseRules, type Rule } from "./selection.js";

const FILE_NAME = "truelayout.toml";

/** The option that every check has. */
export const IGNORE_KEY = "ignore_types";

export interface Config {
  /** Null when there is no file. */
  path: string | null;
  rules: Rule[];
  targets: readonly string[];
  /** By check: only what the file sets. */
  options: Map<string, OptionValues>;
}

/** The nearest file in or above the input's folder, or else in or above the current one. */
export function findConfig(input: string | undefined): string | null {
  for (const start of [dirname(input ?? "."), "."]) {
    for (let folder = resolve(start), below = ""; folder !== below; below = folder, folder = dirname(folder)) {
      if (isPlainFile(join(folder, FILE_NAME))) return relative(".", join(folder, FILE_NAME));
    }
  }
  return null;
}

export function readConfig(path: string | null, checks: readonly Check[], warn: Warn): Config {
  const config: Config = { path, rules: [], targets: [], options: new Map() };
  if (path === null) return config;
  const reader = new Reader(path, warn);
  const { lint = {}, ...others } = parseToml(readText(path), path);
  const lintKeys = ["checks", "targets", ...checks.map(({ name }) => name)];
  for (const key of Object.keys(others)) {
    const home = lintKeys.includes(key) ? ` It belongs under [lint].` : didYouMean(key, ["lint"]);
    reader.unknown(key, home || " All of lint's settings are under [lint].");
  }
  for (const [key, value] of Object.entries(reader.table("lint", lint))) {
    const check = checks.find(({ name }) => name === key);
    if (key === "checks")
      config.rules = parseRules(typeof value === "string" ? value : reader.strings("lint.checks", value).join());
    else if (key === "targets") config.targets = reader.strings("lint.targets", value);
    else if (check !== undefined) config.options.set(key, reader.options(check, value));
    else if (key === "load") reader.unknown("lint.load", " A plug-in is loaded only by the flag --load.");
    else reader.unknown(`lint.${key}`, didYouMean(key, lintKeys, 1));
  }
  return config;
}

export function defaultsOf(check: Check): OptionValues {
  return { ...check.options, [IGNORE_KEY]: [] };
}

function isTable(value: unknown): value is TomlTable {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

function objectionOf(check: Check, options: OptionValues): string | null {
  try {
    return check.refuseOptions?.(options) ?? null;
  } catch (error) {
    return reasonOf(error);
  }
}

class Reader {
  constructor(
    private readonly path: string,
    private readonly warn: Warn,
  ) {}

  unknown(key: string, hint: string): void {
    this.warn({ code: "unknown-key", text: `${this.path}: unknown key '${key}'.${hint}` });
  }

  table(key: string, value: unknown): TomlTable {
    if (isTable(value)) return value;
    throw this.wrong(key, `a table, as under [${key}]`);
  }

  strings(key: string, value: unknown): string[] {
    if (Array.isArray(value) && value.every((item) => typeof item === "string")) return value;
    throw this.wrong(key, 'a list of strings, like ["a", "b"]');
  }

  options(check: Check, table: unknown): OptionValues {
    const defaults = defaultsOf(check);
    const options: Record<string, OptionValue> = {};
    for (const [name, value] of Object.entries(this.table(`lint.${check.name}`, table))) {
      const key = `lint.${check.name}.${name}`;
      const model = Object.hasOwn(defaults, name) ? defaults[name] : undefined;
      const names = Object.keys(defaults);
      if (model === undefined) this.unknown(key, didYouMean(name, names, 1) || ` It takes ${names.join(", ")}.`);
      else options[name] = this.like(model, key, value);
    }
    const problem = objectionOf(check, { ...defaults, ...options });
    if (problem) throw userError("invalid-config", `${this.path}: [lint.${check.name}]: ${problem}`);
    return options;
  }

  private like(model: OptionValue, key: string, value: unknown): OptionValue {
    if (Array.isArray(model)) return this.strings(key, value);
    if (typeof model === "number") return this.number(key, value, Number.isInteger(model) && model >= 0);
    if (typeof model === "object") {
      const entries = Object.entries(this.table(key, value));
      return Object.fromEntries(entries.map(([name, each]) => [name, this.number(`${key}.${name}`, each, true)]));
    }
    if ((typeof value === "string" || typeof value === "boolean") && typeof value === typeof model) return value;
    throw this.wrong(key, typeof model === "string" ? "a string" : "true or false, without quotes");
  }

  private number(key: string, value: unknown, isCount: boolean): number {
    if (typeof value === "number" && (isCount ? Number.isSafeInteger(value) && value >= 0 : Number.isFinite(value))) {
      return value;
    }
    throw this.wrong(key, `${isCount ? "a whole number, 0 or more" : "a number"}, without quotes`);
  }

  private wrong(key: string, wanted: string): TruelayoutError {
    return userError("invalid-config", `${this.path}: '${key}' must be ${wanted}.`);
  }
}
