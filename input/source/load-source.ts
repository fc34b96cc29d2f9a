import { basename, isAbsolute, parse, relative, resolve, sep } from "node:path";
import { isRecord, type LayoutSet, type SourceLocation, type Type } from "../../layout/model.js";
import { describeProvenance } from "../../layout/provenance.js";
import { reachableTypes } from "../../layout/reachable.js";
import { withoutKeyword } from "../../layout/spelling.js";
import type { TruelayoutError } from "../../support/errors.js";
import { MAX_ANNOTATED_BYTES, readText } from "../../support/text-file.js";
import { matchesAny } from "../../support/wildcard.js";
import { inTemporaryFolder } from "../../toolchain/temporary-folder.js";
import type { LoadedSource, LoadOptions } from "../loaded.js";
import { loadEach } from "../targets.js";
import { Compilation, type Source } from "./compilation.js";
import { realPath } from "./database.js";
import { explainFailure, isBeyondGcc, lacksCppLibrary } from "./failures.js";
import { doubtAboutFastIntegers } from "./fast-integers.js";
import { looksLikeCpp } from "./language.js";
import { ENVIRONMENT_PROBE, measure } from "./probes.js";
import { type Settings, settingsFor } from "./settings.js";
import { findToolchain } from "./toolchain.js";

const DEFAULT_TIMEOUT_SECONDS = 120;
/** Where a compiler says that the type behind `va_list` is defined. */
const COMPILERS_OWN_FILE = /(^|[\\/])(main|<built-in>)$/;

export async function loadSource(source: Source, options: LoadOptions): Promise<LoadedSource[]> {
  const all = settingsFor(
    "header" in source ? source.header : source.name,
    "path" in source ? source.path : null,
    options,
  );
  const hostHeaders = options.hostHeaders ?? all.length === 1;
  return loadEach(all, options, (settings) =>
    inTemporaryFolder(async (folder) => {
      const { compilation, layouts } = await compileFirst(source, settings, folder, { ...options, hostHeaders });
      return finish(compilation, layouts, options);
    }),
  );
}

/** Tries the wanted compiler, then C++ for a header that is not C, then clang where the fault is not the source's. */
async function compileFirst(
  source: Source,
  start: Settings,
  folder: string,
  options: LoadOptions & { hostHeaders: boolean },
): Promise<{ compilation: Compilation; layouts: LayoutSet }> {
  let settings = start;
  let request = { family: settings.wanted, hostHeaders: options.hostHeaders };
  let explanation: TruelayoutError | undefined;
  for (;;) {
    const flags = [...settings.buildFlags, ...settings.userFlags];
    const toolchain = await findToolchain({ ...settings, ...request, flags }).catch((error: unknown) => {
      throw explanation ?? error;
    });
    const timeout = options.timeoutSeconds ?? DEFAULT_TIMEOUT_SECONDS;
    const compilation = new Compilation(source, settings, toolchain, folder, timeout);
    const outcome = await compilation.run([], [ENVIRONMENT_PROBE]);
    if ("layouts" in outcome) return { compilation, layouts: outcome.layouts };
    explanation = explainFailure(compilation, await compilation.againstOwnFile(outcome.failure));
    if (outcome.failure.outcome !== "failed") throw explanation;
    if (settings.languageIsGuess && settings.language === "c" && mayBeCpp(source)) {
      settings = { ...settings, language: "c++" };
    } else if (toolchain.family === "gcc" && isBeyondGcc(compilation, outcome.failure.stderr)) {
      request = { ...request, family: "clang" };
    } else if (
      toolchain.headers === "installed" &&
      request.hostHeaders &&
      lacksCppLibrary(compilation, outcome.failure.stderr)
    ) {
      request = { family: "clang", hostHeaders: false };
    } else throw explanation;
  }
}

function mayBeCpp(source: Source): boolean {
  if ("header" in source) return !source.header.includes(".");
  return looksLikeCpp("text" in source ? source.text : readText(source.path));
}

async function finish(compilation: Compilation, first: LayoutSet, options: LoadOptions): Promise<LoadedSource> {
  const { source, settings, toolchain, file, header, warnings } = compilation;
  const patterns = (options.types ?? []).map(withoutKeyword);
  const isNamedFile = memoized((path) => file !== null && realPath(resolve(path)) === realPath(file));
  const aliases = namesInLineDirectives(source);
  const isOwnFile = memoized((path) =>
    header === null ? isNamedFile(path) || aliases.has(basename(path)) : isPartOfHeader(path, header),
  );
  const isOwn = ({ location }: { location: SourceLocation | null }): boolean =>
    location !== null && isOwnFile(location.file);
  const definesNothing = !first.types.some(isOwn) && !first.typedefs.some(isOwn);
  const listsAll = options.withIncludes === true || patterns.length > 0 || definesNothing;
  const isListed = (type: { location: SourceLocation | null }): boolean =>
    isOwn(type) || (listsAll && type.location !== null && !COMPILERS_OWN_FILE.test(type.location.file));
  const listed = <T extends { location: SourceLocation | null }>(types: T[]): T[] => types.filter(isListed);
  const rootsOf = ({ types, typedefs }: LayoutSet): Type[] =>
    listed([...types, ...typedefs]).filter(({ name }) => patterns.length === 0 || matchesAny(patterns, name ?? ""));

  const { layouts, scalars } = await measure(compilation, first, rootsOf, patterns);
  const roots = rootsOf(layouts);
  const [types, typedefs] = [listed(layouts.types), listed(layouts.typedefs)];
  if (definesNothing && types.length > 0 && patterns.length === 0 && !options.withIncludes) {
    warnings.push({
      code: "types-from-includes",
      text: `${source.name} defines no types itself, so those of its includes are used.`,
    });
  }
  if (toolchain.systemFolders.some((folder) => folder.includes("libcxx")) && usesStandardLibrary(roots)) {
    warnings.push({
      code: "substituted-library",
      text: "types from std:: are laid out as in libc++. libstdc++ and Microsoft's library differ.",
    });
  }
  const doubt = doubtAboutFastIntegers(roots, settings, toolchain);
  if (doubt !== null) warnings.push(doubt);
  const shownPath = memoized((path) => (isNamedFile(path) ? source.name : stablePath(path, toolchain.systemFolders)));
  for (const type of reachableTypes([...layouts.types, ...layouts.typedefs])) relocate(type, source.name, shownPath);

  const { target, wanted, language } = settings;
  const { family, headers, library } = toolchain;
  const standsInFor = family === wanted ? null : wanted;
  const version = / (\d+(\.\d+)*)/.exec(layouts.producer ?? "")?.[1] ?? null;
  const provenance = { target: target.name, compiler: family, version, standInFor: standsInFor, headers, library };
  const result = {
    ...layouts,
    types,
    typedefs,
    provenance,
    producer: describeProvenance(provenance),
    warnings: [...warnings, ...layouts.warnings],
  };
  return {
    kind: "source",
    name: source.name,
    layouts: result,
    target,
    family,
    standsInFor,
    language,
    scalars,
    findMacros: () => inTemporaryFolder((folder) => compilation.movedTo(folder).macros()),
    findRejected: (preamble, lines) =>
      inTemporaryFolder((folder) => compilation.movedTo(folder).rejected(preamble, lines)),
  };
}

/** A generated header calls itself by the names of the files that it was made from. */
function namesInLineDirectives(source: Source): Set<string> {
  if ("header" in source) return new Set();
  const text = "text" in source ? source.text : readText(source.path, MAX_ANNOTATED_BYTES);
  return new Set(
    [...text.matchAll(/^[ \t]*#[ \t]*line[ \t]+\d+[ \t]+"(.+)"/gm)].map(([, name = ""]) => basename(name)),
  );
}

/** A C library keeps the types of <sys/stat.h> in files like bits/stat.h, bits/struct_stat.h and sys/_types/_stat.h. */
function isPartOfHeader(path: string, header: string): boolean {
  return `_${parse(path).name}_`.replaceAll("-", "_").includes(`_${parse(header).name.replaceAll("-", "_")}_`);
}

function usesStandardLibrary(roots: readonly Type[]): boolean {
  return [...reachableTypes(roots)].some((type) => isRecord(type) && type.name?.startsWith("std::"));
}

function memoized<Result>(work: (key: string) => Result): (key: string) => Result {
  const results = new Map<string, Result>();
  return (key) => {
    const result = results.get(key) ?? work(key);
    results.set(key, result);
    return result;
  };
}

/** A path that does not depend on where the project or truelayout is installed, so that a baseline can be committed. */
function stablePath(path: string, systemFolders: readonly string[]): string {
  const within = (folder: string): string | null => {
    const inner = relative(folder, path);
    return inner.startsWith("..") || isAbsolute(inner) ? null : inner.replaceAll(sep, "/");
  };
  const header = systemFolders.map(within).find((inner) => inner !== null);
  return header ? `<${header}>` : (within(".") ?? path);
}

function relocate(type: Type, unit: string, shownPath: (path: string) => string): void {
  if ("unit" in type) type.unit = unit;
  for (const placed of isRecord(type) ? [type, ...type.members] : "location" in type ? [type] : []) {
    placed.location &&= { ...placed.location, file: shownPath(placed.location.file) };
  }
}
