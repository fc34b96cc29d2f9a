// cly to C: each type becomes a declaration of its own, with probes for its figures.
import { ClyError } from "../core/cly/errors.js";
import { alignmentBits, checkEnumValue, checkLength, checkWidth } from "../core/cly/limits.js";
import { known, shapesOf } from "../core/cly/shapes.js";
import {
  type Annotation,
  type Document,
  type RecordNode,
  type Span,
  spellScalar,
  type TypeNode,
  type Value,
} from "../core/cly/syntax.js";
import type { Scalar } from "../core/layout/request.js";
import { type CType, cLiteral, ExpressionTranslator, memberName, type TypeDeclarer } from "./c-expression.js";
import { CWriter, Probes } from "./c-writer.js";
import { needsWitness, witnessCode } from "./witness.js";

/** Where the answers for one type will be found. Each number is an index among the probes. */
export interface TypePlan extends CType {
  sizeProbe: number;
  alignProbe: number;
  requiredProbe: number;
  /** A plain field has its probe here, a bit-field its name in the debug info, and an unnamed bit-field null. */
  fields: (number | string | null)[] | null;
}

/** A value that the compiler worked out for a type, in parts of `VALUE_PART_BITS`, lowest first. */
export interface ValuePlan {
  node: Value;
  partProbes: number[];
}

export const VALUE_PART_BITS = 30;

export interface Translation {
  document: Document;
  index: number;
  /** The C, which is the same for every target. */
  code: string;
  probes: Probes;
  /** More C, for the MSVC targets. It measures the alignment that a type keeps even inside `#pragma pack(1)`. */
  requiredCode: string;
  requiredProbes: Probes;
  types: readonly (TypePlan | undefined)[];
  values: readonly ValuePlan[];
}

const SCALAR_SPELLINGS: Readonly<Partial<Record<Scalar, string>>> = {
  bool: "_Bool",
  ptr: "tl_pointer",
  f32: "float",
  f64: "double",
  i128: "__int128",
  u128: "unsigned __int128",
};

/** `index` distinguishes this case from the others in a batch. Throws `ClyError` for what C cannot express. */
export function translate(document: Document, index: number): Translation {
  return new Translator(document, index).run();
}

class Translator implements TypeDeclarer {
  private readonly writer: CWriter;
  private readonly expressions: ExpressionTranslator;
  private readonly requiredProbes: Probes;
  private readonly packedHolders: string[] = [];
  private readonly plans: (TypePlan | undefined)[];
  private readonly plansByName = new Map<string, TypePlan>();
  private readonly plansByScalar = new Map<string, TypePlan>();
  private readonly values: ValuePlan[] = [];
  private declarationName = "";

  constructor(
    private readonly document: Document,
    private readonly index: number,
  ) {
    this.writer = new CWriter(document.source, index);
    this.expressions = new ExpressionTranslator(document, this.writer, this);
    this.requiredProbes = new Probes(`${this.writer.prefix}r`);
    this.plans = new Array(document.nodeCount);
  }

  run(): Translation {
    const { document, index, writer, requiredProbes } = this;
    for (const declaration of document.order) {
      this.declarationName = declaration.name;
      if (declaration.kind === "type") this.plansByName.set(declaration.name, this.declare(declaration.type));
      else this.expressions.defineConstant(declaration.name, declaration.value);
    }
    const requiredCode = `#pragma pack(1)\n${this.packedHolders.join("\n")}\n#pragma pack()\n${requiredProbes.toC()}`;
    const { probes } = writer;
    return {
      document,
      index,
      code: writer.toC(),
      probes,
      requiredCode,
      requiredProbes,
      types: this.plans,
      values: this.values,
    };
  }

  declared(node: TypeNode): TypePlan {
    return known(this.plans[node.id]);
  }

  declare(node: TypeNode): TypePlan {
    const plan = this.plan(node);
    this.plans[node.id] = plan;
    return plan;
  }

  private plan(node: TypeNode): TypePlan {
    const name = this.writer.newName(
      node.kind === "scalar" ? spellScalar(node).replaceAll(" ", "_") : this.declarationName,
    );
    switch (node.kind) {
      case "name":
        return known(this.plansByName.get(node.name));
      case "scalar":
        return this.planScalar(node, name);
      case "opaque":
        throw this.error(node, "C cannot express 'opaque'. Only 'calc' and other calculators can lay it out.");
      case "typedef": {
        const inner = this.declare(node.inner);
        // A plain typedef is left out, since it changes nothing and compilers take quadratic time over a long chain of them.
        if (node.annotations.length === 0) return inner;
        this.writeAnnotated(node, (attributes) => `typedef ${attributes}${inner.name} ${name};`);
        return this.probe(node, name);
      }
      case "array": {
        const element = this.declare(node.element);
        const length = node.length === null ? "TL_NO_LENGTH" : this.value(node.length, checkLength);
        this.writer.write(node, `typedef ${element.name} ${name}[${length}];`);
        return this.probe(node, name);
      }
      case "enum": {
        if (node.values.length === 0) throw this.error(node, "C cannot express an enum with no values.");
        const items = node.values.map((value, place) => `${name}_${place} = ${this.value(value, checkEnumValue)}`);
        this.writeAnnotated(node, (attributes) => `enum ${attributes}${name} { ${items.join(", ")} };`);
        return this.probe(node, `enum ${name}`);
      }
      case "struct":
      case "union":
        return this.planRecord(node, name);
    }
  }

  private planScalar(node: Extract<TypeNode, { kind: "scalar" }>, name: string): TypePlan {
    const spelling = spellScalar(node);
    let plan = this.plansByScalar.get(spelling);
    if (plan !== undefined) return plan;
    if (node.scalar === "unit") this.writer.errorUnderMsvc(node, "unit");
    const cSpelling = SCALAR_SPELLINGS[node.scalar] ?? (/^[iu]\d/.test(spelling) ? `TL_${spelling}` : spelling);
    this.writer.write(node, node.scalar === "unit" ? `typedef char ${name}[0];` : `typedef ${cSpelling} ${name};`);
    plan = this.probe(node, name);
    this.plansByScalar.set(spelling, plan);
    return plan;
  }

  private planRecord(node: RecordNode, tag: string): TypePlan {
    const { writer } = this;
    const name = `${node.kind} ${tag}`;
    const witnesses: string[] = [];
    const members = node.fields.map((field) => {
      const type = this.declare(field.type).name;
      const member = field.name === null ? "" : memberName(field.name);
      const width = field.width === null ? null : this.value(field.width, checkWidth);
      if (member !== "" && width !== null && needsWitness(width)) witnesses.push(witnessCode(name, tag, member));
      const declaration = `${this.attributes(field.annotations)}${type} ${member}${width === null ? "" : ` : ${width}`};`;
      return `\n${writer.lineMarker(field)}\n${declaration}`;
    });
    this.writeAnnotated(node, (attributes) => `${node.kind} ${attributes}${tag} {${members.join("")} };`);
    const fields = node.fields.map((field) => {
      if (field.name === null) return null;
      const member = memberName(field.name);
      return field.width === null ? writer.probes.add(`TL_OFFSET(${name}, ${member})`) : member;
    });
    // Only debug info gives a bit-field's offset, and it describes only the types that a variable uses.
    if (fields.some((field) => typeof field === "string")) writer.write(node, `${name} TL_KEEP ${tag}_keep;`);
    for (const witness of witnesses) writer.write(node, witness);
    return { ...this.probe(node, name), fields };
  }

  private probe(node: TypeNode, name: string): TypePlan {
    const { writer } = this;
    const concrete = shapesOf(this.document).concrete(node);
    const size = concrete.kind === "array" && concrete.length === null ? `TL_OPEN_SIZE(${name})` : `sizeof(${name})`;
    const afterChar = `struct ${writer.newName("after_char")}`;
    const holder = `struct ${writer.newName("packed")}`;
    writer.write(node, `${afterChar} { char c; ${name} t; };`);
    this.packedHolders.push(`${holder} { ${name} t; };`);
    return {
      name,
      size,
      sizeProbe: writer.probes.add(size),
      alignProbe: writer.probes.add(`TL_FIELD_ALIGN(${name}, ${afterChar})`),
      requiredProbe: this.requiredProbes.add(`__alignof(${holder})`),
      fields: null,
    };
  }

  private writeAnnotated(node: TypeNode, declaration: (attributes: string) => string): void {
    const code = declaration(this.attributes(node.annotations));
    const argument = node.annotations.find(({ name }) => name === "pragma_pack")?.argument;
    const pack = argument ? this.expressions.fold(argument.expression) : 0n;
    if (typeof pack !== "bigint") {
      throw this.error(argument ?? node, "C cannot express this: '#pragma pack' takes no sizeof or offsetof.");
    }
    // A compiler would truncate a number that does not fit an int, and the result might be a valid packing by chance.
    const applies = pack > 0n && pack < 2n ** 15n;
    this.writer.write(
      node,
      applies ? `#pragma pack(${pack})\n${this.writer.lineMarker(node)}\n${code}\n#pragma pack()` : code,
    );
  }

  private attributes(annotations: readonly Annotation[]): string {
    let packed = "";
    let hasBareAlign = false;
    let largest = 0n;
    const computed: string[] = [];
    for (const annotation of annotations) {
      const { name, argument } = annotation;
      if (argument === null)
        this.writer.errorUnderMsvc(annotation, name === "align" ? "@align with no argument" : `@${name}`);
      if (name === "attr_packed") packed = "TL_PACKED ";
      if (name !== "align") continue;
      const align = argument === null ? null : this.operand(argument, alignmentBits);
      if (align === null) hasBareAlign = true;
      else if (typeof align === "string") computed.push(align);
      else if (align > largest) largest = align;
    }
    if (largest > 0n) computed.push(String(largest));
    if (computed.length === 0) return hasBareAlign ? `${packed}TL_ALIGN_BARE ` : packed;
    if (hasBareAlign) computed.push("sizeof(struct tl_biggest_aligned)");
    // In cly the largest alignment counts. gcc would let the last one on a type win, so it gets only that one.
    const align =
      computed.length === 1
        ? computed[0]
        : `sizeof(union { ${computed.map((n, i) => `char a${i}[${n}];`).join(" ")} })`;
    return `${packed}TL_ALIGN(${align}) `;
  }

  private value(node: Value, check: ValueCheck): string {
    const operand = this.operand(node, check);
    return typeof operand === "string" ? operand : cLiteral(operand);
  }

  private operand(node: Value, check: ValueCheck): bigint | string {
    const folded = this.expressions.fold(node.expression);
    if (folded instanceof ClyError) throw folded;
    if (typeof folded === "bigint") {
      check(this.document.source, node, folded);
      return folded;
    }
    // The target's widest integer may be narrower than cly's, so the result is read back and checked.
    const partProbes = [0, 1, 2].map((part) =>
      this.writer.probes.add(
        `(tl_int64)((tl_wide)${folded} >> ${part * VALUE_PART_BITS} & ${2 ** VALUE_PART_BITS - 1})`,
      ),
    );
    this.values.push({ node, partProbes });
    return folded;
  }

  private error(span: Span, problem: string): ClyError {
    return new ClyError(this.document.source, span, problem);
  }
}

type ValueCheck = (source: Document["source"], span: Span, value: bigint) => unknown;
