// Name resolution for types: what is behind a typedef, and which field an `offsetof` path names.

import { didYouMean } from "../support/suggest.js";
import { ClyError } from "./errors.js";
import { type Document, type Field, isRecordNode, type PathStep, type RecordNode, type TypeNode } from "./syntax.js";

export type ConcreteNode = Exclude<TypeNode, { kind: "name" | "typedef" }>;
export type ArrayNode = Extract<TypeNode, { kind: "array" }>;

export type ResolvedStep =
  | { kind: "field"; record: RecordNode; field: Field }
  | { kind: "index"; array: ArrayNode; step: Extract<PathStep, { kind: "index" }> };

const shapesByDocument = new WeakMap<Document, Shapes>();

export function shapesOf(document: Document): Shapes {
  const shapes = shapesByDocument.get(document) ?? new Shapes(document);
  shapesByDocument.set(document, shapes);
  return shapes;
}

/** Resolves the type names and field paths in a file. The answers are the same on every target. */
class Shapes {
  private readonly concreteByName = new Map<string, ConcreteNode>();
  private readonly fieldsByRecord = new Map<RecordNode, Map<string, Field>>();

  constructor(private readonly document: Document) {
    for (const declaration of document.order) {
      if (declaration.kind === "type") this.concreteByName.set(declaration.name, this.concrete(declaration.type));
    }
  }

  /** The type behind all names and typedefs. */
  concrete(node: TypeNode): ConcreteNode {
    if (node.kind === "typedef") return this.concrete(node.inner);
    return node.kind === "name" ? known(this.concreteByName.get(node.name)) : node;
  }

  resolvePath(start: TypeNode, path: readonly PathStep[], allowBitField: boolean): ResolvedStep[] {
    const { source } = this.document;
    let current = this.concrete(start);
    return path.map((step): ResolvedStep => {
      const outer = current;
      if (step.kind === "index") {
        if (outer.kind !== "array") throw new ClyError(source, step, "only an array takes an index.");
        current = this.concrete(outer.element);
        return { kind: "index", array: outer, step };
      }
      if (!isRecordNode(outer)) throw new ClyError(source, step, "only a struct or union has fields.");
      const fields = this.fieldsOf(outer);
      const field = fields.get(step.name);
      if (field === undefined) {
        throw new ClyError(source, step, `there is no field '${step.name}'.${didYouMean(step.name, fields.keys(), 1)}`);
      }
      if (field.width !== null && !allowBitField) {
        throw new ClyError(
          source,
          step,
          `'${step.name}' is a bit-field and has no offset in bytes. Use offsetof_bits.`,
        );
      }
      current = this.concrete(field.type);
      return { kind: "field", record: outer, field };
    });
  }

  private fieldsOf(record: RecordNode): Map<string, Field> {
    let fields = this.fieldsByRecord.get(record);
    if (fields === undefined) {
      fields = new Map(record.fields.flatMap((field) => (field.name === null ? [] : [[field.name, field]])));
      this.fieldsByRecord.set(record, fields);
    }
    return fields;
  }
}

/** Unwraps a result that the order of evaluation guarantees to be there. A missing one is a bug of ours. */
export function known<T>(value: T | undefined): T {
  if (value === undefined) throw new Error("a cly node was used before it was evaluated");
  return value;
}
