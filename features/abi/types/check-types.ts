// Judges all the types of an explored graph: first each on its own, and then with what it holds and how it is used.

import type { LoadOptions } from "../../../core/input/loaded.js";
import { canonicalName } from "../../../core/layout/canonical-name.js";
import type { ExportedSymbol } from "../../../core/layout/model.js";
import { groupBy } from "../../../core/support/group.js";
import { type Change, type Found, keyOf, type Unchecked } from "../change.js";
import type { SurfacePair } from "../load/surfaces.js";
import { classOf } from "../symbols/reliance.js";
import { heldCause, markConsequences } from "./causes.js";
import { type ChangesByNode, changesOf, type NodeChange } from "./changes.js";
import { titleOf } from "./declared.js";
import { EnumeratorSuccessors, movedEndMarkers } from "./enumerators.js";
import type { TypeGraph, TypeNode } from "./graph.js";
import { reviewGrowth } from "./growth.js";
import { reviewInternalTypes } from "./internal.js";
import { joinRelated } from "./joining.js";
import { passingChanges } from "./passing.js";
import { ReachFinder } from "./reach.js";
import { tailPaddingRule } from "./tail-padding.js";

export async function checkTypes(
  pair: SurfacePair,
  graph: TypeGraph,
  found: Found,
  options: LoadOptions,
): Promise<ChangesByNode> {
  const byNode = new Map(graph.nodes.map((node) => [node, changesOf(node, pair.before)]));
  const successors = new EnumeratorSuccessors(pair);
  const ruleOnTailPadding = tailPaddingRule(pair, found);
  for (const [node, changes] of byNode) {
    if (changes.length === 0) continue;
    if (node.role === "enum") reviseEnumerators(node, changes, successors);
    else ruleOnTailPadding(node, changes);
  }
  markConsequences(byNode);
  reviewGrowth(byNode);
  for (const changes of byNode.values()) joinRelated(changes);
  reviewInternalTypes(byNode);
  const all = [...byNode].flatMap(([node, changes]) => {
    for (const { change, remark } of changes) if (remark !== undefined) change.message += `; ${remark}`;
    return changes.map(({ change }) => ({ node, change }));
  });
  all.push(...(await passingChanges(pair, graph, byNode, found, options)));
  const known = all.filter(({ node }) => !node.mayBePrivate);
  addReaches(graph, known);
  for (const { change } of known) found.changes.push(change);
  found.notChecked.push(...doubtsOf(all, pair));
  return byNode;
}

/** The changes that would count if their types were public. */
function doubtsOf(all: readonly { node: TypeNode; change: Change }[], { before }: SurfacePair): Unchecked[] {
  // A PDB does not show where a typedef is used, so a callback may be told already under another name.
  const isWindows = before.set.machine.container === "pdb" || before.set.machine.container === "coff";
  const told = new Map(all.flatMap(({ node }) => (isWindows && !node.mayBePrivate ? [[node.from, node.to]] : [])));
  const isTold = ({ role, incoming, from, to }: TypeNode): boolean =>
    role === "function" && incoming[0]?.parent.role === "typedef" && told.get(from) === to;
  const reason = "it changes, but no exported symbol leads to it; only the headers can tell whether it is public";
  return all
    .filter(({ node, change }) => node.mayBePrivate && !change.follows && (change.breaking || change.review))
    .filter(({ node }) => !isTold(node))
    .map(({ node: { subject, from }, change }) => ({
      subject: subject === "" && from.kind === "enum" ? titleOf(from) : (change.aliases?.[0] ?? change.subject),
      reason,
    }));
}

function reviseEnumerators(node: TypeNode, changes: readonly NodeChange[], successors: EnumeratorSuccessors): void {
  const { from, to, subject } = node;
  if (from.kind !== "enum" || to.kind !== "enum") return;
  const markers = movedEndMarkers(from, to);
  for (const each of changes) {
    const { kind, name = "" } = each.difference;
    if (kind === "enumerator-removed") successors.revise(each.change, name, subject);
    if (kind !== "enumerator-value" || !markers.has(name)) continue;
    each.change.breaking = false;
    each.remark = "it only marks the end";
  }
}

function addReaches(graph: TypeGraph, all: readonly { node: TypeNode; change: Change }[]): void {
  const told = all.filter(({ change }) => !change.isPart);
  const finder = new ReachFinder(
    graph.nodes,
    told.map(({ node }) => node),
  );
  for (const same of groupBy(told, ({ change }) => keyOf(change)).values()) {
    const reach = finder.of(same.map(({ node }) => node));
    for (const { change } of same) change.reach = reach;
  }
}

/** Makes a function that finds why a variable, or a class's vtable or type information, has another size. */
export function sizeCauseFinder(
  byNode: ChangesByNode,
): (symbol: ExportedSymbol, node?: TypeNode) => Change | undefined {
  const firstBreak = (node: TypeNode): Change | undefined => {
    const breaks = (byNode.get(node) ?? []).map(({ change }) => change).filter(({ breaking }) => breaking);
    return breaks.find(({ kind }) => kind === "vtable-size-changed") ?? breaks[0];
  };
  const broken = [...byNode.keys()].filter((node) => node.role === "record" && !node.mayBePrivate && firstBreak(node));
  const byName = groupBy(broken, ({ subject }) => canonicalName(subject));
  return (symbol, node) => {
    if (node !== undefined) return firstBreak(node) ?? heldCause(node, byNode)?.cause;
    const [record] = byName.get(canonicalName(classOf(symbol) ?? "")) ?? [];
    return record && firstBreak(record);
  };
}
