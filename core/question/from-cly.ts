// Turns a cly file and a compiler's figures for it into a question and its right answer.

import { ClyError } from "../cly/errors.js";
import type { Evaluation } from "../cly/evaluate.js";
import { packBits } from "../cly/limits.js";
import { known } from "../cly/shapes.js";
import type { Declaration, Document, Field, RecordNode, TypeNode, Value } from "../cly/syntax.js";
import type { Abi } from "../targets/abis.js";
import { answerFrom, type PositionalFigures } from "./answer.js";
import { NameScope } from "./names.js";
import type { DeclaredType, LayoutAnswer, QuestionMember } from "./question.js";

/** Long enough to show where a nested type is, and short enough that deep nesting does not make the names grow. */
const MAX_HINT_LENGTH = 60;

export interface TranslatedCly {
  types: DeclaredType[];
  expected: LayoutAnswer;
  /** For each type, where it is written. A type that cly writes inside another has a name made up from that one's. */
  origins: Map<string, TypeOrigin>;
}

export interface TypeOrigin {
  declaration: Declaration;
  node: TypeNode;
}

/** `abi` tells what `@align` with no argument asks for. Throws `ClyError` for what C cannot express. */
export function translateCly(document: Document, figures: Evaluation, abi: Abi): TranslatedCly {
  const translator = new Translator(document, figures, abi);
  for (const declaration of document.order) translator.declare(declaration);
  const { types, origins } = translator;
  const figuresOf = ({ name }: DeclaredType): PositionalFigures => {
    const { node } = known(origins.get(name));
    const offsets = "fields" in node ? node.fields.map(({ id }) => figures.fields[id]?.offset ?? Number.NaN) : null;
    return { ...known(figures.types[node.id]), offsets };
  };
  return { types, expected: answerFrom(types, figuresOf), origins };
}

class Translator {
  readonly types: DeclaredType[] = [];
  readonly origins = new Map<string, TypeOrigin>();
  private readonly scope: NameScope;
  private readonly questionNames = new Map<string, string>();
  private current: Declaration | undefined;

  constructor(
    private readonly document: Document,
    private readonly figures: Evaluation,
    private readonly abi: Abi,
  ) {
    this.scope = new NameScope(new Set(document.declarations.map(({ name }) => name)), "types");
  }

  declare(declaration: Declaration): void {
    if (declaration.kind !== "type") return;
    this.current = declaration;
    this.questionNames.set(declaration.name, this.add(declaration.type, this.scope.keep(declaration.name)));
  }

  private add(node: TypeNode, name: string): string {
    const type = this.declared(node, name);
    this.types.push(type);
    this.origins.set(name, { declaration: known(this.current), node });
    return name;
  }

  /** The name of a type that is used inside another. One that is written in place is declared first. */
  private reference(node: TypeNode, hint: string): string {
    if (node.kind === "name") return known(this.questionNames.get(node.name));
    if (node.kind === "scalar" && node.scalar !== "unit") return this.scalar(node);
    return this.add(node, this.scope.invent(hint.slice(0, MAX_HINT_LENGTH)));
  }

  private declared(node: TypeNode, name: string): DeclaredType {
    switch (node.kind) {
      case "opaque":
        throw new ClyError(this.document.source, node, "a JSON question cannot hold 'opaque', which is not C.");
      case "scalar":
      case "name":
        if (node.kind === "scalar" && node.scalar === "unit")
          return { name, kind: "array", element: "char", length: 0 };
        return { name, kind: "typedef", type: this.reference(node, name) };
      case "typedef": {
        // Compilers ignore `packed` and `#pragma pack` on a typedef. Case: typedef-alignment.
        const { align } = this.attributes(node);
        return { name, kind: "typedef", type: this.reference(node.inner, `${name}_type`), ...(align && { align }) };
      }
      case "array": {
        const element = this.reference(node.element, `${name}_element`);
        return { name, kind: "array", element, length: node.length === null ? null : Number(this.value(node.length)) };
      }
      case "enum":
        return { name, kind: "enum", ...this.attributes(node), values: node.values.map((v) => String(this.value(v))) };
      default:
        return this.record(node, name);
    }
  }

  private record(node: RecordNode, name: string): DeclaredType {
    const scope = new NameScope(new Set(node.fields.flatMap((field) => field.name ?? [])), "members");
    const members = node.fields.map(
      (field): QuestionMember => ({
        name: field.name === null ? null : scope.keep(field.name),
        type: this.reference(field.type, `${name}_${field.name ?? "unnamed"}`),
        ...(field.width !== null && { bits: Number(this.value(field.width)) }),
        ...this.attributes(field),
      }),
    );
    const argument = node.annotations.find((annotation) => annotation.name === "pragma_pack")?.argument;
    const pack = argument ? packBits(this.value(argument)) / 8 : 0;
    return { name, kind: node.kind, ...(pack > 0 && { pack }), ...this.attributes(node), members };
  }

  private attributes({ annotations }: TypeNode | Field): Pick<QuestionMember, "align" | "packed"> {
    let align = 0;
    for (const { name, argument } of annotations) {
      if (name === "align")
        align = Math.max(align, argument ? Number(this.value(argument)) : this.abi.biggestAlign / 8);
    }
    const isPacked = annotations.some(({ name }) => name === "attr_packed");
    return { ...(align > 0 && { align }), ...(isPacked && { packed: true }) };
  }

  private scalar({ scalar, sign }: Extract<TypeNode, { kind: "scalar" }>): string {
    const [, letter, bits] = /^([iuf])(\d+)$/.exec(scalar) ?? [];
    if (letter === "f") return bits === "32" ? "float" : "double";
    if (bits === "128") return letter === "u" ? "unsigned __int128" : "__int128";
    if (bits !== undefined) return `${letter === "u" ? "u" : ""}int${bits}_t`;
    if (scalar === "ptr") return "void *";
    return sign === "unsigned" || (sign === "signed" && scalar === "char") ? `${sign} ${scalar}` : scalar;
  }

  private value({ id, expression }: Value): bigint {
    return expression.kind === "number" ? expression.value : known(this.figures.values[id]);
  }
}
