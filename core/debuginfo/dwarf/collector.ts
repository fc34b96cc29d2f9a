import type { DraftSet } from "../drafts.js";
import { ifReadable } from "../errors.js";
import type { SymbolMatcher } from "../exports/matcher.js";
import { isAliasTag, isDefinitionTag, Tag } from "./constants.js";
import { Drafter } from "./drafter.js";
import type { DwarfFile } from "./dwarf-file.js";
import { EntityFinder } from "./entities.js";
import { HashSet } from "./hash.js";
import { Identity } from "./identity.js";
import { NodeGraph, type ScannedUnit, type UnitPlace } from "./node-graph.js";
import { Field, Flag } from "./nodes.js";
import { Unit } from "./unit.js";
import type { UnitHeader } from "./unit-headers.js";
import { wantedRoots } from "./wanted-roots.js";

/** The shape hashes (see identity.ts) of the named types in each set, across all the files that add to it. */
const shapesOf = new WeakMap<DraftSet, HashSet>();

/** Takes the units of one file in turn, and adds to a set the named types that it does not have yet. */
export class Collector {
  private graph = new NodeGraph();
  private identity = new Identity(this.graph);
  private drafter: Drafter;
  /** The two 32-bit halves of each shape hash that the current unit has added. */
  private readonly newShapes: number[] = [];
  private readonly shapes: HashSet;
  private readonly collected = new Set<UnitHeader>();
  private knownProducer: string | null | undefined;
  private scratch: Buffer = Buffer.alloc(0);

  constructor(
    readonly file: DwarfFile,
    private readonly set: DraftSet,
    /** Null unless functions were asked for. */
    private readonly matcher: SymbolMatcher | null,
  ) {
    this.drafter = new Drafter(this.graph, this.identity, set);
    this.shapes = shapesOf.get(set) ?? new HashSet();
    shapesOf.set(set, this.shapes);
  }

  /** Units share one buffer, so the result is valid only until the next call. */
  open(header: UnitHeader, file = this.file): Unit {
    if (header.section.onDisk && this.scratch.length < header.size) this.scratch = header.section.allocate(header.size);
    return this.graph.find(header)?.unit ?? new Unit(file, header, this.scratch);
  }

  /** Adds nothing to the set if it throws, and can then go on with another unit. */
  collect(first: Unit): void {
    const { set, newShapes } = this;
    const [firstKey, firstRoot] = [set.drafts.length, set.roots.length];
    newShapes.length = 0;
    const visited: UnitHeader[] = [];
    try {
      this.collectWithImports(first, visited);
    } catch (error) {
      set.abandon(firstKey, firstRoot);
      for (let at = 0; at < newShapes.length; at += 2) this.shapes.delete(newShapes[at] ?? 0, newShapes[at + 1] ?? 0);
      for (const header of visited) this.collected.delete(header);
      this.graph = new NodeGraph();
      this.identity = new Identity(this.graph);
      this.drafter = new Drafter(this.graph, this.identity, set);
      throw error;
    }
  }

  private collectWithImports(first: Unit, visited: UnitHeader[]): void {
    const producer = first.producer ?? this.fileProducer();
    this.set.producer ??= producer;
    this.drafter.currentUnit = { unit: first.name, producer };
    // An alternate file serves many binaries, so only the units that this one imports are its own.
    const imports = this.collectOne(first);
    for (let next = imports.pop(); next; next = imports.pop()) {
      if (this.collected.has(next.header)) continue;
      for (const nested of this.collectOne(this.open(next.header, next.file))) imports.push(nested);
      visited.push(next.header);
    }
  }

  private collectOne(unit: Unit): UnitPlace[] {
    if (this.collected.has(unit.header)) return [];
    this.collected.add(unit.header);
    const known = this.graph.find(unit.header);
    const scanned = known ?? this.graph.add(unit);
    this.addNewTypes(scanned);
    if (this.matcher) {
      new EntityFinder(scanned.unit, this.graph, this.drafter, this.set, this.matcher).offerAll();
      this.drafter.finishQueued();
    }
    const imports = this.graph.importsOf(scanned).reverse();
    if (!known) this.graph.release(scanned);
    this.identity.forget();
    return imports;
  }

  private addNewTypes(unit: ScannedUnit): void {
    const { first, end } = unit;
    const { identity } = this;
    const { nodes } = this.graph;
    const isWanted = wantedRoots(unit, this.set, this.graph, identity, this.drafter.references);
    for (let node = first; node < end; node += Field.Size) {
      const tag = nodes.get(node, Field.Tag);
      if (!(isDefinitionTag(tag) || isAliasTag(tag)) || nodes.get(node, Field.Flags) & Flag.Declaration) continue;
      if (!isWanted(node)) continue;
      identity.findPath(node);
      const flags = nodes.get(node, Field.Flags);
      // The enumerators of an enum without a name are still constants in a library's interface.
      const isOffered = this.set.withUnnamedEnums && tag === Tag.EnumerationType && !(flags & Flag.Local);
      if (!(flags & Flag.Named || isOffered) || identity.real(node) !== node) continue;
      identity.findShape(node);
      const low = nodes.get(node, Field.Shape);
      const high = nodes.get(node, Field.Shape + 1);
      if (this.shapes.add(low, high)) {
        this.newShapes.push(low, high);
        this.set.roots.push(this.drafter.add(node));
      }
    }
  }

  /** A unit that names no compiler is taken to be from the first compiler that the file names. */
  private fileProducer(): string | null {
    if (this.knownProducer !== undefined) return this.knownProducer;
    this.knownProducer = null;
    for (const header of this.file.units) {
      if (header.typeOffset === null) this.knownProducer = ifReadable(() => new Unit(this.file, header).producer);
      if (this.knownProducer !== null) break;
    }
    return this.knownProducer;
  }
}
