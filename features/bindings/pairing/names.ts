// Gives each declaration of the bindings its partner in the header, by name. The surest ways are tried first, and a name
// that fits two declarations gets no partner, since a wrong partner would give a false mismatch.

import { groupBy } from "../../../core/support/group.js";
import { bareName, looseName } from "../../compare/diff/binding-names.js";
import { counterpartFinder, type NamePair } from "../../compare/name-pairs.js";
import { explainingAffixes, majorityAffixes, type Stem, stemsOf } from "./affixes.js";
import type { HeaderEntry } from "./header.js";

export interface NameRules<Bound> {
  patterns: readonly NamePair[];
  /** The patterns that pair something are added to this. */
  usedPatterns: Set<NamePair>;
  /** The names to try in every way, and those that count only when C has exactly that name. */
  namesOf(bound: Bound): { names: readonly string[]; exactNames?: readonly string[] };
  /** The affixes that are always set aside. */
  conventional: ReadonlySet<string>;
  /** The prefixes that the header's names share across types, functions and constants. */
  libraryPrefixes: ReadonlyMap<string, number>;
}

export class NamePairing<Entry extends HeaderEntry, Bound extends { name: string }> {
  /** Several declarations of the bindings, in different modules, may have one partner. */
  readonly partners = new Map<Bound, Entry>();

  constructor(
    private readonly entries: readonly Entry[],
    private readonly bound: readonly Bound[],
    private readonly rules: NameRules<Bound>,
  ) {}

  byPatterns(): this {
    const counterpartsOf = counterpartFinder(this.rules.patterns.length > 0 ? this.bound : []);
    for (const pattern of this.rules.patterns) {
      for (const entry of this.entries) {
        for (const bound of counterpartsOf(pattern, entry.name)) {
          this.rules.usedPatterns.add(pattern);
          if (!this.partners.has(bound)) this.partners.set(bound, entry);
        }
      }
    }
    return this;
  }

  /** A name from the C library is tried last, as `Open` more likely stands for the header's `db_open` than for `open`. */
  byNames(): this {
    const own = this.entries.filter(({ isIncidental }) => !isIncidental);
    this.byExactName(own);
    this.byLooseName(own);
    this.byStem(own, true);
    this.byExactName(this.entries);
    // `Timeval` may stand for the C library's record, but `Size` seldom stands for its `size_t`.
    this.byStem(
      this.entries.filter(({ identity }) => "members" in identity),
      false,
    );
    return this;
  }

  private byExactName(entries: readonly Entry[]): void {
    const byName = groupBy(entries, ({ name }) => name);
    const byAlias = new Map(entries.flatMap((entry) => (entry.aliases ?? []).map((alias) => [alias, entry])));
    for (const bound of this.unpaired()) {
      const { names, exactNames = [] } = this.rules.namesOf(bound);
      const [entry] = [...names, ...exactNames].flatMap((name) => byName.get(name) ?? byAlias.get(name) ?? []);
      if (entry !== undefined) this.partners.set(bound, entry);
    }
  }

  private byLooseName(entries: readonly Entry[]): void {
    const byName = groupBy(this.free(entries), ({ name }) => looseName(bareName(name)));
    for (const bound of this.unpaired()) {
      this.choose(
        bound,
        this.rules.namesOf(bound).names.map((name) => byName.get(looseName(name)) ?? []),
      );
    }
  }

  private byStem(entries: readonly Entry[], setsSharedAside: boolean): void {
    const { conventional, libraryPrefixes, namesOf } = this.rules;
    const [unpaired, free] = [this.unpaired(), this.free(entries)];
    if (unpaired.length === 0 || free.length === 0) return;
    const inC = new Map(entries.map((entry) => [entry, stemsOf(entry.name, conventional)]));
    const inBindings = new Map(
      this.bound.map((bound) => [bound, namesOf(bound).names.flatMap((name) => stemsOf(name, conventional))]),
    );
    const [c, bindings] = [[...inC.values()], [...inBindings.values()]];
    const least = Math.max(2, Math.min(c.length, bindings.length) / 2);
    const shared = (own: Stem[][], other: Stem[][], more: Iterable<[string, number]> = []): Map<string, number> =>
      new Map(setsSharedAside ? [...majorityAffixes(own), ...more, ...explainingAffixes(own, other, least)] : []);
    const [sharedInC, sharedInBindings] = [shared(c, bindings, libraryPrefixes), shared(bindings, c)];
    const candidates = groupBy(
      free.flatMap((entry) =>
        (inC.get(entry) ?? []).flatMap((stem) =>
          stem.affixes.every((each) => sharedInC.has(each)) ? { entry, stem } : [],
        ),
      ),
      ({ stem }) => stem.text,
    );
    for (const bound of unpaired) {
      const stems = (inBindings.get(bound) ?? []).filter(({ affixes }) =>
        affixes.every((each) => sharedInBindings.has(each)),
      );
      const matches = stems.flatMap((own) =>
        (candidates.get(own.text) ?? []).flatMap(({ entry, stem }) => {
          const counts = [
            ...stem.affixes.map((each) => sharedInC.get(each)),
            ...own.affixes.map((each) => sharedInBindings.get(each)),
          ];
          // Two lone names that only end alike, such as `in_buffer` and `OutBuffer`, are no pair.
          return own.affixes.length > 0 && stem.affixes.length > 0 && counts.includes(1)
            ? []
            : { entry, cost: counts.length };
        }),
      );
      const ranks = [0, 1, 2, 3, 4].map((rank) => matches.flatMap(({ entry, cost }) => (cost === rank ? entry : [])));
      this.choose(bound, ranks);
    }
  }

  /** Takes the first list that has any candidates, if they are all one thing. */
  private choose(bound: Bound, ranks: readonly (readonly Entry[])[]): void {
    const [first, ...others] = ranks.find(({ length }) => length > 0) ?? [];
    if (first !== undefined && others.every(({ identity }) => identity === first.identity))
      this.partners.set(bound, first);
  }

  private unpaired(): Bound[] {
    return this.bound.filter((bound) => !this.partners.has(bound));
  }

  private free(entries: readonly Entry[]): Entry[] {
    const taken = new Set([...this.partners.values()].map(({ name }) => name));
    return entries.filter(({ name }) => !taken.has(name));
  }
}
