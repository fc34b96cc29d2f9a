import { reasonOf, userError } from "../../support/errors.js";
import type { Warning } from "../../support/warnings.js";
import {
  ARCHITECTURES,
  CONTAINERS,
  FLOAT_FORMATS,
  isRecord,
  type LayoutSet,
  type Machine,
  type Member,
  type RecordType,
  type SourceLocation,
  type Type,
} from "../model.js";
import { FAMILIES, HEADER_KINDS, type Provenance } from "../provenance.js";
import type { TitledSet } from "../selection.js";
import { Fields } from "./fields.js";
import { provenanceFromOldProducer } from "./migrate.js";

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
const DEEPEST_NESTING = 500;

/** Reads a document that `inspect --format json` wrote, and gives a set of layouts for each of its inputs. */
export function readLayoutJson(text: string, file: string): TitledSet[] {
  const document = new Fields(parse(text, file), file, "");
  if (document.count("version") !== 1) throw document.wrong("version", "1");
  if (!document.has("types")) throw document.wrong("types", "a list");
  const inputs = document.objects("inputs");
  if (inputs.length === 0) throw document.wrong("inputs", "a list that names the machine");
  const lists = ["types", "typedefs", "referenced"].map((key) => document.objects(key));
  const stray = lists.flat().find((entry) => (entry.count("input") ?? 0) >= inputs.length);
  if (stray) throw stray.wrong("input", "an index into inputs");
  return inputs.map((input, index) => {
    const [types = [], typedefs = [], referenced = []] = lists.map((list) =>
      list.filter((entry) => (entry.count("input") ?? 0) === index),
    );
    const graph = new GraphReader([...types, ...typedefs, ...referenced]);
    const set: LayoutSet = {
      machine: readMachine(input.object("machine")),
      producer: input.stringOrNull("producer"),
      provenance: readProvenance(input),
      types: types.map((entry) => {
        const type = graph.complete(entry);
        if (isRecord(type) || type.kind === "enum") return type;
        throw entry.wrong("kind", "struct, class, union or enum");
      }),
      typedefs: typedefs.map((entry) => {
        const type = graph.complete(entry);
        if (type.kind === "typedef") return type;
        throw entry.wrong("kind", "typedef");
      }),
      warnings: readWarnings(input),
    };
    return { title: input.string("name"), set };
  });
}

function parse(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw userError("invalid-baseline", `${file}: not valid JSON: ${reasonOf(error)}`);
  }
}

function readProvenance(input: Fields): Provenance | null {
  if (!input.states("target")) return provenanceFromOldProducer(input.stringOrNull("producer") ?? "");
  if (!input.has("target")) return null;
  return {
    target: input.string("target"),
    compiler: input.oneOf("compiler", FAMILIES),
    version: input.stringOrNull("version"),
    standInFor: input.oneOfOrNull("standInFor", FAMILIES),
    headers: input.oneOfOrNull("headers", HEADER_KINDS),
    library: input.stringOrNull("library"),
  };
}

/** A baseline from commit 5045ee1 has only the warnings' sentences. */
function readWarnings(input: Fields): Warning[] {
  if (!input.has("warningDetails")) return input.strings("warnings").map((text) => ({ code: "stored", text }));
  return input.objects("warningDetails").map((entry) => ({
    code: entry.string("code"),
    text: entry.string("message"),
    ...(entry.has("types") && { types: entry.strings("types") }),
  }));
}

function readMachine(machine: Fields): Machine {
  return {
    container: machine.oneOfOrNull("container", CONTAINERS),
    architecture: machine.oneOfOrNull("architecture", ARCHITECTURES),
    byteOrder: machine.oneOf("byteOrder", ["little", "big"]),
    pointerBits: machine.count("pointerBits"),
  };
}

function ownByteOrder(entry: Fields): Pick<Member, "byteOrder"> {
  return entry.has("byteOrder") ? { byteOrder: entry.oneOf("byteOrder", ["little", "big"] as const) } : {};
}

function readLocation(entry: Fields): SourceLocation | null {
  if (!entry.has("location")) return null;
  const location = entry.object("location");
  return { file: location.string("file"), line: location.count("line"), column: location.count("column") };
}

const PLACEHOLDER: Type = { kind: "void", name: "void", sizeBits: null, alignBits: null, alignInferred: false };

class GraphReader {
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

  private entryFor(from: Fields, key: string, id = from.string(key)): Fields {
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
    if (depth > DEEPEST_NESTING) throw entry.wrong("", "a type that is not made of itself");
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
    if (this.open.has(entry) || this.open.size > DEEPEST_NESTING)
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
        return { kind, ...definition(), bases, members: this.members(entry, 0, 0) };
      }
      case "enum": {
        const enumerators = entry
          .objects("enumerators")
          .map((each) => ({ name: each.string("name"), value: each.integer("value") }));
        return { kind, ...definition(), enumerators };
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

  private members(owner: Fields, start: number, depth: number): Member[] {
    if (depth > DEEPEST_NESTING) throw owner.wrong("members", "nested less deeply");
    return owner.objects("members").map((entry) => {
      const offset = entry.count("offsetBits");
      if (offset !== null && offset < start)
        throw entry.wrong("offsetBits", "counted from the start of the outermost record");
      const member: Member = {
        name: entry.stringOrNull("name"),
        type: entry.has("record") ? this.unnamedRecord(entry, depth) : this.typeOf(entry),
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
