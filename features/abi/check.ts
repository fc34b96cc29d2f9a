// Checks the new side against the old one, on one machine.

import type { LoadOptions } from "../../core/input/loaded.js";
import type { ExportedSymbol, LayoutSet } from "../../core/layout/model.js";
import { groupBy } from "../../core/support/group.js";
import { NO_OVERRIDES } from "../compare/diff/context.js";
import type { Change, Found } from "./change.js";
import { constantChanges } from "./constants.js";
import type { SurfacePair } from "./load/surfaces.js";
import { unreadHeadersOf } from "./load/unread-headers.js";
import { attributeChanges } from "./symbols/attributes.js";
import { sonameChanges, symbolicChanges } from "./symbols/library.js";
import { matchSymbols } from "./symbols/match.js";
import { ordinalChanges } from "./symbols/ordinals.js";
import { declarationChanges, inOldOrder } from "./symbols/parameters.js";
import { isCompilerMade, RelianceTest } from "./symbols/reliance.js";
import { findRemovals, type Redecorated } from "./symbols/removals.js";
import { checkTypes, sizeCauseFinder } from "./types/check-types.js";
import { addDeclaredTypes } from "./types/declared.js";
import { TypeGraph, type TypeNode } from "./types/graph.js";
import { addUnreachedTypes } from "./types/unreached.js";

/** `options` serve the compiler that is asked where values are passed. */
export async function checkPair(pair: SurfacePair, options: LoadOptions): Promise<Found> {
  const { before, after } = pair;
  const found: Found = { changes: sonameChanges(pair), notChecked: [] };
  const match = matchSymbols(before.api, after.api);
  const reliance = new RelianceTest(before);
  const redecorated = findRemovals(pair, match, reliance, found);
  const kept = match.pairs.map(([symbol]) => symbol).filter((symbol) => !reliance.isRuntimeCopy(symbol));
  found.changes.push(...ordinalChanges(pair, match), ...symbolicChanges(pair, kept));

  const graph = new TypeGraph(pair, {
    from: before.set,
    to: after.set,
    overrides: NO_OVERRIDES,
    acrossVersions: true,
    byLeaves: true,
    withSpellings: compilerOf(before.set) === compilerOf(after.set),
  });
  const resized: { symbol: ExportedSymbol; change: Change; node: TypeNode | undefined }[] = [];
  // A symbol that has only moved to another version is compared too, since its users will want to know what else changed.
  const moved = match.lost.flatMap(({ symbol, namesakes }) =>
    namesakes.filter((each) => symbol.isDefaultVersion && each.isDefaultVersion).map((each) => [symbol, each] as const),
  );
  const compared = [...match.pairs, ...moved, ...redecorated.map(({ symbols }) => symbols)];
  for (const [a, b] of compared.filter(([symbol]) => !reliance.isRuntimeCopy(symbol))) {
    const from = a.declaration;
    let to = b.declaration;
    if (from?.kind === "function" && to?.kind === "function") {
      found.changes.push(...declarationChanges(a, from, to));
      to = inOldOrder(from, to);
    }
    const node = from !== null && from.kind === to?.kind ? graph.addSymbol(a, from, to) : undefined;
    for (const change of attributeChanges(a, b, pair)) {
      if (change.kind !== "variable-size-changed") found.changes.push(change);
      else if (!isCompilerMade(a) || reliance.of(a) === "relied-on") resized.push({ symbol: a, change, node });
    }
    if (!isCompilerMade(a)) doubtUndescribed(pair, a, b, found);
  }
  graph.finishSymbols();
  addDeclaredTypes(pair, graph, found);
  addUnreachedTypes(pair, graph);
  graph.explore();

  const causeOfSize = sizeCauseFinder(await checkTypes(pair, graph, found, options));
  for (const { symbol, change, node } of resized) found.changes.push({ ...change, follows: causeOfSize(symbol, node) });
  explainRemovals(redecorated, found);
  for (const { name } of [before, after].filter(({ api, headers }) => !api.hasDebugInfo && headers === null)) {
    found.notChecked.push({
      subject: name,
      reason: "it has no debug info, so only its symbols were checked, and no types",
    });
  }
  found.changes = found.changes.concat(constantChanges(before, after));
  // An unread header often explains the rest.
  found.notChecked = [...unreadHeadersOf(before, after), ...found.notChecked, ...graph.notChecked];
  return found;
}

/** A symbol that is gone only because its type has changed is told with that change, as it is on other systems. */
function explainRemovals(redecorated: readonly Redecorated[], { changes }: Found): void {
  const causes = changes.filter(({ breaking, kind, follows }) => breaking && kind !== "symbol-removed" && !follows);
  const bySubject = groupBy(causes, ({ subject }) => subject);
  for (const { removal } of redecorated) {
    const [cause] = bySubject.get(removal.subject) ?? [];
    if (cause !== undefined) [removal.follows, removal.isPart] = [cause, true];
  }
}

/** Two compilers spell some types differently, so spellings are compared only between builds by one compiler. */
function compilerOf({ provenance, producer }: LayoutSet): string | undefined {
  return provenance?.compiler ?? /clang|GNU/.exec(producer ?? "")?.[0];
}

/** A side that has no debug info at all is named once, and not with each of its symbols. */
function doubtUndescribed({ before, after }: SurfacePair, a: ExportedSymbol, b: ExportedSymbol, found: Found): void {
  if (a.declaration !== null && b.declaration !== null) return;
  if ([before, after].some(({ api, headers }) => !api.hasDebugInfo && headers === null)) return;
  const side =
    a.declaration === b.declaration ? "either side" : a.declaration === null ? "the old side" : "the new side";
  const reason =
    a.undeclared && b.undeclared
      ? "no header declares it, and no debug info describes it"
      : `its type is not described on ${side}`;
  found.notChecked.push({ subject: a.displayName, reason });
}
