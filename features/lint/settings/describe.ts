// Reports the effective settings, for `--list-checks` and `--dump-config`.

import type { Input } from "../../../core/input/loaded.js";
import { safeJson } from "../../../core/support/safe-json.js";
import type { Warn } from "../../../core/support/warnings.js";
import type { OptionValue } from "../api/check.js";
import { IGNORE_KEY } from "./config.js";
import { type Plan, type PlanRequest, planFor } from "./plan.js";
import { knownChecks } from "./plug-ins.js";

export interface ListedCheck {
  name: string;
  description: string;
  enabled: boolean;
}

/** The checks and the settings that would apply to `input`, or to an input in the current folder. */
export async function describeSettings(
  input: Input | undefined,
  request: PlanRequest,
  warn: Warn,
): Promise<{ checks: ListedCheck[]; toml: string }> {
  const plan = planFor(input, request, await knownChecks(request.load ?? []), warn);
  const checks = plan.all.map((each) => {
    const { name, description } = each.check;
    return { name, description, enabled: plan.enabled.includes(each) };
  });
  return { checks, toml: planAsToml(plan) };
}

/** A truelayout.toml that gives the same plan. */
function planAsToml({ configPath, targets, all, enabled }: Plan): string {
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
