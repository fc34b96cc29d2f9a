// Decides whether two entries describe the same type, by comparing hashes. A type's *shape* is a hash of all that it
// holds by value. For a type behind a pointer, only its *label* is hashed, which stops at the first named type. So a
// struct has the same shape whether or not its unit defines what it points to, and no cycle is ever followed.

import { Attribute, C_LANGUAGES, isAliasTag, isDefinitionTag, isPointerTag, Tag } from "./constants.js";
import { Hash, joinLanes, mixHigh, mixLow } from "./hash.js";
import type { NodeGraph } from "./node-graph.js";
import { Field, Flag, NONE, type Nodes } from "./nodes.js";
import { locationOf } from "./values.js";

const MAX_ORIGIN_CHAIN_LENGTH = 16;
const placeHash = new Hash();

export class Identity {
  private readonly nodes: Nodes;
  private readonly exactHashes = new Map<number, number>();

  constructor(private readonly graph: NodeGraph) {
    this.nodes = graph.nodes;
  }

  /** Call when nodes are dropped, since their numbers are used again. */
  forget(): void {
    this.exactHashes.clear();
  }

  /** Follows a stub to the node that it stands for. A stub names a type unit, or is a copy in an inlined function. */
  real(start: number): number {
    const { nodes } = this;
    let node = start;
    for (let count = 0; node !== NONE && nodes.get(node, Field.Origin) !== NONE && this.isStub(node); count++) {
      if (count === MAX_ORIGIN_CHAIN_LENGTH) throw this.graph.damaged(start, "a type stands for itself");
      const origin = this.graph.origin(node);
      if (origin === NONE) break;
      node = origin;
    }
    return node;
  }

  /** The record or namespace whose name comes before this node's. */
  scopeOf(node: number): number {
    const scope = this.nodes.get(node, Field.Scope);
    return scope === NONE || C_LANGUAGES.has(this.graph.unitOf(node).language ?? 0) ? NONE : scope;
  }

  /** Sets the node's `Name` to the hash of its qualified name, and `Flag.Named` if it has one from any source. */
  findPath(node: number): void {
    const { nodes } = this;
    const flags = nodes.get(node, Field.Flags);
    if (flags & Flag.HasPath) return;
    if (flags & Flag.FindingPath) throw this.graph.damaged(node, "a type is named after itself");
    const origin = this.graph.origin(node);
    const outer = origin === NONE ? this.scopeOf(node) : origin;
    let inherited = 0;
    if (outer !== NONE) {
      nodes.rows[node + Field.Flags] = flags | Flag.FindingPath;
      this.findPath(outer);
      const { rows } = nodes;
      let low = nodes.get(outer, Field.Name);
      let high = nodes.get(outer, Field.Name + 1);
      if (origin === NONE) {
        low = mixLow(mixLow(low, 0), nodes.get(node, Field.Name));
        high = mixHigh(mixHigh(high, 0), nodes.get(node, Field.Name + 1));
      } else inherited = nodes.get(origin, Field.Flags) & (Flag.Named | Flag.Local);
      rows[node + Field.Name] = low;
      rows[node + Field.Name + 1] = high;
    }
    nodes.rows[node + Field.Flags] = flags | inherited | Flag.HasPath;
  }

  /** Fills the node's `Shape`. */
  findShape(node: number): void {
    const { nodes } = this;
    if (nodes.get(node, Field.Flags) & Flag.HasShape) return;
    const tag = nodes.get(node, Field.Tag);
    const indirect = isPointerTag(tag) || tag === Tag.SubroutineType;
    this.combine(node, Field.Shape, indirect ? Field.Label : Field.Shape, Flag.FindingShape, Flag.HasShape);
  }

  /**
   * Returns the hash that identifies a node's draft. For a named record it is the shape. For other types it also covers
   * the shape of a record behind a pointer, so that two different `struct node *` each lead to their own `struct node`.
   */
  hashOf(node: number, unnamedPath: readonly number[] = []): number {
    const { nodes } = this;
    const known = this.exactHashes.get(node);
    if (known !== undefined) return known;
    this.findShape(node);
    let low = nodes.get(node, Field.Shape);
    let high = nodes.get(node, Field.Shape + 1);
    if (this.isNamedDefinition(node)) return joinLanes(low, high);
    if (isDefinitionTag(nodes.get(node, Field.Tag)) && !(nodes.get(node, Field.Flags) & Flag.Declaration)) {
      // Identical unnamed records stay distinct, so that each keeps its source location.
      const place = Buffer.from(JSON.stringify(locationOf(this.graph.entryOf(node))));
      placeHash.setToBytes(place, 0, place.length);
      low = mixLow(low, placeHash.low);
      high = mixHigh(high, placeHash.high);
    }
    // In Go a typedef may lead back to itself through a pointer. Any other cycle is damage.
    const mayRecur = isAliasTag(nodes.get(node, Field.Tag)) || isDefinitionTag(nodes.get(node, Field.Tag));
    if (mayRecur) this.exactHashes.set(node, 0);
    else if (unnamedPath.includes(node)) throw this.graph.damaged(node, "a type contains itself");
    const path = mayRecur ? [] : [...unnamedPath, node];
    for (const stated of this.targetsOf(node)) {
      const target = this.real(stated);
      const hash = target === NONE ? 0 : this.hashOf(target, path);
      low = mixLow(low, hash | 0);
      high = mixHigh(high, (hash / 2 ** 21) | 0);
    }
    const hash = joinLanes(low, high);
    this.exactHashes.set(node, hash);
    return hash;
  }

  /** `findPath` must have been called for the node. */
  isNamedDefinition(node: number): boolean {
    const flags = this.nodes.get(node, Field.Flags) & (Flag.Named | Flag.Declaration);
    return flags === Flag.Named && isDefinitionTag(this.nodes.get(node, Field.Tag));
  }

  /** Lists the types that a node refers to. The scanner skips a function type's parameters, so they are read here. */
  targetsOf(node: number): number[] {
    const { nodes, graph } = this;
    const targets: number[] = [];
    for (let link = nodes.get(node, Field.Links); link !== NONE; link = nodes.links[link + 1] ?? NONE) {
      targets.push(graph.linkTarget(node, link));
    }
    if (nodes.get(node, Field.Tag) !== Tag.SubroutineType) return targets;
    graph.entryOf(node).eachChild((parameter) => {
      if (!parameter.flag(Attribute.Artificial)) targets.push(graph.typeOf(parameter));
    });
    return targets;
  }

  private isStub(node: number): boolean {
    const flags = this.nodes.get(node, Field.Flags);
    if (flags & Flag.NamedByTypedef) return false;
    if (flags & Flag.Declaration) return true;
    // Only a definition that completes a declaration has contents of its own.
    const entry = this.graph.entryOf(node);
    return !entry.has(Attribute.Specification) && !entry.has(Attribute.ByteSize) && !entry.has(Attribute.Type);
  }

  private findLabel(node: number): void {
    const { nodes } = this;
    if (nodes.get(node, Field.Flags) & Flag.HasLabel) return;
    const tag = nodes.get(node, Field.Tag);
    if (!isDefinitionTag(tag) && !isAliasTag(tag)) {
      this.combine(node, Field.Label, Field.Label, Flag.FindingLabel, Flag.HasLabel);
      return;
    }
    this.findPath(node);
    const { rows } = nodes;
    const flags = nodes.get(node, Field.Flags);
    const source = flags & Flag.Named ? Field.Name : Field.Own;
    rows[node + Field.Label] = nodes.get(node, source);
    rows[node + Field.Label + 1] = nodes.get(node, source + 1);
    rows[node + Field.Flags] = flags | Flag.HasLabel;
  }

  /** Hashes the node's name, its own attributes and the `source` hash of each type that it refers to, into `result`. */
  private combine(node: number, result: Field, source: Field, finding: Flag, found: Flag): void {
    const { nodes } = this;
    this.findPath(node);
    let { rows } = nodes;
    const flags = rows[node + Field.Flags] ?? 0;
    if (flags & finding) throw this.graph.damaged(node, "a type contains itself");
    rows[node + Field.Flags] = flags | finding;
    const traits = flags & (Flag.Local | Flag.NamedByTypedef);
    let low = mixLow(mixLow(rows[node + Field.Own] ?? 0, traits), rows[node + Field.Name] ?? 0);
    let high = mixHigh(mixHigh(rows[node + Field.Own + 1] ?? 0, traits), rows[node + Field.Name + 1] ?? 0);
    const ready = source === Field.Shape ? Flag.HasShape : Flag.HasLabel;
    for (let link = rows[node + Field.Links] ?? NONE; link !== NONE; link = nodes.links[link + 1] ?? NONE) {
      let target = nodes.links[link] ?? NONE;
      if (target < 0 || ((rows[target + Field.Flags] ?? 0) & ready) === 0) {
        target = this.real(this.graph.linkTarget(node, link));
        if (target === NONE) continue;
        nodes.links[link] = target;
        if (source === Field.Shape) this.findShape(target);
        else this.findLabel(target);
        // Following a link may have scanned another unit, and moved the rows.
        rows = nodes.rows;
      }
      low = mixLow(low, rows[target + source] ?? 0);
      high = mixHigh(high, rows[target + source + 1] ?? 0);
    }
    rows = nodes.rows;
    rows[node + result] = low;
    rows[node + result + 1] = high;
    rows[node + Field.Flags] = (rows[node + Field.Flags] ?? 0) | found;
  }
}
