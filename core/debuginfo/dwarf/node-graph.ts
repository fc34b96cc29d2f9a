import type { DamagedError } from "../errors.js";
import { hex } from "../errors.js";
import { Attribute, Form, isDefinitionTag, Tag } from "./constants.js";
import type { DwarfFile } from "./dwarf-file.js";
import { Entry } from "./entry.js";
import { directForm, isLocalReference, readNumber } from "./forms.js";
import { Field, Flag, NONE, Nodes } from "./nodes.js";
import { scanUnit } from "./scanner.js";
import { Unit } from "./unit.js";
import type { UnitContext } from "./unit-context.js";
import type { UnitHeader } from "./unit-headers.js";

/** A scanned unit. Its nodes run from `first` up to `end`, in order of offset. */
export interface ScannedUnit {
  unit: Unit;
  first: number;
  end: number;
  imports: number[];
  firstLink: number;
  firstPending: number;
}

export interface UnitPlace {
  file: DwarfFile;
  header: UnitHeader;
}

const BUCKET_BITS = 3;
let buckets = new Int32Array(0);

/**
 * The nodes of the units in use. Most units refer to no other and are dropped once they are read, so that memory
 * grows with the largest unit and not with the file. A unit that another refers to is scanned on demand and kept.
 */
export class NodeGraph {
  readonly nodes = new Nodes();
  private readonly scanned: ScannedUnit[] = [];
  private readonly byHeader = new Map<UnitHeader, ScannedUnit>();

  find(header: UnitHeader): ScannedUnit | undefined {
    return this.byHeader.get(header);
  }

  add(unit: Unit): ScannedUnit {
    const { nodes } = this;
    const [first, firstLink, firstPending] = [nodes.length, nodes.linksLength, nodes.pending.length];
    const imports = scanUnit(unit, this.scanned.length, nodes);
    const scanned = { unit, first, end: nodes.length, imports, firstLink, firstPending };
    this.scanned.push(scanned);
    this.byHeader.set(unit.header, scanned);
    this.resolveLocalLinks(scanned);
    this.nameUntaggedTypes(scanned);
    return scanned;
  }

  /** Drops a unit that has been read. Nodes form a stack, so the unit must stay if others were scanned after it. */
  release(scanned: ScannedUnit): void {
    if (this.scanned.at(-1) !== scanned) {
      scanned.unit.keep();
      return;
    }
    this.scanned.pop();
    this.byHeader.delete(scanned.unit.header);
    this.nodes.length = scanned.first;
    this.nodes.linksLength = scanned.firstLink;
    this.nodes.pending.length = scanned.firstPending;
  }

  unitOf(node: number): Unit {
    const scanned = this.scanned[this.nodes.get(node, Field.Unit)];
    if (!scanned) throw new Error(`node ${node} has no unit`);
    return scanned.unit;
  }

  entryOf(node: number): Entry {
    return new Entry(this.unitOf(node), this.nodes.get(node, Field.Offset));
  }

  damaged(node: number, problem: string): DamagedError {
    return this.unitOf(node).cursor.damaged(problem, this.nodes.get(node, Field.Offset));
  }

  /** Returns the node that one of `node`'s links leads to, or NONE when the entry there is not a type. */
  linkTarget(node: number, link: number): number {
    const target = this.nodes.links[link] ?? NONE;
    if (target >= NONE) return target;
    const found = this.followPending(this.unitOf(node), target);
    this.nodes.links[link] = found;
    return found;
  }

  origin(node: number): number {
    const target = this.nodes.get(node, Field.Origin);
    if (target >= NONE) return target;
    const found = this.followPending(this.unitOf(node), target);
    this.nodes.rows[node + Field.Origin] = found;
    return found;
  }

  /** Returns the node that an entry's DW_AT_type leads to, or NONE when it has none. */
  typeOf(entry: Entry): number {
    const reference = entry.reference(Attribute.Type);
    return reference ? this.follow(entry.unit, reference.position, reference.form) : NONE;
  }

  /** Returns the entry, of any kind, that one of `entry`'s attributes refers to. */
  referredEntry(entry: Entry, attribute: Attribute): Entry | null {
    const reference = entry.reference(attribute);
    if (reference === null) return null;
    const { file, header, offset } = locate(entry.unit, reference.position, reference.form);
    return new Entry((this.byHeader.get(header) ?? this.add(new Unit(file, header))).unit, offset);
  }

  /** Returns the node that the reference at `position` leads to, or NONE when the entry there is not a type. */
  private follow(unit: UnitContext, position: number, form: number): number {
    const { file, header, offset } = locate(unit, position, form);
    return this.nodeAt(this.byHeader.get(header) ?? this.add(new Unit(file, header)), offset);
  }

  importsOf({ unit, imports }: ScannedUnit): UnitPlace[] {
    return imports.map((target) => locate(unit, ...this.pendingReference(target)));
  }

  private pendingReference(target: number): [position: number, form: number] {
    const index = NONE - 1 - target;
    return [this.nodes.pending[index] ?? 0, this.nodes.pending[index + 1] ?? 0];
  }

  private followPending(unit: Unit, target: number): number {
    return this.follow(unit, ...this.pendingReference(target));
  }

  private nodeAt({ first, end }: ScannedUnit, offset: number): number {
    const { rows } = this.nodes;
    for (let low = 0, high = (end - first) / Field.Size; low < high; ) {
      const middle = (low + high) >>> 1;
      const node = first + middle * Field.Size;
      const found = rows[node + Field.Offset] ?? 0;
      if (found === offset) return node;
      if (found < offset) low = middle + 1;
      else high = middle;
    }
    return NONE;
  }

  // Turns each link from an offset into a node. There are millions of links, and a binary search for each is too slow,
  // so a table gives the first node in each bucket of offsets.
  private resolveLocalLinks({ unit, first, end, firstLink }: ScannedUnit): void {
    const { rows, links, linksLength } = this.nodes;
    const count = (unit.header.size >> BUCKET_BITS) + 1;
    if (buckets.length < count) buckets = new Int32Array(count * 2);
    const table = buckets.fill(end, 0, count);
    for (let node = end - Field.Size; node >= first; node -= Field.Size) {
      table[(rows[node + Field.Offset] ?? 0) >> BUCKET_BITS] = node;
    }
    for (let link = firstLink; link < linksLength; link += 2) {
      const offset = links[link] ?? NONE;
      if (offset < 0) continue;
      let node = table[offset >> BUCKET_BITS] ?? end;
      while (node < end && (rows[node + Field.Offset] ?? 0) < offset) node += Field.Size;
      links[link] = node < end && rows[node + Field.Offset] === offset ? node : NONE;
    }
  }

  /** An untagged record or enum takes the name of its first typedef. */
  private nameUntaggedTypes({ first, end }: ScannedUnit): void {
    const { rows, links } = this.nodes;
    for (let node = first; node < end; node += Field.Size) {
      if (rows[node + Field.Tag] !== Tag.Typedef) continue;
      const link = rows[node + Field.Links] ?? NONE;
      const target = link === NONE ? NONE : (links[link] ?? NONE);
      if (target < 0 || !isDefinitionTag(rows[target + Field.Tag] ?? 0)) continue;
      const flags = rows[target + Field.Flags] ?? 0;
      if (flags & (Flag.Named | Flag.Declaration) || rows[target + Field.Origin] !== NONE) continue;
      rows[target + Field.Origin] = node;
      rows[target + Field.Flags] = flags | Flag.NamedByTypedef;
    }
  }
}

function locate(unit: UnitContext, position: number, stated: number): UnitPlace & { offset: number } {
  const cursor = unit.cursor.seek(position);
  const form = directForm(cursor, stated);
  if (isLocalReference(form))
    return { file: unit.file, header: unit.header, offset: readNumber(cursor, form, unit.header) };
  if (form === Form.RefSig8) {
    const signature = cursor.bigUnsigned(8);
    const header = unit.file.typeUnit(signature);
    if (!header) throw cursor.damaged(`no type unit has the signature ${hex(signature)}`, position);
    return { file: unit.file, header, offset: header.typeOffset ?? 0 };
  }
  const inAlternate = form === Form.GnuRefAlt || form === Form.RefSup4 || form === Form.RefSup8;
  if (!inAlternate && form !== Form.RefAddr) throw cursor.damaged(`a reference has the form ${hex(form)}`, position);
  const file = inAlternate ? unit.file.alternate : unit.file;
  const offset = readNumber(cursor, form, unit.header);
  const header = file?.unitAt(offset);
  if (!file || !header) throw cursor.damaged(`a reference leads to ${hex(offset)}, which is in no unit`, position);
  return { file, header, offset: offset - header.offset };
}
