// Builds the model's graph of types from the entries of a stored document, which refer to each other by id.

import {
  FLOAT_FORMATS,
  type Member,
  MICROSOFT_RESULTS,
  PASSINGS,
  type RecordType,
  type SourceLocation,
  type Type,
  type VirtualFunction,
  type Vtable,
} from "../model.js";
import type { Fields } from "./fields.js";

const RECORD_KINDS = ["struct", "class", "union"] as const;
const SHAPELESS_KINDS = ["void", "incomplete", "opaque", "unsupported"] as const;
const KINDS = [
  ...RECORD_KINDS,
  ...SHAPELESS_KINDS,
  "enum",
  "scalar",
  "pointer",
  "array",
  "typedef",
  "qualified",
  "function",
] as const;
const MAX_DEPTH = 500;

function ownByteOrder(entry: Fields): Pick<Member, "byteOrder"> {
  return entry.has("byteOrder") ? { byteOrder: entry.oneOf("byteOrder", ["little", "big"] as const) } : {};
}

function readLocation(entry: Fields): SourceLocation | null {
  if (!entry.has("location")) return null;
  const location = entry.object("location");
  return { file: location.string("file"), line: location.count("line"), column: location.count("column") };
}

const PLACEHOLDER: Type = { kind: "void", name: "void", sizeBits: null, alignBits: null, alignInferred: false };

export class GraphReader {
  private readonly byId = new Map<string, Fields>();
  private readonly built = new Map<Fields, Type>();
  private readonly open = new Set<Fields>();
  private readonly spellable = new Set<Fields>();
  /** What is behind a pointer is built later, so that recursion only follows what is held by value. */
  private readonly deferred: (() => void)[] = [];

  constructor(entries: readonly Fields[]) {
    for (const entry of entries) {
      if (this.byId.has(entry.string("id"))) throw entry.wrong("id", "unique");
      this.byId.set(entry.string("id"), entry);
    }
  }

  complete(entry: Fields): Type {
    const type = this.build(entry);
    for (let next = this.deferred.pop(); next; next = this.deferred.pop()) next();
    return type;
  }

  entryFor(from: Fields, key: string, id = from.string(key)): Fields {
    const entry = this.byId.get(id);
    if (!entry) throw from.wrong(key, `the id of a type in the document, which '${id}' is not`);
    return entry;
  }

  private held(from: Fields, key: string): Type {
    return this.build(this.entryFor(from, key));
  }

  private typeOf(part: Fields): Type {
    return this.held(part, part.has("typeId") ? "typeId" : "type");
  }

  /** For what a pointer or a function refers to. */
  private later(entry: Fields, assign: (type: Type) => void): void {
    this.checkSpellable(entry, 0);
    this.deferred.push(() => assign(this.build(entry)));
  }

  /** A type may lead back to itself only through a named type. */
  private checkSpellable(entry: Fields, depth: number): void {
    if (this.spellable.has(entry)) return;
    if (depth > MAX_DEPTH) throw entry.wrong("", "a type that is not made of itself");
    if (["pointer", "array", "qualified", "function"].includes(entry.string("kind"))) {
      for (const key of ["target", "element", "returns"]) {
        if (entry.has(key)) this.checkSpellable(this.entryFor(entry, key), depth + 1);
      }
      for (const id of entry.strings("parameters"))
        this.checkSpellable(this.entryFor(entry, "parameters", id), depth + 1);
    }
    this.spellable.add(entry);
  }

  private build(entry: Fields): Type {
    let type = this.built.get(entry);
    if (type) return type;
    if (this.open.has(entry) || this.open.size > MAX_DEPTH)
      throw entry.wrong("", "a type that does not contain itself");
    this.open.add(entry);
    type = this.convert(entry);
    this.open.delete(entry);
    this.built.set(entry, type);
    return type;
  }

  private convert(entry: Fields): Type {
    const kind = entry.oneOf("kind", KINDS);
    const sized = {
      sizeBits: entry.count("sizeBits"),
      alignBits: entry.count("alignBits"),
      alignInferred: entry.flag("alignInferred"),
    };
    const definition = () => ({
      ...sized,
      name: entry.stringOrNull("name"),
      ...(entry.has("shortName") && { shortName: entry.string("shortName") }),
      tagged: entry.flag("tagged", true),
      location: readLocation(entry),
      unit: entry.stringOrNull("unit"),
    });
    switch (kind) {
      case "struct":
      case "class":
      case "union": {
        const bases = entry.objects("bases").map((base) => ({
          type: this.typeOf(base),
          offsetBits: base.count("offsetBits"),
          virtual: base.flag("virtual"),
        }));
        const record: RecordType = { kind, ...definition(), bases, members: this.members(entry, 0, 0) };
        if (entry.has("passing")) record.passing = entry.oneOf("passing", PASSINGS);
        if (entry.flag("notPod")) record.notPod = true;
        if (entry.flag("hasNonPublicData")) record.hasNonPublicData = true;
        if (entry.has("microsoftResult")) record.microsoftResult = entry.oneOf("microsoftResult", MICROSOFT_RESULTS);
        if (entry.states("vtable")) record.vtable = entry.has("vtable") ? this.vtable(entry.object("vtable")) : null;
        return record;
      }
      case "enum": {
        const enumerators = entry
          .objects("enumerators")
          .map((each) => ({ name: each.string("name"), value: each.integer("value") }));
        const scope = entry.has("scope") && { scope: entry.string("scope") };
        return {
          kind,
          ...definition(),
          enumerators,
          ...scope,
          ...(entry.has("signed") && { signed: entry.flag("signed") }),
        };
      }
      case "scalar": {
        const encoding = entry.oneOf("encoding", [
          "signed",
          "unsigned",
          "bool",
          "float",
          "complex",
          "complex-integer",
          "other",
        ]);
        return {
          kind,
          ...sized,
          name: entry.string("name"),
          encoding,
          floatFormat: entry.oneOfOrNull("floatFormat", FLOAT_FORMATS),
          ...ownByteOrder(entry),
        };
      }
      case "array":
        return {
          kind,
          ...sized,
          element: this.held(entry, "element"),
          length: entry.count("length"),
          vector: entry.flag("vector"),
        };
      case "typedef":
        return {
          kind,
          ...sized,
          name: entry.string("name"),
          target: this.held(entry, "target"),
          location: readLocation(entry),
        };
      case "qualified": {
        const qualifier = entry.oneOf("qualifier", ["const", "volatile", "restrict", "_Atomic"]);
        return { kind, ...sized, qualifier, target: this.held(entry, "target") };
      }
      case "pointer": {
        const style = entry.oneOf("style", ["pointer", "reference", "rvalue-reference", "member-pointer"]);
        const type: Type = { kind, ...sized, style, target: PLACEHOLDER };
        if (entry.has("memberOf")) type.memberOf = entry.string("memberOf");
        this.later(this.entryFor(entry, "target"), (target) => Object.assign(type, { target }));
        return type;
      }
      case "function": {
        const type: Type = { kind, ...sized, returns: PLACEHOLDER, parameters: [], variadic: entry.flag("variadic") };
        if (entry.has("convention")) type.convention = entry.string("convention");
        this.later(this.entryFor(entry, "returns"), (returns) => Object.assign(type, { returns }));
        for (const [index, id] of entry.strings("parameters").entries()) {
          type.parameters.push(PLACEHOLDER);
          this.later(this.entryFor(entry, "parameters", id), (parameter) =>
            type.parameters.splice(index, 1, parameter),
          );
        }
        return type;
      }
      default:
        return {
          kind,
          ...sized,
          name: entry.string("name"),
          tag: entry.oneOfOrNull("tag", [...RECORD_KINDS, "enum"] as const) ?? undefined,
        };
    }
  }

  private vtable(vtable: Fields): Vtable {
    const functions = vtable.objects("functions").map((entry) => {
      const virtual: VirtualFunction = {
        ...{ name: entry.string("name"), signature: entry.string("signature"), slot: entry.count("slot") },
        ...{ declaredIn: entry.string("declaredIn"), pure: entry.flagOrAbsent("pure"), type: null },
      };
      if (!entry.has("type")) return virtual;
      this.later(this.entryFor(entry, "type"), (type) => {
        if (type.kind !== "function") throw entry.wrong("type", "the id of a function type");
        virtual.type = type;
      });
      return virtual;
    });
    return { functions, slotCount: vtable.count("slotCount") };
  }

  private members(owner: Fields, start: number, depth: number): Member[] {
    if (depth > MAX_DEPTH) throw owner.wrong("members", "nested less deeply");
    return owner.objects("members").map((entry) => {
      const offset = entry.count("offsetBits");
      if (offset !== null && offset < start)
        throw entry.wrong("offsetBits", "counted from the start of the outermost record");
      const member: Member = {
        name: entry.stringOrNull("name"),
        type: entry.has("record") && !entry.has("typeId") ? this.unnamedRecord(entry, depth) : this.typeOf(entry),
        offsetBits: offset === null ? null : offset - start,
        sizeBits: entry.count("sizeBits"),
        bitField: entry.flag("bitField"),
        alignBits: entry.count("alignBits"),
        artificial: entry.flag("artificial"),
        location: null,
        ...ownByteOrder(entry),
      };
      const variant = entry.has("variant") ? entry.object("variant") : null;
      if (variant)
        member.variant = { discriminant: variant.has("discriminant") ? variant.integer("discriminant") : null };
      return member;
    });
  }

  private unnamedRecord(member: Fields, depth: number): RecordType {
    const record = member.object("record");
    return {
      kind: record.oneOf("kind", RECORD_KINDS),
      name: null,
      tagged: false,
      sizeBits: member.count("sizeBits"),
      alignBits: record.count("alignBits"),
      alignInferred: record.flag("alignInferred"),
      bases: [],
      members: this.members(member, member.count("offsetBits") ?? 0, depth + 1),
      location: null,
    };
  }
}
