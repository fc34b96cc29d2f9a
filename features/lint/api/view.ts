// The input as checks see it. Checks do not call cly's evaluator or the calculator: they ask a `View`.
import type {
  EnumType,
  Machine,
  Member,
  RecordType,
  SourceLocation,
  Type,
  TypedefType,
} from "../../../core/layout/model.js";
import type { BaseTails } from "../base-tails.js";

export type Definition = RecordType | EnumType | TypedefType;

/** One file, on every chosen target. */
export interface LintInput {
  name: string;
  kind: "cly" | "source" | "binary";
  views: readonly View[];
}

/** One file on one target. */
export interface View {
  target: string;
  machine: Machine;
  /** The named types to check. */
  definitions: readonly Definition[];
  /** Null unless the file is cly. */
  cly: ClyFacts | null;
  baseTails: BaseTails;
  /** Whether a record declares more than its debug info shows, such as an unnamed bit-field. Null when not known. */
  hidesMembers(record: RecordType): boolean | null;
}

export interface Annotation {
  name: "align" | "attr_packed" | "pragma_pack";
  /** The alignment that it asks for, or limits to. Null for a `@pragma_pack` value that no compiler takes. */
  bits: number | null;
  text: string;
  location: SourceLocation;
}

/** What only cly can tell about its types, since debug info does not record it. */
export interface ClyFacts {
  annotationsOf(node: Type | Member): readonly Annotation[];
  /** True for a type that is defined inline, and not by a declaration of its own. */
  isInline(type: Type): boolean;
  placementOf(record: RecordType): Placement;
  /** The same type by the rules of each compiler that is known for the target. */
  byCompiler(type: Type): { compiler: string; type: Type; view: View }[];
}

/** How one compiler would place a record's members, which are given by index, in another order. */
export interface Placement {
  /** The alignment that a member is placed at, once any packing has applied. */
  alignmentOf(member: number): number;
  /** The first free byte, in bits, after placing `members` at or after `startBits`. */
  endAfter(startBits: number, members: readonly number[]): number;
  /** The size of the whole record, or null when it is unknown. Give `startBits` for bases that end at another offset. */
  sizeOf(order: readonly number[], startBits?: number): number | null;
  /** The offset from which members are placed. It is 0 unless the record has bases. */
  startBits: number;
}
