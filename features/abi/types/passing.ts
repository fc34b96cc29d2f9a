// A type can keep its size and every offset, and still travel in other registers: a member is added in padding or to a
// union, or a class gains a constructor. So for each function that is otherwise compatible, the compiler is asked where
// its values go on each side.

import type { LoadOptions } from "../../../core/input/loaded.js";
import { recordOf } from "../../../core/layout/members.js";
import type { FunctionType, Type } from "../../../core/layout/model.js";
import { compilerOf } from "../../../core/render/c/header.js";
import type { LocatedCall } from "../../calls/locate.js";
import { isReshaped, type Move, movesBetween, shapeOf } from "../../calls/moves.js";
import { pointerTo } from "../../calls/stand-in-types.js";
import { type Change, type Found, UNREACHED } from "../change.js";
import type { SurfacePair } from "../load/surfaces.js";
import { isOutdated, type Surface } from "../surface.js";
import type { ChangesByNode } from "./changes.js";
import type { Edge, TypeGraph, TypeNode } from "./graph.js";

/** An exported function, a callback or a virtual function, on the old side and on the new. */
interface Candidate {
  node: TypeNode;
  sides: [Signature, Signature];
  /** Whether the model shows a difference that could matter. If not, a failure to locate its values is not reported. */
  isSuspect: boolean;
}

interface Signature {
  type: FunctionType;
  thisType: Type | null;
}

/** The changes have no reach yet. Each comes with the node of the type that is its cause, or else of the function. */
export async function passingChanges(
  pair: SurfacePair,
  graph: TypeGraph,
  byNode: ChangesByNode,
  found: Found,
  options: LoadOptions,
): Promise<{ node: TypeNode; change: Change }[]> {
  const candidates = candidatesIn(pair, graph, byNode);
  if (candidates.length === 0) return [];
  const located = await locateOnBothSides(pair, candidates, options);
  const changes = new Map<TypeNode | null, { node: TypeNode; change: Change }>();
  for (const [at, candidate] of candidates.entries()) {
    const { node, sides, isSuspect } = candidate;
    const [from, to] = located[at] ?? [];
    if (!from || !to) continue;
    const moves = movesBetween({ ...sides[0], ...from }, { ...sides[1], ...to }, pair.before.set.machine.architecture);
    const why = from.whyUnknown ?? to.whyUnknown;
    if (moves.length === 0 && why !== null && isSuspect) {
      found.notChecked.push({
        subject: node.subject,
        reason: `the registers of its values are not known, since ${why}`,
      });
    }
    for (const told of describeMoves(pair, candidate, moves)) {
      // Another variant of the ABI moves the values of many functions, and is told once.
      const key = changesVariant(pair) ? null : told.node;
      if (!changes.has(key)) changes.set(key, told);
    }
  }
  return [...changes.values()];
}

function changesVariant({ before, after }: SurfacePair): boolean {
  const [from, to] = [before.api.abiVariant, after.api.abiVariant];
  return from !== undefined && to !== undefined && from !== to;
}

function candidatesIn(pair: SurfacePair, graph: TypeGraph, byNode: ChangesByNode): Candidate[] {
  const { before, after } = pair;
  const methods = new Map(before.api.functions.map(({ linkageName, thisType }) => [linkageName, thisType]));
  const holdsBreak = breakFinder(byNode);
  return graph.nodes.flatMap((node): Candidate[] => {
    const { from, to, symbol, aliases, incoming } = node;
    if (from.kind !== "function" || to.kind !== "function" || from.parameters.length !== to.parameters.length)
      return [];
    const isSuspect = changesVariant(pair) || isReshaped(from, to);
    // Headers can differ in what the model does not hold, such as an unnamed bit-field or an attribute.
    const mayHide = before.source && after.source && [from.returns, ...from.parameters].some(recordOf);
    if (!(isSuspect || mayHide) || node.mayBePrivate || holdsBreak(node)) return [];
    // An earlier release did not save how Microsoft's ABI returns a class.
    const isUncomparable = [from, to].some(({ returns }) => recordOf(returns)?.microsoftResult);
    if (isUncomparable && [before, after].some(isOutdated)) return [];
    const owner = incoming.find(({ site }) => site.virtual !== undefined)?.parent.from;
    const thisType =
      symbol === null ? (owner ? pointerTo(owner, before.set.machine) : null) : (methods.get(aliases[1] ?? "") ?? null);
    return [
      {
        node,
        isSuspect,
        sides: [
          { type: withConventionOf(from, to), thisType },
          { type: withConventionOf(to, from), thisType },
        ],
      },
    ];
  });
}

/** gcc's debug info does not state a calling convention. It is then taken to be the other side's. */
function withConventionOf(type: FunctionType, other: FunctionType): FunctionType {
  return { ...type, convention: type.convention ?? other.convention };
}

/** Makes a test of whether a node, or a type that it holds by value, is known to break programs already. */
function breakFinder(byNode: ChangesByNode): (node: TypeNode) => boolean {
  return (root) => {
    const held = new Set([root]);
    for (const node of held) {
      if (byNode.get(node)?.some(({ change }) => change.breaking)) return true;
      for (const { site, child } of node.outgoing) if (isByValue(site) && child.role !== "function") held.add(child);
    }
    return false;
  };
}

function isByValue({ behindPointer, path }: Edge["site"]): boolean {
  return !behindPointer && path[0]?.kind !== "this";
}

/** Both sides are asked in the same way, so that no difference comes from the way of asking. */
async function locateOnBothSides(
  { before, after }: SurfacePair,
  candidates: readonly Candidate[],
  options: LoadOptions,
): Promise<(LocatedCall | undefined)[][]> {
  const { locateCalls } = await import("../../calls/locate.js");
  const onBoth = async (
    chosen: readonly Candidate[],
    locate: (surface: Surface, all: Signature[]) => Promise<LocatedCall[]>,
  ) => {
    const [from, to] = await Promise.all([
      locate(
        before,
        chosen.map(({ sides }) => sides[0]),
      ),
      locate(
        after,
        chosen.map(({ sides }) => sides[1]),
      ),
    ]);
    return new Map(chosen.map((candidate, at) => [candidate, [from[at], to[at]]]));
  };
  const inSources = await onBoth(before.source && after.source ? candidates : [], async ({ source }, all) =>
    source ? locateCalls(source, all) : [],
  );
  // Headers that conflict are compiled apart, so the source may lack a type.
  const rest = candidates.filter(
    (each) => each.isSuspect && !inSources.get(each)?.every((call) => call?.whyUnknown === null),
  );
  const { locateRedeclared } = await import("../../calls/redeclared.js");
  const shared = {
    target: before.target ?? after.target,
    options: { ...options, compiler: options.compiler ?? compilerOf(before.set) },
  };
  const redeclared = await onBoth(rest, ({ set, api }, all) =>
    locateRedeclared(
      { ...shared, set, abiVariant: api.abiVariant ?? before.api.abiVariant ?? after.api.abiVariant },
      all,
    ),
  );
  return candidates.map((each) => redeclared.get(each) ?? inSources.get(each) ?? []);
}

function describeMoves(
  pair: SurfacePair,
  { node, sides: [old, now] }: Candidate,
  moves: readonly Move[],
): { node: TypeNode; change: Change }[] {
  const shift = Number(old.thisType !== null);
  const typeOf = ({ type }: Signature, { parameter }: Move): Type | undefined =>
    parameter === null ? type.returns : type.parameters[parameter - shift];
  const nodeOf = (type: Type | undefined): TypeNode | undefined =>
    node.outgoing.find(({ site, child }) => isByValue(site) && type && child.from === recordOf(type))?.child;
  const nameOf = ({ parameter }: Move): string =>
    parameter === null ? "the result" : parameter < shift ? "`this`" : `parameter ${parameter - shift + 1}`;
  const told = (cause: TypeNode, { from, to }: Move, message: string) => {
    const { subject, location } = cause;
    const aliases = [...cause.aliases, node.subject, ...node.aliases];
    return {
      node: cause,
      change: {
        kind: "passing-changed",
        subject,
        aliases,
        breaking: true,
        message,
        from,
        to,
        location,
        reach: UNREACHED,
      } as const,
    };
  };
  const [first] = moves;
  if (first === undefined) return [];
  const sentence = (move: Move): string => {
    const verb = move.parameter === null ? "returned" : "passed";
    return `was ${verb} ${move.from}, and is now ${verb} ${move.to}`;
  };
  if (changesVariant(pair)) {
    const variants = `${pair.before.api.abiVariant} → ${pair.after.api.abiVariant}`;
    return [
      told(node, first, `${nameOf(first)} ${sentence(first)}, since the whole library has another ABI (${variants})`),
    ];
  }
  // A value that takes other registers moves those after it. The change is told under the types that are its cause.
  const [olds, nows] = [old, now].map(({ type }) => [...type.parameters, type.returns]);
  const reshaped = olds?.filter((type, at) => nows?.[at] && shapeOf(type) !== shapeOf(nows[at])) ?? [];
  const records = moves.filter((move) => nodeOf(typeOf(old, move)));
  const causes =
    reshaped.length === 0
      ? records.slice(0, 1)
      : records.filter((move) => reshaped.some((type) => type === typeOf(old, move)));
  if (causes.length > 0)
    return causes.map((move) =>
      told(nodeOf(typeOf(old, move)) ?? node, move, `${sentence(move)}, as ${nameOf(move)} of ${node.subject}`),
    );
  const cause = reshaped.map(nodeOf).find(Boolean);
  return [told(cause ?? node, first, `${nameOf(first)}${cause ? ` of ${node.subject}` : ""} ${sentence(first)}`)];
}
