// A job is one thing that the compiler is asked to do with a source, such as to preprocess it or to write its debug info.

import type { LayoutSet } from "../../../layout/model.js";
import type { RunResult } from "../../../toolchain/process.js";
import type { Workspace } from "./workspace.js";

/** Changes a source between the preprocessor and the compiler, so that its debug info tells more. */
export interface Rewriter {
  rewrite(preprocessed: string): string;
  /** Returns true when it has caused the failure, and will leave out the cause when it rewrites again. */
  dropRejectedProbes(failure: RunResult): boolean;
  read(object: Buffer, name: string): LayoutSet;
}

export interface Job {
  /** For --show-commands: a phrase that the source's name can follow, such as "list the types of". */
  purpose: string;
  /** `debug-info` and `data` are objects. `diagnostics` is a check of the syntax, with no output. */
  output: "debug-info" | "data" | "assembly" | "preprocessed" | "diagnostics";
  /** The flags that only this job needs. */
  flags: readonly string[];
  /** Lines that go into the main file after the source. Only the probes can be blamed for an error. */
  preamble?: readonly string[];
  probes?: readonly string[];
  /** A file to compile in place of the main file. */
  input?: { file: string; isPreprocessed?: boolean };
  /** With this, the main file is preprocessed, rewritten, and then compiled. */
  rewriter?: Rewriter | null;
}

/** `describes` tells whether the debug info is to have all the source's types, or only those that are used. */
export function debugInfoFlags({ settings, toolchain }: Workspace, describes: "all" | "used"): string[] {
  const unused = describes === "all" ? "-fno-eliminate-unused-debug-types" : "-feliminate-unused-debug-types";
  if (toolchain.family !== "gcc") return ["-gdwarf-5", "-fstandalone-debug", unused];
  const isCpp = settings.language === "c++";
  return [
    // Debian's gcc for AVR is too old for DWARF 5.
    settings.target.architecture === "avr" ? "-gdwarf-4" : "-gdwarf-5",
    ...["-gno-record-gcc-switches", "-pipe", unused],
    ...(isCpp ? ["-femit-class-debug-always"] : []),
    ...(isCpp && describes === "used" ? ["-fno-implicit-templates", "-fno-implicit-inline-templates"] : []),
  ];
}
