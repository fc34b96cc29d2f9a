// Finds the exported symbols that lead to a type. Thousands of changed types may all reach each other, so nothing is
// searched for each of them: the types of a cycle share one set of symbols, which is the union of their parents' sets.

import { stronglyConnected } from "../../../core/support/components.js";
import { placeThrough, type TypePath } from "../../compare/diff/paths.js";
import { printPath } from "../../compare/diff/steps.js";
import { MAX_REACH_NAMES, ownReach, type Reach, UNREACHED } from "../change.js";
import type { TypeNode } from "./graph.js";

/** One bit for each symbol. */
type SymbolSet = Uint32Array;

/** A shortest way from a symbol to a node. */
interface Way {
  start: TypeNode;
  place: TypePath;
  length: number;
}

export class ReachFinder {
  private readonly names: string[];
  private readonly indexes: Map<string | null, number>;
  private readonly sets = new Map<TypeNode, SymbolSet>();
  private readonly listings = new Map<SymbolSet, { symbols: string[]; count: number }>();
  private readonly ways = new Map<TypeNode, Way>();

  /** `all` is in the order in which the graph was explored. Only the `wanted` nodes may be asked about. */
  constructor(all: readonly TypeNode[], wanted: readonly TypeNode[]) {
    this.names = [...new Set(all.flatMap(({ symbol }) => symbol ?? []))];
    this.indexes = new Map(this.names.map((name, index) => [name, index]));
    const parentsOf = ({ incoming }: TypeNode): TypeNode[] => incoming.map(({ parent }) => parent);
    const types = wanted.filter(({ symbol }) => symbol === null);
    for (const cycle of stronglyConnected(types, (node) => parentsOf(node).filter(({ symbol }) => symbol === null))) {
      const set = this.unionOf(cycle.flatMap(parentsOf));
      for (const node of cycle) this.sets.set(node, set);
    }
    for (const node of all) if (this.sets.has(node)) this.addWay(node);
  }

  /** The reach of a change that shows in each of the nodes, as a typedef's does wherever that is used. */
  of(nodes: readonly TypeNode[]): Reach {
    const [nearest] = nodes.flatMap((node) => this.wayTo(node) ?? []).sort((a, b) => a.length - b.length);
    if (nearest === undefined) return UNREACHED;
    const { start, place, length } = nearest;
    if (length === 0 && nodes.length === 1) return ownReach(start.subject);
    const { symbols, count } = this.listingOf(this.unionOf(nodes));
    // The first step names the parameter, so a C++ function's own list of parameters is left out.
    const name =
      start.role === "function" && place.path.length > 0 ? (start.aliases[0] ?? start.subject) : start.subject;
    const listed = [...new Set([start.subject, ...symbols])].slice(0, MAX_REACH_NAMES);
    return { path: name + printPath(place.path), symbols: listed, count };
  }

  private wayTo(node: TypeNode): Way | undefined {
    if (node.symbol === null) return this.ways.get(node);
    return { start: node, place: { path: [], behindPointer: false }, length: 0 };
  }

  private addWay(node: TypeNode): void {
    const [edge] = node.incoming;
    const way = edge && this.wayTo(edge.parent);
    if (way)
      this.ways.set(node, { start: way.start, place: placeThrough(way.place, edge.site), length: way.length + 1 });
  }

  private unionOf(nodes: readonly TypeNode[]): SymbolSet {
    const own = nodes.flatMap(({ symbol }) => this.indexes.get(symbol) ?? []);
    const inherited = [...new Set(nodes.flatMap((node) => this.sets.get(node) ?? []))];
    if (own.length === 0 && inherited.length === 1 && inherited[0]) return inherited[0];
    const union = new Uint32Array(Math.ceil(this.names.length / 32));
    for (const set of inherited) for (let at = 0; at < set.length; at++) union[at] = (union[at] ?? 0) | (set[at] ?? 0);
    for (const index of own) union[index >>> 5] = (union[index >>> 5] ?? 0) | (1 << (index & 31));
    return union;
  }

  private listingOf(set: SymbolSet): { symbols: string[]; count: number } {
    const known = this.listings.get(set);
    if (known !== undefined) return known;
    const symbols: string[] = [];
    let count = 0;
    for (const [at, word] of set.entries()) {
      if (word === 0xffffffff && count >= MAX_REACH_NAMES) count += 32;
      else {
        for (let rest = word; rest !== 0; rest &= rest - 1, count++) {
          if (count < MAX_REACH_NAMES) symbols.push(this.names[at * 32 + 31 - Math.clz32(rest & -rest)] ?? "");
        }
      }
    }
    this.listings.set(set, { symbols, count });
    return { symbols, count };
  }
}
