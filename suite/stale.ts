// Expected files that are missing, outdated, or belong to no pair.
import { basename, join } from "node:path";
import { TruelayoutError } from "../core/support/errors.js";
import { ALL_TARGETS, type Target } from "../core/targets/targets.js";
import { type Case, type CaseInput, EXPECTED_SUFFIX, listFolder } from "./case.js";
import type { Filters } from "./config.js";
import { readExpectedFile } from "./expected-file.js";
import { passesTestFilter, targetFilter } from "./selection.js";
import type { Suite } from "./suite.js";

export type Freshness = "missing" | "outdated" | "current" | "current-stand-in";

export function freshnessOf(testCase: Case, input: CaseInput, target: Target): Freshness {
  try {
    const file = readExpectedFile(testCase.expectedPath(target), input);
    if (file === null) return "missing";
    if (!file.isCurrent) return "outdated";
    return file.standIn === null ? "current" : "current-stand-in";
  } catch (error) {
    if (error instanceof TruelayoutError) return "outdated";
    throw error;
  }
}

/**
 * Finds the expected files whose case has no input, or whose target the case excludes or the suite lacks. A filter in the
 * suite's config makes no orphans, since such a filter is meant to be temporary. `flags` narrow the search.
 */
export function findOrphans(suite: Suite, flags: Filters, list: (folder: string) => string[] = listFolder): string[] {
  const isAsked = targetFilter(flags);
  const unasked = new Set(ALL_TARGETS.filter((target) => !isAsked(target)).map(({ name }) => name + EXPECTED_SUFFIX));
  const targetByFile = new Map(suite.targets.map((target) => [target.name + EXPECTED_SUFFIX, target]));
  const orphansIn = (name: string, folder: string, owns: (target: Target) => boolean): string[] => {
    const isOrphan = (file: string): boolean => {
      const target = targetByFile.get(file);
      if (target !== undefined && owns(target)) return false;
      return file.endsWith(EXPECTED_SUFFIX) && !file.startsWith(".") && !unasked.has(file);
    };
    return passesTestFilter(name, flags)
      ? list(folder)
          .filter(isOrphan)
          .map((file) => join(folder, file))
      : [];
  };
  return [
    ...suite.cases.flatMap(({ name, outputFolder, config }) => orphansIn(name, outputFolder, targetFilter(config))),
    ...suite.strayFolders.flatMap((folder) => orphansIn(basename(folder), join(folder, "output"), () => false)),
  ];
}
