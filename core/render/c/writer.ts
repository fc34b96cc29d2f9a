// Writes types of the model as C declarations that a compiler lays out in the same way.
//
//   const writer = new CWriter(target);
//   writer.add(types);                                   // Defines them, after all that they need.
//   const { text, doubts } = writer.prototype(f, "f");   // Also defines what `f` passes by value.
//   const source = `${writer.text()}${text};`;
//
// Declarations come out in depth-first order. A record that is only pointed to gets a forward declaration, which breaks
// cycles. `fields.ts` turns classes into C's shapes, and `placement.ts` adds packing and padding where they are needed.

import {
  type ArrayType,
  type EnumType,
  type FunctionType,
  isRecord,
  type PointerType,
  type QualifiedType,
  type RecordType,
  type ShapelessType,
  type Type,
  type TypedefType,
  underlying,
} from "../../layout/model.js";
import type { Family } from "../../layout/provenance.js";
import { spell } from "../../layout/spelling.js";
import type { Target } from "../../targets/targets.js";
import { commentLines } from "../source-text.js";
import { BodyBuilder, type RecordBody } from "./bodies.js";
import {
  arrayOf,
  type CType,
  declaration,
  functionReturning,
  named,
  type PassingDoubt,
  pointerTo,
  qualified,
  VOID,
} from "./c-type.js";
import { isRealigned, needsItself } from "./cycles.js";
import { writeEnum } from "./enums.js";
import { isPredefinedMacro, isReserved, NameSpace, toIdentifier } from "./names.js";
import { alignmentAttribute, recordText } from "./record-text.js";
import { LayoutRules } from "./rules.js";
import { integerType, scalarType, vectorAttributes } from "./scalars.js";
import { memberFunctionPointer, opaqueStruct } from "./stand-ins.js";

/** A function type with a longer spelling gets a typedef. Those that take each other double in length at each level. */
const MAX_FUNCTION_TYPE_LENGTH = 2000;
const CONVENTION = /^\w+(\((\d+|"[\w-]+")\))?( regparm\(\d+\))?$/;

/** A struct that ends in a flexible array may be held in the middle of another. gcc allows that, but clang warns. */
const ALLOW_NESTED_FLEXIBLE_ARRAYS = `#ifdef __clang__
#pragma clang diagnostic push
#pragma clang diagnostic ignored "-Wgnu-variable-sized-type-not-at-end"
#endif`;
const RESTORE_WARNINGS = "#ifdef __clang__\n#pragma clang diagnostic pop\n#endif";

/** Something of a record that the C does not reproduce. */
export type Loss = { record: string } & (
  | { kind: "undefined" | "byte-order" | "one-compiler" }
  | { kind: "members"; members: readonly string[] }
);

export interface WriterOptions {
  /** Whose layout wins where the target's compilers cannot be made to agree. Default: the target's own compiler. */
  compiler?: Family;
  /** Lines of a comment to put before the records of each name. */
  comments?: ReadonlyMap<string, readonly string[]>;
}

export class CWriter {
  readonly losses: Loss[] = [];
  /** Whether a function type was written whose calling convention the input does not tell. */
  hasUnknownConvention = false;
  readonly #rules: LayoutRules;
  readonly #bodies: BodyBuilder;
  readonly #comments: WriterOptions["comments"];
  readonly #declarations: string[] = [];
  readonly #tagSpace = new NameSpace();
  readonly #ordinarySpace = new NameSpace();
  readonly #macros = new Set<string>();
  readonly #tags = new Map<Type | string, string>();
  readonly #typedefNames = new Map<Type, string>();
  /** The records that have been declared, by their specifiers, and the typedefs. */
  readonly #declared = new Set<string | Type>();
  /** The results of `#lower`, for types that had to be complete and for those that did not. */
  readonly #complete = new Map<Type, CType | null>();
  readonly #incomplete = new Map<Type, CType | null>();
  readonly #standIns = new Map<string | null, RecordType>();
  /** The typedefs that give untagged records and enums their names. */
  readonly #namingTypedefs = new Map<Type, TypedefType>();
  readonly #defineMember = (type: Type, hint: string): CType | null => this.#lower(type, true, hint);

  constructor(target: Target, { compiler, comments }: WriterOptions = {}) {
    this.#rules = new LayoutRules(target, compiler);
    this.#bodies = new BodyBuilder(this.#rules, this.#defineMember);
    this.#comments = comments;
  }

  /** Defines the records and enums, and declares the typedefs. Among types of one name, the first keeps it. */
  add(types: readonly Type[]): void {
    for (const type of types) {
      if (type.kind === "typedef" && !isTransparent(type)) this.#typedefName(type);
      else if ((isRecord(type) || type.kind === "enum") && type.name !== null && type.tagged !== false)
        this.#tag(type, "");
    }
    for (const type of types) {
      this.#lower(type, type.kind !== "typedef", "anonymous");
      if ((isRecord(type) || type.kind === "enum") && type.name !== null && type.tagged !== true)
        this.#nameUntagged(type);
    }
  }

  /** Defines the type, and returns its C name, such as `struct node`. Null when C cannot express it. */
  typeName(type: Type): string | null {
    const cType = this.#lower(type, true, "anonymous");
    return cType && declaration(cType, "");
  }

  /**
   * Defines all that the function passes and returns by value, and returns its prototype without a semicolon. The
   * parameters are `p0`, `p1` and so on. `doubts` has an entry for the result and then one for each parameter, which is
   * null when a compiler passes the C type as it does the original.
   */
  prototype(type: FunctionType, name: string): { text: string; doubts: (PassingDoubt | null)[] } {
    const values = [type.returns, ...type.parameters].map((part, index) => this.#passed(part, true, index > 0));
    const [result = VOID, ...parameters] = values;
    const declared = parameters.map((parameter, index) => declaration(parameter, `p${index}`));
    return { text: declaration(functionType(type, result, declared), name), doubts: values.map(({ doubt }) => doubt) };
  }

  /** The declarations so far. */
  text(): string {
    const undefs = [...this.#macros].map((name) => `#undef ${name}`);
    const hasFlexibleArray = this.#declarations.some((text) => text.includes("[]"));
    const [before, after] = hasFlexibleArray ? [[ALLOW_NESTED_FLEXIBLE_ARRAYS], [RESTORE_WARNINGS]] : [[], []];
    const blocks = [...undefs, ...before, ...this.#declarations, ...after];
    const isLong = (index: number) => blocks[index]?.includes("\n");
    return blocks.map((block, index) => `${block}\n${isLong(index) || isLong(index + 1) ? "\n" : ""}`).join("");
  }

  /** Writes what the type needs, and spells it. `hint` names it if it has no name. Null when C cannot express it. */
  #lower(type: Type, complete: boolean, hint: string): CType | null {
    const known = complete || type.kind === "enum" ? this.#complete : this.#incomplete;
    let cType = known.get(type);
    if (cType === undefined) {
      // In a damaged file a type may contain itself. The inner use then finds this entry.
      known.set(type, null);
      cType = this.#build(type, complete, hint);
      known.set(type, cType);
    }
    return cType;
  }

  #build(type: Type, complete: boolean, hint: string): CType | null {
    switch (type.kind) {
      case "struct":
      case "class":
      case "union":
        return complete ? this.#defineRecord(type, hint) : this.#declareTag(keywordOf(type), this.#tag(type, hint));
      case "enum":
        return this.#defineEnum(type, hint);
      case "typedef":
        return this.#typedef(type, complete);
      case "qualified":
        return this.#qualified(type, complete, hint);
      case "pointer":
        return this.#pointer(type, hint);
      case "array":
        return type.vector ? this.#vector(type) : this.#array(type, hint);
      case "function":
        return this.#function(type);
      case "scalar": {
        const scalar = scalarType(type, this.#rules);
        // `_BitInt` has rules of its own for alignment and for passing.
        if (scalar && /_(Bit|Ext)Int/.test(type.name))
          return { ...scalar, doubt: { kind: "stand-in", type: type.name } };
        return scalar ?? this.#opaque(type);
      }
      case "void":
        return VOID;
      case "incomplete":
        return complete ? null : this.#incompleteType(type);
      default:
        return this.#opaque(type);
    }
  }

  #claim(space: NameSpace, name: string): string {
    const identifier = space.claim(name);
    this.#noteName(identifier);
    return identifier;
  }

  #noteName(identifier: string): void {
    if (isPredefinedMacro(identifier)) this.#macros.add(identifier);
  }

  #tag(type: RecordType | EnumType, hint: string): string {
    const tag = this.#tags.get(type) ?? this.#claim(this.#tagSpace, type.name ?? hint);
    this.#tags.set(type, tag);
    return tag;
  }

  #typedefName(type: TypedefType): string {
    const name = this.#typedefNames.get(type) ?? this.#claim(this.#ordinarySpace, type.name);
    this.#typedefNames.set(type, name);
    if (isNamedBy(type.target, type.name) && !this.#namingTypedefs.has(type.target)) {
      this.#namingTypedefs.set(type.target, type);
    }
    return name;
  }

  #declareTag(keyword: string, tag: string): CType {
    const specifier = `${keyword} ${tag}`;
    if (!this.#declared.has(specifier)) this.#declarations.push(`${specifier};`);
    this.#declared.add(specifier);
    return named(specifier, null);
  }

  /** A declaration that the input could not match to one definition gets a tag of its own. */
  #incompleteType({ name, tag: kind }: ShapelessType): CType {
    const keyword = kind === "union" || (kind === "enum" && !this.#rules.isMicrosoft) ? kind : "struct";
    const key = `${keyword} ${name}`;
    const tag = this.#tags.get(key) ?? this.#claim(this.#tagSpace, name);
    this.#tags.set(key, tag);
    return this.#declareTag(keyword, tag);
  }

  #defineRecord(record: RecordType, hint: string): CType | null {
    const name = record.name ?? hint;
    const tag = this.#tag(record, hint);
    const built = this.#buildBody(record, name);
    if (built === null) {
      this.losses.push({ record: name, kind: "undefined" });
      this.#declareTag(keywordOf(record), tag);
      return null;
    }
    const { body, doubt, omitted, hasByteOrder } = built;
    if (omitted.length > 0) this.losses.push({ record: name, kind: "members", members: omitted });
    if (hasByteOrder) this.losses.push({ record: name, kind: "byte-order" });
    const specifier = `${body.keyword} ${tag}`;
    const style = { isMicrosoft: this.#rules.isMicrosoft, onName: (member: string) => this.#noteName(member) };
    const definition = `${recordText(body, tag, style)};`;
    const { pack } = body.packing;
    this.#declared.add(specifier);
    this.#define(record, specifier, [
      ...(omitted.length > 0 ? commentLines(`Left out: ${omitted.join(", ")}.`).map((line) => `/* ${line} */`) : []),
      ...(pack === 0 ? [definition] : [`#pragma pack(push, ${pack / 8})`, definition, "#pragma pack(pop)"]),
    ]);
    return named(specifier, body.layout, doubt);
  }

  #buildBody(record: RecordType, name: string): RecordBody | null {
    const portable = this.#bodies.build(record, name);
    if (portable?.omitted.length === 0) return portable;
    const specific = new BodyBuilder(this.#rules.preferredOnly(), this.#defineMember).build(record, name);
    if (specific === null || (portable && portable.omitted.length <= specific.omitted.length)) return portable;
    this.losses.push({ record: name, kind: "one-compiler" });
    return specific;
  }

  #defineEnum(type: EnumType, hint: string): CType | null {
    const naming = this.#namingTypedefs.get(type);
    const ordinary = (name: string) =>
      naming && name === type.name ? this.#typedefName(naming) : this.#claim(this.#ordinarySpace, name);
    const written = writeEnum(type, type.name ?? hint, { tag: () => this.#tag(type, hint), ordinary }, this.#rules);
    if (written === null) return this.#opaque(type);
    this.#define(type, written.type.specifier, [written.text]);
    return written.type;
  }

  /** Adds a definition, between the type's name in the input, if C cannot spell it, and the assertion of its size. */
  #define({ name, sizeBits }: RecordType | EnumType, specifier: string, lines: readonly string[]): void {
    const original = name === null || toIdentifier(name) === name ? [] : commentLines(name, Number.POSITIVE_INFINITY);
    const comments = [...original, ...(this.#comments?.get(name ?? "") ?? [])].map((line) => `/* ${line} */`);
    const assertion = `_Static_assert(sizeof(${specifier}) == ${(sizeBits ?? 0) / 8}, "size of ${specifier}");`;
    this.#declarations.push([...comments, ...lines, assertion].join("\n"));
  }

  /** Declares the typedef that a type without a tag is known by. cly has no separate typedef for it. */
  #nameUntagged(type: RecordType | EnumType): void {
    const { name, sizeBits } = type;
    if (
      name === null ||
      (type.kind === "enum" && type.tagged === undefined && !/^_\d/.test(type.enumerators[0]?.name ?? ""))
    )
      return;
    const figures = { sizeBits, alignBits: null, alignInferred: false };
    const made: TypedefType = { kind: "typedef", name, target: type, location: null, ...figures };
    this.#lower(this.#namingTypedefs.get(type) ?? made, false, name);
  }

  #typedef(type: TypedefType, complete: boolean): CType | null {
    const { alignBits, target } = type;
    if (isTransparent(type)) return this.#lower(target, complete, type.name);
    const name = this.#typedefName(type);
    const mayRealign = isRealigned(type);
    const inner = this.#lower(target, complete || mayRealign, `${type.name}_type`);
    if (inner === null) return null;
    const realigns = mayRealign && inner.layout?.some(({ fieldAlign }) => fieldAlign !== alignBits);
    if (!this.#declared.has(type) && inner.specifier !== name) {
      const attribute = realigns ? alignmentAttribute(alignBits ?? 0, this.#rules.isMicrosoft) : null;
      const plain = declaration(inner, name);
      const text = this.#rules.isMicrosoft ? [attribute, plain] : [plain, attribute];
      this.#declarations.push(`typedef ${text.filter(Boolean).join(" ")};`);
    }
    this.#declared.add(type);
    const layout = realigns && inner.layout ? this.#rules.alignedTypedef(inner.layout, alignBits ?? 0) : inner.layout;
    return named(name, layout, inner.doubt);
  }

  #qualified(type: QualifiedType, complete: boolean, hint: string): CType | null {
    const { qualifier, target } = type;
    const base = underlying(target);
    const inner = this.#lower(target, complete || qualifier === "_Atomic", hint);
    if (inner === null || base.kind === "function") return inner;
    if (qualifier === "restrict") {
      const isDataPointer = base.kind === "pointer" && underlying(base.target).kind !== "function";
      return isDataPointer && inner.prefix.includes("*") ? qualified(inner, "__restrict") : inner;
    }
    if (qualifier !== "_Atomic") return qualified(inner, qualifier);
    // Compilers agree only on the atomics that fit a register. MSVC has none by default.
    const size = inner.layout?.[0].size ?? 0;
    const { abi, isMicrosoft } = this.#rules;
    const isPortable =
      !isMicrosoft && base.kind !== "array" && isPowerOfTwo(size) && size <= Math.min(abi.ptr, abi.maxScalarAlign);
    if (!isPortable) return { ...inner, doubt: { kind: "stand-in", type: spell(type) } };
    const align = Math.max(size, inner.layout?.[0].fieldAlign ?? 0);
    return { ...qualified(inner, qualifier), layout: this.#rules.fixed(size, align) };
  }

  #pointer(type: PointerType, hint: string): CType | null {
    const { sizeBits, style, target } = type;
    const { abi, isMicrosoft } = this.#rules;
    if (style !== "member-pointer" && (sizeBits ?? abi.ptr) === abi.ptr) return this.#pointerTo(target, hint);
    if (style === "member-pointer" && !isMicrosoft && sizeBits === 2 * abi.ptr) {
      return this.#standIn(memberFunctionPointer(abi.ptr));
    }
    const fitsRegister = sizeBits !== null && sizeBits <= Math.max(abi.ptr, style === "pointer" ? 64 : 0);
    return (fitsRegister ? integerType(sizeBits, style === "member-pointer", this.#rules) : null) ?? this.#opaque(type);
  }

  #pointerTo(target: Type, hint: string): CType {
    const pointee = needsItself(target) ? null : this.#lower(target, false, hint);
    return pointerTo(pointee ?? VOID, this.#rules.scalar("ptr"));
  }

  #array({ element, length }: ArrayType, hint: string): CType | null {
    let inner = this.#lower(element, true, hint);
    // gcc refuses an array of a typedef that is aligned beyond its size.
    if (inner?.layout?.some(({ size, fieldAlign }) => size % fieldAlign !== 0)) {
      inner = this.#lower(underlying(element), true, hint);
    }
    const base = underlying(element);
    if (!inner?.layout || (base.kind === "array" && base.length === null)) return null;
    return arrayOf(inner, length, this.#rules.array(inner.layout, length ?? 0));
  }

  #vector(type: ArrayType): CType | null {
    const { sizeBits } = type;
    const base = underlying(type.element);
    const element = base.kind === "scalar" && base.encoding !== "bool" ? scalarType(base, this.#rules) : null;
    if (!element || !sizeBits || !isPowerOfTwo(sizeBits / (base.sizeBits ?? 0))) return this.#opaque(type);
    const vector = vectorAttributes(sizeBits, type.alignBits, this.#rules);
    const name = this.#claim(this.#ordinarySpace, `${element.specifier} x${sizeBits / (base.sizeBits ?? 0)} vector`);
    this.#declarations.push(`typedef ${element.specifier} ${name} ${vector.attributes};`);
    const layout = this.#rules.fixed(sizeBits, vector.alignBits);
    return named(name, vector.isRealigned ? this.#rules.alignedTypedef(layout, vector.alignBits) : layout);
  }

  #function(type: FunctionType): CType {
    this.hasUnknownConvention ||= type.convention === undefined && !type.variadic;
    const parameters = type.parameters.map((parameter) => declaration(this.#passed(parameter, false, true), ""));
    const cType = functionType(type, this.#passed(type.returns, false, false), parameters);
    if (cType.suffix.length <= MAX_FUNCTION_TYPE_LENGTH) return cType;
    const name = this.#claim(this.#ordinarySpace, "function_type");
    this.#declarations.push(`typedef ${declaration(cType, name)};`);
    return named(name, null);
  }

  /** The type of a parameter or a result. */
  #passed(type: Type, complete: boolean, isParameter: boolean): CType {
    const base = underlying(type);
    const isArray = base.kind === "array" && !base.vector;
    if (isParameter && isArray) return this.#pointerTo(base.element, "element");
    if (isParameter && base.kind === "function") return this.#pointerTo(type, "function");
    const isValue = !isArray && base.kind !== "function" && !(isParameter && base.kind === "void");
    const cType = isValue ? this.#lower(type, complete, "anonymous") : this.#opaque(type);
    const doubt: PassingDoubt = { kind: "stand-in", type: cType ? "" : spell(type) };
    return cType ?? { ...pointerTo(VOID, this.#rules.scalar("ptr")), doubt };
  }

  #opaque(type: Type): CType | null {
    const { sizeBits, alignBits } = type;
    if (sizeBits === null || sizeBits % 8 !== 0) return null;
    const standIn = this.#standIn(opaqueStruct(sizeBits, alignBits));
    return standIn && { ...standIn, doubt: { kind: "stand-in", type: spell(type) } };
  }

  #standIn(record: RecordType): CType | null {
    const first = this.#standIns.get(record.name) ?? record;
    this.#standIns.set(record.name, first);
    return this.#lower(first, true, "");
  }
}

function keywordOf({ kind }: RecordType): "struct" | "union" {
  return kind === "union" ? "union" : "struct";
}

function isNamedBy(type: Type, name: string): boolean {
  return (isRecord(type) || type.kind === "enum") && type.name === name && type.tagged !== true;
}

/** A typedef with a name such as `bool` or `__builtin_va_list` cannot be declared, so its target is used instead. */
function isTransparent(type: TypedefType): boolean {
  return isReserved(type.name) && !isRealigned(type);
}

function isPowerOfTwo(value: number): boolean {
  return value >= 1 && Number.isInteger(Math.log2(value));
}

function functionType({ variadic, convention }: FunctionType, result: CType, parameters: readonly string[]): CType {
  // With no parameter before it, the ellipsis is how debug info writes an unprototyped function.
  const list = parameters.length === 0 ? (variadic ? [] : ["void"]) : variadic ? [...parameters, "..."] : parameters;
  const isAttribute = convention !== undefined && convention !== "default" && CONVENTION.test(convention);
  return functionReturning(result, list, isAttribute ? convention.replace(" ", ", ") : null);
}
