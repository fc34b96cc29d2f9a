// Compares many pairs of sides for one report. Pairs that share all their layouts form a group, and are compared once.

import { canonicalName } from "../../core/layout/canonical-name.js";
import { groupBy } from "../../core/support/group.js";
import { memoized } from "../../core/support/memoized.js";
import { type CompareSettings, type Comparison, compareSides, shareLayouts, type TypeComparison } from "./compare.js";
import type { FunctionComparison } from "./functions.js";
import type { Judgement } from "./reasons.js";
import type { PlacementNotes, Side } from "./side.js";
import { nameOf } from "./subjects.js";
import { severity, type Verdict } from "./verdict.js";

export interface SidePair {
  from: Side;
  to: Side;
  placements?: PlacementNotes;
}

export interface Group extends Comparison {
  /** A, B, C… */
  name: string;
  pairs: [SidePair, ...SidePair[]];
}

/** The verdict on a type or a function, with the groups in which it is the same and has the same reasons. */
export type GroupVerdict<Judged = TypeComparison> = Judged & { groups: Group[] };

export interface Summary<Judged = TypeComparison> {
  name: string;
  /** The worst of its outcomes. */
  verdict: Verdict;
  /** The worst comes first. */
  outcomes: [GroupVerdict<Judged>, ...GroupVerdict<Judged>[]];
}

/** A type or a function that only one side has. */
export interface Unpaired {
  name: string;
  groups: Group[];
}

export interface CompareResult {
  groups: Group[];
  types: Summary[];
  added: Unpaired[];
  removed: Unpaired[];
  /** Null unless they were asked for. */
  functions: { compared: Summary<FunctionComparison>[]; added: Unpaired[]; removed: Unpaired[] } | null;
}

export function compareAll(pairs: readonly SidePair[], settings: CompareSettings): CompareResult {
  const { withFunctions } = settings;
  const groups: Group[] = [];
  const placementsOf = memoized(({ placements = new Map() }: SidePair) =>
    JSON.stringify([...placements].map(([{ name }, notes]) => [name, notes])),
  );
  for (const pair of pairs) {
    const group = groups.find(
      ({ pairs: [first] }) =>
        placementsOf(first) === placementsOf(pair) &&
        (["to", "from"] as const).every((end) => shareLayouts(first[end], pair[end], settings)),
    );
    if (group) group.pairs.push(pair);
    else
      groups.push({
        name: letters(groups.length),
        pairs: [pair],
        ...compareSides(pair.from, pair.to, settings, pair.placements),
      });
  }
  const figures = ({ from, to }: TypeComparison) => [from.sizeBits, from.alignBits, to.sizeBits, to.alignBits];
  const functions = {
    compared: summarize(groups, (group) => group.functions?.compared ?? []),
    added: unpaired(groups, (group) => group.functions?.added ?? []),
    removed: unpaired(groups, (group) => group.functions?.removed ?? []),
  };
  return {
    groups,
    types: summarize(groups, ({ types }) => types, figures),
    added: unpaired(groups, ({ added }) => added.map(nameOf)),
    removed: unpaired(groups, ({ removed }) => removed.map(nameOf)),
    functions: withFunctions ? functions : null,
  };
}

function letters(index: number): string {
  return (index < 26 ? "" : letters(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));
}

function summarize<Judged extends Judgement & { name: string }>(
  groups: readonly Group[],
  judgedIn: (group: Group) => readonly Judged[],
  figuresOf: (judged: Judged) => unknown = () => null,
): Summary<Judged>[] {
  const all = groups.flatMap((group) => {
    // Two definitions of one name are two entries.
    const counts = new Map<string, number>();
    return judgedIn(group).map((judged) => {
      const count = (counts.get(judged.name) ?? 0) + 1;
      counts.set(judged.name, count);
      return { key: `${count} ${canonicalName(judged.name)}`, judged, group };
    });
  });
  const fingerprint = (judged: Judged): string => JSON.stringify([figuresOf(judged), judged.reasons, judged.notes]);
  return [...groupBy(all, ({ key }) => key).values()].map((entries): Summary<Judged> => {
    const alike = entries.length === 1 ? [entries] : groupBy(entries, ({ judged }) => fingerprint(judged)).values();
    const [first = { ...entries[0].judged, groups: [] }, ...others] = [...alike]
      .map((same) => ({ ...same[0].judged, groups: same.map(({ group }) => group) }))
      .sort((a, b) => severity(b.verdict) - severity(a.verdict));
    return { name: first.name, verdict: first.verdict, outcomes: [first, ...others] };
  });
}

function unpaired(groups: readonly Group[], namesIn: (group: Group) => readonly string[]): Unpaired[] {
  const all = groups.flatMap((group) => namesIn(group).map((name) => ({ name, group })));
  return [...groupBy(all, ({ name }) => name)].map(([name, entries]) => ({
    name,
    groups: [...new Set(entries.map(({ group }) => group))],
  }));
}

/** Whether the type is not compatible, and yet nothing but alignments differ in any group. */
export function differsInAlignmentOnly({ verdict, outcomes }: Summary<Judgement>): boolean {
  return verdict !== "compatible" && outcomes.every((each) => each.alignmentOnly || each.verdict === "compatible");
}
