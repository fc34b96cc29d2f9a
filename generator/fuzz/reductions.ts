// The ways to make a cly file a little simpler. A result may be invalid; the shrinker tries it and sees.
import type { Evaluation } from "../../core/cly/evaluate.js";
import type { Annotation, Declaration, Document, Expression, Field, TypeNode, Value } from "../../core/cly/syntax.js";

/** Gives a small file for each declaration, which holds it and the declarations that it needs. */
export function slices({ order }: Document): Declaration[][] {
  const needs = new Map<string, Set<Declaration>>();
  for (const declaration of order) {
    const used = declaration.references.flatMap(({ name }) => [...(needs.get(name) ?? [])]);
    needs.set(declaration.name, new Set([...used, declaration]));
  }
  return [...needs.values()].map((needed) => [...needed]);
}

export function reductions(document: Document, evaluation: Evaluation | null): Declaration[][] {
  const reducer = new Reducer(document, evaluation);
  return simplerLists(document.order, (declaration) => reducer.declaration(declaration));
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
    const { id, start, end } = node;
    const scalars = (["char", "short", "int", "long", "long long"] as const).map(
      (scalar): TypeNode => ({ kind: "scalar", scalar, sign: null, annotations: [], id, start, end }),
    );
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
          ...simplerLists(node.fields, (field) => this.field(field)).map((fields) => ({ ...node, fields })),
        ];
    }
  }

  private field(field: Field): Field[] {
    return [
      { ...field, width: null },
      ...this.value(field.width).map((width) => ({ ...field, width })),
      ...this.annotations(field.annotations).map((annotations) => ({ ...field, annotations })),
      ...this.type(field.type).map((type) => ({ ...field, type })),
    ];
  }

  private annotations(annotations: readonly Annotation[]): Annotation[][] {
    return simplerLists(annotations, (one) => this.value(one.argument).map((argument) => ({ ...one, argument })));
  }

  private value(node: Value | null): Value[] {
    const value = node === null ? undefined : this.evaluation?.values[node.id];
    if (node === null || value === undefined) return [];
    const { start, end } = node;
    return [1n, value / 2n, value - 1n, value].map((smaller) => {
      const number: Expression = { kind: "number", value: smaller < 0n ? -smaller : smaller, start, end };
      return {
        ...node,
        expression: smaller < 0n ? { kind: "unary", operator: "-", operand: number, start, end } : number,
      };
    });
  }
}
