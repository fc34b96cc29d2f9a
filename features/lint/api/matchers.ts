// Composable tests on types and members. A size that is not known matches nothing.
import { isRecord, type Member, type RecordType, type Type } from "../../../core/layout/model.js";
import { matchesAny } from "../../../core/support/wildcard.js";
import type { Annotation, View } from "./view.js";

export interface Matcher<Node, Bound = object, Found = Node> {
  /** Gives a hit for each way in which `node` matches. A hit holds the node and whatever `bind` named on the way. */
  hits: (node: Node, view: View) => readonly Hit<Found, Bound>[];
}

interface Hit<Found, Bound> {
  node: Found;
  bound: Bound;
}

type Matchers<Node> = readonly Matcher<Node, object, unknown>[];
type BoundOf<Each> = Each extends Matcher<never, infer Bound, unknown> ? Bound : never;
type AllBound<List> = List extends readonly [infer First, ...infer Rest] ? BoundOf<First> & AllBound<Rest> : object;
type NodeOf<List extends Matchers<never>> = [List[number]] extends [Matcher<infer Node, object, unknown>]
  ? Node
  : never;

/** A whole number, or a range with both ends included. */
type Range = number | { atLeast?: number; atMost?: number };

const NO_HITS: readonly never[] = [];
const NOTHING_BOUND = Object.freeze({});

/** Matches a node for which `test` returns true. */
export function where<Node>(test: (node: Node) => boolean): Matcher<Node> {
  return { hits: (node) => hitIf(test(node), node) };
}

function hitIf<Node>(holds: boolean, node: Node): readonly Hit<Node, object>[] {
  return holds ? [{ node, bound: NOTHING_BOUND }] : NO_HITS;
}

function matchAll<Node, Bound>(matchers: Matchers<Node>, node: Node, view: View): readonly Hit<Node, Bound>[] {
  let bounds: object[] = [NOTHING_BOUND];
  for (const matcher of matchers) {
    const hits = matcher.hits(node, view);
    if (hits.length === 0) return NO_HITS;
    bounds = bounds.flatMap((earlier) => hits.map(({ bound }) => ({ ...earlier, ...bound })));
  }
  return bounds.map((bound) => ({ node, bound: bound as Bound }));
}

export function allOf<List extends Matchers<never>>(...matchers: List): Matcher<NodeOf<List>, AllBound<List>> {
  return { hits: (node, view) => matchAll(matchers as Matchers<never> as Matchers<NodeOf<List>>, node, view) };
}

/** Matches if any of `matchers` does, with the bindings of the first that does. */
export function anyOf<List extends Matchers<never>>(...matchers: List): Matcher<NodeOf<List>, BoundOf<List[number]>> {
  return {
    hits: (node, view) => {
      for (const matcher of matchers as Matchers<never> as Matchers<NodeOf<List>>) {
        const hits = matcher.hits(node, view);
        if (hits.length > 0) return hits.map(({ bound }) => ({ node, bound: bound as BoundOf<List[number]> }));
      }
      return NO_HITS;
    },
  };
}

export function unless<Node>(matcher: Matcher<Node, object, unknown>): Matcher<Node> {
  return { hits: (node, view) => hitIf(matcher.hits(node, view).length === 0, node) };
}

/** Hands the node that `matcher` takes to the check, as `bound[name]`. */
export function bind<Name extends string, Node, Bound, Found>(
  name: Name,
  matcher: Matcher<Node, Bound, Found>,
): Matcher<Node, Bound & Record<Name, Found>, Found> {
  return {
    hits: (candidate, view) =>
      matcher.hits(candidate, view).map(({ node, bound }) => ({
        node,
        bound: { ...bound, [name]: node } as Bound & Record<Name, Found>,
      })),
  };
}

/** Any type for which all of `matchers` hold. */
export function type<List extends Matchers<Type>>(...matchers: List): Matcher<Type, AllBound<List>> {
  return { hits: (node, view) => matchAll(matchers, node, view) };
}

/** A struct, class or union for which all of `matchers` hold. */
export function record<List extends Matchers<RecordType>>(
  ...matchers: List
): Matcher<Type, AllBound<List>, RecordType> {
  return { hits: (node, view) => (isRecord(node) ? matchAll(matchers, node, view) : NO_HITS) };
}

/** A member for which all of `matchers` hold. */
export function member<List extends Matchers<Member>>(...matchers: List): Matcher<Member, AllBound<List>> {
  return { hits: (node, view) => matchAll(matchers, node, view) };
}

export function kind(...kinds: Type["kind"][]): Matcher<Type> {
  return where((node) => kinds.includes(node.kind));
}

/** A type or member whose name fits one of `patterns`, in which `*` stands for anything. */
export function named(...patterns: string[]): Matcher<Type | Member> {
  return where((node) => "name" in node && node.name !== null && matchesAny(patterns, node.name));
}

function within(range: Range, value: number | null): boolean {
  if (value === null) return false;
  if (typeof range === "number") return value === range;
  return value >= (range.atLeast ?? value) && value <= (range.atMost ?? value);
}

/** The size of a type or member; for a bit-field, its width. */
export function sizeBits(range: Range): Matcher<Type | Member> {
  return where((node) => within(range, node.sizeBits));
}

export function bitField(): Matcher<Member> {
  return where((node) => node.bitField);
}

/** A type or member with one of these annotations, or with any. Only cly states them. */
export function annotated(...names: Annotation["name"][]): Matcher<Type | Member> {
  const wanted = ({ name }: Annotation) => names.length === 0 || names.includes(name);
  return { hits: (node, view) => hitIf(view.cly?.annotationsOf(node).some(wanted) ?? false, node) };
}

/** A record, once, with the bindings of the first of its members that matches. */
export function hasMember<Bound>(matcher: Matcher<Member, Bound, unknown>): Matcher<Type, Bound> {
  const each = eachMember(matcher);
  return { hits: (node, view) => each.hits(node, view).slice(0, 1) };
}

/** A record, once for each of its members that matches. */
export function eachMember<Bound>(matcher: Matcher<Member, Bound, unknown>): Matcher<Type, Bound> {
  return {
    hits: (node, view) => {
      const hits: Hit<Type, Bound>[] = [];
      for (const each of isRecord(node) ? node.members : NO_HITS) {
        for (const { bound } of matcher.hits(each, view)) hits.push({ node, bound });
      }
      return hits;
    },
  };
}

/** A member whose type matches, as it is written or behind any of its typedefs and qualifiers. */
export function hasType<Bound>(matcher: Matcher<Type, Bound, unknown>): Matcher<Member, Bound> {
  return { hits: (node, view) => matchLayers(matcher, node.type, view).map(({ bound }) => ({ node, bound })) };
}

/** An array whose element type matches, as it is written or behind any of its typedefs and qualifiers. */
export function hasElement<Bound>(matcher: Matcher<Type, Bound, unknown>): Matcher<Type, Bound> {
  return {
    hits: (node, view) =>
      node.kind === "array" ? matchLayers(matcher, node.element, view).map(({ bound }) => ({ node, bound })) : NO_HITS,
  };
}

function matchLayers<Bound>(matcher: Matcher<Type, Bound, unknown>, outermost: Type, view: View) {
  for (let layer = outermost; ; layer = layer.target) {
    const hits = matcher.hits(layer, view);
    if (hits.length > 0 || (layer.kind !== "typedef" && layer.kind !== "qualified")) return hits;
  }
}
