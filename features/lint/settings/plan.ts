// Decides what to run on one input, from the caller's options and the input's truelayout.toml.

import type { Input } from "../../../core/input/loaded.js";
import { userError } from "../../../core/support/errors.js";
import { type Message, message, option } from "../../../core/support/message.js";
import { openSettings } from "../../../core/support/settings-file.js";
import { didYouMean } from "../../../core/support/suggest.js";
import type { Warn } from "../../../core/support/warnings.js";
import { matchesWildcard } from "../../../core/support/wildcard.js";
import { describeUnknownTarget, matchTargets } from "../../../core/targets/target-names.js";
import type { Check, OptionValues } from "../api/check.js";
import { type CheckSwitch, isEnabled, parseCheckList } from "./check-list.js";
import { defaultsOf, IGNORE_KEY, readLintConfig } from "./config.js";
import type { PlugIn } from "./plug-ins.js";

export const LIST_CHECKS_HINT = message`To see the checks, use ${option("listChecks")}.`;

export interface PlanRequest {
  /** Lists like `-*,padding-*`. They apply after the config's list. */
  checks?: readonly string[];
  /** The settings file. The default is the nearest truelayout.toml. */
  config?: string;
  /** These replace the config's targets. */
  target?: readonly string[];
  load?: readonly PlugIn[];
}

export interface ConfiguredCheck {
  check: Check;
  options: OptionValues;
  /** Patterns for the names of the types that this check leaves alone. */
  ignoredTypes: readonly string[];
}

export interface Plan {
  configPath: string | null;
  targets: readonly string[];
  /** Every known check, whether it is on or off. */
  all: ConfiguredCheck[];
  enabled: ConfiguredCheck[];
  /** The checks that the caller turned on by name. The user is told when one of these cannot apply to an input. */
  askedByName: Set<string>;
}

export function planFor(input: Input | undefined, request: PlanRequest, checks: readonly Check[], warn: Warn): Plan {
  const file = openSettings(request.config, typeof input === "string" ? input : undefined, warn);
  const configPath = file?.path ?? null;
  const config = readLintConfig(file, checks);
  const requested = parseCheckList(request.checks?.join() ?? "");
  for (const problem of unknownChecks(config.switches, checks)) {
    warn({ code: "unknown-check", text: message`${configPath ?? ""}: lint.checks: ${problem}` });
  }
  const [problem] = unknownChecks(requested, checks);
  if (problem !== undefined) throw userError("invalid-option", message`${option("checks")}: ${problem}`);
  const unknownTarget = config.targets.find((pattern) => matchTargets(pattern).length === 0);
  if (unknownTarget !== undefined) {
    throw userError(
      "unknown-target",
      message`${configPath ?? ""}: lint.targets: ${describeUnknownTarget(unknownTarget)}`,
    );
  }
  const switches = [...config.switches, ...requested];
  const all = checks.map((check): ConfiguredCheck => {
    const { [IGNORE_KEY]: ignored, ...options } = { ...defaultsOf(check), ...config.options.get(check.name) };
    return { check, options, ignoredTypes: Array.isArray(ignored) ? ignored : [] };
  });
  return {
    configPath,
    targets: request.target ?? config.targets,
    all,
    enabled: all.filter(({ check }) => isEnabled(check, switches)),
    askedByName: new Set(requested.filter(({ enables }) => enables).map(({ pattern }) => pattern)),
  };
}

/** A message for each item that matches no check. */
function unknownChecks(switches: readonly CheckSwitch[], checks: readonly Check[]): Message[] {
  const names = checks.map(({ name }) => name);
  return switches
    .filter(({ pattern }) => !names.some((name) => matchesWildcard(pattern, name)))
    .map(({ pattern }) => {
      const completed = names.find((name) => pattern.length > 2 && name.includes(pattern));
      return message`no check is called '${pattern}'.${didYouMean(completed ?? pattern, names, 1)} ${LIST_CHECKS_HINT}`;
    });
}
