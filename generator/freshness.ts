// Tells whether a pair's expected file is missing, outdated or current.

import { TruelayoutError } from "../core/support/errors.js";
import type { Target } from "../core/targets/targets.js";
import { CExpectedFiles } from "../suite/c-expected-file.js";
import type { Case, CaseInput } from "../suite/case.js";
import { readExpectedFile } from "../suite/expected-file.js";

export type Freshness = "missing" | "outdated" | "current" | "current-stand-in";

/** A damaged file counts as outdated. */
export function freshnessOf(testCase: Case, input: CaseInput, target: Target): Freshness {
  try {
    const file =
      testCase.language === "c"
        ? new CExpectedFiles(testCase, input).read(target)
        : readExpectedFile(testCase.expectedPath(target), input);
    if (file === null) return "missing";
    if (!file.isCurrent) return "outdated";
    return ("standIn" in file ? file.standIn : file.standInFor) === null ? "current" : "current-stand-in";
  } catch (error) {
    if (error instanceof TruelayoutError) return "outdated";
    throw error;
  }
}
