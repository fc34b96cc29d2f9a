// What to run on one input, from the flags and its truelayout.toml.

import { userError } from "../support/errors.js";
import { message, option } from "../support/message.js";
import { safeJson } from "../support/safe-json.js";
import { didYouMean } from "../support/suggest.js";
import type { Warn } from "../support/warnings.js";
import { matchesWildcard } from "../support/wildcard.js";
import { describeUnknownTarget, matchTargets } from "../targets/target-names.js";
import type { Check, OptionValue } from "./check.js";
import { defaultsOf, findConfig, IGNORE_KEY, readConfig } from "./config.js";
import type { EnabledCheck } from "./engine.js";
import { isEnabled, parseRules, type Rule } from "./selection.js";

export interface PlanFlags {
  checks?: string[];
  config?: string;
  target?: string[];
}

export interface Plan {
  configPath: string | null;
  targets: readonly string[];
  /** Every known check, with its options. */
  all: EnabledCheck[];
  enabled: EnabledCheck[];
  askedByName: Set<string>;
}

export function planFor(input: string | undefined, flags: PlanFlags, checks: readonly Check[], warn: Warn): Plan {
  const config = readConfig(flags.config ?? findConfig(input), checks, warn);
  const flagRules = parseRules(flags.checks?.join() ?? "");
  for (const problem of unknownChecks(config.rules, checks))
    warn({ code: "unknown-check", text: `${config.path}: lint.checks: ${problem}` });
  for (const problem of unknownChecks(flagRules, checks))
    throw userError("invalid-option", message`${option("checks")}: ${problem}`);
  for (const pattern of config.targets.filter((each) => matchTargets(each).length === 0)) {
    throw userError("unknown-target", `${config.path}: lint.targets: ${describeUnknownTarget(pattern)}`);
  }
  const rules = [...config.rules, ...flagRules];
  const all = checks.map((check): EnabledCheck => {
    const { [IGNORE_KEY]: ignored, ...options } = { ...defaultsOf(check), ...config.options.get(check.name) };
    return { check, options, ignoredTypes: Array.isArray(ignored) ? ignored : [] };
  });
  return {
    configPath: config.path,
    targets: flags.target ?? config.targets,
    all,
    enabled: all.filter(({ check }) => isEnabled(check, rules)),
    askedByName: new Set(flagRules.filter(({ enables }) => enables).map(({ pattern }) => pattern)),
  };
}

function unknownChecks(rules: readonly Rule[], checks: readonly Check[]): string[] {
  const names = checks.map(({ name }) => name);
  return rules
    .filter(({ pattern }) => !names.some((name) => matchesWildcard(pattern, name)))
    .map(({ pattern }) => {
      const completed = names.find((name) => pattern.length > 2 && name.includes(pattern));
      return `no check is called '${pattern}'.${didYouMean(completed ?? pattern, names, 1)} --list-checks lists them.`;
    });
}

/** A truelayout.toml that gives the same plan. */
export function planAsToml({ configPath, targets, all, enabled }: Plan): string {
  const checks = ["-*", ...enabled.map(({ check }) => check.name)];
  const tables = all.map(({ check, options, ignoredTypes }) =>
    table(`lint.${check.name}`, { ...options, [IGNORE_KEY]: ignoredTypes }),
  );
  const origin = configPath === null ? "No truelayout.toml was found." : `With ${safeJson(configPath)}.`;
  return [`# ${origin}\n${table("lint", { checks, targets })}`, ...tables].join("\n");
}

function table(name: string, values: Readonly<Record<string, OptionValue>>): string {
  return `[${name}]\n${Object.entries(values)
    .map((entry) => `${assignment(entry)}\n`)
    .join("")}`;
}

function assignment([key, value]: [string, OptionValue]): string {
  const name = /^[\w-]+$/.test(key) ? key : safeJson(key);
  if (Array.isArray(value)) return `${name} = [${value.map((each) => safeJson(each)).join(", ")}]`;
  if (typeof value !== "object") return `${name} = ${safeJson(value)}`;
  const entries = Object.entries(value).map(assignment);
  return `${name} = ${entries.length === 0 ? "{}" : `{ ${entries.join(", ")} }`}`;
}
