// Accepts the changes that concern only suppressed symbols and types. A type may be reached in many ways, and its change is
// accepted only if all of them are suppressed. So the check is run again without those, to see which changes are left.

import type { Declaration, ExportedSymbol, Type } from "../../../core/layout/model.js";
import type { Change, Found } from "../change.js";
import type { SurfacePair } from "../load/surfaces.js";
import { nameOfType, symbolsOf } from "../surface.js";
import { matchSymbols } from "../symbols/match.js";
import type { Suppression } from "./read-suppressions.js";

/** A pair, with the means to check it again. */
export interface CheckedPair {
  pair: SurfacePair;
  check(pair: SurfacePair): Promise<Found>;
}

export async function applySuppressions(
  { pair, check }: CheckedPair,
  changes: readonly Change[],
  all: readonly Suppression[],
): Promise<void> {
  const open = changes.filter(({ breaking, review, allowed }) => (breaking || review) && allowed === undefined);
  if (open.length === 0 || all.length === 0) return;
  const libraries = [pair.before, pair.after].map(({ name, api }) => ({ name, soname: api.soname }));
  const ofFile = all.find(({ of, matches }) => of === "file" && matches({ libraries }));
  if (ofFile !== undefined) {
    for (const change of open) change.allowed = ofFile.reason;
    return;
  }
  const reasons = new Map<string, string>();
  const isSuppressed = (name: string, found: Suppression | undefined): boolean => {
    if (found !== undefined) reasons.set(name, found.reason);
    return found !== undefined;
  };
  const removed = new Set(matchSymbols(pair.before.api, pair.after.api).lost.map(({ symbol }) => idOf(symbol)));
  const isIgnoredSymbol = (symbol: ExportedSymbol): boolean => {
    const candidate = { libraries, symbol, isRemoved: removed.has(idOf(symbol)) };
    const kinds = symbol.kind === "unknown" ? ["function", "variable"] : [symbol.kind];
    return isSuppressed(
      symbol.displayName,
      all.find(({ of, matches }) => kinds.includes(of) && matches(candidate)),
    );
  };
  const isIgnoredType = (...types: [Type, Type]): boolean =>
    isSuppressed(
      nameOfType(types[0]) ?? "",
      all.find(({ of, matches }) => of === "type" && matches({ libraries, types })),
    );
  for (const change of await changesDueTo({ pair: { ...pair, isIgnoredType }, check }, open, isIgnoredSymbol)) {
    const names = [change.subject, ...(change.aliases ?? []), ...change.reach.symbols];
    const [reason = "suppressed"] = [...names.flatMap((name) => reasons.get(name) ?? []), ...reasons.values()];
    change.allowed = reason;
  }
}

/** Those of `changes` that go away when the old side lacks some symbols, and the pair's ignored types are not compared. */
export async function changesDueTo(
  { pair, check }: CheckedPair,
  changes: readonly Change[],
  isIgnored: (symbol: ExportedSymbol) => boolean,
): Promise<Change[]> {
  const { api } = pair.before;
  const kept = symbolsOf(api).filter((symbol) => !isIgnored(symbol));
  const described = new Set(kept.map(({ declaration }) => declaration));
  const isKept = (declaration: Declaration): boolean => api.symbols !== null || described.has(declaration);
  const narrowed = {
    ...api,
    symbols: api.symbols && kept,
    functions: api.functions.filter(isKept),
    variables: api.variables.filter(isKept),
  };
  const again = await check({ ...pair, before: { ...pair.before, api: narrowed } });
  const left = again.changes.filter(({ breaking, review }) => breaking || review);
  const keyOf = ({ kind, subject }: Change): string => `${kind} ${subject}`;
  const [still, stillReached] = [left, left.filter(({ reach }) => reach.path !== null)].map(
    (list) => new Set(list.map(keyOf)),
  );
  // Headers also list a type in its own right, but it is the symbols that lead to it that make it matter.
  return changes.filter((change) => !(change.reach.path === null ? still : stillReached)?.has(keyOf(change)));
}

function idOf({ name, version }: ExportedSymbol): string {
  return `${name}@${version}`;
}
