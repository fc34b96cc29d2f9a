// Asks a compiler about a source without building it: whether it parses, and what the preprocessor makes of it. The
// compiler and its headers are chosen as for a full compile.

import { inTemporaryFolder } from "../../toolchain/temporary-folder.js";
import { explainFailure } from "./compile/failures.js";
import type { Job } from "./compile/job.js";
import type { CompileSettings } from "./compile/settings.js";
import { type SetupOptions, tryFirstJob } from "./compile/setup-remedies.js";
import type { Source } from "./compile/source.js";

const PARSE: Job = { purpose: "check the syntax of", output: "diagnostics", flags: ["-Wfatal-errors"] };
const PREPROCESS: Job = { purpose: "preprocess", output: "preprocessed", flags: ["-dD"] };

export interface Accepted {
  /** The output of `-E -dD`. */
  preprocessed: string;
  /** The user's file for a path in a line marker, which may name a copy. */
  originalOf(path: string): string;
}

export interface Refused {
  /** What the compiler said, up to its first error. */
  diagnostics: string;
}

/** It throws only when the compiler could not give an answer, as when it is missing or runs out of time. */
export function trySource(
  source: Source,
  settings: CompileSettings,
  options: SetupOptions,
  stage: "preprocess" | "parse",
): Promise<Accepted | Refused> {
  return inTemporaryFolder(async (folder) => {
    const job = stage === "parse" ? PARSE : PREPROCESS;
    const { compilation, failure: first } = await tryFirstJob(source, settings, folder, options, () => ({ job }));
    const failure = first ?? (job === PARSE ? await compilation.runJob(PREPROCESS) : null);
    if (failure === null) {
      return { preprocessed: compilation.readOutput().toString(), originalOf: (path) => compilation.originalOf(path) };
    }
    if (failure.outcome !== "failed") throw explainFailure(compilation, failure);
    return { diagnostics: failure.stderr };
  });
}
