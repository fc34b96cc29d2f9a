// cly's syntax tree.

import type { Scalar } from "../layout/request.js";

/** Offsets into the text. A node's span leaves out the figures in front of it. */
export interface Span {
  start: number;
  end: number;
}

/** Nodes that can carry figures are numbered, so that results live in arrays beside the tree. */
export interface Numbered extends Span {
  id: number;
}

export type BinaryOperator = "*" | "/" | "%" | "+" | "-" | "==" | "!=" | "<" | "<=" | ">" | ">=" | "&&" | "||";

/** The binary operators by precedence, from the loosest to the tightest. */
export const OPERATOR_LEVELS: readonly (readonly BinaryOperator[])[] = [
  ["||"],
  ["&&"],
  ["==", "!=", "<", "<=", ">", ">="],
  ["+", "-"],
  ["*", "/", "%"],
];

export interface Operation extends Span {
  operator: BinaryOperator;
  operand: Expression;
}

export type PathStep = Span & ({ kind: "field"; name: string } | { kind: "index"; index: Expression });

export type Expression = Span &
  (
    | { kind: "number"; value: bigint }
    | { kind: "bits-per-byte" }
    | { kind: "constant"; name: string }
    | { kind: "unary"; operator: "-" | "!"; operand: Expression }
    // A run of one precedence level is flat, so that a long sum is not a deep tree.
    | { kind: "chain"; first: Expression; rest: Operation[] }
    | { kind: "sizeof"; inBits: boolean; type: TypeNode }
    | { kind: "offsetof"; inBits: boolean; type: TypeNode; path: PathStep[] }
  );

/** A whole expression, in a place where the output shows its value. */
export interface Value extends Numbered {
  expression: Expression;
}

export interface Annotation extends Span {
  name: "align" | "attr_packed" | "pragma_pack";
  argument: Value | null;
}

export interface Field extends Numbered {
  name: string | null;
  annotations: Annotation[];
  type: TypeNode;
  width: Value | null;
}

export const OPAQUE_KEYS = ["size", "alignment", "field_alignment", "pointer_alignment", "required_alignment"] as const;
export type OpaqueKey = (typeof OPAQUE_KEYS)[number];

export type TypeShape =
  | { kind: "scalar"; scalar: Scalar; sign: "signed" | "unsigned" | null }
  | { kind: "name"; name: string }
  | { kind: "typedef"; inner: TypeNode }
  | { kind: "array"; length: Value | null; element: TypeNode }
  | { kind: "enum"; values: Value[] }
  | { kind: "struct" | "union"; fields: Field[] }
  | { kind: "opaque"; entries: Partial<Record<OpaqueKey, Expression>> };

export type TypeNode = Numbered & { annotations: Annotation[] } & TypeShape;
export type RecordNode = Extract<TypeNode, { kind: "struct" | "union" }>;

export interface Reference extends Span {
  name: string;
  as: "type" | "constant";
}

export type Declaration = Span & { name: string; references: Reference[] } & (
    | { kind: "type"; type: TypeNode }
    | { kind: "constant"; value: Value }
  );

/** The figures that an annotated file states, by key. A bare `{9}` has the key `value`. */
export type Stated = ReadonlyMap<string, bigint>;

/** A place where the output holds figures. */
export type Site = { at: number; stated: Stated | null } & (
  | { kind: "type"; node: TypeNode }
  | { kind: "field"; node: Field }
  | { kind: "value"; node: Value }
);

export interface Source {
  /** The name that error messages give the file. */
  name: string;
  text: string;
}

export interface Document {
  source: Source;
  /** The declarations in the order of the text. */
  declarations: Declaration[];
  /** The same declarations, each after those that it uses. */
  order: Declaration[];
  /** The places that get figures, in the order of the text. */
  sites: Site[];
  /** The figures that the text already holds, in text order. */
  oldFigures: Span[];
  nodeCount: number;
}

export function isRecordNode(node: TypeNode): node is RecordNode {
  return node.kind === "struct" || node.kind === "union";
}

export function spellScalar({ scalar, sign }: { scalar: Scalar; sign: string | null }): string {
  return sign === null ? scalar : `${sign} ${scalar}`;
}
