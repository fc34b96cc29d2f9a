// The symbols and symbol versions that have come and gone.

import { constructorName } from "../../../core/debuginfo/special-members.js";
import { canonicalName } from "../../../core/layout/canonical-name.js";
import { type Declaration, type ExportedSymbol, underlying } from "../../../core/layout/model.js";
import { groupBy } from "../../../core/support/group.js";
import { type Change, type ChangeKind, type Found, ownReach, reachOfSymbols, UNREACHED } from "../change.js";
import type { SurfacePair } from "../load/surfaces.js";
import { isHeadersOnly, nameOfType, undecorated } from "../surface.js";
import type { SymbolMatch } from "./match.js";
import { isCompilerMade, type RelianceTest } from "./reliance.js";
import { UNDECLARED_SYMBOLS } from "./undeclared.js";

export function symbolChange(symbol: ExportedSymbol, kind: ChangeKind, breaking: boolean, message: string): Change {
  const { name, displayName, declaration } = symbol;
  const aliases = [name, ...(declaration ? [declaration.name] : [])];
  const location = declaration?.location ?? null;
  return { kind, subject: displayName, aliases, breaking, message, location, reach: ownReach(displayName) };
}

/** On Windows, a symbol's name holds its calling convention, and in C++ its result too. It then goes when those change. */
export interface Redecorated {
  symbols: [ExportedSymbol, ExportedSymbol];
  removal: Change;
}

export function findRemovals(
  pair: SurfacePair,
  match: SymbolMatch,
  reliance: RelianceTest,
  found: Found,
): Redecorated[] {
  const redecorated: Redecorated[] = [];
  const { before, after } = pair;
  const goneVersions = versionChanges(pair, match, found);
  const successors = groupBy(match.added, plainName);
  const replacing = new Set<ExportedSymbol>();
  const survivors = new Set(match.pairs.map(([{ name }]) => name));
  const inlined = new Map([...after.api.functions, ...after.api.variables].map((each) => [each.linkageName, each]));
  for (const { symbol, namesakes } of match.lost) {
    const { displayName, version } = symbol;
    if (before.api.symbols !== null && isHeadersOnly(after)) {
      const reason =
        "the new side is headers that do not declare it, and they cannot tell whether it is still exported";
      if (!isCompilerMade(symbol)) found.notChecked.push({ subject: displayName, reason });
    } else if (
      inlined.get(symbol.name)?.visibility &&
      symbol.declaration &&
      !symbol.declaration.visibility &&
      isHeadersOnly(before)
    ) {
      const reason = "the new headers hide it, and the saved file does not tell whether the old ones did";
      found.notChecked.push({ subject: displayName, reason });
    } else if (isHeadersOnly(before) && forbidsCopies(symbol)) {
      found.changes.push(symbolChange(symbol, "symbol-removed", false, "is removed; it was private, to forbid copies"));
    } else if (namesakes.length > 0) {
      for (const each of namesakes) replacing.add(each);
      const now = namesakes.map((each) => each.version ?? "no version").join(", ");
      const text = version === null ? `is now only in ${now}` : `is gone from version ${version}, and is now in ${now}`;
      const change = symbolChange(symbol, "symbol-version-removed", true, text);
      found.changes.push({ ...change, from: version, to: now, follows: goneVersions.get(version) });
    } else {
      const need = isSpareConstructor(symbol, survivors) ? "own-copy" : reliance.of(symbol);
      if (need === "relied-on" && symbol.undeclared) {
        const change = symbolChange(symbol, "undeclared-symbol-removed", true, "is removed, and no header declared it");
        found.changes.push({ ...change, aliases: [...(change.aliases ?? []), UNDECLARED_SYMBOLS] });
        continue;
      }
      const [successor] = need === "relied-on" ? (successors.get(plainName(symbol)) ?? []) : [];
      if (successor !== undefined) replacing.add(successor);
      const text =
        need === "relied-on"
          ? describeRemoval(symbol, successor, inlined.get(symbol.name))
          : "is no longer exported; programs compile their own copy of it";
      const removal = symbolChange(symbol, "symbol-removed", need === "relied-on", text);
      if (!reliance.isRuntimeCopy(symbol)) found.changes.push(removal);
      if (successor !== undefined && undecorated(successor.displayName) === undecorated(displayName)) {
        redecorated.push({ symbols: [symbol, successor], removal });
      }
      if (need === "unknown") {
        const reason =
          "this instance of a template is gone, which breaks programs only if a header declared it as extern";
        found.notChecked.push({ subject: displayName, reason });
      }
    }
  }
  const replacements = new Set([...replacing].map(({ displayName }) => displayName));
  // Headers declare only a part of what a library exports, so the rest is not new.
  for (const symbol of isHeadersOnly(before) && !isHeadersOnly(after) ? [] : match.added) {
    if (replacements.has(symbol.displayName) || reliance.isRuntimeCopy(symbol)) continue;
    const text = symbol.version === null ? "is added" : `is added, in version ${symbol.version}`;
    found.changes.push(symbolChange(symbol, "symbol-added", false, text));
  }
  return redecorated;
}

/** Returns the change for each version that is gone. */
function versionChanges({ before, after }: SurfacePair, match: SymbolMatch, found: Found): Map<string | null, Change> {
  const gone = new Map<string | null, Change>();
  if (before.api.symbols === null || after.api.symbols === null) return gone;
  for (const version of before.api.versions.filter((each) => !after.api.versions.includes(each))) {
    const symbols = match.lost
      .filter(({ symbol }) => symbol.version === version)
      .map(({ symbol }) => symbol.displayName);
    // A program asks only for the versions of the symbols that it uses.
    const breaking = symbols.length > 0;
    const message = breaking ? "this symbol version is gone" : "this symbol version is gone, but it had no symbols";
    const reach = reachOfSymbols(symbols);
    gone.set(version, { kind: "version-removed", subject: version, breaking, message, location: null, reach });
  }
  found.changes.push(...gone.values());
  for (const subject of after.api.versions.filter((each) => !before.api.versions.includes(each))) {
    const message = "this symbol version is added";
    found.changes.push({ kind: "version-added", subject, breaking: false, message, location: null, reach: UNREACHED });
  }
  return gone;
}

/** Before `= delete`, a class forbade copies with a private copy constructor and assignment, which it never defined. */
function forbidsCopies({ declaration }: ExportedSymbol): boolean {
  if (declaration?.kind !== "function" || !declaration.isPrivate) return false;
  const [, owner = "", member] = /^(.*)::([^:]*)$/s.exec(declaration.name) ?? [];
  const [parameter, ...others] = declaration.type.parameters.map(underlying);
  if (parameter?.kind !== "pointer" || parameter.style !== "reference" || others.length > 0) return false;
  const isOwnClass = canonicalName(nameOfType(underlying(parameter.target)) ?? "") === canonicalName(owner);
  return isOwnClass && (member === "operator=" || member === constructorName(owner));
}

/** gcc gives an abstract class a constructor for complete objects, which nothing can call, and clang does not. */
function isSpareConstructor({ name }: ExportedSymbol, survivors: ReadonlySet<string>): boolean {
  if (!name.startsWith("_ZN")) return false;
  return [...name.matchAll(/C1(?=[EIB])/g)].some(({ index }) =>
    survivors.has(`${name.slice(0, index)}C2${name.slice(index + 2)}`),
  );
}

/** The name without what mangling or decoration adds for the parameters. */
function plainName({ name, displayName }: ExportedSymbol): string {
  return name === displayName ? undecorated(name) : displayName.replace(/\[abi:\w+\]|\([^(]*$/g, "");
}

function describeRemoval(symbol: ExportedSymbol, successor?: ExportedSymbol, declared?: Declaration): string {
  if (declared !== undefined && declared.linkage !== "external") {
    return `is now ${declared.linkage}, so the library need not export it`;
  }
  if (declared?.visibility === "hidden") return "is now hidden, so the library does not export it";
  if (declared?.visibility === "hidden-by-default")
    return "is not marked for export, so the library does not export it";
  if (successor === undefined)
    return symbol.version === null ? "is removed" : `is removed from version ${symbol.version}`;
  const other =
    successor.displayName === symbol.displayName
      ? `the symbol ${successor.decoratedName ?? successor.name}`
      : successor.displayName;
  return `is removed; there is now ${other}`;
}
