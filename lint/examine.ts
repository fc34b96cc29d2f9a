import type { Loaded } from "../input/loaded.js";
import type { Sources } from "../input/source-texts.js";
import { nearNames } from "../support/suggest.js";
import type { Warn } from "../support/warnings.js";
import { matchesAny } from "../support/wildcard.js";
import { type Finding, lint, type Outcome } from "./engine.js";
import type { LintInput } from "./input.js";
import type { Plan } from "./plan.js";
import { silencedPatterns } from "./silence.js";
import { lintInput } from "./views.js";

export interface Job {
  plan: Plan;
  /** Of `--type`. */
  patterns: readonly string[];
  sources: Sources;
  warn: Warn;
}

export interface Examined extends Outcome {
  input: LintInput;
  silenced: Finding[];
}

/** Runs the checks on one file, and sets apart the findings that comments silence. */
export function examine(loaded: readonly Loaded[], { plan, patterns, sources, warn }: Job): Examined {
  const [first] = loaded;
  if (first?.kind === "cly") sources.provide(first.name, first.document.source.text);
  const input = lintInput(loaded, patterns, sources, warn);
  const outcome = lint(input, plan.enabled, plan.askedByName);
  const examined: Examined = { ...outcome, input, findings: [], silenced: [] };
  for (const finding of outcome.findings) {
    const { file, line } = finding.location;
    const listed = line === null ? [] : silencedPatterns(sources.linesOf(file), line);
    const isSilenced = matchesAny(listed, finding.check);
    examined[isSilenced ? "silenced" : "findings"].push(finding);
    // Other names are not ours to judge: clang-tidy reads the same comments.
    for (const slip of isSilenced ? [] : nearNames(finding.check, listed, 1)) {
      examined.warnings.push({
        code: "unknown-check",
        text: `${file}:${line}: no check is called '${slip}'. Did you mean '${finding.check}'?`,
      });
    }
  }
  return examined;
}
