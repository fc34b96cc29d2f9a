// One attempt at a job: builds the compiler's command line, and runs it. remedies.ts decides what follows a failure.

import { renameSync } from "node:fs";
import { resolve } from "node:path";
import { currentRun } from "../../../support/run-context.js";
import { isHostTarget } from "../../../toolchain/choose-toolchain.js";
import { ignoredFlagWarnings, warningFlags } from "../../../toolchain/compiler-messages.js";
import { notOverridden } from "../../../toolchain/flags/machine-flags.js";
import { type Flag, wordsOf, wrapForcedIncludes } from "../../../toolchain/flags/sort-flags.js";
import { NO_INHERITED_PATHS } from "../../../toolchain/headers/cross-gcc-library.js";
import { searchHostFoldersLast } from "../../../toolchain/headers/host-headers.js";
import { type Retry, type RunResult, runProgram } from "../../../toolchain/process.js";
import type { Job } from "./job.js";
import { mainText } from "./main-file.js";
import type { Workspace } from "./workspace.js";

const PREPROCESSED_LANGUAGE = { c: "cpp-output", "c++": "c++-cpp-output" } as const;
/** With these, clang reports every rejected probe in one run, and does not correct a name to another. */
const CLANG_REPORTS_ALL = ["-ferror-limit=0", "-fno-spell-checking"];

/** The state of a job from one attempt to the next. A remedy changes it. */
export interface Attempt {
  workspace: Workspace;
  job: Job;
  /** Why this attempt follows an earlier one. */
  retry: Retry | null;
  /** Whether the compiler's warnings are turned off, even if they are still to be collected. */
  isSilenced: boolean;
  /** For a job with a rewriter: the preprocessor's output, which later attempts reuse. */
  preprocessed: string | null;
}

export function firstAttempt(workspace: Workspace, job: Job): Attempt {
  return { workspace, job, retry: null, isSilenced: false, preprocessed: null };
}

/** Returns the result of the command that failed, or else of the last one. */
export async function runAttempt(attempt: Attempt): Promise<RunResult> {
  const { workspace, job } = attempt;
  const dependencies = job.output === "debug-info" ? ["-MD", "-MF", workspace.pathOf("dependencies")] : [];
  const result = await (job.rewriter
    ? compileRewritten(attempt, job.rewriter, dependencies)
    : runCompiler(attempt, { ...job, flags: [...job.flags, ...dependencies] }));
  if (dependencies.length > 0) for (const path of workspace.includedFiles()) currentRun().filesRead.add(path);
  if (result.outcome !== "ok") return { ...result, stderr: withUsersNames(workspace, result.stderr) };
  return writesObject(job) && workspace.lacksBackEnd ? assembleForOtherMachine(workspace) : result;
}

/** Only a full compile gives all the warnings, and they are needed only once. */
export function showsWarnings({ workspace, job, isSilenced, preprocessed }: Attempt): boolean {
  const isPreprocessing = Boolean(job.rewriter) && preprocessed === null;
  return workspace.messages === null && writesObject(job) && !isPreprocessing && !isSilenced;
}

function writesObject({ output }: Job): boolean {
  return output === "debug-info" || output === "data";
}

async function compileRewritten(
  attempt: Attempt,
  rewriter: NonNullable<Job["rewriter"]>,
  dependencies: readonly string[],
): Promise<RunResult> {
  const { workspace, job } = attempt;
  if (attempt.preprocessed === null) {
    const step: Job = { ...job, purpose: "read the declarations in", output: "preprocessed", flags: dependencies };
    const result = await runCompiler(attempt, step);
    if (result.outcome !== "ok") return result;
    attempt.preprocessed = workspace.readOutput().toString();
  }
  const file = workspace.write("rewritten", rewriter.rewrite(attempt.preprocessed));
  return runCompiler(attempt, { ...job, input: { file, isPreprocessed: true } });
}

/** `step` is the attempt's job, or one of its two halves. */
async function runCompiler(attempt: Attempt, step: Job): Promise<RunResult> {
  const { workspace, retry } = attempt;
  const { toolchain, settings, source, folder, timeoutSeconds } = workspace;
  const { preamble = [], probes = [] } = step;
  const input = step.input ?? { file: workspace.write("main", mainText(workspace.include, preamble, probes)) };
  const [program, ...selection] = toolchain.command;
  const args = [
    ...sourceFlags(workspace, selection, input.isPreprocessed ?? false),
    ...(toolchain.family === "clang" && (probes.length > 1 || input.isPreprocessed) ? CLANG_REPORTS_ALL : []),
    ...outputFlags(workspace, step),
    ...step.flags,
    ...warningFlags(toolchain.family, !showsWarnings(attempt)),
    ...["-x", input.isPreprocessed ? PREPROCESSED_LANGUAGE[settings.language] : settings.language],
    ...[input.file, "-o", workspace.pathOf("output")],
  ];
  // A link to ccache may stand in the compiler's place, and these compiles are of no use in its cache.
  const env = { LC_ALL: "C", TMPDIR: folder, CCACHE_DISABLE: "1" };
  const result = await runProgram(program, args, {
    env: isHostTarget(settings.target) ? env : { ...env, ...NO_INHERITED_PATHS },
    timeoutSeconds,
    purpose: `${step.purpose} ${source.name} for ${settings.target.name}`,
    retry,
  });
  if (result.outcome === "ok" && workspace.messages === null && writesObject(step)) {
    workspace.messages = result.stderr;
    workspace.warnings.push(...ignoredFlagWarnings(toolchain.family, result.stderr));
  }
  return result;
}

/** The flags that decide what the source means: its target, its macros and its include path. */
function sourceFlags(workspace: Workspace, selection: readonly string[], isPreprocessed: boolean): string[] {
  const { toolchain, copies, mirror } = workspace;
  const redirected = (flags: Flag[]): Flag[] => copies?.redirect(mirror, flags) ?? flags;
  const flags = wrapForcedIncludes(redirected([...workspace.buildFlags, ...workspace.userFlags]), (text, index) =>
    workspace.write(`forced/truelayout-${index}.h`, text),
  );
  const ordered = toolchain.headers === "installed" ? flags : searchHostFoldersLast(flags);
  return [
    ...notOverridden(selection, flags),
    ...toolchain.leadingFlags,
    ...wordsOf(ordered.filter(([option]) => !(isPreprocessed && /^-(include|imacros)$/.test(option)))),
    ...[workspace.pathOf("shims"), ...toolchain.systemFolders].flatMap((each) => ["-isystem", each]),
    // Text that is in no file finds its includes in the current folder.
    ...("text" in workspace.source ? wordsOf(redirected([["-iquote", resolve()]])) : []),
  ];
}

function outputFlags({ lacksBackEnd, skipsCodeGeneration }: Workspace, { output }: Job): string[] {
  if (output === "preprocessed") return ["-E"];
  if (output === "assembly") return ["-S"];
  if (output === "diagnostics") return ["-fsyntax-only"];
  if (lacksBackEnd) return ["-emit-llvm", "-c"];
  return output === "debug-info" && skipsCodeGeneration ? ["-flto", "-fno-fat-lto-objects", "-c"] : ["-c"];
}

/** The debug info and the data are complete in LLVM's IR, so any machine of the same width can carry them. */
function assembleForOtherMachine(workspace: Workspace): Promise<RunResult> {
  const [program, ...selection] = workspace.toolchain.command;
  const [output, intermediate] = [workspace.pathOf("output"), workspace.pathOf("intermediate")];
  renameSync(output, intermediate);
  const args = [...selection, "-target", "riscv32", "-w", "-c", "-x", "ir", intermediate, "-o", output];
  const purpose = `make an object of the IR, since clang has no back end for ${workspace.settings.target.name}`;
  return runProgram(program, args, { timeoutSeconds: workspace.timeoutSeconds, purpose });
}

/** Rewrites the compiler's diagnostics to call the source by the user's name, and to leave out our main file. */
function withUsersNames(workspace: Workspace, diagnostics: string): string {
  const { file, source } = workspace;
  const main = workspace.pathOf("main");
  const lines = diagnostics
    .split("\n")
    .filter((line) => !(line.includes(main) && /^(In file included|\s+) from /.test(line)));
  const text = lines.join("\n").replaceAll(main, () => source.name);
  return file === null ? text : text.replaceAll(file, () => source.name);
}
