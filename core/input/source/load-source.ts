// Turns a C or C++ source into layouts: compiles it, chooses the types to list, and has those measured.

import { isRecord, type LayoutSet, type Type, underlying } from "../../layout/model.js";
import { describeProvenance } from "../../layout/provenance.js";
import { reachableTypes, typesOfApi } from "../../layout/reachable.js";
import { withoutKeyword } from "../../layout/spelling.js";
import { TypeNumbers } from "../../layout/type-numbers.js";
import { memoized } from "../../support/memoized.js";
import { matchesAny } from "../../support/wildcard.js";
import { inTemporaryFolder } from "../../toolchain/temporary-folder.js";
import type { LoadedSource, LoadOptions } from "../loaded.js";
import { type TypeChoice, withChoice } from "../scope/scope.js";
import { loadEach } from "../targets.js";
import type { Compilation } from "./compile/compilation.js";
import { fileIdentity } from "./compile/own-files.js";
import { type CompileSettings, settingsFor } from "./compile/settings.js";
import { relocate } from "./compile/shown-paths.js";
import type { Source } from "./compile/source.js";
import { warningsAboutTypes } from "./doubts/doubts.js";
import { cppLibraryWarnings } from "./doubts/libraries.js";
import { compileFirst, type FirstCompile } from "./first-compile.js";
import { chooseListedTypes } from "./listed-types.js";
import { Guesses } from "./probes/guesses.js";
import { withInstances } from "./probes/instantiate.js";
import { measure } from "./probes/measure.js";
import { readWrittenForm } from "./written-form.js";

/** How the types of one compile are chosen and measured. A source of a whole project differs here from a named file. */
export interface TypePolicy {
  numbers: TypeNumbers;
  choose(layouts: LayoutSet): TypeChoice;
  /** Whether it is worth another full compile to instantiate the templates that the source only names. */
  instantiates: boolean;
  /** Whether it is worth another compile to measure the alignments of these types. */
  measures(roots: readonly Type[]): boolean;
}

export async function loadSource(source: Source, options: LoadOptions): Promise<LoadedSource[]> {
  const all = settingsFor(
    "header" in source ? source.header : source.name,
    "path" in source ? source.path : null,
    options,
  );
  const loaded = await loadWithSettings(source, all, options, (compilation) => ({
    numbers: new TypeNumbers(memoized(fileIdentity)),
    choose: memoized((layouts) => chooseListedTypes(compilation, layouts, options)),
    instantiates: true,
    measures: () => true,
  }));
  return withOneHint(loaded);
}

/** Gives one result for each of `all`, which are the settings for each target. */
export function loadWithSettings(
  source: Source,
  all: readonly CompileSettings[],
  options: LoadOptions,
  policyFor: (compilation: Compilation) => TypePolicy,
): Promise<LoadedSource[]> {
  const hostHeaders = options.hostHeaders ?? all.length === 1;
  const guesses = new Guesses();
  return loadEach(all, options, (settings) =>
    inTemporaryFolder(async (folder) => {
      const first = await compileFirst(source, settings, folder, { ...options, hostHeaders }, guesses);
      return finish(first, options, policyFor(first.compilation), guesses);
    }),
  );
}

/** Each target may include other files, but one line about them is enough. */
function withOneHint(loaded: LoadedSource[]): LoadedSource[] {
  const isHint = ({ code }: { code: string }): boolean => code === "types-in-includes";
  for (const { layouts } of loaded.filter((each) => each.layouts.warnings.some(isHint)).slice(1)) {
    layouts.warnings = layouts.warnings.filter((warning) => !isHint(warning));
  }
  return loaded;
}

async function finish(
  { compilation, layouts: first, declarations, answered }: FirstCompile,
  options: LoadOptions,
  policy: TypePolicy,
  guesses: Guesses,
): Promise<LoadedSource> {
  const { source, settings, toolchain, warnings } = compilation;
  const patterns = (options.types ?? []).map(withoutKeyword);
  const rootsOf = (set: LayoutSet): Type[] =>
    policy.choose(set).listed.filter(({ name }) => patterns.length === 0 || matchesAny(patterns, name ?? ""));
  options.checkListed?.(rootsOf(first));
  const instantiates = policy.instantiates && settings.language === "c++";
  const layouts = instantiates ? await withInstances(compilation, first, rootsOf, patterns) : first;
  const choice = policy.choose(layouts);
  const roots = options.needsOnlyPassed ? passedByValue(layouts) : [...rootsOf(layouts), ...typesOfApi(layouts.api)];
  const scalars = await measure(compilation, {
    layouts,
    roots: policy.measures(roots) ? roots : [],
    listed: choice.listed,
    numbers: policy.numbers,
    answered,
    guesses,
    shown: options.needsOnlyShown && !declarations ? shownAmong(roots, patterns.length > 0) : undefined,
  });
  const byCl =
    settings.wanted === "msvc"
      ? await (await import("./real-cl/measure-with-cl.js")).measureWithCl(compilation, roots)
      : null;
  if (!byCl) warnings.push(...cppLibraryWarnings(compilation, roots));
  // A function passes on the doubts about the types that it points to, so each type that is reached counts as shown.
  const shown = declarations ? [...reachableTypes(roots)] : roots;
  warnings.push(...(await warningsAboutTypes(compilation, layouts, shown, byCl?.doubts)));
  const api = declarations?.finish(layouts);
  const constants =
    options.withConstants &&
    (await (await import("./constants/read-constants.js")).readConstants(compilation, options));
  const written = options.withWrittenForm && (await readWrittenForm(compilation, layouts, roots));
  relocate([...choice.listed, ...typesOfApi(api)], compilation);

  const { target, wanted, language } = settings;
  const { family, headers, library } = byCl ?? toolchain;
  const standsInFor = family === wanted ? null : wanted;
  const version = / (\d+(\.\d+)*)/.exec((byCl ?? layouts).producer ?? "")?.[1] ?? null;
  const provenance = { target: target.name, compiler: family, version, standInFor: standsInFor, headers, library };
  const described = {
    provenance,
    producer: describeProvenance(provenance),
    warnings: [...warnings.flatMap(({ withCl, ...warning }) => (byCl && withCl) || warning), ...layouts.warnings],
    ...(api && { api }),
    ...(constants && { constants }),
  };
  return {
    kind: "source",
    name: source.name,
    layouts: withChoice({ ...layouts, ...described }, choice),
    target,
    family,
    standsInFor,
    language,
    scalars,
    ...(written && { written }),
    ...laterCompiles(compilation),
  };
}

/** A typedef is shown, with the type that it names, when it was asked for or when there is nothing else. */
function shownAmong(roots: readonly Type[], wereAskedFor: boolean): Type[] {
  const isDefinition = (type: Type): boolean => isRecord(type) || type.kind === "enum";
  const definitions = (wereAskedFor ? roots.map(underlying) : roots).filter(isDefinition);
  return wereAskedFor || definitions.length === 0 ? [...roots, ...definitions] : definitions;
}

function passedByValue({ api }: LayoutSet): Type[] {
  const types = (api?.functions ?? []).flatMap(({ type }) => [type.returns, ...type.parameters]);
  return types.filter((type) => underlying(type).kind !== "pointer");
}

/** These closures are made apart from `finish`, where they would keep all the types of the compile in memory. */
function laterCompiles(compilation: Compilation): Pick<LoadedSource, "findMacros" | "findRejected" | "dumpCode"> {
  return {
    findMacros: () => inTemporaryFolder((folder) => compilation.movedTo(folder).macros()),
    findRejected: (preamble, lines) =>
      inTemporaryFolder((folder) => compilation.movedTo(folder).rejected(preamble, lines)),
    dumpCode: async (preamble, probes) => {
      const { dumpCode } = await import("./code-dump.js");
      return inTemporaryFolder((folder) => dumpCode(compilation.movedTo(folder), preamble, probes));
    },
  };
}
