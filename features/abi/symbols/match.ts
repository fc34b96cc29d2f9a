// Finds the symbol of the new library that an old program gets for each symbol that it was linked to.

import type { Api, ExportedSymbol } from "../../../core/layout/model.js";
import { groupBy } from "../../../core/support/group.js";
import { symbolsOf, undecorated } from "../surface.js";

export interface SymbolMatch {
  pairs: [ExportedSymbol, ExportedSymbol][];
  /** With each, the symbols of the same name that the new library has in other versions. */
  lost: { symbol: ExportedSymbol; namesakes: readonly ExportedSymbol[] }[];
  added: ExportedSymbol[];
}

export function matchSymbols(before: Api, after: Api): SymbolMatch {
  const [old, now] = [symbolsOf(before), symbolsOf(after)];
  const byName = groupBy(now, ({ name }) => name);
  const byOrdinal = groupBy(now, ({ ordinal }) => `#${ordinal}`);
  // Headers give a name without the decoration that it has in a DLL.
  const isMixed = (before.symbols === null) !== (after.symbols === null);
  const byPlainName = isMixed ? groupBy(now, ({ name }) => undecorated(name)) : null;
  const match: SymbolMatch = { pairs: [], lost: [], added: [] };
  for (const symbol of old) {
    const named = byName.get(symbol.name) ?? byOrdinal.get(symbol.name) ?? byPlainName?.get(undecorated(symbol.name));
    const namesakes = (named ?? []).filter((each) => isDecoratedAlike(symbol, each));
    const found = resolve(symbol, namesakes, before, after);
    if (found === undefined) match.lost.push({ symbol, namesakes });
    else match.pairs.push([symbol, found]);
  }
  const used = new Set(match.pairs.map(([, found]) => found));
  match.added = now.filter((symbol) => !used.has(symbol));
  return match;
}

/** Windows looks an import up by its exact name, so `_open@4` is not `open@4`. */
function isDecoratedAlike({ decoratedName: a }: ExportedSymbol, { decoratedName: b }: ExportedSymbol): boolean {
  return a === undefined || b === undefined || a === b;
}

/** These are the rules of the GNU dynamic loader. A side without a symbol table knows no versions. */
function resolve(
  { version, isDefaultVersion }: ExportedSymbol,
  namesakes: readonly ExportedSymbol[],
  before: Api,
  after: Api,
): ExportedSymbol | undefined {
  const inVersion = (wanted: string | null | undefined) => namesakes.find((each) => each.version === wanted);
  const byDefault = namesakes.find((each) => each.isDefaultVersion);
  if (before.symbols === null) return byDefault;
  if (after.symbols === null) return isDefaultVersion ? byDefault : undefined;
  // A program that was linked before the library had versions gets the oldest version.
  if (version === null) return inVersion(null) ?? inVersion(after.versions[0]) ?? byDefault;
  return inVersion(version) ?? (after.versions.includes(version) ? inVersion(null) : undefined);
}
