// Loads the sides of the check, and pairs them by target.

import type { SourceLanguage } from "../../../core/c-syntax/language.js";
import { languageOfName, systemHeaderIn } from "../../../core/c-syntax/language.js";
import { loadInput, machineOf, rereadable } from "../../../core/input/load.js";
import { warnAbout } from "../../../core/input/load-all.js";
import type { Input, Loaded, LoadOptions } from "../../../core/input/loaded.js";
import { couldBe } from "../../../core/input/targets.js";
import { canonicalName } from "../../../core/layout/canonical-name.js";
import type { Machine, Type } from "../../../core/layout/model.js";
import { userError } from "../../../core/support/errors.js";
import { type Message, message, option } from "../../../core/support/message.js";
import { distinctWarnings, type Warn, type Warning } from "../../../core/support/warnings.js";
import { defaultsFrom, warnOfOtherHeaders } from "../../compare/shared-defaults.js";
import { isHeadersOnly, isMangled, nameOfType, type Surface, symbolsOf } from "../surface.js";
import { HeaderFiles, isFolder } from "./headers/files.js";
import { loadHeaders } from "./headers/load-headers.js";
import { needsCppHeaders, targetForHeaders, withPublicHeaders } from "./public-headers.js";
import { withoutUnreadOn } from "./unread-headers.js";

export interface SideOptions extends LoadOptions {
  /** Patterns for the headers to leave out. */
  excludeHeaders?: readonly string[];
}

export interface SideRequest {
  input: Input;
  /** The library's public headers, as files and folders. */
  headers: readonly string[];
  /** Names the setting that gave the headers, for a message. */
  headersOption: Message;
}

export interface SurfacePair {
  before: Surface;
  after: Surface;
  /** The target's name, or what a binary tells of its machine. */
  machine: string;
}

export async function loadSurfaces(side: SideRequest, options: SideOptions, warn: Warn): Promise<Surface[]> {
  const loaded = await load(rereadable(side.input), options);
  return toSurfaces(loaded, side, options, warn);
}

export async function loadSurfacePairs(
  [oldSide, newSide]: readonly [SideRequest, SideRequest],
  options: SideOptions,
  warn: Warn,
): Promise<SurfacePair[]> {
  // A saved file is read first, so that headers on the other side can be compiled for its targets.
  const isNewFirst = typeof newSide.input === "string" && newSide.input.endsWith(".json");
  const [first, second] = (isNewFirst ? [newSide, oldSide] : [oldSide, newSide]).map(({ input }) => rereadable(input));
  const loaded = await loadInTurn(first ?? "", second ?? "", options);
  const [oldLoaded = [], newLoaded = []] = isNewFirst ? loaded.toReversed() : loaded;
  warnOfOtherHeaders(loaded.flat());
  const matched = matchMachines(oldLoaded, newLoaded);
  const before = await toSurfaces(oldLoaded, oldSide, options, warn);
  const after = await toSurfaces(newLoaded, newSide, options, warn);
  return matched.flatMap(([a, b]) => {
    const [old, now] = [before[oldLoaded.indexOf(a)], after[newLoaded.indexOf(b)]];
    return old && now
      ? [{ before: withoutUnreadOn(now, old), after: withoutUnreadOn(old, now), machine: machineOf(a.target ? a : b) }]
      : [];
  });
}

/** A `.h` file that is C on one side and C++ on the other would have other symbols, so then both are read as C++. */
async function loadInTurn(first: Input, second: Input, options: SideOptions): Promise<Loaded[][]> {
  const one = await load(first, options);
  const isSettled = one[0]?.kind === "baseline" || languageOf(one) === "c++";
  const other = await load(second, { ...options, ...defaultsFrom(one) }, (isSettled && languageOf(one)) || undefined);
  const mustRepeat = one[0]?.kind === "source" && languageOf(one) === "c" && languageOf(other) === "c++";
  return [mustRepeat ? await load(first, options, "c++") : one, other];
}

function languageOf([loaded]: readonly Loaded[]): SourceLanguage | null {
  return loaded?.kind === "source" ? loaded.language : (loaded?.layouts.api?.saved?.language ?? null);
}

function load(input: Input, given: SideOptions, likelyLanguage?: SourceLanguage): Promise<Loaded[]> {
  const options = { ...given, withFunctions: true, withConstants: true };
  const isPath = typeof input === "string" && systemHeaderIn(input) === null;
  // A dSYM is a folder too.
  const isHeaders = isPath && (isFolder(input) ? !/\.dSYM[\\/]?$/i.test(input) : languageOfName(input) !== null);
  if (isHeaders) return loadHeaders(new HeaderFiles([input], options.excludeHeaders), options, likelyLanguage);
  return loadInput(input, { ...options, language: options.language ?? (likelyLanguage === "c++" ? "c++" : undefined) });
}

async function toSurfaces(
  all: readonly Loaded[],
  side: SideRequest,
  options: SideOptions,
  warn: Warn,
): Promise<Surface[]> {
  const surfaces: Surface[] = [];
  for (const loaded of all) {
    let surface = toSurface(loaded);
    if (side.headers.length > 0 && isHeadersOnly(surface)) {
      const text = message`${side.headersOption} has no effect, since ${loaded.name} is headers.`;
      warn({ code: "idle-option", text });
    } else if (side.headers.length > 0) surface = await addHeaders(surface, side.headers, options, warn);
    surfaces.push(surface);
  }
  for (const warning of distinctWarnings(surfaces.flatMap(warningsAbout))) warn(warning);
  return surfaces;
}

async function addHeaders(
  library: Surface,
  paths: readonly string[],
  given: SideOptions,
  warn: Warn,
): Promise<Surface> {
  const options = { ...given, targets: [targetForHeaders(library, given.targets ?? [])] };
  const files = new HeaderFiles(paths, options.excludeHeaders);
  // C++ headers may also compile as C, where their functions would have other symbols.
  const isCpp = symbolsOf(library.api).every(({ name }) => isMangled(name));
  let headers = await loadHeaders(files, options, isCpp ? "c++" : undefined);
  if (
    !options.language &&
    headers.some(({ language, layouts }) => language === "c" && needsCppHeaders(library, layouts))
  ) {
    headers = await loadHeaders(files, options, "c++");
  }
  warnAbout(headers, warn);
  return headers.reduce((surface, { layouts }) => withPublicHeaders(surface, layouts, files), library);
}

/** The readers' warnings, with one line in place of all that they say about a complete lack of debug info. */
function warningsAbout({ name, api, set, headers }: Surface): Warning[] {
  if (api.hasDebugInfo) return set.warnings;
  const [cause] = set.warnings.filter(({ code }) => code === "missing-debug-info");
  const lack =
    cause?.text ??
    message`${name} has no debug info. Build it with -g, or name its debug files with ${option("debugDir")}.`;
  const text =
    headers === null
      ? message`${lack} Or give its headers. Only its symbols were checked, and types were not checked.`
      : `${name} has no debug info, so its types were taken from its headers.`;
  return [{ code: "no-debug-info", text }, ...set.warnings.filter(({ code }) => code !== "missing-debug-info")];
}

function toSurface(loaded: Loaded): Surface {
  const { kind, name, target, layouts: set } = loaded;
  const { api } = set;
  if (api === undefined && kind === "baseline") {
    throw userError(
      "invalid-baseline",
      message`${name} holds layouts but no functions. For abi, write the file with ${option("save")}.`,
    );
  }
  if (api === undefined || kind === "project") {
    throw userError("unsupported", `${name} is no library. abi takes libraries, headers, and files that it saved.`);
  }
  const hasHeaders = api.saved?.hasHeaders ?? kind === "source";
  const declaredTypes = hasHeaders ? set.types : [];
  if (symbolsOf(api).length + declaredTypes.length + api.functions.length + (set.constants?.length ?? 0) === 0) {
    const lack = api.symbols === null ? "declares no functions, variables or types" : "exports nothing";
    throw userError("no-types", `${name} ${lack}, so it has no ABI to check.`);
  }
  // In headers, a type that is only declared is private. A saved library names its private types.
  const privateNames = new Set(api.saved?.privateTypes.map(canonicalName));
  const isPrivate = isHeadersOnly({ api, set })
    ? (type: Type) => type.kind === "incomplete" && !type.name.endsWith(">")
    : (type: Type) => privateNames.has(canonicalName(nameOfType(type) ?? ""));
  const headers = hasHeaders ? { isPrivate, definitionOf: () => undefined } : null;
  const declaredTypedefs = hasHeaders ? set.typedefs : [];
  return {
    name,
    target,
    set,
    api,
    declaredTypes,
    declaredTypedefs,
    headers,
    language: languageOf([loaded]),
    source: loaded.kind === "source" ? loaded : null,
  };
}

/** Every machine must be on both sides. A check across machines would report the targets' differences as breaks. */
function matchMachines(before: readonly Loaded[], after: readonly Loaded[]): [Loaded, Loaded][] {
  const pairs = before.flatMap((a) => after.filter((b) => isOneMachine(a, b)).map((b): [Loaded, Loaded] => [a, b]));
  const lone = [...before, ...after].find((each) => !pairs.some((pair) => pair.includes(each)));
  if (lone === undefined) return pairs;
  const others = before.includes(lone) ? after : before;
  const advice =
    pairs.length > 0 || [lone, ...others].some(({ kind }) => kind === "source")
      ? message`Choose the targets that both sides have with ${option("target")}.`
      : "abi checks two versions for one machine; between machines, use compare.";
  throw userError(
    "wrong-machine",
    message`${lone.name} is for ${machineOf(lone)}, but ${others[0]?.name ?? ""} is for ${others.map(machineOf).join(" and ")}. ${advice}`,
  );
}

function isOneMachine(a: Loaded, b: Loaded): boolean {
  if (a.target && b.target) return a.target.name === b.target.name;
  const target = a.target ?? b.target;
  if (target) return couldBe((a.target ? b : a).layouts.machine, target);
  const describe = ({ architecture, pointerBits, byteOrder, container }: Machine): string =>
    [architecture, pointerBits, byteOrder, container === "pdb" ? "coff" : container].join();
  return describe(a.layouts.machine) === describe(b.layouts.machine);
}
