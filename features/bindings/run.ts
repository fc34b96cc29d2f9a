// The whole of `bindings`, for the command and the library alike: it loads the header and the bindings for each target,
// pairs their declarations, and judges the pairs.

import { loadInputs } from "../../core/input/load-all.js";
import type { Loaded } from "../../core/input/loaded.js";
import type { InputRequest } from "../../core/input/request.js";
import { withoutKeyword } from "../../core/layout/spelling.js";
import { abridged } from "../../core/support/abridge.js";
import { userError } from "../../core/support/errors.js";
import { message, option } from "../../core/support/message.js";
import { didYouMean } from "../../core/support/suggest.js";
import type { Warn } from "../../core/support/warnings.js";
import { matchesWildcard } from "../../core/support/wildcard.js";
import { bareName } from "../compare/diff/binding-names.js";
import { type NamePair, parseNamePair } from "../compare/name-pairs.js";
import { judgeTarget } from "./judge/target.js";
import { mergeFindings, mergeNotChecked, type TargetRun, tally } from "./merge.js";
import { CATEGORIES, type Category } from "./model.js";
import { listHeader } from "./pairing/header.js";
import { pairDeclarations } from "./pairing/pair.js";
import { readerFor } from "./readers/choose.js";
import type { BindingsResult, NotChecked } from "./result.js";

export interface BindingsSettings {
  /** Each is `C_NAME=NAME`, and may hold `*`. */
  pair?: readonly string[];
}

export async function checkBindings(
  { inputs, options }: InputRequest,
  settings: BindingsSettings,
  warn: Warn,
): Promise<BindingsResult> {
  const [header, path] = inputs;
  if (inputs.length !== 2 || typeof path !== "string") {
    const advice = inputs.length > 2 ? " For several headers, write one that includes them." : "";
    throw userError("invalid-option", `bindings takes a header, and then the path of the bindings.${advice}`);
  }
  const patterns = (settings.pair ?? []).map(parseNamePair);
  const read = await readerFor(path);
  const onlyTypes = (options.types ?? []).map(withoutKeyword);
  const wantsAll = onlyTypes.length === 0;
  // Bindings may cover anything that the header includes, so all of that is listed.
  const scope = { types: undefined, withIncludes: true, systemTypes: !options.within?.length || options.systemTypes };
  const parts = { withFunctions: wantsAll, withConstants: wantsAll };
  const loaded = await loadInputs([header], { ...options, ...scope, ...parts }, warn);
  const targets = loaded.map(targetOf);
  const readings = await read({ path, targets, options, warn });

  const usedPatterns = new Set<NamePair>();
  const skipped: NotChecked[] = [];
  const runs = loaded.flatMap((each, index): TargetRun[] => {
    const [target, bindings] = [targetOf(each), readings[index] ?? ""];
    if (typeof bindings === "string") {
      skipped.push({ subject: path, reason: bindings, targets: [target.name] });
      return [];
    }
    const declared = listHeader(each.layouts);
    const partners = pairDeclarations(declared, bindings, patterns, usedPatterns);
    return [{ target, header: declared, bindings, partners, ...judgeTarget(declared, bindings, partners, onlyTypes) }];
  });
  const notChecked = mergeNotChecked(runs, skipped);
  const names: [string, string] = [loaded[0]?.name ?? "", path];
  if (runs.length > 0)
    checkNamesExist(
      runs,
      onlyTypes,
      patterns.filter((pattern) => !usedPatterns.has(pattern)),
    );
  if (runs.every(({ judged }) => judged.length === 0)) throw nothingPaired(names, runs, notChecked);
  const count = (category: Category): ReturnType<typeof tally> => {
    const all = tally(runs, category);
    // What was not asked for needs no partner.
    return wantsAll ? all : { counts: { ...all.counts, onlyInBindings: 0, onlyInHeader: 0 }, unpaired: [] };
  };
  const [types, functions, constants] = [count("types"), count("functions"), count("constants")];
  return {
    names,
    targets: targets.map(({ name }) => name),
    counts: { types: types.counts, functions: functions.counts, constants: constants.counts },
    ...mergeFindings(runs),
    notChecked,
    unpaired: { types: types.unpaired, functions: functions.unpaired, constants: constants.unpaired },
  };
}

function targetOf({ target, name }: Loaded): NonNullable<Loaded["target"]> {
  if (target !== null) return target;
  throw userError("invalid-option", `${name} does not tell its target. Name the header first, and then the bindings.`);
}

/** A name that matches nothing is an error, since a typo would leave declarations unchecked. */
function checkNamesExist(runs: readonly TargetRun[], onlyTypes: readonly string[], idle: readonly NamePair[]): void {
  if (onlyTypes.length + idle.length === 0) return;
  const namesOn = (side: "header" | "bindings", categories: readonly (typeof CATEGORIES)[number][]): string[] =>
    runs.flatMap((run) => categories.flatMap((category) => run[side][category].map(({ name }) => name)));
  const types = namesOn("header", ["types"]);
  const unknown = onlyTypes.find((pattern) => !types.some((name) => matchesWildcard(pattern, name)));
  if (unknown !== undefined)
    throw userError("unknown-type", `the header has no type '${unknown}'.${didYouMean(unknown, types)}`);
  const [pattern] = idle;
  if (pattern === undefined) return;
  const inHeader = namesOn("header", CATEGORIES);
  const why = inHeader.some((name) => matchesWildcard(pattern.from, name))
    ? `the bindings have no '${pattern.to}'.${didYouMean(pattern.to, namesOn("bindings", CATEGORIES).map(bareName))}`
    : `the header has no '${pattern.from}'.${didYouMean(pattern.from, inHeader)}`;
  throw userError("unknown-type", message`${option("pair")} '${pattern.from}=${pattern.to}' pairs nothing: ${why}`);
}

function nothingPaired(
  [header, path]: readonly string[],
  runs: readonly TargetRun[],
  unread: readonly NotChecked[],
): Error {
  const [first] = runs;
  const reasons = unread.slice(0, 5).map(({ subject, reason }) => `\n  ${subject} was not checked: ${reason}`);
  const inBindings = CATEGORIES.flatMap(
    (category) => first?.bindings[category].map(({ name }) => bareName(name)) ?? [],
  );
  if (first === undefined || inBindings.length === 0) {
    const what = unread.length > 0 ? "could be read from" : "is declared in";
    return userError("no-types", `no type, function or constant ${what} ${path}.${reasons.join("")}`);
  }
  const inHeader = CATEGORIES.flatMap((category) =>
    first.header[category].flatMap((each) => (each.isIncidental ? [] : each.name)),
  );
  const sides = `The header has ${abridged([...new Set(inHeader)]) || "nothing"}, and the bindings have ${abridged(inBindings)}.`;
  const advice = message`To pair names that differ, give ${option("pair")} C_NAME=NAME.`;
  return userError(
    "no-types",
    message`nothing in ${path ?? ""} pairs with ${header ?? ""}. ${sides} ${advice}${reasons.join("")}`,
  );
}
