// The jobs that the rest of the code asks of a compiler, for one source and one target. Each goes through the retry loop
// in remedies.ts.

import { directivesIn, macroOf } from "../../../c-syntax/directives.js";
import type { LayoutSet } from "../../../layout/model.js";
import { type TruelayoutError, userError } from "../../../support/errors.js";
import { blamedProbes } from "../../../toolchain/compiler-messages.js";
import { excerptOf, type RunResult } from "../../../toolchain/process.js";
import { firstAttempt } from "./attempt.js";
import { debugInfoFlags, type Job, type Rewriter } from "./job.js";
import { readObject } from "./read-object.js";
import { runWithRemedies } from "./remedies.js";
import { Workspace } from "./workspace.js";

export type { Rewriter };

export type CompileResult = { layouts: LayoutSet } | { failure: RunResult };

/** One source, one target and one compiler, in a temporary folder. It can be compiled again with probes after it. */
export class Compilation extends Workspace {
  /** It applies to each compile that describes all types. */
  rewriter: Rewriter | null = null;

  movedTo(folder: string): Compilation {
    const settings = { ...this.settings, buildFlags: this.buildFlags, userFlags: this.userFlags };
    return new Compilation({ ...this.plan, settings }, folder);
  }

  /**
   * `probes` are lines of source, which follow `preamble`. When there are several, they may use private members. The
   * debug info describes all the types of the source, or only those that are used, which is quicker.
   */
  debugInfoJob(preamble: readonly string[], probes: readonly string[], describes: "all" | "used"): Job {
    const access = this.settings.language === "c++" && probes.length > 1 ? ["-fno-access-control"] : [];
    return {
      purpose: describes === "all" ? "list the types of" : "measure the alignments in",
      output: "debug-info",
      flags: [...debugInfoFlags(this, describes), ...access],
      preamble,
      probes,
      rewriter: describes === "all" ? this.rewriter : null,
    };
  }

  /** Runs a job that writes debug info, and reads it. */
  async layoutsFrom(job: Job): Promise<CompileResult> {
    const failure = await this.runJob(job);
    return failure === null ? { layouts: readObject(this, job) } : { failure };
  }

  /** The source with its macros expanded and their definitions kept. Null when the preprocessor fails. */
  async preprocessed(moreFlags: readonly string[]): Promise<string | null> {
    const result = await this.preprocessedWith([], [], ["-dD", ...moreFlags]);
    return "text" in result ? result.text : null;
  }

  /** The preprocessor's output for the source with `preamble` and `probes` after it. */
  async preprocessedWith(
    preamble: readonly string[],
    probes: readonly string[],
    flags: readonly string[] = [],
  ): Promise<{ text: string } | { failure: RunResult }> {
    const purpose = probes.length === 0 ? "preprocess" : "expand the macros of";
    const failure = await this.runJob({ purpose, output: "preprocessed", flags, preamble, probes });
    return failure === null ? { text: this.readOutput().toString() } : { failure };
  }

  /** Compiles text that is preprocessed already to an object that holds its data. The text may use private members. */
  async objectFrom(preprocessed: string): Promise<{ object: Buffer } | { failure: RunResult }> {
    const flags = [
      ...(this.toolchain.family === "clang" ? ["-fno-caret-diagnostics"] : []),
      ...(this.settings.language === "c++" ? ["-fno-access-control"] : []),
      ...["-O0", "-g0"],
    ];
    const input = { file: this.write("rewritten", preprocessed), isPreprocessed: true };
    const failure = await this.runJob({ purpose: "evaluate the constants of", output: "data", flags, input });
    return failure === null ? { object: this.readOutput() } : { failure };
  }

  /** A truncated file fails in the probes that follow it. Compiled alone, it fails at its own end, which is clearer. */
  async failureWithoutProbes(failure: RunResult): Promise<RunResult> {
    if (this.file === null || blamedProbes(failure).size === 0) return failure;
    const input = { file: this.copies?.pathOf(this.mirror, this.file) ?? this.file };
    return (await this.runJob({ purpose: "locate the error in", output: "diagnostics", flags: [], input })) ?? failure;
  }

  /** The names of the object-like macros that are defined at the end of the source. */
  async macros(): Promise<Set<string>> {
    const failure = await this.runJob({ purpose: "list the macros of", output: "preprocessed", flags: ["-dM"] });
    if (failure !== null) throw this.unexpected(failure);
    const macros = directivesIn(this.readOutput().toString()).flatMap((directive) => macroOf(directive) ?? []);
    return new Set(macros.flatMap(({ name, isFunctionLike }) => (isFunctionLike ? [] : name)));
  }

  /** Those of `lines`, one declaration each, that do not compile after the source and `preamble`. */
  async rejected(preamble: readonly string[], lines: readonly string[]): Promise<Set<string>> {
    const rejected = new Set<string>();
    // One error may hide another.
    for (let probes = lines; ; probes = probes.filter((line) => !rejected.has(line))) {
      const purpose = "check generated code against";
      const failure = await this.runJob({ purpose, output: "diagnostics", flags: [], preamble, probes });
      if (failure === null) return rejected;
      const before = rejected.size;
      for (const index of blamedProbes(failure)) rejected.add(probes[index] ?? "");
      if (rejected.size === before) throw this.unexpected(failure);
    }
  }

  /** Returns the failure, or null when the job's output is ready for `readOutput`. */
  runJob(job: Job): Promise<RunResult | null> {
    return runWithRemedies(firstAttempt(this, job));
  }

  private unexpected({ ending, stderr }: RunResult): TruelayoutError {
    return userError(
      "compile-failed",
      `${this.toolchain.family} ${ending} on ${this.source.name}:\n${excerptOf(stderr)}`,
    );
  }
}
