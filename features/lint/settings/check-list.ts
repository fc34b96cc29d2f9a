// Lists like `-*,padding-*`, which turn checks on and off.
import { matchesWildcard } from "../../../core/support/wildcard.js";
import type { Check } from "../api/check.js";

/** One item of a list. It turns on, or off, the checks whose names match its pattern. */
export interface CheckSwitch {
  pattern: string;
  enables: boolean;
}

export function parseCheckList(list: string): CheckSwitch[] {
  return list
    .split(/[\s,]+/)
    .filter((item) => item !== "")
    .map((item) => ({ pattern: item.replace(/^[-+]/, ""), enables: !item.startsWith("-") }));
}

/** The last item that matches a check decides. If none matches, the check's own default applies. */
export function isEnabled({ name, offByDefault }: Check, switches: readonly CheckSwitch[]): boolean {
  return switches.findLast(({ pattern }) => matchesWildcard(pattern, name))?.enables ?? !offByDefault;
}
