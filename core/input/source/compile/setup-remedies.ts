// A source's language, its compiler and its headers each start as a guess. The remedies here correct one of them when the
// first job on the source fails. remedies.ts has the loop that applies them.

import { looksLikeCpp } from "../../../c-syntax/cpp-signs.js";
import type { Family } from "../../../layout/provenance.js";
import { TruelayoutError } from "../../../support/errors.js";
import { readText } from "../../../support/text-file.js";
import { findToolchain } from "../../../toolchain/choose-toolchain.js";
import { blamedProbes } from "../../../toolchain/compiler-messages.js";
import type { RunResult } from "../../../toolchain/process.js";
import type { LoadOptions } from "../../loaded.js";
import { type Attempt, firstAttempt } from "./attempt.js";
import { Compilation } from "./compilation.js";
import { explainFailure, lacksCLibrary, lacksCppLibrary, lacksEmbeddedHeader, needsClang } from "./failures.js";
import type { Job } from "./job.js";
import type { Readable, ReadableCopies } from "./readable-copies.js";
import { type Remedy, runWithRemedies } from "./remedies.js";
import type { CompileSettings } from "./settings.js";
import type { Source } from "./source.js";

const DEFAULT_TIMEOUT_SECONDS = 120;

export type SetupOptions = LoadOptions & { hostHeaders: boolean };

export interface FirstJob<Kind extends Job> {
  job: Kind;
  /** When `job` has probes that were guessed, and that may not compile: the same job without them. */
  withoutGuesses?: Kind;
}

/** The choices that a remedy may change. */
interface Setup {
  source: Source;
  copies: ReadableCopies | null;
  settings: CompileSettings;
  family: Family;
  hostHeaders: boolean;
  /** Whether another C library's headers may substitute for a missing one. */
  substitutes: boolean;
}

/** What stays the same from one attempt to the next. */
interface Request {
  source: Source;
  folder: string;
  options: LoadOptions;
  jobFor(compilation: Compilation): FirstJob<Job> | Promise<FirstJob<Job>>;
}

interface SetupAttempt extends Attempt, FirstJob<Job> {
  workspace: Compilation;
  setup: Setup;
  request: Request;
}

const SETUP_REMEDIES: readonly Remedy<SetupAttempt>[] = [
  {
    name: "drop-guessed-probes",
    reason: "the probes that were guessed in advance may not fit, so they are now left out",
    apply(attempt, failure) {
      const { workspace, withoutGuesses } = attempt;
      const isSourcesFault = blamedProbes(failure).size === 0 && /:\d+: (fatal )?error: /.test(failure.stderr);
      if (withoutGuesses === undefined || isSourcesFault) return false;
      Object.assign(attempt, firstAttempt(workspace, withoutGuesses), { withoutGuesses: undefined });
      return true;
    },
  },
  changeOfSetup(
    "copy-sources",
    "the files need changes that only MSVC or Windows can do without, so copies are now compiled",
    ({ request, workspace }, diagnostics) => newReadableCopies(request.source, workspace, diagnostics),
  ),
  changeOfSetup(
    "compile-as-c++",
    "the source does not compile as C, and may be C++",
    ({ setup: { settings, source } }) =>
      settings.languageIsGuess &&
      settings.language === "c" &&
      mayBeCpp(source) && { settings: { ...settings, language: "c++" } },
  ),
  changeOfSetup(
    "substitute-c-library",
    "this target has no C library here, so another one's headers now substitute for it",
    ({ setup, workspace }, diagnostics) =>
      !setup.substitutes && lacksCLibrary(workspace, diagnostics) && { substitutes: true },
  ),
  changeOfSetup(
    "use-embedded-headers",
    "the compiler's C library lacks a header, so the embedded headers are now used",
    ({ setup, workspace }, diagnostics) =>
      setup.hostHeaders && lacksEmbeddedHeader(workspace, diagnostics) && { hostHeaders: false },
  ),
  changeOfSetup(
    "use-clang",
    "this gcc lacks C++ or cannot read the embedded headers, so clang now stands in for it",
    ({ workspace }, diagnostics) =>
      workspace.toolchain.family === "gcc" && needsClang(workspace, diagnostics) && { family: "clang" },
  ),
  changeOfSetup(
    "use-embedded-c++-library",
    "no C++ standard library is installed, so clang now compiles with the embedded one",
    ({ setup, workspace }, diagnostics) =>
      workspace.toolchain.headers === "installed" &&
      setup.hostHeaders &&
      lacksCppLibrary(workspace, diagnostics) && { family: "clang", hostHeaders: false },
  ),
];

/**
 * Runs the first job on a source, and throws the compiler's errors when no remedy helps. `jobFor` is called again whenever
 * the setup changes. Returns the job that succeeded, whose output is in the compilation's folder.
 */
export async function runFirstJob<Kind extends Job>(
  source: Source,
  settings: CompileSettings,
  folder: string,
  options: SetupOptions,
  jobFor: (compilation: Compilation) => FirstJob<Kind> | Promise<FirstJob<Kind>>,
): Promise<{ compilation: Compilation; job: Kind }> {
  const { compilation, job, failure } = await tryFirstJob(source, settings, folder, options, jobFor);
  if (failure !== null) throw explainFailure(compilation, await compilation.failureWithoutProbes(failure));
  return { compilation, job };
}

/** Like `runFirstJob`, for a caller that expects some sources to fail. */
export async function tryFirstJob<Kind extends Job>(
  source: Source,
  settings: CompileSettings,
  folder: string,
  options: SetupOptions,
  jobFor: (compilation: Compilation) => FirstJob<Kind> | Promise<FirstJob<Kind>>,
): Promise<{ compilation: Compilation; job: Kind; failure: RunResult | null }> {
  const { hostHeaders } = options;
  const setup = { source, copies: null, settings, family: settings.wanted, hostHeaders, substitutes: false };
  const attempt = await startWith(setup, { source, folder, options, jobFor });
  const failure = await runWithRemedies(attempt, SETUP_REMEDIES);
  return { compilation: attempt.workspace, job: attempt.job as Kind, failure };
}

async function startWith(setup: Setup, request: Request): Promise<SetupAttempt> {
  const { source, copies, settings, family, hostHeaders, substitutes } = setup;
  const { folder, options } = request;
  const flags = [...settings.buildFlags, ...settings.userFlags];
  const toolchain = await findToolchain({ ...settings, family, hostHeaders, substitutes, flags });
  const { timeoutSeconds = DEFAULT_TIMEOUT_SECONDS, withClassAbi = false, withConstants = false } = options;
  // The enumerators of an enum without a name are constants too.
  const parts = { withClassAbi, withUnnamedEnums: withConstants };
  const compilation = new Compilation({ source, settings, toolchain, timeoutSeconds, ...parts, copies }, folder);
  const { job, withoutGuesses } = await request.jobFor(compilation);
  return { ...firstAttempt(compilation, job), workspace: compilation, withoutGuesses, setup, request };
}

type SetupChange = Partial<Setup> | false | null;

/** Makes a remedy that starts again with a part of the setup changed. */
function changeOfSetup(
  name: string,
  reason: string,
  changeFor: (attempt: SetupAttempt, diagnostics: string) => SetupChange | Promise<SetupChange>,
): Remedy<SetupAttempt> {
  return {
    name,
    reason,
    async apply(attempt, { outcome, stderr }) {
      const change = outcome === "failed" && (await changeFor(attempt, stderr));
      if (!change) return false;
      try {
        Object.assign(attempt, await startWith({ ...attempt.setup, ...change }, attempt.request));
        return true;
      } catch (error) {
        // When the other compiler is not installed, the failure at hand is the one to report.
        if (error instanceof TruelayoutError) return false;
        throw error;
      }
    },
  };
}

function mayBeCpp(source: Source): boolean {
  if ("header" in source) return !source.header.includes(".");
  return looksLikeCpp("text" in source ? source.text : readText(source.path));
}

/** Null when new copies of the user's files would not help. */
async function newReadableCopies(
  source: Source,
  { settings, toolchain, copies }: Compilation,
  diagnostics: string,
): Promise<Readable | null> {
  const { ReadableCopies } = await import("./readable-copies.js");
  const { changesForErrors } = await import("./msvc-only-shapes.js");
  const earlier = copies?.changes ?? [];
  const found = settings.wanted === "msvc" ? changesForErrors(diagnostics) : [];
  const fresh = found.filter(({ before }) => !earlier.some((each) => each.before === before));
  if (copies !== null && fresh.length === 0) return null;
  return ReadableCopies.of({
    source,
    flags: [...settings.buildFlags, ...settings.userFlags],
    systemFolders: [...toolchain.systemFolders, ...(toolchain.ownFolders ?? [])],
    ignoresCase: settings.target.system === "windows",
    changes: [...earlier, ...fresh],
  });
}
