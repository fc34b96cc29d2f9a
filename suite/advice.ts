// The commands and config lines that reports suggest.

import { type Message, variants } from "../core/support/message.js";
import type { Target } from "../core/targets/targets.js";
import type { Case } from "./case.js";
import { targetFilter } from "./selection.js";
import type { Suite } from "./suite.js";

/** Names a run of `generate` with one setting turned on, as a command or as a call of the library. */
export function generateWith(setting: "force" | "prune"): Message {
  return variants({
    library: `generate() with the option '${setting}'`,
    commandLine: `'truelayout generate --${setting}'`,
  });
}

/**
 * Gives the config file and the line in it that leave `targets` out of a case, on two lines. It is null when the case would
 * have no target left, since the fault is then in the case, or it has not been generated yet.
 */
export function exclusionAdvice(suite: Suite, { config, configPath }: Case, targets: readonly Target[]): string | null {
  if (targets.length === 0 || suite.targets.filter(targetFilter(config)).length === targets.length) return null;
  const names = [...(config.exclude_targets ?? []), ...targets.map(({ name }) => name)];
  const where = config.exclude_targets === undefined ? "add this line to" : "replace the line for exclude_targets in";
  return `${where} ${configPath}:\n  exclude_targets = [${names.map((name) => JSON.stringify(name)).join(", ")}]`;
}
