// The JSON protocol's question and answer. A question declares types and holds no size or offset:
//
//   { "name": "Pair", "kind": "struct", "pack": 2, "c": "struct Pair", "members": [{ "name": "tag", "type": "char" }] }
//
// and an answer gives their figures, in bits:
//
//   { "types": { "Pair": { "sizeBits": 8, "alignBits": 8, "offsetBits": { "tag": 0 } } } }

import type { Placement } from "../layout/placement.js";
import type { Family } from "../layout/provenance.js";

export interface QuestionMember {
  /** Null for an unnamed bit-field, and for an anonymous struct or union. */
  name: string | null;
  /** The name of an earlier type, or a scalar as C spells it. */
  type: string;
  /** A bit-field's width. */
  bits?: number;
  /** The argument of `aligned`, in bytes. */
  align?: number;
  packed?: true;
}

/** A type as it is declared. `align` is the argument of `aligned` and `pack` that of `#pragma pack`, both in bytes. */
export type DeclaredType = { name: string } & (
  | { kind: "struct" | "union"; members: QuestionMember[]; align?: number; pack?: number; packed?: true }
  | { kind: "array"; element: string; length: number | null }
  | { kind: "enum"; values: string[]; align?: number; packed?: true }
  | { kind: "typedef"; type: string; align?: number }
);

export type DeclaredRecord = Extract<DeclaredType, { kind: "struct" | "union" }>;

/** `c` is how the question's C spells the type, such as `struct Pair`. */
export type QuestionType = DeclaredType & { c: string };

export interface QuestionFunction {
  name: string;
  /** Each is the name of a type, or a scalar as C spells it. */
  parameters: string[];
  /** The same, or `void`. */
  result: string;
  /** More arguments may follow `parameters`. They are not asked about. */
  variadic?: true;
}

export interface LayoutQuestion {
  target: string;
  /** Whose rules to follow. */
  compiler: Family;
  /** The same declarations as plain C. There is one paragraph for each type, and a blank line between paragraphs. */
  c: string;
  /** Each type comes after those that it uses. */
  types: QuestionType[];
  /** Present for a case in C that has `calls = true`. */
  functions?: QuestionFunction[];
}

/** A figure that is left out is not compared. */
export interface TypeAnswer {
  sizeBits?: number;
  /** The offset that a member of this type gets when it follows a `char`. */
  alignBits?: number;
  /** By the member's name. As with `offsetof`, the members of an anonymous member count as the record's own. */
  offsetBits?: Record<string, number>;
  /** Why the calculator cannot lay this type out. */
  unsupported?: string;
}

/** Where a function's values go, as `calls` prints it. What is left out, or has null for its pieces, is not compared. */
export interface FunctionAnswer {
  name: string;
  parameters?: Placement[];
  result?: Placement;
  /** Why the calculator cannot tell. */
  unsupported?: string;
}

export interface LayoutAnswer {
  /** By the type's name. A type that is left out is unsupported. */
  types: Record<string, TypeAnswer>;
  /** A function that is left out is unsupported. */
  functions?: FunctionAnswer[];
}

/** A calculator under test that speaks the JSON protocol. */
export type JsonCalculator = (question: LayoutQuestion) => LayoutAnswer | Promise<LayoutAnswer>;

export function isDeclaredRecord<T extends DeclaredType>(type: T): type is T & DeclaredRecord {
  return type.kind === "struct" || type.kind === "union";
}

export function isAnonymous({ name, bits }: QuestionMember): boolean {
  return name === null && bits === undefined;
}

/** The names of the types and scalars that a type is made of. */
export function partsOf(type: DeclaredType): string[] {
  if (isDeclaredRecord(type)) return type.members.map((member) => member.type);
  return type.kind === "array" ? [type.element] : type.kind === "typedef" ? [type.type] : [];
}
