// Turns a C or C++ source into layouts: compiles it, chooses the types to list, and has those measured.

import { isRecord, type LayoutSet, type Type } from "../../layout/model.js";
import { describeProvenance } from "../../layout/provenance.js";
import { reachableTypes } from "../../layout/reachable.js";
import { withoutKeyword } from "../../layout/spelling.js";
import { TypeNumbers } from "../../layout/type-numbers.js";
import type { TruelayoutError } from "../../support/errors.js";
import { memoized } from "../../support/memoized.js";
import { readText } from "../../support/text-file.js";
import { matchesAny } from "../../support/wildcard.js";
import { inTemporaryFolder } from "../../toolchain/temporary-folder.js";
import type { LoadedSource, LoadOptions } from "../loaded.js";
import { type TypeChoice, withChoice } from "../scope/scope.js";
import { loadEach } from "../targets.js";
import { Compilation, type Source } from "./compilation.js";
import { warningsAboutTypes } from "./doubts/doubts.js";
import { explainFailure, isBeyondGcc, lacksCLibrary, lacksCppLibrary, lacksEmbeddedHeader } from "./failures.js";
import { looksLikeCpp } from "./language.js";
import { chooseListedTypes } from "./listed-types.js";
import { fileIdentity } from "./own-files.js";
import { ENVIRONMENT_PREAMBLE, ENVIRONMENT_PROBE } from "./probes/environment.js";
import { withInstances } from "./probes/instantiate.js";
import { measure } from "./probes/measure.js";
import { type Settings, settingsFor } from "./settings.js";
import { relocate } from "./shown-paths.js";
import { findToolchain } from "./toolchain.js";

const DEFAULT_TIMEOUT_SECONDS = 120;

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
  all: readonly Settings[],
  options: LoadOptions,
  policyFor: (compilation: Compilation) => TypePolicy,
): Promise<LoadedSource[]> {
  const hostHeaders = options.hostHeaders ?? all.length === 1;
  return loadEach(all, options, (settings) =>
    inTemporaryFolder(async (folder) => {
      const { compilation, layouts } = await compileFirst(source, settings, folder, { ...options, hostHeaders });
      return finish(compilation, layouts, options, policyFor(compilation));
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

/** After a failure that is not the source's fault, it tries again: as C++, with other headers, or with clang. */
async function compileFirst(
  source: Source,
  start: Settings,
  folder: string,
  options: LoadOptions & { hostHeaders: boolean },
): Promise<{ compilation: Compilation; layouts: LayoutSet }> {
  let settings = start;
  let request = { family: settings.wanted, hostHeaders: options.hostHeaders, substitutes: false };
  let explanation: TruelayoutError | undefined;
  for (;;) {
    const flags = [...settings.buildFlags, ...settings.userFlags];
    const toolchain = await findToolchain({ ...settings, ...request, flags }).catch((error: unknown) => {
      throw explanation ?? error;
    });
    const timeout = options.timeoutSeconds ?? DEFAULT_TIMEOUT_SECONDS;
    const compilation = new Compilation(source, settings, toolchain, folder, timeout);
    const outcome = await compilation.run(ENVIRONMENT_PREAMBLE, [ENVIRONMENT_PROBE]);
    if ("layouts" in outcome) return { compilation, layouts: outcome.layouts };
    explanation = explainFailure(compilation, await compilation.againstOwnFile(outcome.failure));
    if (outcome.failure.outcome !== "failed") throw explanation;
    if (settings.languageIsGuess && settings.language === "c" && mayBeCpp(source)) {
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

async function finish(
  compilation: Compilation,
  first: LayoutSet,
  options: LoadOptions,
  policy: TypePolicy,
): Promise<LoadedSource> {
  const { source, settings, toolchain, warnings } = compilation;
  const patterns = (options.types ?? []).map(withoutKeyword);
  const rootsOf = (set: LayoutSet): Type[] =>
    policy.choose(set).listed.filter(({ name }) => patterns.length === 0 || matchesAny(patterns, name ?? ""));
  const instantiates = policy.instantiates && settings.language === "c++";
  const layouts = instantiates ? await withInstances(compilation, first, rootsOf, patterns) : first;
  const choice = policy.choose(layouts);
  const roots = rootsOf(layouts);
  const scalars = await measure(compilation, {
    layouts,
    roots: policy.measures(roots) ? roots : [],
    listed: choice.listed,
    numbers: policy.numbers,
  });
  if (toolchain.systemFolders.some((folder) => folder.includes("libcxx")) && usesStandardLibrary(roots)) {
    warnings.push({
      code: "substituted-library",
      text: "types from std:: are laid out as in libc++. libstdc++ and Microsoft's library differ.",
    });
  }
  warnings.push(...(await warningsAboutTypes(compilation, layouts, roots)));
  relocate(choice.listed, compilation);

  const { target, wanted, language } = settings;
  const { family, headers, library } = toolchain;
  const standsInFor = family === wanted ? null : wanted;
  const version = / (\d+(\.\d+)*)/.exec(layouts.producer ?? "")?.[1] ?? null;
  const provenance = { target: target.name, compiler: family, version, standInFor: standsInFor, headers, library };
  const described = {
    provenance,
    producer: describeProvenance(provenance),
    warnings: [...warnings, ...layouts.warnings],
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
    ...laterCompiles(compilation),
  };
}

/** These closures are made apart from `finish`, where they would keep all the types of the compile in memory. */
function laterCompiles(compilation: Compilation): Pick<LoadedSource, "findMacros" | "findRejected"> {
  return {
    findMacros: () => inTemporaryFolder((folder) => compilation.movedTo(folder).macros()),
    findRejected: (preamble, lines) =>
      inTemporaryFolder((folder) => compilation.movedTo(folder).rejected(preamble, lines)),
  };
}

function usesStandardLibrary(roots: readonly Type[]): boolean {
  return [...reachableTypes(roots)].some((type) => isRecord(type) && type.name?.startsWith("std::"));
}
