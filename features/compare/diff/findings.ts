// What the diff engine finds. These are facts without a verdict: compare, abi and lint each judge them in their own way,
// and wording.ts makes sentences of them.

import type { EnumType, Member, Type, TypedefType, VirtualFunction } from "../../../core/layout/model.js";
import type { Path } from "./steps.js";

export type DifferenceKind =
  // `from` and `to` are numbers of bits.
  | "size"
  | "alignment"
  | "offset"
  | "width"
  // `from` and `to` are counts. An array's length is null when it is flexible.
  | "array-length"
  | "vtable-size"
  | "virtual-slot"
  | "parameter-count"
  // `from` and `to` are words, names, or decimal integers of any size.
  | "byte-order"
  | "float-format"
  | "signedness"
  | "kind"
  | "type"
  | "spelling"
  | "discriminant"
  | "passing"
  | "calling-convention"
  | "variadic"
  | "base-virtuality"
  | "member-renamed"
  | "enumerator-renamed"
  | "enumerator-value"
  | "virtual-signature"
  | "virtual-purity"
  // `from` and `to` list the members that describe the same bytes. `to` is null when reserved members are only dropped.
  | "regrouped"
  | "reserved-used"
  // The side that has the thing gives its offset in bits, its value or its slot. The other side is null.
  | "member-added"
  | "member-removed"
  | "alias-added"
  | "alias-removed"
  | "base-added"
  | "base-removed"
  | "enumerator-added"
  | "enumerator-removed"
  | "virtual-added"
  | "virtual-removed"
  // These have no figures.
  | "virtual-base-order"
  | "undescribed"
  | "custom-repack";

export type Figure = number | string | null;

export interface Difference {
  kind: DifferenceKind;
  from: Figure;
  to: Figure;
  /** What has the size, alignment or byte order, where that changes how the difference is judged or told. */
  of?:
    | "integer"
    | "pointer"
    | "void-pointer"
    | "function-pointer"
    | "member-pointer"
    | "opaque"
    | "anonymous-union"
    | "empty-base";
  /** The enumerator, virtual function or type that the difference is about. */
  name?: string;
  bitField?: true;
  /** At least one of the two alignments was worked out from members, and no compiler stated it. */
  inferred?: true;
  /** Set when the offsets count from the start of this record, and not from the start of the path. */
  within?: string;
}

/** Something that the inputs do not state, so that it could not be compared. */
export interface Unstated {
  what: "size" | "alignment" | "offset" | "width" | "float-format" | "definition" | "elements" | "vtable" | "arguments";
  /** The type that has no definition, or whose values a container may hold. */
  name?: string;
}

/** Members that share their bytes. */
export interface SharedBytes {
  /** Null when the record itself is the union. */
  memberNames: readonly string[] | null;
}

/** Where a finding is, within the two types that were compared. */
export interface Site {
  path: Path;
  /** True when the finding is about what the thing at `path` points to. */
  behindPointer: boolean;
  /** The union whose own layout the finding changes. A union that only moves as a whole is not changed. */
  union: SharedBytes | null;
  /** The member on each side. Both are null for a base, and for the type itself. */
  members: readonly [Member | null, Member | null];
  /** Where that member or base starts on each side, in bits from the start of the record. */
  offsets: readonly [number | null, number | null];
  /**
   * The innermost typedef or enum on the way to the finding that has one name on both sides, as the second side has it.
   * `isPointee` is true when the way goes on through a pointer. It is found only across versions.
   */
  named: { type: TypedefType | EnumType; isPointee: boolean } | null;
  /** The two types that were being compared when the finding was made. They are given only across versions. */
  types?: readonly [Type, Type];
  /** How many pointers the way goes through, and whether it ends in an array. They are given only across versions. */
  pointers?: number;
  isElement?: boolean;
  /** The virtual function that the finding is about, as the first side has it. */
  virtual?: VirtualFunction;
}

export const WHOLE_TYPE: Site = {
  path: [],
  behindPointer: false,
  union: null,
  members: [null, null],
  offsets: [0, 0],
  named: null,
  // Sites are copied very often, which is quicker when all have the same keys.
  types: undefined,
  pointers: undefined,
  isElement: undefined,
  virtual: undefined,
};

/**
 * The engine stops at each pair of records, enums or function types, and at a pointer to a type that is only declared.
 * It reports them as a `pair`, and the caller decides whether to compare those in turn. So the engine never recurses.
 */
export type Finding =
  | { is: "difference"; site: Site; difference: Difference }
  | { is: "unstated"; site: Site; unstated: Unstated }
  | { is: "pair"; site: Site; from: Type; to: Type };

/** Collects the findings of one comparison, in the order of the members. */
export class Findings {
  readonly list: Finding[] = [];

  differ(site: Site, kind: DifferenceKind, from: Figure, to: Figure, more?: Partial<Difference>): void {
    this.list.push({ is: "difference", site, difference: { kind, from, to, ...more } });
  }

  unstated(site: Site, what: Unstated["what"], name?: string): void {
    this.list.push({ is: "unstated", site, unstated: { what, name } });
  }

  pair(site: Site, from: Type, to: Type): void {
    this.list.push({ is: "pair", site, from, to });
  }
}
