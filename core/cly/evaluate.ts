// Evaluates a cly file's constant expressions, and has an oracle lay out each type. The oracle is either the
// built-in rules or a compiler's output.

import {
  type Annotations,
  bitsToHold,
  type FieldRequest,
  MAX_TYPE_BITS,
  NoLayout,
  type Oracle,
  type TypeFigures,
  type TypeRequest,
} from "../layout/request.js";
import { applyBinary, applyUnary, shortCircuit } from "./arithmetic.js";
import { ClyError } from "./errors.js";
import {
  alignmentBits,
  checkBitField,
  checkEnumValue,
  checkLength,
  opaqueFigures,
  packBits,
  TOO_LARGE,
} from "./limits.js";
import { known, shapesOf } from "./shapes.js";
import {
  type Document,
  type Expression,
  type Field,
  isRecordNode,
  type Span,
  type TypeNode,
  type Value,
} from "./syntax.js";

export interface FieldFigures {
  offset: number;
  size: number;
}

/** The figures of a file. Each array is indexed by the `id` of a node. */
export interface Evaluation {
  types: readonly (TypeFigures | undefined)[];
  fields: readonly (FieldFigures | undefined)[];
  values: readonly (bigint | undefined)[];
}

const NO_ANNOTATIONS: Annotations = { align: 0, hasBareAlign: false, packed: false, pack: 0 };

/** A cache of the results that are the same on every target. A file is evaluated for many, and BigInt is slow. */
interface TargetIndependentResults {
  values: (bigint | undefined)[];
  annotations: (Annotations | undefined)[];
  widths: (number | undefined)[];
  enums: (Extract<TypeRequest<never>, { kind: "enum" }> | undefined)[];
}

const cacheByDocument = new WeakMap<Document, TargetIndependentResults>();

/** Works out every expression, and asks `oracle` for the layout of every type. Throws `ClyError`. */
export function evaluate<Figures extends TypeFigures>(document: Document, oracle: Oracle<Figures>): Evaluation {
  const evaluator = new Evaluator(document, oracle);
  for (const declaration of document.order) {
    if (declaration.kind === "type") evaluator.namedTypes.set(declaration.name, evaluator.type(declaration.type));
    else evaluator.constants.set(declaration.name, evaluator.value(declaration.value));
  }
  const { types, fields, values } = evaluator;
  return { types, fields, values };
}

class Evaluator<Figures extends TypeFigures> {
  readonly types: (Figures | undefined)[];
  readonly fields: (FieldFigures | undefined)[];
  readonly values: (bigint | undefined)[];
  readonly namedTypes = new Map<string, Figures>();
  readonly constants = new Map<string, bigint>();
  private readonly cache: TargetIndependentResults;
  /** Counts each use of a figure that depends on the target. A result can be cached if working it out added none. */
  private targetDependentReads = 0;

  constructor(
    private readonly document: Document,
    private readonly oracle: Oracle<Figures>,
  ) {
    const emptyArray = <T>(): (T | undefined)[] => new Array(document.nodeCount).fill(undefined);
    this.cache = cacheByDocument.get(document) ?? {
      values: emptyArray(),
      annotations: emptyArray(),
      widths: emptyArray(),
      enums: emptyArray(),
    };
    cacheByDocument.set(document, this.cache);
    this.types = emptyArray();
    this.fields = emptyArray();
    this.values = this.cache.values.slice();
  }

  type(node: TypeNode): Figures {
    const figures = node.kind === "name" ? known(this.namedTypes.get(node.name)) : this.layOut(node);
    this.types[node.id] = figures;
    return figures;
  }

  value(node: Value): bigint {
    const before = this.targetDependentReads;
    const value = this.cache.values[node.id] ?? this.expression(node.expression);
    if (this.targetDependentReads === before) this.cache.values[node.id] = value;
    this.values[node.id] = value;
    return value;
  }

  private layOut(node: Exclude<TypeNode, { kind: "name" }>): Figures {
    const request = this.request(node);
    let figures: Figures;
    try {
      figures = this.oracle.layOut(request, node.id);
    } catch (error) {
      throw error instanceof NoLayout ? this.error(node, error.message) : error;
    }
    if (figures.size > MAX_TYPE_BITS) throw this.error(node, TOO_LARGE);
    if (isRecordNode(node) && (request.kind === "struct" || request.kind === "union")) {
      for (let index = 0; index < node.fields.length; index++) {
        const { width, type } = known(request.fields[index]);
        this.fields[known(node.fields[index]).id] = {
          offset: known(figures.offsets?.[index]),
          size: width ?? type.size,
        };
      }
    }
    return figures;
  }

  private request(node: Exclude<TypeNode, { kind: "name" }>): TypeRequest<Figures> {
    const { source } = this.document;
    switch (node.kind) {
      case "scalar":
        return { kind: "scalar", scalar: node.scalar };
      case "opaque":
        return { kind: "opaque", figures: opaqueFigures(source, node, (entry) => this.expression(entry)) };
      case "typedef":
        return { kind: "typedef", inner: this.type(node.inner), annotations: this.annotations(node) };
      case "array": {
        const element = this.type(node.element);
        const length = node.length === null ? 0n : checkLength(source, node.length, this.value(node.length));
        if (length * BigInt(element.size) > MAX_TYPE_BITS) throw this.error(node, TOO_LARGE);
        return { kind: "array", element, length: Number(length) };
      }
      case "enum":
        return this.cache.enums[node.id] ?? this.enumRequest(node);
      case "struct":
      case "union":
        return {
          kind: node.kind,
          fields: node.fields.map((field) => this.field(field)),
          annotations: this.annotations(node),
        };
    }
  }

  private enumRequest(node: Extract<TypeNode, { kind: "enum" }>): TypeRequest<Figures> {
    const before = this.targetDependentReads;
    const values = node.values.map((item) => checkEnumValue(this.document.source, item, this.value(item)));
    const request = { kind: "enum", bits: bitsToHold(values), annotations: this.annotations(node) } as const;
    if (this.targetDependentReads === before) this.cache.enums[node.id] = request;
    return request;
  }

  private field(field: Field): FieldRequest<Figures> {
    const type = this.type(field.type);
    const width = field.width === null ? null : this.width(field, field.width, type.size);
    return { type, named: field.name !== null, width, annotations: this.annotations(field) };
  }

  private width(field: Field, node: Value, typeBits: number): number {
    const cached = this.cache.widths[field.id];
    if (cached !== undefined && cached <= typeBits) return cached;
    const before = this.targetDependentReads;
    const width = this.value(node);
    checkBitField(this.document, field, width, typeBits);
    if (this.targetDependentReads === before) this.cache.widths[field.id] = Number(width);
    return Number(width);
  }

  private annotations(node: TypeNode | Field): Annotations {
    const cached = node.annotations.length === 0 ? NO_ANNOTATIONS : this.cache.annotations[node.id];
    if (cached !== undefined) return cached;
    const before = this.targetDependentReads;
    const annotations: Annotations = { align: 0, hasBareAlign: false, packed: false, pack: 0 };
    const { source } = this.document;
    for (const { name, argument } of node.annotations) {
      if (name === "attr_packed") annotations.packed = true;
      else if (argument === null) annotations.hasBareAlign = true;
      else if (name === "pragma_pack") annotations.pack = packBits(this.value(argument));
      else annotations.align = Math.max(annotations.align, alignmentBits(source, argument, this.value(argument)));
    }
    if (this.targetDependentReads === before) this.cache.annotations[node.id] = annotations;
    return annotations;
  }

  private expression(node: Expression): bigint {
    const { source } = this.document;
    if (node.kind === "constant" || node.kind === "sizeof" || node.kind === "offsetof") this.targetDependentReads++;
    switch (node.kind) {
      case "number":
        return node.value;
      case "bits-per-byte":
        return 8n;
      case "constant":
        return known(this.constants.get(node.name));
      case "unary":
        return applyUnary(node.operator, this.expression(node.operand), source, node);
      case "chain":
        return node.rest.reduce(
          (left, operation) =>
            shortCircuit(left, operation.operator) ??
            applyBinary(left, operation, this.expression(operation.operand), source),
          this.expression(node.first),
        );
      case "sizeof":
        return BigInt(this.type(node.type).size) / (node.inBits ? 1n : 8n);
      case "offsetof":
        return this.offsetBits(node) / (node.inBits ? 1n : 8n);
    }
  }

  private offsetBits(node: Extract<Expression, { kind: "offsetof" }>): bigint {
    this.type(node.type);
    let offset = 0n;
    for (const resolved of shapesOf(this.document).resolvePath(node.type, node.path, node.inBits)) {
      if (resolved.kind === "field") {
        offset += BigInt(known(this.fields[resolved.field.id]).offset);
        continue;
      }
      const { array, step } = resolved;
      const index = this.expression(step.index);
      const length = array.length === null ? 0n : known(this.values[array.length.id]);
      // As in C, an index may point just past the end, and anywhere in an array with no length.
      if (index < 0n || (length > 0n && index > length)) throw this.error(step, `index ${index} is outside the array.`);
      offset += index * BigInt(known(this.types[array.element.id]).size);
      if (offset > MAX_TYPE_BITS) throw this.error(step, TOO_LARGE);
    }
    return offset;
  }

  private error(span: Span, problem: string): ClyError {
    return new ClyError(this.document.source, span, problem);
  }
}
