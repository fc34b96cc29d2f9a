// The first compile of a source, which lists its types, and settles its language, its compiler and its headers.

import type { LayoutSet } from "../../layout/model.js";
import { withoutKeyword } from "../../layout/spelling.js";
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
import { PROBE_PREFIX } from "./probes/probe-text.js";
import { probesForShown } from "./probes/shown-types.js";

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
    const earlier = guesses.for(compilation);
    const guessed =
      earlier.length === 0 && options.needsOnlyShown ? probesForShown(compilation, options.types ?? []) : earlier;
    return { job: jobWith(guessed), withoutGuesses: guessed.length > 0 ? jobWith([]) : undefined };
  });
  const layouts = (options.needsOnlyShown && readNamedTypes(compilation, job, options)) || readObject(compilation, job);
  return { compilation, layouts, declarations: job.declarations, answered: job.answered };
}

/**
 * Reads only the types that were asked for, and what they lead to. Null when all are needed: to match a pattern, to suggest
 * a name in place of a missing one, to instantiate templates, or to find the doubts about a stand-in.
 */
function readNamedTypes(compilation: Compilation, job: Job, { types = [] }: SetupOptions): LayoutSet | null {
  const { settings, toolchain } = compilation;
  const names = new Set(types.map(withoutKeyword));
  const arePlain = names.size > 0 && !types.some((name) => name.includes("*"));
  if (!arePlain || job.rewriter || settings.language !== "c" || toolchain.family !== settings.wanted) return null;
  const layouts = readObject(compilation, job, (name) => names.has(name) || name.startsWith(PROBE_PREFIX));
  const missing = new Set(names);
  for (const { name } of [...layouts.types, ...layouts.typedefs]) if (name !== null) missing.delete(name);
  return missing.size === 0 ? layouts : null;
}
