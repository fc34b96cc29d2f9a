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
import type { Warn } from "../../../core/support/warnings.js";
import { defaultsFrom, warnOfOtherHeaders } from "../../compare/shared-defaults.js";
import { isHeadersOnly, nameOfType, type Surface, symbolsOf } from "../surface.js";
import { isFolder } from "./header-files.js";
import { loadHeaders } from "./headers.js";
import { targetForHeaders, withPublicHeaders } from "./public-headers.js";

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

export async function loadSurfaces(side: SideRequest, options: LoadOptions, warn: Warn): Promise<Surface[]> {
  const loaded = await load(rereadable(side.input), options);
  warnAbout(loaded, warn);
  return toSurfaces(loaded, side, options, warn);
}

export async function loadSurfacePairs(
  [oldSide, newSide]: readonly [SideRequest, SideRequest],
  options: LoadOptions,
  warn: Warn,
): Promise<SurfacePair[]> {
  // A saved file is read first, so that headers on the other side can be compiled for its targets.
  const isNewFirst = typeof newSide.input === "string" && newSide.input.endsWith(".json");
  const [first, second] = (isNewFirst ? [newSide, oldSide] : [oldSide, newSide]).map(({ input }) => rereadable(input));
  const loaded = await loadInTurn(first ?? "", second ?? "", options);
  const [oldLoaded = [], newLoaded = []] = isNewFirst ? loaded.toReversed() : loaded;
  warnOfOtherHeaders(loaded.flat());
  warnAbout(loaded.flat(), warn);
  const matched = matchMachines(oldLoaded, newLoaded);
  const before = await toSurfaces(oldLoaded, oldSide, options, warn);
  const after = await toSurfaces(newLoaded, newSide, options, warn);
  return matched.flatMap(([a, b]) => {
    const [old, now] = [before[oldLoaded.indexOf(a)], after[newLoaded.indexOf(b)]];
    return old && now ? [{ before: old, after: now, machine: machineOf(a.target ? a : b) }] : [];
  });
}

/** A `.h` file that is C on one side and C++ on the other would have other symbols, so then both are read as C++. */
async function loadInTurn(first: Input, second: Input, options: LoadOptions): Promise<Loaded[][]> {
  const one = await load(first, options);
  const language = options.language ?? (languageOf(one) === "c++" ? "c++" : undefined);
  const other = await load(second, { ...options, ...defaultsFrom(one), language });
  const mustRepeat = one[0]?.kind === "source" && languageOf(one) === "c" && languageOf(other) === "c++";
  return [mustRepeat ? await load(first, { ...options, language: "c++" }) : one, other];
}

function languageOf([loaded]: readonly Loaded[]): SourceLanguage | null {
  return loaded?.kind === "source" ? loaded.language : (loaded?.layouts.api?.saved?.language ?? null);
}

function load(input: Input, given: LoadOptions): Promise<Loaded[]> {
  const options = { ...given, withFunctions: true };
  const isPath = typeof input === "string" && systemHeaderIn(input) === null;
  // A dSYM is a folder too.
  const isHeaders = isPath && (isFolder(input) ? !/\.dSYM[\\/]?$/i.test(input) : languageOfName(input) !== null);
  return isHeaders ? loadHeaders([input], options) : loadInput(input, options);
}

async function toSurfaces(
  all: readonly Loaded[],
  side: SideRequest,
  options: LoadOptions,
  warn: Warn,
): Promise<Surface[]> {
  const surfaces: Surface[] = [];
  for (const loaded of all) {
    const surface = toSurface(loaded);
    if (side.headers.length > 0 && isHeadersOnly(surface)) {
      warn({
        code: "idle-option",
        text: message`${side.headersOption} has no effect, since ${loaded.name} is headers.`,
      });
    }
    if (side.headers.length === 0 || isHeadersOnly(surface)) {
      surfaces.push(surface);
      continue;
    }
    const targets = [targetForHeaders(surface, options.targets ?? [])];
    // C++ headers may also compile as C, where their functions would have other symbols.
    const isCpp = symbolsOf(surface.api).every(({ name }) => /^(_Z|\?)/.test(name));
    const language = options.language ?? (isCpp ? "c++" : undefined);
    const headers = await loadHeaders(side.headers, { ...options, targets, language, withFunctions: true });
    warnAbout(headers, warn);
    surfaces.push(headers.reduce((library, { layouts }) => withPublicHeaders(library, layouts), surface));
  }
  return surfaces;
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
  if (symbolsOf(api).length + declaredTypes.length + api.functions.length === 0) {
    const lack = api.symbols === null ? "declares no functions, variables or types" : "exports nothing";
    throw userError("no-types", `${name} ${lack}, so it has no ABI to check.`);
  }
  // In headers, a type that is only declared is private. A saved library names its private types.
  const privateNames = new Set(api.saved?.privateTypes.map(canonicalName));
  const isPrivate = isHeadersOnly({ api, set })
    ? (type: Type) => type.kind === "incomplete" && !type.name.endsWith(">")
    : (type: Type) => privateNames.has(canonicalName(nameOfType(type) ?? ""));
  const headers = hasHeaders ? { isPrivate, definitionOf: () => undefined } : null;
  return { name, target, set, api, declaredTypes, headers, language: languageOf([loaded]) };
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
