// Loads every source of a compilation database, and gives each of the project's types once.

import { isRecord, type LayoutSet } from "../../layout/model.js";
import { TruelayoutError, userError } from "../../support/errors.js";
import { memoized } from "../../support/memoized.js";
import { editMessage, message } from "../../support/message.js";
import { forEachInParallel } from "../../support/parallel.js";
import type { Warning } from "../../support/warnings.js";
import { type ProjectSource, sourcesOf } from "../../toolchain/database/database.js";
import type { LoadedProject, LoadOptions } from "../loaded.js";
import type { Compilation } from "../source/compile/compilation.js";
import { type CompileSettings, settingsFor } from "../source/compile/settings.js";
import { pathInside, shownPathsOf } from "../source/compile/shown-paths.js";
import { loadWithSettings, type TypePolicy } from "../source/load-source.js";
import { MergedSources } from "./merged-sources.js";
import { PackingSearch } from "./packing.js";
import { ProjectScope } from "./project-scope.js";

/** One entry of the database, on one target. */
interface Job {
  source: { name: string; path: string };
  settings: CompileSettings;
  hostHeaders: boolean;
}

/** Gives one result for each target. A source that fails is left out with a warning, unless all of them fail. */
export async function loadProject(database: string, options: LoadOptions): Promise<LoadedProject[]> {
  const sources = sourcesOf(database);
  const scope = new ProjectScope(
    sources.map(({ file }) => file),
    options,
  );
  const failures: { name: string; error: TruelayoutError }[] = [];
  const jobs = distinctJobs(sources, options, (name, error) => failures.push({ name, error }));
  // A Map keeps the targets in the database's order, whichever source is compiled first.
  const byTarget = new Map(jobs.map(({ settings }) => [settings.target.name, new MergedSources(scope.isSelected)]));
  const packing = new PackingSearch();
  const firstFailure = failures.length;
  const compileAll = async (report: (done: number, total: number) => void): Promise<void> => {
    let done = 0;
    report(done, jobs.length);
    await forEachInParallel(jobs.entries(), undefined, async ([position, { source, settings, hostHeaders }]) => {
      const merged = byTarget.get(settings.target.name) as MergedSources;
      try {
        const own = { ...options, hostHeaders, onFailedTarget: undefined };
        const policy = (compilation: Compilation) =>
          policyFor(compilation, position, { merged, scope, packing, options });
        for (const loaded of await loadWithSettings(source, [settings], own, policy)) merged.add(loaded, position);
      } catch (error) {
        if (!(error instanceof TruelayoutError)) throw error;
        failures[firstFailure + position] = { name: source.name, error };
      }
      report(++done, jobs.length);
    });
  };
  await (options.withProgress?.("sources", compileAll) ?? compileAll(() => {}));

  // The list has a hole for each source that compiled, and `Object.values` leaves those out.
  const failed = Object.values(failures);
  const projects = [...byTarget.values()].flatMap((merged) => merged.asProject(database) ?? []);
  const [first] = projects;
  if (first === undefined) {
    const [failure] = failed;
    if (failure === undefined) throw userError("invalid-database", `${database} has no entry for a C or C++ file.`);
    throw userError(failure.error.code, message`no source of ${database} could be read. ${failure.error.text}`);
  }
  first.layouts.warnings.push(...scope.warnings(database), ...failed.map(leftOut));
  return projects;
}

/** A build often compiles one file for several programs. Entries that give it the same flags make one job. */
function distinctJobs(
  sources: readonly ProjectSource[],
  options: LoadOptions,
  onFailure: (name: string, error: TruelayoutError) => void,
): Job[] {
  const jobs = new Map<string, Job>();
  for (const { file, readCommand } of sources) {
    const source = { name: pathInside(".", file) ?? file, path: file };
    try {
      const all = settingsFor(source.name, source.path, options, readCommand());
      for (const settings of all) {
        const key = JSON.stringify([source.path, { ...settings, target: settings.target.name }]);
        if (!jobs.has(key)) jobs.set(key, { source, settings, hostHeaders: options.hostHeaders ?? all.length === 1 });
      }
    } catch (error) {
      if (!(error instanceof TruelayoutError)) throw error;
      onFailure(source.name, error);
    }
  }
  return [...jobs.values()];
}

interface Project {
  merged: MergedSources;
  scope: ProjectScope;
  packing: PackingSearch;
  options: LoadOptions;
}

/** A source lists, and so measures, only the types that no other source has taken yet. */
function policyFor(
  compilation: Compilation,
  position: number,
  { merged, scope, packing, options }: Project,
): TypePolicy {
  const sighting = { position, unit: compilation.source.name, shownPath: shownPathsOf(compilation) };
  return {
    numbers: merged.numbers,
    choose: memoized((layouts: LayoutSet) => ({
      listed: merged.claim(scope.typesIn(layouts, compilation), sighting),
      warnings: [],
    })),
    // The project's own uses instantiate its templates.
    instantiates: false,
    measures: (roots) => !options.acceptsInferredAlignment || (roots.some(isRecord) && packing.mayPack(compilation)),
  };
}

function leftOut({ name, error }: { name: string; error: TruelayoutError }): Warning {
  // Of a compiler's many lines, the first error says most.
  const reason = editMessage(error.text, (words) => {
    const [summary = "", ...said] = words.split("\n");
    return [summary, ...said.filter((line) => /\berror\b/.test(line)).slice(0, 1)].map((line) => line.trim()).join(" ");
  });
  return { code: "source-left-out", text: message`${name} is left out: ${reason}` };
}
