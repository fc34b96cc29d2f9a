import { matchesWildcard } from "../support/wildcard.js";
import type { Check } from "./check.js";

/** One item of a list like `-*,padding-*`. */
export interface Rule {
  pattern: string;
  enables: boolean;
}

export function parseRules(list: string): Rule[] {
  return list
    .split(/[\s,]+/)
    .filter((item) => item !== "")
    .map((item) => ({ pattern: item.replace(/^[-+]/, ""), enables: !item.startsWith("-") }));
}

/** The last rule that fits a check decides. With none, its default does. */
export function isEnabled({ name, offByDefault }: Check, rules: readonly Rule[]): boolean {
  return rules.findLast(({ pattern }) => matchesWildcard(pattern, name))?.enables ?? !offByDefault;
}
