import type { Loaded } from "../../../core/input/loaded.js";
import type { Sources } from "../../../core/input/source-texts.js";
import { nearNames } from "../../../core/support/suggest.js";
import type { Warn } from "../../../core/support/warnings.js";
import { matchesAny } from "../../../core/support/wildcard.js";
import type { LintInput } from "../api/view.js";
import type { Plan } from "../settings/plan.js";
import { lintInput } from "../views/from-loaded.js";
import type { Finding } from "./findings.js";
import { silencedPatterns } from "./nolint.js";
import { projectFindings } from "./project-findings.js";
import { type CheckResults, runChecks } from "./run-checks.js";

/** What is needed to lint one input, and to lint it again after a fix. */
export interface FileJob {
  plan: Plan;
  /** The names of the types to check, which may hold `*`. With none, every type is checked. */
  patterns: readonly string[];
  sources: Sources;
  warn: Warn;
  /** False for standard input and for content that the caller passed, which cannot be rewritten. */
  isFile: boolean;
}

export interface LintedFile extends CheckResults {
  input: LintInput;
  silenced: Finding[];
}

/** Runs the checks on one file, and separates out the findings that comments silence. */
export function lintFile(loaded: readonly Loaded[], { plan, patterns, sources, warn }: FileJob): LintedFile {
  const [first] = loaded;
  if (first?.kind === "cly") sources.provide(first.name, first.document.source.text);
  const input = lintInput(loaded, patterns, sources, warn);
  const results = runChecks(input, plan.enabled, plan.askedByName);
  const linted: LintedFile = { ...results, input, findings: [], silenced: [] };
  for (const finding of results.findings) {
    const { file, line } = finding.location;
    const listed = line === null ? [] : silencedPatterns(sources.linesOf(file), line);
    const isSilenced = matchesAny(listed, finding.check);
    linted[isSilenced ? "silenced" : "findings"].push(finding);
    // Only a near miss gets a warning. Any other name may be a check of clang-tidy, which reads the same comments.
    for (const misspelt of isSilenced ? [] : nearNames(finding.check, listed, 1)) {
      linted.warnings.push({
        code: "unknown-check",
        text: `${file}:${line}: no check is called '${misspelt}'. Did you mean '${finding.check}'?`,
      });
    }
  }
  return first?.kind === "project" ? { ...linted, findings: projectFindings(linted.findings) } : linted;
}
