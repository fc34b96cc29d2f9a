// Gives each function that both sides declare a verdict: the worst of its parameters and its result.

import type { FunctionDeclaration, LayoutSet } from "../../core/layout/model.js";
import type { DiffContext } from "./diff/context.js";
import { diffPair } from "./diff/diff.js";
import type { Finding } from "./diff/findings.js";
import { pairUp } from "./diff/pairing.js";
import type { PairGraph } from "./graph.js";
import { type Judgement, judgementOf } from "./reasons.js";
import type { PlacementNotes } from "./side.js";

export interface FunctionComparison extends Judgement {
  name: string;
}

export interface FunctionComparisons {
  compared: FunctionComparison[];
  added: string[];
  removed: string[];
}

export function pairFunctions(from: LayoutSet, to: LayoutSet) {
  return pairUp(from.api?.functions ?? [], to.api?.functions ?? [], [
    ({ linkageName }) => linkageName,
    // Two targets may mangle a name differently, and may spell a parameter such as size_t differently too.
    ({ displayName }) => displayName,
    ({ name, parameterNames }) => `${name} ${parameterNames.join()}`,
    ({ name }) => name,
  ]);
}

export function compareFunctions(
  context: DiffContext,
  graph: PairGraph,
  placements?: PlacementNotes,
): FunctionComparisons {
  const { pairs, added, removed } = pairFunctions(context.from, context.to);
  const compared = pairs.map(([from, to]): FunctionComparison => {
    const findings = diffPair(from.type, to.type, context).map((finding) => withParameterName(finding, from));
    const judgement = judgementOf(graph.judgeFindings(findings));
    judgement.notes.push(...(placements?.get(from) ?? []));
    if (from.type.variadic && to.type.variadic) {
      judgement.notes.push({ is: "unstated", path: [], behindPointer: false, unstated: { what: "arguments" } });
    }
    return { name: from.displayName, ...judgement };
  });
  const nameOf = ({ displayName }: FunctionDeclaration): string => displayName;
  return { compared, added: added.map(nameOf), removed: removed.map(nameOf) };
}

/** The engine knows a parameter by its number, and a declaration may also give it a name. */
export function withParameterName(finding: Finding, { parameterNames }: FunctionDeclaration): Finding {
  const { site } = finding;
  const [first, ...rest] = site.path;
  if (first?.kind !== "parameter") return finding;
  const name = parameterNames[first.index];
  return name ? { ...finding, site: { ...site, path: [{ ...first, name }, ...rest] } } : finding;
}
