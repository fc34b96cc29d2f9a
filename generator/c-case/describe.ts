// Describes the types of a compiled header as the types of a question. Their structure comes from the debug info, and their
// attributes, packing and unnamed bit-fields from the preprocessed text. `verify.ts` then has the compiler check the result.

import type { LayoutAttributes } from "../../core/c-syntax/attributes.js";
import type { DeclaredField } from "../../core/c-syntax/declared-fields.js";
import type { LoadedSource, WrittenForm } from "../../core/input/loaded.js";
import { heldTypes } from "../../core/input/source/doubt.js";
import {
  type ArrayType,
  type EnumType,
  isRecord,
  type RecordType,
  type Type,
  type TypedefType,
  underlying,
} from "../../core/layout/model.js";
import { NameScope } from "../../core/question/names.js";
import type { DeclaredType, QuestionMember } from "../../core/question/question.js";
import { QUESTION_SCALARS, questionScalarFor } from "../../core/question/scalars.js";

export interface Description {
  types: DeclaredType[];
  /** The header's type for each of `types`, by name. */
  originals: Map<string, Type>;
  /** What the question calls each of the header's types that it can describe, scalars and pointers included. */
  names: Map<Type, string>;
  /** Why each named type that is not among `types` was left out. */
  leftOut: Map<string, string>;
}

/** A type that a question has no words for. The message completes the sentence "It is left out, since ...". */
class Indescribable extends Error {}

const MAX_HINT_LENGTH = 60;
/** The compiler defines these typedefs itself, so the question's C cannot define them again. */
const BUILT_IN_TYPEDEF = /^(__builtin_|__u?int128_t$)/;
const NO_ATTRIBUTES: LayoutAttributes = { packed: false, alignments: [], bitFields: null };

/** `flags` are the case's compiler flags. */
export function describeTypes(
  roots: readonly Type[],
  { family }: LoadedSource,
  written: WrittenForm,
  flags: readonly string[],
): Description {
  const describer = new Describer(heldTypes(roots), written, family === "gcc", flags);
  return describer.describeAll();
}

class Describer {
  private readonly result: Description = { types: [], originals: new Map(), names: new Map(), leftOut: new Map() };
  /** What the question calls each type that has been met. */
  private readonly references = new Map<Type, string | Indescribable>();
  private readonly arrays = new Map<string, string>();
  /** A name for each type that has none, made from where it is first used. */
  private readonly hints = new Map<Type, string>();
  private readonly scope: NameScope;
  private readonly hasShortEnums: boolean;
  /** From `-fpack-struct`, in bytes. It is 0 without the flag. */
  private readonly defaultPack: number;

  /** `held` has each type after its parts. */
  constructor(
    private readonly held: readonly Type[],
    private readonly written: WrittenForm,
    private readonly isGcc: boolean,
    flags: readonly string[],
  ) {
    this.scope = new NameScope(new Set(held.flatMap((type) => ownNameOf(type) ?? [])), "types");
    this.hasShortEnums = flags.findLast((flag) => /^-f(no-)?short-enums$/.test(flag)) === "-fshort-enums";
    const pack = flags.findLast((flag) => /^-f(no-)?pack-struct\b/.test(flag));
    this.defaultPack = pack === "-fpack-struct" ? 1 : Number(pack?.split("=")[1] ?? 0);
    for (const type of held.toReversed()) this.hintAtParts(type);
  }

  describeAll(): Description {
    for (const type of this.held) this.visit(type);
    for (const [type, name] of this.references) if (typeof name === "string") this.result.names.set(type, name);
    return this.result;
  }

  private hintAtParts(type: Type): void {
    const name = (ownNameOf(type) ?? this.hints.get(type) ?? "type").slice(0, MAX_HINT_LENGTH);
    if (isRecord(type))
      for (const member of type.members) this.hints.set(member.type, `${name}_${member.name ?? "anonymous"}`);
    else if (type.kind === "typedef") this.hints.set(type.target, `${name}_type`);
    else if (type.kind === "qualified") this.hints.set(type.target, name);
    else if (type.kind === "array") this.hints.set(type.element, name);
  }

  private visit(type: Type): void {
    if (this.references.has(type)) return;
    try {
      this.references.set(type, this.describe(type));
    } catch (error) {
      if (!(error instanceof Indescribable)) throw error;
      this.references.set(type, error);
      const name = ownNameOf(type);
      if (name !== null) this.result.leftOut.set(name, error.message);
    }
  }

  private referenceTo(type: Type): string {
    // Only the type of an unnamed bit-field has not been visited yet, since debug info does not mention it.
    if (!this.references.has(type)) for (const part of heldTypes([type])) this.visit(part);
    const reference = this.references.get(type);
    if (typeof reference === "string") return reference;
    throw reference ?? new Indescribable("it holds itself");
  }

  private describe(type: Type): string {
    if (isRecord(type)) return this.record(type);
    switch (type.kind) {
      case "scalar": {
        const scalar = questionScalarFor(type.name.split(" "));
        if (scalar !== null) return scalar;
        const name = type.encoding.startsWith("complex") ? "complex numbers" : type.name;
        throw new Indescribable(`a question has no scalar for ${name}`);
      }
      case "pointer":
        return "void *";
      case "qualified":
        return this.referenceTo(type.target);
      case "array":
        return this.array(type);
      case "typedef":
        return this.typedef(type);
      case "enum":
        return this.enumeration(type);
      default:
        throw new Indescribable("the debug info does not give its layout");
    }
  }

  private add(original: Type, declared: DeclaredType): string {
    this.result.types.push(declared);
    this.result.originals.set(
      declared.name,
      this.isBehindAlignedTypedef(original) ? { ...original, alignInferred: true } : original,
    );
    return declared.name;
  }

  private nameFor(type: RecordType | EnumType): string {
    return type.name === null || this.isBehindAlignedTypedef(type)
      ? this.scope.invent(this.hints.get(type) ?? "type")
      : this.scope.keep(type.name);
  }

  /** A type without a tag takes the name and the measured alignment of its typedef, though only the typedef is aligned. */
  private isBehindAlignedTypedef(type: Type): boolean {
    const isUntagged = (isRecord(type) || type.kind === "enum") && type.tagged === false;
    return (
      isUntagged &&
      [...this.written.alignedTypedefs].some((each) => underlying(each) === type && ownNameOf(each) === type.name)
    );
  }

  private array(type: ArrayType): string {
    if (type.vector) throw new Indescribable("a question has no vector types");
    const { length } = type;
    const element = this.referenceTo(type.element);
    const key = `${length} ${element}`;
    const stem = element === "void *" ? "pointer" : element.replaceAll(" ", "_").slice(0, MAX_HINT_LENGTH);
    const name =
      this.arrays.get(key) ??
      this.add(type, {
        name: this.scope.invent(`${stem}_array_${length ?? "flexible"}`),
        kind: "array",
        element,
        length,
      });
    this.arrays.set(key, name);
    return name;
  }

  private typedef(type: TypedefType): string {
    const { name, target, alignBits } = type;
    const inner = this.referenceTo(target);
    const changesAlignment = !type.alignInferred && alignBits !== (target.alignBits ?? alignBits);
    const align =
      alignBits !== null && (changesAlignment || this.written.alignedTypedefs.has(type)) ? alignBits / 8 : 0;
    if (align === 0 && isExactWidthInteger(type)) return name;
    // Tags and typedefs share one scope in a question, so `typedef struct Pair Pair` is one type there.
    if (align === 0 && (ownNameOf(underlying(type)) === name || BUILT_IN_TYPEDEF.test(name))) return inner;
    return this.add(type, { name: this.scope.keep(name), kind: "typedef", type: inner, ...(align > 0 && { align }) });
  }

  private enumeration(type: EnumType): string {
    const attributes = this.written.definitions.get(type)?.attributes ?? NO_ATTRIBUTES;
    return this.add(type, {
      name: this.nameFor(type),
      kind: "enum",
      ...questionAttributes({ ...attributes, packed: attributes.packed || this.hasShortEnums }, type.alignBits),
      values: type.enumerators.map(({ value }) => String(value)),
    });
  }

  private record(type: RecordType): string {
    const definition = this.written.definitions.get(type);
    // The compiler's own records, such as the one behind va_list, have no text.
    const fields =
      this.written.fields.get(type) ??
      type.members.map((member) => ({ member, attributes: NO_ATTRIBUTES, width: null }));
    const scope = new NameScope(new Set(type.members.flatMap(({ name }) => name ?? [])), "members");
    const members = fields.map((field) => this.member(field, scope));
    const { attributes = NO_ATTRIBUTES, pragmas } = definition ?? {};
    const pack = (this.isGcc ? pragmas?.atEnd.packForGcc : pragmas?.atStart.pack) || this.defaultPack;
    // Of several alignments on a record, gcc takes the last, and the others take the largest.
    const alignments = this.isGcc ? attributes.alignments.slice(-1) : attributes.alignments;
    return this.add(type, {
      name: this.nameFor(type),
      kind: type.kind === "union" ? "union" : "struct",
      ...(pack > 0 && { pack }),
      ...questionAttributes({ ...attributes, alignments }, type.alignBits),
      members,
    });
  }

  private member({ member, attributes, width, typeWords = [] }: DeclaredField, scope: NameScope): QuestionMember {
    const annotations = questionAttributes(attributes, member?.alignBits ?? null);
    if (member === null) {
      const named = this.written.allTypes.find(({ name }) => name !== null && typeWords.includes(name));
      const type = named === undefined ? questionScalarFor(typeWords) : this.referenceTo(named);
      if (type === null || width === null)
        throw new Indescribable("the type or width of an unnamed bit-field cannot be read");
      return { name: null, type, bits: width, ...annotations };
    }
    const { name, type, bitField, sizeBits } = member;
    if (name === null) return { name, type: this.referenceTo(underlying(type)), ...annotations };
    return {
      name: scope.keep(name),
      type: this.referenceTo(type),
      ...(bitField && { bits: sizeBits ?? 0 }),
      ...annotations,
    };
  }
}

function ownNameOf(type: Type): string | null {
  return isRecord(type) || type.kind === "enum" || type.kind === "typedef" ? type.name : null;
}

/** Whether a typedef such as `uint32_t` is what its name promises, and so is one of the question's scalars. */
function isExactWidthInteger(type: TypedefType): boolean {
  const inner = underlying(type);
  if (!QUESTION_SCALARS.has(type.name) || inner.kind !== "scalar") return false;
  return type.name === `${inner.encoding === "unsigned" ? "u" : ""}int${inner.sizeBits}_t`;
}

/** An alignment that is not written as a plain number is taken from `alignBits`, which is what the compiler made of it. */
function questionAttributes(
  { packed, alignments }: LayoutAttributes,
  alignBits: number | null,
): Pick<QuestionMember, "align" | "packed"> {
  const align = Math.max(0, ...alignments.map((each) => (typeof each === "number" ? each : (alignBits ?? 0) / 8)));
  return { ...(align > 0 && { align }), ...(packed && { packed: true }) };
}
