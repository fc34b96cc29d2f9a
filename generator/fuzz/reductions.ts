// The ways to make a cly file a little simpler. A result may be invalid; the shrinker tries it and sees.

import type { Evaluation } from "../../core/cly/evaluate.js";
import type {
  Annotation,
  Declaration,
  Document,
  Expression,
  Field,
  Span,
  TypeNode,
  Value,
} from "../../core/cly/syntax.js";
import { usersOf, withDependencies } from "../../suite/judge/isolate.js";

const INTEGERS = ["char", "short", "int", "long", "long long"] as const;
const UNUSED_NAME = "zzzzzzzz";

/** Gives a small file for each declaration, which holds it and the declarations that it needs. */
export function slices(document: Document): Declaration[][] {
  return document.order.map((declaration) => withDependencies(document, [declaration]));
}

/** Gives the file without each half of its declarations, without each quarter, and so on. Their users go with them. */
export function removals(document: Document): Declaration[][] {
  const { order } = document;
  const results: Declaration[][] = [];
  for (let size = order.length >> 1; size >= 1; size >>= 1) {
    for (let start = 0; start < order.length; start += size) {
      const removed = usersOf(document, new Set(order.slice(start, start + size).map(({ name }) => name)));
      results.push(order.filter(({ name }) => !removed.has(name)));
    }
  }
  return results;
}

export function reductions(document: Document, evaluation: Evaluation | null): Declaration[][] {
  const reducer = new Reducer(document, evaluation);
  return simplerLists(document.order, (declaration) => reducer.declaration(declaration));
}

function scalarAt({ id, start, end }: Span & { id: number }, scalar: (typeof INTEGERS)[number]): TypeNode {
  return { kind: "scalar", scalar, sign: null, annotations: [], id, start, end };
}

function newCharField(at: Span & { id: number }): Field {
  return { ...at, name: UNUSED_NAME, annotations: [], type: scalarAt(at, "char"), width: null };
}

/** Gives each list that results from dropping one item, or from making one item simpler. */
function simplerLists<T>(items: readonly T[], simpler: (item: T) => T[]): T[][] {
  return items.flatMap((item, index) => [
    items.toSpliced(index, 1),
    ...simpler(item).map((one) => items.with(index, one)),
  ]);
}

class Reducer {
  constructor(
    private readonly document: Document,
    private readonly evaluation: Evaluation | null,
  ) {}

  declaration(declaration: Declaration): Declaration[] {
    return declaration.kind === "type"
      ? this.type(declaration.type).map((type) => ({ ...declaration, type }))
      : this.value(declaration.value).map((value) => ({ ...declaration, value }));
  }

  private type(node: TypeNode): TypeNode[] {
    const scalars = INTEGERS.map((scalar) => scalarAt(node, scalar));
    const unannotated = this.annotations(node.annotations).map((annotations) => ({ ...node, annotations }));
    return [...scalars, ...unannotated, ...this.parts(node)];
  }

  private parts(node: TypeNode): TypeNode[] {
    switch (node.kind) {
      case "scalar":
      case "opaque":
        return [];
      case "name":
        return this.document.declarations.flatMap((one) =>
          one.kind === "type" && one.name === node.name ? one.type : [],
        );
      case "typedef":
        return [node.inner, ...this.type(node.inner).map((inner) => ({ ...node, inner }))];
      case "array":
        return [
          node.element,
          ...this.type(node.element).map((element) => ({ ...node, element })),
          ...this.value(node.length).map((length) => ({ ...node, length })),
        ];
      case "enum":
        return simplerLists(node.values, (value) => this.value(value)).map((values) => ({ ...node, values }));
      case "struct":
      case "union":
        return [
          ...node.fields.map(({ type }) => type),
          { ...node, kind: "struct" },
          ...this.fieldLists(node.fields, node).map((fields) => ({ ...node, fields })),
        ];
    }
  }

  private fieldLists(fields: readonly Field[], record: TypeNode): Field[][] {
    const added = newCharField(record);
    return [
      ...simplerLists(fields, (field) => this.field(field)),
      ...fields.flatMap((_, index) => this.withMergedBitFields(fields, index)),
      // An unnamed bit-field makes a better example between two members than at an end.
      ...(fields[0]?.name === null ? [[added, ...fields]] : []),
      ...(fields.at(-1)?.name === null ? [[...fields, added]] : []),
    ];
  }

  /** Joins the bit-field at `index` with the next, which leaves the fields after them where they were. */
  private withMergedBitFields(fields: readonly Field[], index: number): Field[][] {
    const [first, second] = fields.slice(index, index + 2);
    const [one, other] = [first, second].map((field) => field?.width && this.evaluation?.values[field.width.id]);
    if (!first?.width || !one || !other) return [];
    return [fields.toSpliced(index, 2, { ...first, width: literal(first.width, one + other) })];
  }

  private field(field: Field): Field[] {
    return [
      newCharField(field),
      { ...field, name: field.name ?? UNUSED_NAME },
      { ...field, width: null },
      ...this.value(field.width).map((width) => ({ ...field, width })),
      ...this.annotations(field.annotations).map((annotations) => ({ ...field, annotations })),
      ...this.type(field.type).map((type) => ({ ...field, type })),
    ];
  }

  private annotations(annotations: readonly Annotation[]): Annotation[][] {
    return simplerLists(annotations, (one) => this.value(one.argument).map((argument) => ({ ...one, argument })));
  }

  /** An expression becomes 1, or its own value. The shrinker then searches for the smallest number that serves. */
  private value(node: Value | null): Value[] {
    const value = node === null ? undefined : this.evaluation?.values[node.id];
    if (node === null || value === undefined) return [];
    return [1n, value < 0n ? -value : value, value].map((each) => literal(node, each));
  }
}

function literal(node: Value, value: bigint): Value {
  const { start, end } = node;
  const number: Expression = { kind: "number", value: value < 0n ? -value : value, start, end };
  return { ...node, expression: value < 0n ? { kind: "unary", operator: "-", operand: number, start, end } : number };
}
