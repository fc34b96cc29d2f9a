// Loads one or two inputs, pairs their sides and compares them, for the command and the library alike.

import { loadInput, machineOf, rereadable } from "../../core/input/load.js";
import { warnAbout, warnOfIdleOptions } from "../../core/input/load-all.js";
import type { Input, Loaded, LoadOptions } from "../../core/input/loaded.js";
import type { InputRequest } from "../../core/input/request.js";
import { couldBe, resolveInputTargets } from "../../core/input/targets.js";
import { type Type, underlying } from "../../core/layout/model.js";
import type { Family } from "../../core/layout/provenance.js";
import { type Listing, select, typedefsOfUnlistedRecords } from "../../core/layout/selection.js";
import { userError } from "../../core/support/errors.js";
import { message, option, variants } from "../../core/support/message.js";
import type { Warn } from "../../core/support/warnings.js";
import { hostTarget } from "../../core/targets/target-names.js";
import type { Target } from "../../core/targets/targets.js";
import { isDatabase } from "../../core/toolchain/database/database-path.js";
import { applyGate, type FailOn, type GatedResult } from "./gate.js";
import { compareAll, type SidePair } from "./groups.js";
import { checkPatternsMatch, parseNamePair, suggestPattern } from "./name-pairs.js";
import { type OverrideNames, resolveOverrides } from "./overrides.js";
import { overridesWithSettings } from "./settings.js";
import { defaultsFrom, warnOfOneCompiler, warnOfOtherHeaders, warnOfOtherMachine } from "./shared-defaults.js";
import type { Side, Subject } from "./side.js";

export interface CompareRequest extends OverrideNames {
  from?: string;
  /** Names, which may hold `*`. */
  to?: readonly string[];
  fromCompiler?: Family;
  toCompiler?: Family;
  /** Each is `FROM=TO`, and pairs types of different names. */
  pair?: readonly string[];
  functions?: boolean;
  failOn: FailOn;
  /** The settings file. The default is the nearest truelayout.toml. */
  config?: string;
}

export async function compareInputs(
  { inputs, options }: InputRequest,
  request: CompareRequest,
  warn: Warn,
): Promise<GatedResult> {
  if (inputs.length > 2) throw userError("invalid-option", `compare takes one or two inputs, not ${inputs.length}.`);
  const withFunctions = request.functions ?? false;
  const namePairs = (request.pair ?? []).map(parseNamePair);
  const overrideNames = overridesWithSettings(request, request.config, options.inputFiles?.at(-1), warn);
  const pairs = await loadSidePairs(
    { inputs, options: { ...options, withClassAbi: true, selectsVariables: true, withFunctions } },
    request,
    warn,
  );
  const sides = [...new Set(pairs.flatMap(({ from, to }) => [from, to]))];
  const names = [...new Set(inputs.map((input) => (typeof input === "string" ? input : input.name)))].join(" or ");
  if (withFunctions && sides.some(({ set }) => !set.api?.functions.length)) {
    const text = message`${option("functions")} needs functions on both sides, and there are none in ${names}. Only C and C++ sources and binaries with debug info have them.`;
    warn({ code: "no-functions", text });
  }
  checkPatternsMatch(pairs, namePairs);
  const overrides = resolveOverrides(
    overrideNames,
    sides.map(({ set }) => set),
  );
  const result = applyGate(
    compareAll(pairs, { overrides, namePairs, withFunctions }),
    request.failOn,
    options.types ?? [],
  );
  if (result.types.length > 0 || result.functions?.compared.length) return result;
  if (result.added.length + result.removed.length === 0) {
    throw userError("no-types", `there are no types to compare in ${names}.`);
  }
  const pattern = pairs[0] && suggestPattern(pairs[0].from, pairs[0].to);
  const advice = message`${option("pair")} ${pattern ? `'${pattern}'` : "FROM=TO"}`;
  const text = message`The two sides have no type in common. To compare types of different names, give ${advice}.`;
  warn({ code: "nothing-in-common", text });
  return result;
}

/** Loads the one or two inputs for the targets of each side, and pairs the results. */
async function loadSidePairs(
  { inputs, options }: InputRequest,
  request: CompareRequest,
  warn: Warn,
): Promise<SidePair[]> {
  const first = rereadable(inputs[0]);
  const second = inputs[1] === undefined ? first : rereadable(inputs[1]);
  const [fromTargets, toTargets] = chooseTargets(inputs.length, request, options.targets ?? []);
  const names = new Set([...fromTargets, ...toTargets].map(({ name }) => name));
  // A side that is given no target is for this machine.
  const isOneSided = (fromTargets.length === 0) !== (toTargets.length === 0);
  const spansTargets = names.size > 1 || (isOneSided && !names.has(hostTarget().name));
  const shared = { ...options, hostHeaders: spansTargets ? false : undefined };
  const fromOptions = { ...shared, targets: fromTargets, compiler: request.fromCompiler ?? options.compiler };
  const toOptions = { ...shared, targets: toTargets, compiler: request.toCompiler ?? options.compiler };

  // A baseline is read first, so that a source on the other side can be compiled for its targets.
  const secondName = typeof second === "string" ? second : second.name;
  const [ownFrom = [], ownTo = []] =
    secondName.endsWith(".json") && !isDatabase(secondName, undefined)
      ? (await loadInTurn(second, toOptions, first, fromOptions)).reverse()
      : await loadInTurn(first, fromOptions, second, toOptions);
  const from = inputs.length === 1 ? ownFrom : await withMovedTypes(first, fromOptions, ownFrom, ownTo);
  const to = inputs.length === 1 ? ownTo : await withMovedTypes(second, toOptions, ownTo, ownFrom);
  const loaded = [...from, ...to];
  if (names.size === 0) warnOfOtherMachine(loaded);
  warnOfOtherHeaders(loaded);
  warnOfOneCompiler(from, to);
  warnAbout(loaded, warn);
  warnOfIdleOptions(loaded, options, warn);
  const sides = sidesOf(loaded, inputs.length, options.types);
  const pairs = pairLoaded(from, to).flatMap(([a, b]) => (a && b ? [[a, b] as const] : []));
  const placements = options.withFunctions
    ? await (await import("./placements.js")).placementNotes(pairs, options)
    : [];
  return pairs.flatMap((pair, at) => {
    const [a, b] = pair.map((each) => sides.get(each));
    return a && b ? [{ from: a, to: b, placements: placements[at] }] : [];
  });
}

function chooseTargets(
  inputCount: number,
  request: CompareRequest,
  targets: readonly Target[],
): [readonly Target[], readonly Target[]] {
  const from = resolveInputTargets(request.from === undefined ? [] : [request.from]);
  const to = resolveInputTargets(request.to ?? []);
  if (from.length > 1)
    throw userError(
      "invalid-option",
      message`${option("from")} takes one target, and '${request.from ?? ""}' stands for ${from.length}.`,
    );
  const either = (own: readonly Target[]): readonly Target[] => (own.length > 0 ? own : targets);
  if (inputCount === 2) return [either(from), either(to)];
  if (request.fromCompiler !== undefined || request.toCompiler !== undefined) {
    return [either(from.length > 0 ? from : to), either(to.length > 0 ? to : from)];
  }
  const others = [...new Map([...to, ...targets].map((target) => [target.name, target])).values()];
  if (from.length > 0) return [from, others.length > 0 ? others : [hostTarget()]];
  if (targets.length > 1) return [targets.slice(0, 1), others];
  if (others.length > 0)
    return [[targets[0] !== undefined && to.length > 0 ? targets[0] : hostTarget()], to.length > 0 ? to : others];
  throw userError(
    "invalid-option",
    message`there is nothing to compare it with. Name ${variants({
      library: "two targets (the options 'from' and 'to'), many (the option 'target')",
      commandLine: "two targets (--from T --to T), many (--target '*')",
    })}, or a second input.`,
  );
}

async function loadInTurn(
  first: Input,
  firstOptions: LoadOptions,
  second: Input,
  secondOptions: LoadOptions,
): Promise<Loaded[][]> {
  const loaded = await loadInput(first, firstOptions);
  return [loaded, await loadInput(second, { ...secondOptions, ...defaultsFrom(loaded) })];
}

/** Loads a source again when the other side has types that it lacks, since they may have moved into its includes. */
async function withMovedTypes(
  input: Input,
  options: LoadOptions,
  own: Loaded[],
  other: readonly Loaded[],
): Promise<Loaded[]> {
  const listsIncludes = options.withIncludes || options.types?.length;
  // A binary holds the types of all its includes, and those are not what a header is compared for.
  if (listsIncludes || own[0]?.kind !== "source" || other[0]?.kind === "binary") return own;
  const namesIn = (all: readonly Loaded[]): string[] =>
    all.flatMap(({ layouts }) => layouts.types.flatMap(({ name }) => name ?? []));
  const names = new Set([...namesIn(own), ...namesIn(other)]);
  if (names.size === new Set(namesIn(own)).size) return own;
  const targets = own.flatMap(({ target }) => target ?? []);
  const reloaded = await loadInput(input, {
    ...options,
    ...defaultsFrom(other),
    defaultTargets: targets,
    types: [...names],
  });
  return reloaded.map((each) => {
    const types = each.layouts.types.filter(({ name }) => name !== null && names.has(name));
    const kept = new Set<Type>(types);
    return {
      ...each,
      layouts: {
        ...each.layouts,
        types,
        typedefs: each.layouts.typedefs.filter((typedef) => kept.has(underlying(typedef))),
      },
    };
  });
}

/** A lone input is paired with every input opposite. Otherwise they pair by target, or for binaries by machine. */
function pairLoaded(from: readonly Loaded[], to: readonly Loaded[]): Loaded[][] {
  if (from.length === 1 || to.length === 1) return from.flatMap((a) => to.map((b) => [a, b]));
  const isLike = (a: Loaded, b: Loaded): boolean => {
    if (a.target && b.target) return a.target.name === b.target.name;
    const target = a.target ?? b.target;
    return target ? couldBe((a.target ? b : a).layouts.machine, target) : machineOf(a) === machineOf(b);
  };
  const pairs = from.flatMap((a) => to.filter((b) => isLike(a, b)).map((b) => [a, b]));
  const lone = [...from, ...to].find((each) => !pairs.some((pair) => pair.includes(each)));
  if (lone === undefined) return pairs;
  throw userError(
    "wrong-machine",
    message`only one side has ${lone.name} for ${machineOf(lone)}. Choose the targets that both have with ${option("target")}.`,
  );
}

function sidesOf(all: readonly Loaded[], inputCount: number, types: readonly string[] | undefined): Map<Loaded, Side> {
  const listings = select(
    all.map(({ name, layouts }) => ({ title: name, set: layouts })),
    { types },
  );
  const hasRecords = listings.some((listing) => listing.types.length > 0);
  // A typedef such as `va_list` may name a record on one side alone.
  const offered = new Set(
    types?.length ? [] : all.flatMap(({ layouts }) => typedefsOfUnlistedRecords(layouts).map(({ name }) => name)),
  );
  return new Map(
    all.map((loaded, index) => {
      const listing = listings[index];
      const subjects =
        listing === undefined
          ? []
          : hasRecords || types?.length
            ? [...subjectsOf(listing), ...listing.typedefs.filter(({ name }) => offered.has(name))]
            : listing.typedefs;
      const input = inputCount === 1 ? null : loaded.name;
      return [loaded, { input, machine: machineOf(loaded), set: loaded.layouts, subjects }];
    }),
  );
}

/** A typedef that was asked for is judged under its own name, since the tag behind it may differ between the sides. */
function subjectsOf({ types, askedTypedefs }: Listing): Subject[] {
  const behind = new Set(askedTypedefs.map(underlying));
  return [...types.filter((type) => !behind.has(type) && type.name !== null), ...askedTypedefs];
}
