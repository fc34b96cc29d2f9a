// Finds orphans: expected files that belong to no pair.

import { basename, join } from "node:path";
import { ALL_TARGETS } from "../core/targets/targets.js";
import { type Case, EXPECTED_SUFFIXES, listFolder } from "./case.js";
import type { Filters } from "./config.js";
import { passesTestFilter, targetFilter } from "./selection.js";
import type { Suite } from "./suite.js";

/**
 * Finds the expected files whose case has no input, or whose target the case excludes or the suite lacks. A filter in the
 * suite's config makes no orphans, since such a filter is meant to be temporary. `flags` narrow the search.
 */
export function findOrphans(suite: Suite, flags: Filters, list: (folder: string) => string[] = listFolder): string[] {
  const isAsked = targetFilter(flags);
  const unasked = new Set(ALL_TARGETS.filter((target) => !isAsked(target)).map(({ name }) => name));
  const targetsByName = new Map(suite.targets.map((target) => [target.name, target]));
  const suffixes = Object.values(EXPECTED_SUFFIXES);
  const orphansIn = (name: string, folder: string, owner?: Case): string[] => {
    if (!passesTestFilter(name, flags)) return [];
    const runsOn = targetFilter(owner?.config ?? {});
    const isOrphan = (file: string): boolean => {
      const suffix = suffixes.find((each) => file.endsWith(each));
      if (suffix === undefined || file.startsWith(".")) return false;
      const targetName = file.slice(0, -suffix.length);
      const target = targetsByName.get(targetName);
      const isOwned = owner !== undefined && suffix === EXPECTED_SUFFIXES[owner.language];
      return !(isOwned && target !== undefined && runsOn(target)) && !unasked.has(targetName);
    };
    return list(folder)
      .filter(isOrphan)
      .map((file) => join(folder, file));
  };
  return [
    ...suite.cases.flatMap((testCase) => orphansIn(testCase.name, testCase.outputFolder, testCase)),
    ...suite.strayFolders.flatMap((folder) => orphansIn(basename(folder), join(folder, "output"))),
  ];
}
