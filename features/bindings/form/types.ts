// Turns the types of the JSON form into the layout model, for one target. They may come in any order, and each is
// built when it is first needed.

import type { Fields } from "../../../core/layout/json/fields.js";
import type { FunctionType, Member, PointerType, SourceLocation, Type } from "../../../core/layout/model.js";
import type { TypeFigures } from "../../../core/layout/request.js";
import { typeCalculator } from "../../../core/question/calculate.js";
import type { DeclaredType } from "../../../core/question/question.js";
import { readAttributes, readBytes, readValues } from "../../../core/question/read.js";
import { didYouMean } from "../../../core/support/suggest.js";
import type { Target } from "../../../core/targets/targets.js";
import { bareName } from "../../compare/diff/binding-names.js";
import type { Omissions } from "../model.js";
import { scalarsOf } from "./scalars.js";

const KINDS = ["struct", "union", "array", "enum", "typedef", "pointer", "function", "opaque", "unsupported"] as const;
const UNSIZED = { sizeBits: null, alignBits: null, alignInferred: false };
const VOID: Type = { kind: "void", name: "void", ...UNSIZED };
const MAX_NESTING = 200;

export function readLocation(fields: Fields): SourceLocation | null {
  if (!fields.has("location")) return null;
  const location = fields.object("location");
  return { file: location.string("file"), line: location.count("line"), column: null };
}

export class FormTypes {
  readonly omissions = new Map<FunctionType, Omissions>();
  readonly reasons = new Map<Type, string>();
  readonly unordered = new Map<Type, number>();
  private readonly declarations = new Map<string, Fields>();
  private readonly built = new Map<string, Type>();
  private readonly unfinished = new Set<string>();
  private readonly danglingPointers: (() => void)[] = [];
  private readonly layOut: (type: DeclaredType) => TypeFigures | string;

  constructor(
    declarations: readonly Fields[],
    private readonly target: Target,
  ) {
    this.layOut = typeCalculator(target, target.systemCompiler);
    for (const fields of declarations) {
      const name = fields.string("name");
      if (this.declarations.has(name) || /^$|^void$|\*$/.test(name) || scalarsOf(target).has(name)) {
        throw fields.wrong("name", "a name that no scalar and no other type has");
      }
      this.declarations.set(name, fields);
    }
  }

  /** The type that a key names. A pointer's target is filled in by `finish`. */
  named(fields: Fields, key: string, name = fields.string(key)): Type {
    const known = this.built.get(name);
    if (known !== undefined) return known;
    if (this.unfinished.has(name)) throw fields.wrong(key, `a type that does not hold itself, as '${name}' does`);
    if (this.unfinished.size > MAX_NESTING) throw fields.wrong(key, `nested at most ${MAX_NESTING} deep`);
    this.unfinished.add(name);
    const type = this.build(name, fields, key);
    this.unfinished.delete(name);
    this.built.set(name, type);
    return type;
  }

  finish(): void {
    for (const resolve of this.danglingPointers) resolve();
  }

  signature(fields: Fields): FunctionType {
    const convention =
      this.target.architecture === "x86" && this.target.container === "coff" && fields.has("convention");
    const type: FunctionType = {
      kind: "function",
      returns: fields.has("returns") ? this.named(fields, "returns") : VOID,
      parameters: fields.strings("parameters").map((name) => this.named(fields, "parameters", name)),
      variadic: fields.flag("variadic"),
      ...(convention && { convention: fields.string("convention").replace(/^cdecl$/, "default") }),
      ...UNSIZED,
    };
    const result = !fields.has("returns") ? "unstated" : fields.flag("implicitResult") ? "implicit" : null;
    this.omissions.set(type, { parameters: !fields.has("parameters"), variadic: !fields.has("variadic"), result });
    return type;
  }

  unsupported(name: string, reason: string): Type {
    const type: Type = { kind: "unsupported", name, ...UNSIZED };
    this.reasons.set(type, reason);
    return type;
  }

  private build(name: string, user: Fields, key: string): Type {
    if (name === "void") return VOID;
    if (name.endsWith("*")) return this.pointer(name.slice(0, -1).trimEnd(), user, key);
    const scalars = scalarsOf(this.target);
    const fields = this.declarations.get(name);
    if (fields !== undefined) return this.declared(name, fields);
    const scalar = scalars.get(name)?.type;
    if (scalar !== undefined) return scalar;
    if (name.endsWith("__int128")) return this.unsupported(name, "the target's C has no 128-bit integer");
    const hint = didYouMean(name, [...scalars.keys(), ...this.declarations.keys()]).replace(
      /^ Did (.*)\?$/,
      " (did $1?)",
    );
    throw user.wrong(key, `a scalar or the name of a type, not '${name}'${hint}`);
  }

  private pointer(pointee: string, user: Fields, key: string): Type {
    const { sizeBits = null, alignBits = null } = scalarsOf(this.target).get("void *")?.type ?? {};
    const type: PointerType = { kind: "pointer", style: "pointer", target: VOID, ...UNSIZED, sizeBits, alignBits };
    this.danglingPointers.push(() => {
      type.target = this.named(user, key, pointee);
    });
    return type;
  }

  private declared(id: string, fields: Fields): Type {
    const kind = fields.oneOf("kind", KINDS);
    const [name, location] = [bareName(id), readLocation(fields)];
    switch (kind) {
      case "opaque":
        return { kind: "incomplete", name, ...UNSIZED };
      case "unsupported": {
        const [type, memberCount] = [this.unsupported(name, fields.string("reason")), fields.count("memberCount")];
        if (memberCount !== null) this.unordered.set(type, memberCount);
        return type;
      }
      case "pointer":
        this.layOut({ name: id, kind: "typedef", type: "void *" });
        return this.pointer(fields.string("to"), fields, "to");
      case "function":
        return this.signature(fields);
      case "typedef": {
        const target = this.named(fields, "type");
        if (target.sizeBits === null) return { kind, name, target, location, ...UNSIZED };
        const declared = { name: id, kind, type: this.layoutName(fields, "type"), ...readBytes(fields, "align") };
        const own = { sizeBits: target.sizeBits, ...(!fields.has("align") && { alignBits: target.alignBits }) };
        return this.calculated(declared, (sized) => ({ kind, name, target, location, ...sized, ...own }));
      }
      case "array": {
        const [element, length] = [this.named(fields, "element"), fields.count("length")];
        if (element.sizeBits === null) return this.unsupported(name, this.whyUnsized(element));
        const declared = { name: id, kind, element: this.layoutName(fields, "element"), length };
        const sizeBits = element.sizeBits * (length ?? 0);
        return this.calculated(declared, (sized) => ({ kind, element, length, vector: false, ...sized, sizeBits }));
      }
      case "enum": {
        const declared = { name: id, kind, values: readValues(fields), ...readAttributes(fields) };
        return this.calculated(declared, (sized) => ({
          kind,
          name,
          tagged: false,
          enumerators: [],
          location,
          ...sized,
        }));
      }
      default:
        return this.record(id, kind, fields);
    }
  }

  private record(id: string, kind: "struct" | "union", fields: Fields): Type {
    const entries = fields.objects("members");
    const members = entries.map((entry) => this.member(entry));
    const unsized = members.find(({ type }) => type.sizeBits === null);
    if (unsized !== undefined) return this.unsupported(bareName(id), this.whyUnsized(unsized.type));
    const record = { kind, name: bareName(id), tagged: false, bases: [], members, location: readLocation(fields) };
    const sizeBits = fields.count("sizeBits");
    if (sizeBits !== null) {
      const unplaced = entries.find((entry) => !entry.has("offsetBits"));
      if (unplaced) throw unplaced.wrong("offsetBits", "given, since its record has sizeBits");
      const alignBits = fields.count("alignBits");
      // A record that is laid out by rule may hold this one, so the calculator learns of it as a block of bytes.
      this.layOut({ name: `${id}[]`, kind: "array", element: "char", length: Math.ceil(sizeBits / 8) });
      const align = alignBits !== null && alignBits >= 8 && Number.isInteger(Math.log2(alignBits)) ? alignBits / 8 : 1;
      this.layOut({ name: id, kind: "struct", members: [{ name: "bytes", type: `${id}[]` }], align });
      return { ...record, sizeBits, alignBits, alignInferred: false };
    }
    const declaredMembers = entries.map((entry) => ({
      name: entry.stringOrNull("name"),
      type: this.layoutName(entry, "type"),
      bits: entry.count("bits") ?? undefined,
      ...readAttributes(entry),
    }));
    const declared = {
      name: id,
      kind,
      members: declaredMembers,
      ...readBytes(fields, "pack"),
      ...readAttributes(fields),
    };
    return this.calculated(declared, (sized, offsets) => ({
      ...record,
      ...sized,
      members: members.map((member, index) => ({ ...member, offsetBits: offsets?.[index] ?? null })),
    }));
  }

  private member(fields: Fields): Member {
    const [type, bits] = [this.named(fields, "type"), fields.count("bits")];
    if (bits !== null && type.sizeBits !== null && bits > type.sizeBits) {
      const reason = `a bit-field has ${bits} bits, and its type only ${type.sizeBits}`;
      return { ...this.plainMember(fields, this.unsupported("a bit-field", reason)), sizeBits: null };
    }
    return { ...this.plainMember(fields, type), sizeBits: bits ?? type.sizeBits, bitField: bits !== null };
  }

  private plainMember(fields: Fields, type: Type): Omit<Member, "sizeBits"> {
    const [name, offsetBits, location] = [
      fields.stringOrNull("name"),
      fields.count("offsetBits"),
      readLocation(fields),
    ];
    return { name, type, offsetBits, bitField: false, alignBits: null, artificial: false, location };
  }

  /** The name by which the calculator knows the type that a key names. */
  private layoutName(fields: Fields, key: string): string {
    const name = fields.string(key);
    return name.endsWith("*") ? "void *" : (scalarsOf(this.target).get(name)?.laidOutAs ?? name);
  }

  private calculated(
    declared: DeclaredType,
    make: (sized: Pick<Type, "sizeBits" | "alignBits" | "alignInferred">, offsets: TypeFigures["offsets"]) => Type,
  ): Type {
    const figures = this.layOut(declared);
    if (typeof figures === "string") return this.unsupported(bareName(declared.name), figures.replace(/\.$/, ""));
    return make({ sizeBits: figures.size, alignBits: figures.fieldAlign, alignInferred: false }, figures.offsets);
  }

  private whyUnsized(type: Type): string {
    let end = type;
    while (end.kind === "typedef") end = end.target;
    return this.reasons.get(end) ?? `it holds ${"name" in end ? end.name : "a function"}, which has no size`;
  }
}
