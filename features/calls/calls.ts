// The work of `truelayout calls`: where each argument and result of a source's functions goes, on each target.

import { rereadable } from "../../core/input/load.js";
import { loadInputs } from "../../core/input/load-all.js";
import type { Input, LoadedSource, LoadOptions } from "../../core/input/loaded.js";
import type { InputRequest } from "../../core/input/request.js";
import { loadEach } from "../../core/input/targets.js";
import { type FunctionDeclaration, type Type, underlying } from "../../core/layout/model.js";
import { abridged } from "../../core/support/abridge.js";
import { userError } from "../../core/support/errors.js";
import { groupBy } from "../../core/support/group.js";
import { compilerFlag, message, option } from "../../core/support/message.js";
import { didYouMean } from "../../core/support/suggest.js";
import type { Warn, Warning } from "../../core/support/warnings.js";
import { matchesAny } from "../../core/support/wildcard.js";
import type { FunctionCall } from "./function-call.js";
import { locateCalls, signatureOf } from "./locate.js";
import { parameterTypes } from "./report/wording.js";

/** These warnings tell which types a listing of types would show. */
const ABOUT_INCLUDES = new Set(["types-in-includes", "types-from-includes"]);

/** The functions are in the order of the inputs, then of the targets, then of their declarations. */
export async function findCalls(
  { inputs, options }: InputRequest,
  patterns: readonly string[],
  warn: Warn,
): Promise<FunctionCall[]> {
  const given = inputs.map(rereadable);
  const unmatchedIn = (all: readonly LoadedSource[]): string | undefined =>
    patterns.find((pattern) => !functionsIn(all).some((each) => isNamed(each, [pattern])));
  let warnings: Warning[] = [];
  let sources = await loadSources(given, options, (warning) => warnings.push(warning));
  // A function that the user names may be declared in a file that the input only includes.
  if (unmatchedIn(sources) !== undefined && !options.withIncludes && !options.within?.length) {
    warnings = [];
    sources = await loadSources(given, { ...options, withIncludes: true }, (warning) => warnings.push(warning));
  }
  const names = abridged([...new Set(sources.map(({ name }) => name))]);
  const unmatched = unmatchedIn(sources);
  if (unmatched !== undefined) {
    const hint = didYouMean(unmatched, [...new Set(functionsIn(sources).map(({ name }) => name))]);
    throw userError("invalid-option", `no function '${unmatched}' is declared in ${names}.${hint}`);
  }
  for (const warning of warnings) if (!ABOUT_INCLUDES.has(warning.code)) warn(warning);
  const advice = message`${option("within")} adds those of included files by their path, and ${option("withIncludes")} adds all.`;
  if (functionsIn(sources).length === 0) {
    warn({ code: "no-functions", text: message`no function is declared in ${names}. ${advice}` });
  } else if (patterns.length === 0 && warnings.some(({ code }) => ABOUT_INCLUDES.has(code))) {
    warn({
      code: "functions-in-includes",
      text: message`only the functions that ${names} declares itself are shown. ${advice}`,
    });
  }
  const found = await loadEach(sources, options, (source) => {
    const chosen = (source.layouts.api?.functions ?? []).filter(
      (each) => patterns.length === 0 || isNamed(each, patterns),
    );
    return callsOf(source, chosen.sort(byLocation));
  });
  warnOfUnknown(found.flat(), warn);
  warnOfWideVectors(found.flat(), warn);
  return found.flat();
}

async function loadSources(inputs: readonly Input[], options: LoadOptions, warn: Warn): Promise<LoadedSource[]> {
  const loaded = await loadInputs(inputs, { ...options, withFunctions: true, needsOnlyPassed: true }, warn);
  return loaded.map((each) => {
    if (each.kind === "source") return each;
    const advice = each.kind === "project" ? "Name the headers or sources, with the same -p." : "Name its header.";
    throw userError("unsupported", `calls asks a compiler, so it takes C or C++, which ${each.name} is not. ${advice}`);
  });
}

function functionsIn(sources: readonly LoadedSource[]): FunctionDeclaration[] {
  return sources.flatMap(({ layouts }) => layouts.api?.functions ?? []);
}

function isNamed({ name, displayName, linkageName }: FunctionDeclaration, patterns: readonly string[]): boolean {
  return [name, displayName, linkageName].some((each) => matchesAny(patterns, each));
}

async function callsOf(source: LoadedSource, functions: readonly FunctionDeclaration[]): Promise<FunctionCall[]> {
  const located = await locateCalls(
    source,
    functions.map((each) => signatureOf(each, source)),
  );
  // A real MSVC may have measured the types, but it is always clang that compiles the probes.
  const compiler = source.family === "msvc" ? "clang" : source.family;
  const answeredBy = {
    isCpp: source.language === "c++",
    target: source.target,
    compiler,
    standInFor: source.family === "msvc" ? source.family : source.standsInFor,
  };
  return functions.flatMap((declaration, at) => (located[at] ? { ...located[at], declaration, ...answeredBy } : []));
}

function byLocation({ location: a }: FunctionDeclaration, { location: b }: FunctionDeclaration): number {
  const [first = "", second = ""] = [a?.file, b?.file];
  return Number(first > second) - Number(first < second) || (a?.line ?? 0) - (b?.line ?? 0);
}

function warnOfUnknown(calls: readonly FunctionCall[], warn: Warn): void {
  const distinct = (names: string[]): string => abridged([...new Set(names)]);
  for (const [why, each] of groupBy(calls, ({ whyUnknown }) => whyUnknown)) {
    if (why === null) continue;
    const [names, targets] = [
      each.map(({ declaration }) => declaration.displayName),
      each.map(({ target }) => target.name),
    ];
    warn({
      code: "place-unknown",
      text: `cannot tell where some values of ${distinct(names)} go on ${distinct(targets)}: ${why}.`,
    });
  }
}

/** Code that uses AVX's vectors is built for AVX, often by an attribute on each function, which no probe has. */
function warnOfWideVectors(calls: readonly FunctionCall[], warn: Warn): void {
  const doubtful = calls.filter(({ target, declaration, parameters, result }) => {
    const placements = [...parameters, result];
    const isOutsideRegisters = (type: Type, at: number): boolean => {
      const concrete = underlying(type);
      const isWide = concrete.kind === "array" && concrete.vector && (concrete.sizeBits ?? 0) > 128;
      return isWide && !/^[yz]mm/.test(placements[at]?.pieces?.[0]?.register ?? "");
    };
    return (
      target.architecture === "x86_64" &&
      target.container !== "coff" &&
      [...parameterTypes(declaration), declaration.type.returns].some(isOutsideRegisters)
    );
  });
  if (doubtful.length === 0) return;
  const names = abridged([...new Set(doubtful.map(({ declaration }) => declaration.displayName))]);
  const text = message`the vectors of ${names} go in ymm or zmm registers only in code that is built for them. If it is, add ${compilerFlag("-mavx")} or ${compilerFlag("-mavx512f")}.`;
  warn({ code: "wide-vector", text });
}
