// The first compile of a source, which lists its types, and settles its language, its compiler and its headers.

import type { LayoutSet } from "../../layout/model.js";
import type { Compilation } from "./compile/compilation.js";
import type { Job } from "./compile/job.js";
import { readObject } from "./compile/read-object.js";
import type { CompileSettings } from "./compile/settings.js";
import { runFirstJob, type SetupOptions } from "./compile/setup-remedies.js";
import type { Source } from "./compile/source.js";
import type { DeclarationReader } from "./declarations/declaration-reader.js";
import { jobWithProbes } from "./probes/ask.js";
import type { Guesses } from "./probes/guesses.js";
import type { AlignmentProbe } from "./probes/plan.js";

export interface FirstCompile {
  compilation: Compilation;
  layouts: LayoutSet;
  /** Null unless functions were asked for. */
  declarations: DeclarationReader | null;
  /** The questions whose probes are among the layouts already. */
  answered: readonly AlignmentProbe[];
}

type ListingJob = Job & Pick<FirstCompile, "declarations" | "answered">;

export async function compileFirst(
  source: Source,
  settings: CompileSettings,
  folder: string,
  options: SetupOptions,
  guesses: Guesses,
): Promise<FirstCompile> {
  const { compilation, job } = await runFirstJob(source, settings, folder, options, async (compilation) => {
    const declarations = options.withFunctions
      ? new (await import("./declarations/declaration-reader.js")).DeclarationReader(compilation, options)
      : null;
    compilation.rewriter = declarations;
    const jobWith = (answered: readonly AlignmentProbe[]): ListingJob => ({
      ...jobWithProbes(compilation, answered, "all"),
      declarations,
      answered,
    });
    const guessed = guesses.for(compilation);
    return { job: jobWith(guessed), withoutGuesses: guessed.length > 0 ? jobWith([]) : undefined };
  });
  return { compilation, layouts: readObject(compilation, job), declarations: job.declarations, answered: job.answered };
}
