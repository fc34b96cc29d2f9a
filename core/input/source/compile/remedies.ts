// The one retry loop for compiles of a user's source. Many failures are not the source's fault: a flag was written for
// another compiler, or one of our own probes was rejected. After each attempt the loop looks through a table of remedies,
// applies the first that fits, and tries again. It ends when none fits, so a remedy must use up whatever made it fit.
//
// The remedies here serve every job. setup-remedies.ts adds those that change the language, the headers or the compiler.

import { rejectedFlagTest } from "../../../toolchain/compiler-messages.js";
import type { RunResult } from "../../../toolchain/process.js";
import { type Attempt, runAttempt, showsWarnings } from "./attempt.js";
import type { Workspace } from "./workspace.js";

export interface Remedy<State extends Attempt = Attempt> {
  /** --show-commands prints the name and the reason, and `onCommand` is given them. */
  name: string;
  /** What went wrong and what is changed, as the words that follow "because". */
  reason: string;
  /** Whether it also looks at an attempt in which the compiler succeeded. */
  checksSuccess?: true;
  /** Changes the attempt and returns true, or returns false when it would not help. */
  apply(attempt: State, result: RunResult): boolean | Promise<boolean>;
}

const LACKS_LTO = /\bLTO\b|-f(no-fat-)?lto|linker plugin/;

const SILENCE_WARNINGS: Remedy = {
  name: "silence-warnings",
  // Also, the report of a failure should show only errors.
  reason: "a pragma or a flag may have made a warning an error, so warnings are now off",
  apply: (attempt, { outcome, stderr }) =>
    outcome === "failed" && showsWarnings(attempt) && /warning: |\[-W/.test(stderr),
};

const REMEDIES: readonly Remedy[] = [
  {
    name: "drop-rejected-flags",
    reason: "the compiler rejected a flag that was written for another, and it is now left out",
    apply: ({ workspace }, { stderr }) => dropRejectedFlags(workspace, stderr),
  },
  SILENCE_WARNINGS,
  {
    name: "drop-rejected-declarations",
    reason: "the compiler rejected the probes of some declarations, which are now left out",
    apply: ({ job, preprocessed }, failure) =>
      preprocessed !== null && job.rewriter?.dropRejectedProbes(failure) === true,
  },
  {
    name: "generate-code",
    reason: "this gcc writes no debug info with -flto, so it now generates code",
    checksSuccess: true,
    apply({ workspace, job }, { outcome, stderr }) {
      if (job.output !== "debug-info" || !workspace.skipsCodeGeneration) return false;
      // Before version 8, gcc writes no debug info with -flto until the link.
      const works =
        outcome === "ok" ? workspace.readOutput().includes(".gnu.debuglto_.debug_info") : !LACKS_LTO.test(stderr);
      workspace.skipsCodeGeneration = works;
      return !works;
    },
  },
];

/** A caller that gets a failure may take out some probes, and ask for the same job again. */
export const FEWER_PROBES = {
  remedy: "fewer-probes",
  reason: "the compiler rejected some probes, so there are now fewer",
};

/** Runs a job until it succeeds or no remedy is left. Returns the last failure, or null. */
export async function runWithRemedies<State extends Attempt>(
  attempt: State,
  moreRemedies: readonly Remedy<State>[] = [],
): Promise<RunResult | null> {
  if (attempt.workspace.failedPurpose === attempt.job.purpose) attempt.retry = FEWER_PROBES;
  for (;;) {
    const result = await runAttempt(attempt);
    const remedy = await applyFirst([...REMEDIES, ...moreRemedies], attempt, result);
    if (remedy === null) {
      attempt.workspace.failedPurpose = result.outcome === "ok" ? null : attempt.job.purpose;
      return result.outcome === "ok" ? null : result;
    }
    attempt.retry = { remedy: remedy.name, reason: remedy.reason };
    // Once another remedy has removed the real cause, the warnings are wanted again.
    attempt.isSilenced = remedy === SILENCE_WARNINGS;
  }
}

async function applyFirst<State extends Attempt>(
  remedies: readonly Remedy<State>[],
  attempt: State,
  result: RunResult,
): Promise<Remedy<State> | null> {
  for (const remedy of remedies) {
    if ((result.outcome !== "ok" || remedy.checksSuccess) && (await remedy.apply(attempt, result))) return remedy;
  }
  return null;
}

/** The user's own flags are dropped only for a stand-in, since they were written for the compiler that it replaces. */
function dropRejectedFlags(workspace: Workspace, diagnostics: string): boolean {
  const { toolchain, settings, buildFlags, userFlags } = workspace;
  const { family } = toolchain;
  const isRejected = rejectedFlagTest(diagnostics);
  const fromBuild = buildFlags.filter(isRejected);
  const fromUser = family === "clang" && settings.wanted === "gcc" ? userFlags.filter(isRejected) : [];
  for (const flag of [...fromBuild, ...fromUser]) {
    const origin = fromBuild.includes(flag) ? " from the compilation database" : ", and stands in for gcc";
    workspace.warnings.push({ code: "flag-left-out", text: `${family} does not take ${flag[0]}${origin}; left out.` });
  }
  workspace.buildFlags = buildFlags.filter((flag) => !fromBuild.includes(flag));
  workspace.userFlags = userFlags.filter((flag) => !fromUser.includes(flag));
  return fromBuild.length + fromUser.length > 0;
}
