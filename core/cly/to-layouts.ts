// Converts an evaluated cly file to the model that sources and binaries share.

import type { EnumType, LayoutSet, Machine, RecordType, SourceLocation, Type } from "../layout/model.js";
import { describeProvenance, type Provenance } from "../layout/provenance.js";
import { hasUnsignedChar } from "../targets/targets.js";
import { placeOf } from "./errors.js";
import type { Evaluation } from "./evaluate.js";
import { known } from "./shapes.js";
import { type Document, type Field, type Span, spellScalar, type TypeNode } from "./syntax.js";

export interface ClyLayouts {
  layouts: LayoutSet;
  /** The model's type for each type node, by its `id`. */
  typesById: readonly (Type | undefined)[];
}

/** An evaluated file in the model that binaries and C sources share. Each record has one member for each field. */
export function toLayouts(
  document: Document,
  evaluation: Evaluation,
  machine: Machine,
  provenance: Provenance,
): ClyLayouts {
  const builder = new ModelBuilder(document, evaluation, hasUnsignedChar(machine));
  const layouts: LayoutSet = {
    machine,
    producer: describeProvenance(provenance),
    provenance,
    types: [],
    typedefs: [],
    warnings: [],
  };
  for (const declaration of document.order) {
    if (declaration.kind === "type") builder.declare(declaration.name, declaration.type, declaration);
  }
  for (const { name } of document.declarations) {
    const type = builder.declared.get(name);
    if (type?.kind === "typedef") layouts.typedefs.push(type);
    else if (type !== undefined) layouts.types.push(type);
  }
  return { layouts, typesById: builder.typesById };
}

type DeclaredType = RecordType | EnumType | Extract<Type, { kind: "typedef" }>;

class ModelBuilder {
  readonly declared = new Map<string, DeclaredType>();
  readonly typesById: Type[] = [];

  constructor(
    private readonly document: Document,
    private readonly evaluation: Evaluation,
    private readonly isCharUnsigned: boolean,
  ) {}

  declare(name: string, node: TypeNode, span: Span): void {
    const type = this.type(node);
    const location = this.location(span);
    if (node.kind !== "name" && "location" in type) this.declared.set(name, Object.assign(type, { name, location }));
    else this.declared.set(name, { ...this.figures(node), kind: "typedef", name, target: type, location });
  }

  private type(node: TypeNode): Type {
    const type = this.build(node);
    this.typesById[node.id] = type;
    return type;
  }

  private build(node: TypeNode): Type {
    const figures = this.figures(node);
    const location = this.location(node);
    switch (node.kind) {
      case "name":
        return known(this.declared.get(node.name));
      case "scalar":
        return scalarType(node, figures, this.isCharUnsigned);
      case "opaque":
        return { ...figures, kind: "opaque", name: "opaque" };
      case "typedef": {
        const target = this.type(node.inner);
        const name = this.document.source.text.slice(node.start, node.end).replace(/\/\/.*|\s+/g, " ");
        return { ...figures, kind: "typedef", name, target, location };
      }
      case "array": {
        const length = node.length === null ? null : Number(this.evaluation.values[node.length.id]);
        return { ...figures, kind: "array", element: this.type(node.element), length, vector: false };
      }
      case "enum": {
        const values = node.values.map(({ id }) => known(this.evaluation.values[id]));
        const enumerators = values.map((value, index) => ({ name: `_${index}`, value }));
        return { ...figures, kind: "enum", name: null, enumerators, location };
      }
      case "struct":
      case "union": {
        const members = node.fields.map((field) => this.member(field));
        return { ...figures, kind: node.kind, name: null, tagged: false, bases: [], members, location };
      }
    }
  }

  private member(field: Field): RecordType["members"][number] {
    const { offset, size } = known(this.evaluation.fields[field.id]);
    const explicitAligns = field.annotations.flatMap(({ argument }) =>
      argument === null ? [] : [Number(this.evaluation.values[argument.id]) * 8],
    );
    return {
      name: field.name,
      type: this.type(field.type),
      offsetBits: offset,
      sizeBits: size,
      bitField: field.width !== null,
      alignBits: explicitAligns.length === 0 ? null : explicitAligns.reduce((a, b) => Math.max(a, b)),
      artificial: false,
      location: this.location(field),
    };
  }

  private figures(node: TypeNode): Figures {
    const { size, fieldAlign } = known(this.evaluation.types[node.id]);
    return { sizeBits: size, alignBits: fieldAlign, alignInferred: false };
  }

  private location({ start }: Span): SourceLocation {
    const { source } = this.document;
    return { file: source.name, ...placeOf(source, start) };
  }
}

type Figures = Pick<Type, "sizeBits" | "alignBits" | "alignInferred">;

function scalarType(node: Extract<TypeNode, { kind: "scalar" }>, figures: Figures, isCharUnsigned: boolean): Type {
  const name = spellScalar(node);
  if (name === "unit") return { ...figures, kind: "opaque", name };
  if (name === "ptr") {
    const target: Type = { kind: "void", name: "void", sizeBits: null, alignBits: null, alignInferred: false };
    return { ...figures, kind: "pointer", style: "pointer", target };
  }
  if (/^(f|double)/.test(name)) {
    const floatFormat = figures.sizeBits === 32 ? "binary32" : "binary64";
    return { ...figures, kind: "scalar", name, encoding: "float", floatFormat };
  }
  const isUnsigned = name.startsWith("u") || (name === "char" && isCharUnsigned);
  const encoding = name === "bool" ? "bool" : isUnsigned ? "unsigned" : "signed";
  return { ...figures, kind: "scalar", name, encoding, floatFormat: null };
}
