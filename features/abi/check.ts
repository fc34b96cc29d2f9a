// Checks the new side against the old one, on one machine.

import { canonicalName } from "../../core/layout/canonical-name.js";
import type { ExportedSymbol, FunctionDeclaration, LayoutSet } from "../../core/layout/model.js";
import { NO_OVERRIDES } from "../compare/diff/context.js";
import type { Change, Found } from "./change.js";
import { constantChanges } from "./constants.js";
import type { SurfacePair } from "./load/surfaces.js";
import { unreadHeadersOf } from "./load/unread-headers.js";
import { attributeChanges, ordinalChanges, sonameChanges } from "./symbols/attributes.js";
import { matchSymbols } from "./symbols/match.js";
import { classOf, isCompilerMade, RelianceTest } from "./symbols/reliance.js";
import { findRemovals, symbolChange } from "./symbols/removals.js";
import { heldCause, markConsequences } from "./types/causes.js";
import { changesOf, joinRelated, type NodeChange, registerChange } from "./types/changes.js";
import { addDeclaredTypes } from "./types/declared.js";
import { TypeGraph, type TypeNode } from "./types/graph.js";
import { addUnreachedEnums } from "./types/unreached-enums.js";

export function checkPair(pair: SurfacePair): Found {
  const { before, after } = pair;
  const found: Found = { changes: sonameChanges(pair), notChecked: [] };
  const match = matchSymbols(before.api, after.api);
  const reliance = new RelianceTest(before);
  findRemovals(pair, match, reliance, found);
  found.changes.push(...ordinalChanges(pair, match));

  const graph = new TypeGraph(pair, {
    from: before.set,
    to: after.set,
    overrides: NO_OVERRIDES,
    acrossVersions: true,
    byLeaves: true,
    withSpellings: compilerOf(before.set) === compilerOf(after.set),
  });
  const hasTables = before.api.symbols !== null && after.api.symbols !== null;
  const resized: { symbol: ExportedSymbol; change: Change; node: TypeNode | undefined }[] = [];
  // A symbol that has only moved to another version is compared too, since its users will want to know what else changed.
  const moved = match.lost.flatMap(({ symbol, namesakes }) =>
    namesakes.filter((each) => symbol.isDefaultVersion && each.isDefaultVersion).map((each) => [symbol, each] as const),
  );
  for (const [a, b] of [...match.pairs, ...moved].filter(([symbol]) => !reliance.isRuntimeCopy(symbol))) {
    const [from, to] = [a.declaration, b.declaration];
    const node = from !== null && from.kind === to?.kind ? graph.addSymbol(a.displayName, from, to) : undefined;
    if (from?.kind === "function" && to?.kind === "function") found.changes.push(...declarationChanges(a, from, to));
    for (const change of attributeChanges(a, b, hasTables)) {
      if (change.kind !== "variable-size-changed") found.changes.push(change);
      else if (!isCompilerMade(a) || reliance.of(a) === "relied-on") resized.push({ symbol: a, change, node });
    }
    if (!isCompilerMade(a)) doubtUndescribed(pair, a, b, found);
  }
  graph.explore();
  addDeclaredTypes(pair, graph, found);
  addUnreachedEnums(pair, graph, found);
  graph.explore();

  const byNode = new Map(graph.nodes.map((node) => [node, changesOf(node)]));
  markConsequences(byNode);
  for (const [node, changes] of byNode) {
    for (const { change } of joinRelated(changes)) found.changes.push(change);
    const isIntact = !changes.some(({ change }) => change.breaking) && node.from.sizeBits === node.to.sizeBits;
    const repassed = isIntact && !holdsBreak(node, byNode) ? registerChange(node, before.set.machine) : null;
    if (repassed !== null) found.changes.push(repassed);
  }
  for (const { symbol, change, node } of resized)
    found.changes.push({ ...change, follows: causeOfSize(symbol, node, byNode) });
  for (const { name } of [before, after].filter(({ api, headers }) => !api.hasDebugInfo && headers === null)) {
    found.notChecked.push({
      subject: name,
      reason: "it has no debug info, so only its symbols were checked, and no types",
    });
  }
  found.changes = found.changes.concat(constantChanges(before, after));
  found.notChecked.push(...unreadHeadersOf(before, after), ...graph.notChecked);
  return found;
}

/** Two compilers spell some types differently, so spellings are compared only between builds by one compiler. */
function compilerOf({ provenance, producer }: LayoutSet): string | undefined {
  return provenance?.compiler ?? /clang|GNU/.exec(producer ?? "")?.[0];
}

/** What a function's declaration has besides its type. */
function declarationChanges(symbol: ExportedSymbol, from: FunctionDeclaration, to: FunctionDeclaration): Change[] {
  const change = (...facts: [Change["kind"], boolean, string]): Change => ({
    ...symbolChange(symbol, ...facts),
    location: to.location,
  });
  if ((from.thisType === null) !== (to.thisType === null)) {
    const text =
      to.thisType === null ? "becomes static, so it no longer takes `this`" : "stops being static, so it takes `this`";
    return [change("parameter-count-changed", true, text)];
  }
  if (from.parameterNames.length !== to.parameterNames.length) return [];
  return from.parameterNames.flatMap((name, index) => {
    const now = to.parameterNames[index];
    if (!name || !now || name === now) return [];
    return [{ ...change("parameter-renamed", false, `parameter ${name} renamed to ${now}`), from: name, to: now }];
  });
}

/** A side that has no debug info at all is named once, and not with each of its symbols. */
function doubtUndescribed({ before, after }: SurfacePair, a: ExportedSymbol, b: ExportedSymbol, found: Found): void {
  if (a.declaration !== null && b.declaration !== null) return;
  if ([before, after].some(({ api, headers }) => !api.hasDebugInfo && headers === null)) return;
  const side =
    a.declaration === b.declaration ? "either side" : a.declaration === null ? "the old side" : "the new side";
  found.notChecked.push({ subject: a.displayName, reason: `its type is not described on ${side}` });
}

type ChangesByNode = ReadonlyMap<TypeNode, readonly NodeChange[]>;

function holdsBreak({ outgoing }: TypeNode, byNode: ChangesByNode): boolean {
  return outgoing.some(
    ({ site, child }) => !site.behindPointer && byNode.get(child)?.some(({ change }) => change.breaking),
  );
}

/** The change in a type that explains why a variable, or a class's vtable or type information, has another size. */
function causeOfSize(symbol: ExportedSymbol, node: TypeNode | undefined, byNode: ChangesByNode): Change | undefined {
  const firstBreak = (each: TypeNode): Change | undefined => {
    const breaks = (byNode.get(each) ?? []).map(({ change }) => change).filter(({ breaking }) => breaking);
    return breaks.find(({ kind }) => kind === "vtable-size-changed") ?? breaks[0];
  };
  if (node !== undefined) return firstBreak(node) ?? heldCause(node, byNode)?.cause;
  const owner = canonicalName(classOf(symbol) ?? "");
  const record = [...byNode.keys()].find(({ role, subject }) => role === "record" && canonicalName(subject) === owner);
  return record && firstBreak(record);
}
