// Decides whether a pair passes, fails or is skipped, given the calculator's verdict, the known failures and `--strict`.

import { abridged } from "../core/support/abridge.js";
import { groupBy } from "../core/support/group.js";
import { type Problem, problem, type TypeVerdict } from "./judge/judgement.js";
import { shownReason } from "./judge/tally.js";
import type { PairVerdict } from "./pair-verdict.js";
import type { PairResult } from "./results.js";

type Conclusion = Pick<PairResult, "status" | "skipReason" | "problem">;

export const PASSED: Conclusion = { status: "passed", skipReason: null, problem: null };
const SHOWN_REASONS = 8;

export function conclude(verdict: PairVerdict, isKnownFailure: boolean, strict: boolean): Conclusion {
  const conclusion = byFigures(verdict, isKnownFailure, strict);
  if (!strict || !verdict.isOutdated || conclusion.status === "failed") return conclusion;
  return failed(problem("outdated", "the expected file is outdated."));
}

function byFigures({ problem: found, types }: PairVerdict, isKnownFailure: boolean, strict: boolean): Conclusion {
  const knownFailure = (cause: Problem): Conclusion => ({
    status: "skipped",
    skipReason: "known-failure",
    problem: cause,
  });
  if (found !== null) {
    const isCalculatorsFault = found.reason === "mismatch" || found.reason === "calculator";
    return isKnownFailure && isCalculatorsFault ? knownFailure(found) : failed(found);
  }
  if (types.some(isUnsupported)) {
    if (isKnownFailure) return knownFailure(unsupported(types));
    if (strict) return failed(unsupported(types));
    return types.every(isUnsupported) ? { status: "skipped", skipReason: "unsupported", problem: null } : PASSED;
  }
  if (!isKnownFailure) return PASSED;
  return failed(
    problem("unexpected-pass", "this known failure now passes. Take it out of known_failures in config.toml."),
  );
}

function failed(cause: Problem): Conclusion {
  return { status: "failed", skipReason: null, problem: cause };
}

function isUnsupported({ status }: TypeVerdict): boolean {
  return status === "unsupported";
}

function unsupported(types: readonly TypeVerdict[]): Problem {
  const byReason = [...groupBy(types.filter(isUnsupported), ({ reason }) => reason ?? "")];
  const lines = byReason
    .slice(0, SHOWN_REASONS)
    .map(([reason, group]) => `${abridged(group.map(({ name }) => name))}: unsupported: ${shownReason(reason)}`);
  if (byReason.length > lines.length) lines.push(`and ${byReason.length - lines.length} more reasons`);
  return problem("unsupported", lines.join("\n"));
}
