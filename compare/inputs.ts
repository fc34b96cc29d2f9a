// From one or two inputs to the pairs of sides to compare, for the command and the library alike.

import { loadInput, machineOf, rereadable } from "../input/load.js";
import type { Input, Loaded, LoadOptions } from "../input/loaded.js";
import { couldBe, resolveInputTargets } from "../input/targets.js";
import { type Type, underlying } from "../layout/model.js";
import type { Family } from "../layout/provenance.js";
import { type Listing, select } from "../layout/selection.js";
import { userError } from "../support/errors.js";
import { message, option, variants } from "../support/message.js";
import { hostTarget } from "../targets/target-names.js";
import type { Target } from "../targets/targets.js";
import type { Side, Subject } from "./compare.js";
import { type CompareResult, compareAll } from "./groups.js";
import type { OverrideNames } from "./overrides.js";
import { defaultsFrom, warnOfOtherHeaders, warnOfOtherMachine } from "./shared-defaults.js";

export interface CompareRequest extends OverrideNames {
  from?: string;
  /** Names, which may hold `*`. */
  to?: readonly string[];
  fromCompiler?: Family;
  toCompiler?: Family;
}

export async function compareInputs(
  inputs: readonly [Input] | readonly [Input, Input],
  request: CompareRequest,
  options: LoadOptions,
  onLoaded: (loaded: readonly Loaded[]) => void = () => {},
): Promise<CompareResult> {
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
  const [ownFrom = [], ownTo = []] = (typeof second === "string" ? second : second.name).endsWith(".json")
    ? (await loadInTurn(second, toOptions, first, fromOptions)).reverse()
    : await loadInTurn(first, fromOptions, second, toOptions);
  const from = inputs.length === 1 ? ownFrom : await withMovedTypes(first, fromOptions, ownFrom, ownTo);
  const to = inputs.length === 1 ? ownTo : await withMovedTypes(second, toOptions, ownTo, ownFrom);
  const loaded = [...from, ...to];
  if (names.size === 0) warnOfOtherMachine(loaded);
  warnOfOtherHeaders(loaded);
  onLoaded(loaded);
  const sides = sidesOf(loaded, inputs.length, options.types);
  const pairs = pairLoaded(from, to).flatMap((pair) => {
    const [a, b] = pair.map((each) => sides.get(each));
    return a && b ? [{ from: a, to: b }] : [];
  });
  const result = compareAll(pairs, request);
  if (result.types.length + result.added.length + result.removed.length > 0) return result;
  throw userError(
    "no-types",
    `there are no types to compare in ${[...new Set(loaded.map(({ name }) => name))].join(" or ")}.`,
  );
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

/** A type that only the other side seems to have may just be in one of this source's includes. */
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

/** One goes with each of many. Many go with many by target, or for binaries by machine. */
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
  return new Map(
    all.map((loaded, index) => {
      const listing = listings[index];
      const subjects =
        listing === undefined ? [] : hasRecords || types?.length ? subjectsOf(listing) : listing.typedefs;
      const input = inputCount === 1 ? null : loaded.name;
      return [loaded, { input, machine: machineOf(loaded), set: loaded.layouts, subjects }];
    }),
  );
}

/** A typedef that was asked for is judged under its own name, since the tag behind it may differ between the sides. */
function subjectsOf({ types, askedTypedefs }: Listing): Subject[] {
  const behind = new Set(askedTypedefs.map(underlying));
  return [...types.filter((type) => !behind.has(type)), ...askedTypedefs];
}
