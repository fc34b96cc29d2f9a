// Checks each pair that two sides make, applies the allow files, and puts the results together.

import { message, option } from "../../core/support/message.js";
import { mapInParallel } from "../../core/support/parallel.js";
import type { Warn } from "../../core/support/warnings.js";
import type { AllowList } from "./allow.js";
import type { Change, Found } from "./change.js";
import { checkPair } from "./check.js";
import { comparisonsOf } from "./load/comparisons.js";
import type { Side } from "./load/side.js";
import type { SurfacePair } from "./load/surfaces.js";
import { type AbiResult, combine } from "./result.js";
import { isOutdated, type Surface } from "./surface.js";
import { groupUndeclared } from "./symbols/undeclared.js";

export interface CheckSettings {
  excludeHeader?: readonly string[];
  strict?: boolean;
}

export async function checkSides(
  old: Side,
  now: Side,
  allowList: AllowList,
  request: CheckSettings,
  warn: Warn,
): Promise<AbiResult> {
  const results: (Found & { target: string })[] = [];
  const outdated = new Set<string>();
  let names: AbiResult["names"] = [String(old.input), String(now.input)];
  let [lacksHeaders, hasExcluded] = [false, false];
  for await (const comparison of comparisonsOf(old, now, warn)) {
    if ("change" in comparison) {
      const { change, machine, library } = comparison;
      if (change.breaking) change.allowed = allowList.reasonForLibrary(library.path, library.table.soname);
      await allowList.apply([change], null);
      results.push({ changes: [change], notChecked: [], target: machine });
      continue;
    }
    const { pairs, library } = comparison;
    const check = (pair: SurfacePair): Promise<Found> => checkPair(pair, now.options);
    const found = await mapInParallel(pairs, undefined, async (pair) => {
      const { changes, notChecked } = await check(pair);
      await allowList.apply(changes, { pair, check });
      const all = [...changes, ...(pair.found?.changes ?? [])];
      for (const change of all) if (library !== undefined && isOfLibrary(change)) change.library = library;
      const unchecked = [...(pair.found?.notChecked ?? []), ...notChecked];
      return { changes: groupUndeclared(all), notChecked: unchecked, target: pair.machine };
    });
    results.push(...found);
    const sides = pairs.flatMap(({ before, after }) => [before, after]);
    if (library === undefined) names = [sides[0]?.name ?? "", sides[1]?.name ?? ""];
    for (const { name } of sides.filter(isOutdated)) outdated.add(name);
    lacksHeaders ||= sides.every(({ headers }) => headers === null);
    hasExcluded ||= sides.some(hasExcludedHeaders);
  }
  if (!hasExcluded) warnOfIdlePatterns(request, warn);
  warnOfOutdatedFiles([...outdated], warn);
  allowList.warnOfIdleEntries();
  const combined = combine(withoutHeadersEchoes(results));
  const isInType = ({ breaking, kind }: Pick<Change, "breaking" | "kind">): boolean =>
    breaking && /^(size|member|enumerator)-/.test(kind);
  return {
    names,
    targets: [...new Set(results.map(({ target }) => target))],
    ...combined,
    isStrict: request.strict ?? false,
    mayBreakOnlyPrivately: lacksHeaders && combined.changes.some(isInType),
  };
}

function isOfLibrary({ kind, reach }: Change): boolean {
  return reach.path !== null || /^(symbol|version|ordinal|binding)-/.test(kind);
}

/** The libraries of a folder share their headers. A type that one of them leads to is not told again for the others. */
function withoutHeadersEchoes<Result extends Found & { target: string }>(results: readonly Result[]): Result[] {
  const keyOf = ({ kind, subject }: Change, { target }: Result): string => `${target} ${kind} ${subject}`;
  const told = new Set(
    results.flatMap((result) => result.changes.filter(({ library }) => library).map((change) => keyOf(change, result))),
  );
  return results.map((result) => ({
    ...result,
    changes: result.changes.filter((change) => change.library || !told.has(keyOf(change, result))),
  }));
}

export function hasExcludedHeaders({ api }: Surface): boolean {
  return api.unreadHeaders?.some(({ cause }) => cause === "excluded") ?? false;
}

export function warnOfIdlePatterns({ excludeHeader = [] }: CheckSettings, warn: Warn): void {
  if (excludeHeader.length > 0)
    warn({ code: "idle-option", text: message`${option("excludeHeader")} matches no header.` });
}

function warnOfOutdatedFiles(names: readonly string[], warn: Warn): void {
  if (names.length === 0) return;
  const [were, them] = names.length === 1 ? ["was", "it"] : ["were", "them"];
  const lack = "which kept no constants, and fewer facts about types, so some changes cannot be seen";
  warn({
    code: "outdated-baseline",
    text: message`${names.join(" and ")} ${were} saved by an earlier release of truelayout, ${lack}. Save ${them} again with ${option("save")}.`,
  });
}
