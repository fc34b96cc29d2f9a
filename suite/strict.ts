// The state of the suite as a whole. `--strict` fails on stale files and global filters, and any other run warns of stale files.

import { message } from "../core/support/message.js";
import type { Warn } from "../core/support/warnings.js";
import { generateWith } from "./advice.js";
import { FILTER_KEYS } from "./config.js";
import type { PairResult, SuiteProblem } from "./results.js";
import type { Suite } from "./suite.js";

const PRUNE_ADVICE = message`${generateWith("prune")} removes orphans.`;

export function strictProblems({ config, configPath }: Suite, orphans: readonly string[]): SuiteProblem[] {
  // An empty `exclude_` list filters nothing.
  const filters = Object.entries(config).filter(
    ([key, value]) => key in FILTER_KEYS && !(key.startsWith("exclude") && Array.isArray(value) && value.length === 0),
  );
  return [
    ...filters.map(([key]): SuiteProblem => {
      const text = `the global filter '${key}' is set, so part of the suite does not run. Take it out.`;
      return { reason: "global-filter", file: configPath, message: text };
    }),
    ...orphans.map((file): SuiteProblem => {
      return { reason: "orphan", file, message: message`this orphaned file belongs to no pair. ${PRUNE_ADVICE}` };
    }),
  ];
}

export function warnOfStaleFiles(pairs: readonly PairResult[], orphans: readonly string[], warn: Warn): void {
  const outdated = pairs.filter(({ isOutdated }) => isOutdated).length;
  if (outdated > 0)
    warn({
      code: "outdated-files",
      text: `outdated expected files: ${outdated}. 'truelayout generate' regenerates them.`,
    });
  if (orphans.length > 0)
    warn({
      code: "orphaned-files",
      text: message`orphaned expected files: ${orphans.length}, such as ${orphans[0] ?? ""}. ${PRUNE_ADVICE}`,
    });
}
