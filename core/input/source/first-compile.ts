// The first compile of a source, which settles its language, its compiler and its headers.

import { looksLikeCpp } from "../../c-syntax/cpp-signs.js";
import type { LayoutSet } from "../../layout/model.js";
import type { TruelayoutError } from "../../support/errors.js";
import { readText } from "../../support/text-file.js";
import { findToolchain } from "../../toolchain/choose-toolchain.js";
import type { RunResult } from "../../toolchain/process.js";
import type { LoadOptions } from "../loaded.js";
import { Compilation } from "./compile/compilation.js";
import {
  explainFailure,
  isBeyondGcc,
  lacksCLibrary,
  lacksCppLibrary,
  lacksEmbeddedHeader,
} from "./compile/failures.js";
import type { Readable, ReadableCopies } from "./compile/readable-copies.js";
import type { CompileSettings } from "./compile/settings.js";
import type { Source } from "./compile/source.js";
import type { DeclarationReader } from "./declarations/declaration-reader.js";
import { compileWithProbes } from "./probes/ask.js";
import type { Guesses } from "./probes/guesses.js";
import type { AlignmentProbe } from "./probes/plan.js";

const DEFAULT_TIMEOUT_SECONDS = 120;

export interface FirstCompile {
  compilation: Compilation;
  layouts: LayoutSet;
  /** Null unless functions were asked for. */
  declarations: DeclarationReader | null;
  /** The questions whose probes are among the layouts already. */
  answered: readonly AlignmentProbe[];
}

type FirstCompileOptions = LoadOptions & { hostHeaders: boolean };

export function compileFirst(
  source: Source,
  settings: CompileSettings,
  folder: string,
  options: FirstCompileOptions,
  guesses: Guesses,
): Promise<FirstCompile> {
  return withRemedies<FirstCompile>(source, settings, folder, options, async (compilation) => {
    const declarations = options.withFunctions
      ? new (await import("./declarations/declaration-reader.js")).DeclarationReader(compilation, options)
      : null;
    compilation.rewriter = declarations;
    const answered = guesses.for(compilation);
    const guessed = answered.length > 0 ? await compileWithProbes(compilation, answered, "all") : null;
    if (guessed && "layouts" in guessed) return { compilation, layouts: guessed.layouts, declarations, answered };
    const outcome = await compileWithProbes(compilation, [], "all");
    return "layouts" in outcome ? { compilation, layouts: outcome.layouts, declarations, answered: [] } : outcome;
  });
}

/**
 * Runs `attempt`. After a failure that is not the source's fault, it tries again: as C++, with copies of the source's
 * files, with other headers, or with clang.
 */
async function withRemedies<Result extends object>(
  given: Source,
  start: CompileSettings,
  folder: string,
  options: FirstCompileOptions,
  attempt: (compilation: Compilation) => Promise<Result | { failure: RunResult }>,
): Promise<Result> {
  let source = given;
  let copies: ReadableCopies | null = null;
  let settings = start;
  let request = { family: settings.wanted, hostHeaders: options.hostHeaders, substitutes: false };
  let explanation: TruelayoutError | undefined;
  for (;;) {
    const flags = [...settings.buildFlags, ...settings.userFlags];
    const toolchain = await findToolchain({ ...settings, ...request, flags }).catch((error: unknown) => {
      throw explanation ?? error;
    });
    const { timeoutSeconds = DEFAULT_TIMEOUT_SECONDS, withClassAbi = false } = options;
    const compilation: Compilation = new Compilation(
      { source, settings, toolchain, timeoutSeconds, withClassAbi, copies },
      folder,
    );
    const outcome = await attempt(compilation);
    if (!("failure" in outcome)) return outcome;
    explanation = explainFailure(compilation, await compilation.againstOwnFile(outcome.failure));
    if (outcome.failure.outcome !== "failed") throw explanation;
    const readable: Readable | null = await betterCopies(given, compilation, outcome.failure.stderr);
    if (readable !== null) ({ source, copies } = readable);
    else if (settings.languageIsGuess && settings.language === "c" && mayBeCpp(source)) {
      settings = { ...settings, language: "c++" };
    } else if (!request.substitutes && lacksCLibrary(compilation, outcome.failure.stderr)) {
      request = { ...request, substitutes: true };
    } else if (request.hostHeaders && lacksEmbeddedHeader(compilation, outcome.failure.stderr)) {
      request = { ...request, hostHeaders: false };
    } else if (toolchain.family === "gcc" && isBeyondGcc(compilation, outcome.failure.stderr)) {
      request = { ...request, family: "clang" };
    } else if (
      toolchain.headers === "installed" &&
      request.hostHeaders &&
      lacksCppLibrary(compilation, outcome.failure.stderr)
    ) {
      request = { ...request, family: "clang", hostHeaders: false };
    } else throw explanation;
  }
}

function mayBeCpp(source: Source): boolean {
  if ("header" in source) return !source.header.includes(".");
  return looksLikeCpp("text" in source ? source.text : readText(source.path));
}

/** Null when new copies of the user's files would not help. */
async function betterCopies(
  source: Source,
  { settings, toolchain, copies }: Compilation,
  said: string,
): Promise<Readable | null> {
  const { ReadableCopies } = await import("./compile/readable-copies.js");
  const { changesForErrors } = await import("./compile/msvc-only-shapes.js");
  const earlier = copies?.changes ?? [];
  const found = settings.wanted === "msvc" ? changesForErrors(said) : [];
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
