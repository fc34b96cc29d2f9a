// Decides which function or variable of the debug info describes each exported symbol. Names alone do not settle it: an
// alias or a versioned symbol has another name than its code. Nor do addresses: identical code folding merges functions.

// biome-ignore-all lint/suspicious/noConstEnum: the order of the values is the point, and no one lists them

import { groupBy } from "../../support/group.js";
import type { ApiDraft, EntityDraft, MatchedSymbol } from "./api-drafts.js";
import type { ExportTable, TableSymbol } from "./export-table.js";

/** The facts about a function or variable in the debug info that are cheap to read. */
export interface EntitySummary {
  kind: EntityDraft["kind"];
  linkageName: string | null;
  /** A thread-local variable's is its offset in the thread's block. */
  address: number | null;
  threadLocal: boolean;
  external: boolean;
  /** False for a mere declaration. */
  defined: boolean;
  /** Symbols that are known to be distinct entities, even where a linker has folded their code into this one's. */
  distinctNames?: ReadonlySet<string>;
}

/** How well an entity of the debug info matches a symbol, from worst to best. */
const enum Fit {
  None,
  Declared,
  /** The symbol is an ifunc, and the entity is its resolver. */
  Resolver,
  /** The name is right, but the address is another, or the name has several versions. */
  DoubtfulName,
  Place,
  Name,
  NameAndPlace,
}

interface Candidate {
  matched: MatchedSymbol;
  fit: Fit;
}

/** Matches the debug info of one file with that file's symbols. */
export class SymbolMatcher {
  private readonly byName: Map<string, Candidate[]>;
  private readonly byPlace: Map<number | null, Candidate[]>;
  private readonly localPlaces: Map<string, number>;
  /** True when a function's static variable is exported, which only C++ does. */
  readonly wantsLocalEntities: boolean;

  /** With no table, every external definition is kept. */
  constructor(
    private readonly api: ApiDraft,
    private readonly table: ExportTable | null,
  ) {
    const candidates = (table?.symbols ?? []).map((symbol) => ({
      matched: { symbol, entity: null, byOwnName: false },
      fit: Fit.None,
    }));
    this.byName = groupBy(candidates, ({ matched }) => matched.symbol.name);
    this.byPlace = groupBy(candidates, ({ matched }) => matched.symbol.place);
    this.localPlaces = new Map(table?.localNames.map(({ name, place }) => [name, place]));
    this.wantsLocalEntities = candidates.some(({ matched }) => /^_ZZ/.test(matched.symbol.name));
    if (table === null) return;
    api.symbols ??= [];
    for (const { matched } of candidates) api.symbols.push(matched);
    api.versions.push(...table.versions);
    api.soname ??= table.soname;
    api.isSymbolic ??= table.isSymbolic;
    api.abiVariant ??= table.abiVariant;
    api.dependencies.push(...(table.dependencies ?? []));
  }

  get usesAddresses(): boolean {
    return this.table?.linked ?? false;
  }

  get symbolNames(): Iterable<string> {
    return this.byName.keys();
  }

  /** The address of a place in a section of a PE file. Sections count from 1. */
  addressIn(section: number, offset: number): number | null {
    const start = this.table?.sectionAddresses?.[section - 1];
    return start === undefined ? null : start + offset;
  }

  /**
   * Calls `draft` if the entity describes a symbol better than any before it. For the resolver of an ifunc, `draft`
   * gets `true` and is to describe the function that the resolver returns. It returns null when it cannot tell.
   */
  offer(sighting: EntitySummary, draft: (asResolver: boolean) => EntityDraft | null): void {
    const { linkageName, external, defined } = sighting;
    if (this.table === null) {
      if (linkageName === null || !external || !defined || this.api.unlisted.has(linkageName)) return;
      const entity = draft(false);
      if (entity) this.api.unlisted.set(linkageName, entity);
      return;
    }
    const consider = (candidate: Candidate, fit: Fit, byOwnName: boolean) => {
      const entity = fit > candidate.fit ? draft(fit === Fit.Resolver) : null;
      if (entity === null) return;
      candidate.fit = fit;
      Object.assign(candidate.matched, { entity, byOwnName });
    };
    const named = (linkageName !== null && external && this.byName.get(linkageName)) || [];
    for (const candidate of named)
      consider(candidate, fitByName(candidate.matched.symbol, sighting, named.length), true);
    const place = defined ? this.placeOf(sighting, named) : null;
    for (const candidate of (place !== null && this.byPlace.get(place)) || []) {
      const { symbol } = candidate.matched;
      const isAlike =
        symbol.kind === sighting.kind && (symbol.threadLocal === sighting.threadLocal || !this.usesAddresses);
      if (isAlike && !sighting.distinctNames?.has(symbol.name))
        consider(candidate, symbol.indirect ? Fit.Resolver : Fit.Place, false);
    }
  }

  /** Without an address, the place is that of the symbol which has the entity's name. */
  private placeOf({ address, linkageName }: EntitySummary, named: readonly Candidate[]): number | null {
    if (address !== null) return address;
    const only = named.length === 1 ? named[0]?.matched.symbol : undefined;
    if (only) return only.indirect || !only.isDefaultVersion ? null : only.place;
    return (linkageName === null ? undefined : this.localPlaces.get(linkageName)) ?? null;
  }
}

function fitByName(symbol: TableSymbol, { kind, address, defined }: EntitySummary, versionCount: number): Fit {
  if (symbol.kind !== kind && symbol.kind !== "unknown") return Fit.None;
  if (address !== null && address === symbol.place && !symbol.indirect) return Fit.NameAndPlace;
  // The source's `open` is the default version. An older one is some other function.
  if (!symbol.isDefaultVersion) return Fit.None;
  if (!defined) return Fit.Declared;
  return address === null && versionCount === 1 ? Fit.Name : Fit.DoubtfulName;
}
