import type { Warning } from "../core/support/warnings.js";
import { type GenerateReport, toGenerateReport } from "../generator/generation.js";
import { updateSuite } from "../generator/update-suite.js";
import { checkFolder, checkRunOptions, type FilterOptions, type RunOptions, toPairFilters } from "./suite-options.js";

export interface GenerateOptions extends FilterOptions, RunOptions {
  /** Only finds which files are missing or outdated. It needs no compiler, and changes nothing. */
  check?: boolean;
  /** Generates current files too. */
  force?: boolean;
  /** Also removes the expected files that belong to no pair. */
  prune?: boolean;
  /** Compiles all of a target's cases in one call. Default: that of `config.toml`. */
  batch?: boolean;
  /** When false, a pair fails where the real compiler is absent, and clang does not stand in. Default: true. */
  standIn?: boolean;
}

/** Writes a suite's expected files, as `truelayout generate` does. A pair that fails is in the result, and is not thrown. */
export async function generate(folder = ".", options: GenerateOptions = {}): Promise<GenerateReport> {
  checkFolder(folder);
  checkRunOptions(options);
  const warnings: Warning[] = [];
  const { check, force, prune, batch, standIn, jobs, timeout, onProgress } = options;
  const request = { ...toPairFilters(options), check, force, prune, batch, standIn, jobs, timeout, onProgress };
  const generation = await updateSuite(folder, request, (warning) => warnings.push(warning));
  return toGenerateReport(generation, warnings, "library");
}
