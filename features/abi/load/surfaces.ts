// Loads the sides of the check, and pairs them by target.

import type { SourceLanguage } from "../../../core/c-syntax/language.js";
import { languageOfName, systemHeaderIn } from "../../../core/c-syntax/language.js";
import { loadInput, machineOf, rereadable } from "../../../core/input/load.js";
import type { Input, Loaded } from "../../../core/input/loaded.js";
import { couldBe } from "../../../core/input/targets.js";
import { canonicalName } from "../../../core/layout/canonical-name.js";
import type { Machine, Type } from "../../../core/layout/model.js";
import { userError } from "../../../core/support/errors.js";
import { message, option } from "../../../core/support/message.js";
import { distinctWarnings, type Warn, type Warning } from "../../../core/support/warnings.js";
import { defaultsFrom, warnOfOtherHeaders } from "../../compare/shared-defaults.js";
import type { Found } from "../change.js";
import { isHeadersOnly, nameOfType, type Surface, symbolsOf } from "../surface.js";
import { adoptMachine, fillGaps, loadAbiXml } from "./abixml.js";
import { addReexports, followMovedSymbols } from "./dependencies.js";
import { HeaderFiles, isFolder } from "./headers/files.js";
import { loadHeaders } from "./headers/load-headers.js";
import type { Side, SideOptions } from "./side.js";
import { withoutUnreadOn } from "./unread-headers.js";

export interface SurfacePair {
  before: Surface;
  after: Surface;
  /** The target's name, or what a binary tells of its machine. */
  machine: string;
  /** What came to light as the sides were loaded, such as symbols that have moved to another library. */
  found?: Found;
  /** Says of a pair of types that they, and what only they lead to, are not to be compared. */
  isIgnoredType?: (from: Type, to: Type) => boolean;
}

export async function loadSurfaces(side: Side, warn: Warn): Promise<Surface[]> {
  return toSurfaces(await load(rereadable(side.input), side.options), side, warn);
}

export async function loadSurfacePairs([oldSide, newSide]: readonly [Side, Side], warn: Warn): Promise<SurfacePair[]> {
  // A saved file is read first, so that headers on the other side can be compiled for its targets.
  const isNewFirst = typeof newSide.input === "string" && newSide.input.endsWith(".json");
  const loaded = await (isNewFirst ? loadInTurn(newSide, oldSide) : loadInTurn(oldSide, newSide));
  const [oldLoaded = [], newLoaded = []] = isNewFirst ? loaded.toReversed() : loaded;
  warnOfOtherHeaders(loaded.flat());
  for (const [xml, other] of xmlSides(oldLoaded[0], newLoaded[0])) adoptMachine(xml.layouts, other.layouts);
  const matched: [Loaded, Loaded, Found][] = [];
  for (const [a, b] of matchMachines(oldLoaded, newLoaded)) {
    const found = await followMovedSymbols(a, b, newSide.options);
    for (const [xml, other] of xmlSides(a, b)) found.notChecked.push(...fillGaps(xml.name, xml.layouts, other.layouts));
    matched.push([a, b, found]);
  }
  const before = await toSurfaces(oldLoaded, oldSide, warn);
  const after = await toSurfaces(newLoaded, newSide, warn);
  return matched.flatMap(([a, b, found]) => {
    const [old, now] = [before[oldLoaded.indexOf(a)], after[newLoaded.indexOf(b)]];
    if (old === undefined || now === undefined) return [];
    const machine = machineOf(a.target ? a : b);
    return { before: withoutUnreadOn(now, old), after: withoutUnreadOn(old, now), machine, found };
  });
}

/** Each of the two that is from abidw's XML, with the other one. */
function xmlSides(a: Loaded | undefined, b: Loaded | undefined): [xml: Loaded, other: Loaded][] {
  const both: [Loaded, Loaded][] =
    a && b
      ? [
          [a, b],
          [b, a],
        ]
      : [];
  return both.filter(([{ layouts }]) => layouts.debugFormat === "abixml");
}

/** A `.h` file that is C on one side and C++ on the other would have other symbols, so then both are read as C++. */
async function loadInTurn(first: Side, second: Side): Promise<Loaded[][]> {
  const input = rereadable(first.input);
  const one = await load(input, first.options);
  const isSettled = one[0]?.kind === "baseline" || languageOf(one) === "c++";
  const options = { ...second.options, ...defaultsFrom(one) };
  const other = await load(rereadable(second.input), options, (isSettled && languageOf(one)) || undefined);
  const mustRepeat = one[0]?.kind === "source" && languageOf(one) === "c" && languageOf(other) === "c++";
  return [mustRepeat ? await load(input, first.options, "c++") : one, other];
}

function languageOf([loaded]: readonly Loaded[]): SourceLanguage | null {
  return loaded?.kind === "source" ? loaded.language : (loaded?.layouts.api?.saved?.language ?? null);
}

async function load(input: Input, given: SideOptions, likelyLanguage?: SourceLanguage): Promise<Loaded[]> {
  const options = { ...given, withFunctions: true, withConstants: true };
  const isPath = typeof input === "string" && systemHeaderIn(input) === null;
  // A dSYM is a folder too.
  const isHeaders = isPath && (isFolder(input) ? !/\.dSYM[\\/]?$/i.test(input) : languageOfName(input) !== null);
  if (isHeaders) return loadHeaders(new HeaderFiles([input], options.excludeHeaders), options, likelyLanguage);
  const xml = typeof input === "string" && (!isPath || isFolder(input)) ? null : await loadAbiXml(input);
  const language = options.language ?? (likelyLanguage === "c++" ? "c++" : undefined);
  const loaded = xml ?? (await loadInput(input, { ...options, language }));
  for (const each of loaded) await addReexports(each, options);
  return loaded;
}

async function toSurfaces(
  all: readonly Loaded[],
  { headers, options, isInTree }: Side,
  warn: Warn,
): Promise<Surface[]> {
  const surfaces: Surface[] = [];
  for (const loaded of all) {
    const surface = toSurface(loaded);
    if (!isInTree) refuseEmpty(surface);
    if (headers?.setting && isHeadersOnly(surface)) {
      warn({ code: "idle-option", text: message`${headers.setting} has no effect, since ${loaded.name} is headers.` });
    }
    const withHeaders =
      headers === null || isHeadersOnly(surface) ? surface : await headers.applyTo(surface, options, warn);
    // Headers that are about other libraries would make all the types of this one look private.
    const isUnrelated = isInTree && symbolsOf(withHeaders.api).every(({ undeclared }) => undeclared);
    surfaces.push(isUnrelated ? surface : withHeaders);
  }
  for (const warning of distinctWarnings(surfaces.flatMap(warningsAbout))) warn(warning);
  return surfaces;
}

function refuseEmpty({ name, api, set, declaredTypes }: Surface): void {
  if (symbolsOf(api).length + declaredTypes.length + api.functions.length + (set.constants?.length ?? 0) > 0) return;
  const lack = api.symbols === null ? "declares no functions, variables or types" : "exports nothing";
  throw userError("no-types", `${name} ${lack}, so it has no ABI to check.`);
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
