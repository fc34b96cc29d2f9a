// Compares the types, and on request the functions, of two sides.

import { type DiffContext, isAmong, NO_OVERRIDES, type Overrides } from "./diff/context.js";
import { compareFunctions, type FunctionComparisons } from "./functions.js";
import { PairGraph } from "./graph.js";
import { type NamePair, pairByPatterns } from "./name-pairs.js";
import { type Judgement, judgementOf } from "./reasons.js";
import type { PlacementNotes, Side, Subject } from "./side.js";
import { nameOf, pairSubjects } from "./subjects.js";

export interface TypeComparison extends Judgement {
  name: string;
  from: Subject;
  to: Subject;
  /** Its name on the second side, when the user has paired two names. */
  pairedWith?: string;
}

export interface Comparison {
  types: TypeComparison[];
  added: Subject[];
  removed: Subject[];
  /** Null unless they were asked for. */
  functions: FunctionComparisons | null;
}

export interface CompareSettings {
  overrides: Overrides;
  namePairs: readonly NamePair[];
  withFunctions: boolean;
}

export function compareSides(from: Side, to: Side, settings: CompareSettings, placements?: PlacementNotes): Comparison {
  const { overrides, namePairs } = settings;
  const context: DiffContext = { from: from.set, to: to.set, overrides };
  const graph = new PairGraph(context);
  const bindingGraph = new PairGraph({ ...context, acrossLanguages: true, isBindingFirst: isBinding(from) });
  const named = pairByPatterns(from, to, namePairs);
  const taken = new Set(named.flatMap(({ stands }) => stands));
  const rest = (side: Side): Side => ({ ...side, subjects: side.subjects.filter((type) => !taken.has(type)) });
  const { pairs, added, removed } = pairSubjects(rest(from), rest(to));
  const types = [
    ...named.map(({ from: a, to: b }) => ({ ...compareTypes(a, b, bindingGraph, overrides), pairedWith: nameOf(b) })),
    ...pairs.map(([a, b]) => compareTypes(a, b, graph, overrides)),
  ];
  return {
    types,
    added,
    removed,
    functions: settings.withFunctions ? compareFunctions(context, graph, placements) : null,
  };
}

function isBinding({ set }: Side): boolean {
  return /rustc|^Go |Fortran|flang/.test(set.producer ?? "");
}

function compareTypes(from: Subject, to: Subject, graph: PairGraph, overrides: Overrides): TypeComparison {
  const judgement = judgementOf(graph.judge(from, to));
  const { notes } = judgement;
  const how = (["assumed", "opaque"] as const).find((each) => [from, to].some((t) => isAmong(t, overrides[each])));
  if (how !== undefined) notes.push({ is: "overruled", how });
  else if (from.alignBits === null || to.alignBits === null) {
    notes.push({ is: "unstated", path: [], behindPointer: false, unstated: { what: "alignment" } });
  }
  return { name: nameOf(from), from, to, ...judgement };
}

/** Whether the two have the same types and functions, all compatible and without a difference that gets a note. */
export function shareLayouts(a: Side, b: Side, { overrides, withFunctions }: CompareSettings): boolean {
  if (a === b) return true;
  if (a.subjects.length !== b.subjects.length) return false;
  const context = { from: a.set, to: b.set, overrides: { ...NO_OVERRIDES, byteOrders: overrides.byteOrders } };
  const graph = new PairGraph(context);
  const { pairs, removed } = pairSubjects(a, b);
  const isAlike = ([from, to]: [Subject, Subject]): boolean => {
    const { verdict, hasNotes } = graph.judge(from, to);
    return verdict === "compatible" && !hasNotes;
  };
  if (removed.length > 0 || !pairs.every(isAlike)) return false;
  if (!withFunctions) return true;
  const { compared, added, removed: gone } = compareFunctions(context, graph);
  return added.length + gone.length === 0 && compared.every(({ verdict }) => verdict === "compatible");
}
