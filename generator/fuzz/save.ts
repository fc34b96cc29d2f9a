// Turns the findings of a fuzz run into cases of a suite.

import { createHash } from "node:crypto";
import { join } from "node:path";
import { groupBy } from "../../core/support/group.js";
import type { Warning } from "../../core/support/warnings.js";
import { resolveTarget } from "../../core/targets/target-names.js";
import { writeNewFile } from "../../suite/new-files.js";
import type { SuiteSettings } from "../../suite/suite.js";
import type { FuzzResult } from "./result.js";

/** Writes a case for each distinct finding, and notes its folder in the finding's `savedTo`. */
export function saveFindings({ folder }: SuiteSettings, results: readonly FuzzResult[], seed: number): void {
  const findings = results.flatMap(({ target, findings: own }) => own.map((finding) => ({ finding, target })));
  for (const [input, group] of groupBy(findings, ({ finding }) => finding.input)) {
    const names = group.map(({ target }) => target);
    const digest = createHash("sha256")
      .update(input + names.join())
      .digest("hex");
    const caseFolder = join(folder, "testfiles", `fuzz-${digest.slice(0, 8)}`);
    // The case is kept to the targets that showed it, since on others its types may not even be valid.
    writeNewFile(join(caseFolder, "config.toml"), `include_targets = ${JSON.stringify(names)}\n`);
    writeNewFile(join(caseFolder, "input.txt"), `// Found by 'truelayout fuzz' with seed ${seed}.\n${input}`);
    for (const { finding } of group) finding.savedTo = caseFolder;
  }
}

/** The reasons why the cases saved for a target may not show their faults when the suite runs. */
export function warningsAboutSaved({ targets }: SuiteSettings, { target, compiler, findings }: FuzzResult): Warning[] {
  if (findings.length === 0) return [];
  const warnings: Warning[] = [];
  const { systemCompiler } = resolveTarget(target);
  if (compiler !== systemCompiler) {
    warnings.push({
      code: "other-compiler",
      text: `${compiler} found these for ${target}, but a suite asks ${systemCompiler} there, so a saved case may pass.`,
    });
  }
  if (!targets.some(({ name }) => name === target)) {
    warnings.push({
      code: "target-not-in-suite",
      text: `add '${target}' to extra_targets in config.toml, or the case will not run.`,
    });
  }
  return warnings;
}
