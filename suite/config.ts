// Reads and checks the two kinds of config.toml: the suite's and a case's.

import { FAMILIES } from "../core/layout/provenance.js";
import { userError } from "../core/support/errors.js";
import { didYouMean } from "../core/support/suggest.js";
import { parseToml, type TomlTable } from "../core/support/toml-file.js";
import type { Warn } from "../core/support/warnings.js";
import { matchesWildcard } from "../core/support/wildcard.js";
import { describeUnknownTarget, matchTargets } from "../core/targets/target-names.js";
import { ADAPTERS, type Adapter, PROTOCOLS, type Protocol } from "./calculators/names.js";

interface ValueTypes {
  strings: readonly string[];
  string: string;
  boolean: boolean;
  seconds: number;
  protocol: Protocol;
  adapter: Adapter;
}

type Schema = Readonly<Record<string, keyof ValueTypes>>;
type ConfigOf<Keys extends Schema> = { readonly [Key in keyof Keys]?: ValueTypes[Keys[Key]] };

const TARGET_FILTER_KEYS = {
  include_compilers: "strings",
  exclude_compilers: "strings",
  include_targets: "strings",
  exclude_targets: "strings",
} as const;

export const FILTER_KEYS = { ...TARGET_FILTER_KEYS, include_tests: "strings", exclude_tests: "strings" } as const;

const C_CASE_KEYS = { types: "strings", flags: "strings", calls: "boolean" } as const;
const CLY_CASE_KEYS = { ...TARGET_FILTER_KEYS, use_clang_for_msvc_targets: "boolean" } as const;
const CASE_KEYS = { ...CLY_CASE_KEYS, ...C_CASE_KEYS } as const;

const GLOBAL_KEYS = {
  ...FILTER_KEYS,
  compiler: "string",
  batch: "boolean",
  extra_targets: "strings",
  calculator: "string",
  protocol: "protocol",
  adapter: "adapter",
  known_failures: "strings",
  timeout: "seconds",
} as const;

export type Filters = ConfigOf<typeof FILTER_KEYS>;
export type CaseConfig = ConfigOf<typeof CASE_KEYS>;
export type GlobalConfig = ConfigOf<typeof GLOBAL_KEYS>;

export const DEFAULT_TIMEOUT_SECONDS = 120;
export const MAX_CONFIG_BYTES = 2 ** 20;

const CHECKS: Readonly<Record<keyof ValueTypes, { wanted: string; holds(value: unknown): boolean }>> = {
  strings: {
    wanted: 'a list of strings, like ["a", "b"]',
    holds: (value) => Array.isArray(value) && value.every((item) => typeof item === "string"),
  },
  string: { wanted: "a string that is not empty", holds: (value) => typeof value === "string" && value !== "" },
  boolean: { wanted: "true or false, without quotes", holds: (value) => typeof value === "boolean" },
  seconds: { wanted: "a number of seconds above 0", holds: (value) => typeof value === "number" && value > 0 },
  protocol: oneOf(PROTOCOLS),
  adapter: oneOf(ADAPTERS),
};

function oneOf(words: readonly unknown[]): (typeof CHECKS)[keyof ValueTypes] {
  return { wanted: `one of ${words.map((word) => `"${word}"`).join(", ")}`, holds: (value) => words.includes(value) };
}

// Many cases have the same config, and the TOML parser is slow.
const tablesByText = new Map<string, TomlTable>();

export function parseGlobalConfig(text: string, path: string, warn: Warn): GlobalConfig {
  return parseConfig(text, path, GLOBAL_KEYS, warn);
}

export function parseCaseConfig(text: string, path: string, language: "cly" | "c", warn: Warn): CaseConfig {
  return parseConfig(text, path, language === "c" ? CASE_KEYS : CLY_CASE_KEYS, warn);
}

/** The file that takes a key, for a key that was found in another. */
function homeOf(key: string): string | null {
  if (Object.hasOwn(GLOBAL_KEYS, key)) return "the suite's config.toml";
  if (Object.hasOwn(C_CASE_KEYS, key)) return "the config.toml of a case in C";
  return Object.hasOwn(CASE_KEYS, key) ? "a case's config.toml" : null;
}

function parseConfig<Keys extends Schema>(text: string, path: string, schema: Keys, warn: Warn): ConfigOf<Keys> {
  const config: Record<string, unknown> = {};
  const table = tablesByText.get(text) ?? parseToml(text, path);
  tablesByText.set(text, table);
  for (const [key, value] of Object.entries(table)) {
    const type = Object.hasOwn(schema, key) ? schema[key] : undefined;
    if (type === undefined) {
      const home = homeOf(key);
      const hint = home === null ? didYouMean(key, Object.keys(schema), 1) : ` It belongs in ${home}.`;
      warn({ code: "unknown-key", text: `${path}: unknown key '${key}'.${hint}` });
      continue;
    }
    if (!CHECKS[type].holds(value))
      throw userError("invalid-config", `${path}: '${key}' must be ${CHECKS[type].wanted}.`);
    for (const problem of Array.isArray(value) ? unknownNames(key, value) : [])
      warn({ code: "unknown-name", text: `${path}: ${key}: ${problem}` });
    config[key] = value;
  }
  return config as ConfigOf<Keys>;
}

/** Gives a sentence for each target or compiler in the list under `key` that we do not know. */
export function unknownNames(key: string, patterns: readonly string[]): string[] {
  if (key.endsWith("_targets")) {
    return patterns.filter((pattern) => matchTargets(pattern).length === 0).map(describeUnknownTarget);
  }
  if (!key.endsWith("_compilers")) return [];
  return patterns
    .filter((pattern) => !FAMILIES.some((family) => matchesWildcard(pattern, family)))
    .map((name) => `unknown compiler '${name}'.${didYouMean(name, FAMILIES, 1) || " Use gcc, clang or msvc."}`);
}
