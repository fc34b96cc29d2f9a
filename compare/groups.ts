// Many pairs of sides, as one report in which those that share their layouts stand once.

import { canonicalName } from "../layout/canonical-name.js";
import { groupBy } from "../support/group.js";
import { type Comparison, compareSides, nameOf, type Side, shareLayouts, type TypeComparison } from "./compare.js";
import { type OverrideNames, resolveOverrides } from "./overrides.js";
import { severity, type Verdict, worst } from "./verdict.js";

export interface SidePair {
  from: Side;
  to: Side;
}

export interface Group extends Comparison {
  /** A, B, C… */
  name: string;
  pairs: [SidePair, ...SidePair[]];
}

/** How a type fares in the groups where it fares alike. */
export interface Outcome extends TypeComparison {
  groups: Group[];
}

export interface TypeSummary {
  name: string;
  /** The worst of its outcomes. */
  verdict: Verdict;
  /** Worst first. */
  outcomes: [Outcome, ...Outcome[]];
}

/** A type that only one side has. */
export interface Stray {
  name: string;
  groups: Group[];
}

export interface CompareResult {
  groups: Group[];
  types: TypeSummary[];
  added: Stray[];
  removed: Stray[];
}

export function compareAll(pairs: readonly SidePair[], names: OverrideNames): CompareResult {
  const overrides = resolveOverrides(names, [...new Set(pairs.flatMap(({ from, to }) => [from.set, to.set]))]);
  const groups: Group[] = [];
  for (const pair of pairs) {
    const group = groups.find(
      ({ pairs: [first] }) => shareLayouts(first.to, pair.to) && shareLayouts(first.from, pair.from),
    );
    if (group) group.pairs.push(pair);
    else groups.push({ name: letters(groups.length), pairs: [pair], ...compareSides(pair.from, pair.to, overrides) });
  }
  return { groups, types: summarize(groups), added: strays(groups, "added"), removed: strays(groups, "removed") };
}

function letters(index: number): string {
  return (index < 26 ? "" : letters(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));
}

function summarize(groups: readonly Group[]): TypeSummary[] {
  const all = groups.flatMap((group) => {
    // Two definitions of one name are two entries.
    const counts = new Map<string, number>();
    return group.types.map((type) => {
      const count = (counts.get(type.name) ?? 0) + 1;
      counts.set(type.name, count);
      return { key: `${count} ${canonicalName(type.name)}`, type, group };
    });
  });
  return [...groupBy(all, ({ key }) => key).values()].map((entries): TypeSummary => {
    const alike = entries.length === 1 ? [entries] : [...groupBy(entries, ({ type }) => fingerprint(type)).values()];
    const outcomes = alike.map((same) => ({ ...same[0].type, groups: same.map(({ group }) => group) }));
    const [first = { ...entries[0].type, groups: [] }, ...others] = outcomes.sort(
      (a, b) => severity(b.verdict) - severity(a.verdict),
    );
    return { name: first.name, verdict: worst(outcomes.map(({ verdict }) => verdict)), outcomes: [first, ...others] };
  });
}

function fingerprint({ from, to, reasons, notes }: TypeComparison): string {
  return JSON.stringify([from.sizeBits, from.alignBits, to.sizeBits, to.alignBits, reasons, notes]);
}

function strays(groups: readonly Group[], which: "added" | "removed"): Stray[] {
  const all = groups.flatMap((group) => group[which].map((type) => ({ name: nameOf(type), group })));
  return [...groupBy(all, ({ name }) => name)].map(([name, entries]) => ({
    name,
    groups: [...new Set(entries.map(({ group }) => group))],
  }));
}
