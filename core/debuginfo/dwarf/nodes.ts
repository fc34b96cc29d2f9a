// The scanner's result: a fixed row of numbers for each type or namespace, in one typed array. A node is the index
// at which its row starts.

// biome-ignore-all lint/suspicious/noConstEnum: rows are indexed in the inner loops, where these must be literals

export const enum Field {
  /** The entry's offset in its unit. */
  Offset,
  Tag,
  Flags,
  /** The index of its unit in the graph. */
  Unit,
  /** The namespace or record that it is declared in, or NONE. */
  Scope,
  /** The latest of its links to other types, or NONE. */
  Links,
  /** The target that gives it its name: a declaration, a type unit's type, a typedef, or a member pointer's class. */
  Origin,
  /** A hash of its name, or of its qualified name once `Flag.HasPath` is set. Each hash takes two fields. */
  Name,
  /** A hash of its attributes and parts, without the types that they refer to. */
  Own = Name + 2,
  /** identity.ts explains the shape and the label. */
  Shape = Own + 2,
  Label = Shape + 2,
  Size = Label + 2,
}

export const enum Flag {
  Named = 1,
  Declaration = 2,
  Local = 4,
  /** `Origin` is a typedef. */
  NamedByTypedef = 8,
  HasPath = 16,
  FindingPath = 32,
  HasShape = 64,
  FindingShape = 128,
  HasLabel = 256,
  FindingLabel = 512,
}

export const NONE = -1;

/**
 * A target is a node, NONE, or a reference that has not been followed yet. The last is coded as a number below NONE,
 * and stands for a position in the unit and a form.
 */
export class Nodes {
  rows = new Int32Array(256 * Field.Size);
  length = 0;
  /** Pairs of a target and the index of the node's previous pair. */
  links = new Int32Array(2048);
  linksLength = 0;
  /** Pairs of a position and a form. */
  pending: number[] = [];

  get(node: number, field: number): number {
    return this.rows[node + field] ?? 0;
  }

  pendingTarget(position: number, form: number): number {
    return NONE - 1 - (this.pending.push(position, form) - 2);
  }

  growRows(): Int32Array<ArrayBuffer> {
    this.rows = doubled(this.rows);
    return this.rows;
  }

  growLinks(): Int32Array<ArrayBuffer> {
    this.links = doubled(this.links);
    return this.links;
  }
}

function doubled(array: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(array.length * 2);
  larger.set(array);
  return larger;
}
