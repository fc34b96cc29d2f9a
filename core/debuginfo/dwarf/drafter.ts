import type { Enumerator, PointerType } from "../../layout/model.js";
import { type Dialect, type Draft, type DraftSet, type Key, type RecordDraft, VOID } from "../drafts.js";
import { hex } from "../errors.js";
import { draftArray, draftString } from "./arrays.js";
import { ClassParts } from "./class-parts.js";
import { Attribute, isAliasTag, isDefinitionTag, isRecordTag, QUALIFIERS, Tag } from "./constants.js";
import type { Entry } from "./entry.js";
import type { Identity } from "./identity.js";
import type { NodeGraph } from "./node-graph.js";
import { Field, Flag, NONE } from "./nodes.js";
import { pointerSize } from "./pointers.js";
import { RecordParts } from "./record-parts.js";
import { References } from "./references.js";
import { draftScalar } from "./scalars.js";
import { draftSignature, parametersOf, type TypeSource } from "./signatures.js";
import { originalOfUnion } from "./union-copies.js";
import { dialectOf } from "./unit.js";
import { type IntegerType, integerValue, languageOf, locationOf, statedAlignment, statedSize } from "./values.js";

const POINTER_STYLES: Readonly<Record<number, PointerType["style"]>> = {
  [Tag.PointerType]: "pointer",
  [Tag.ReferenceType]: "reference",
  [Tag.RvalueReferenceType]: "rvalue-reference",
  [Tag.PointerToMemberType]: "member-pointer",
};

/**
 * The name and compiler of the compilation unit that is being read. Type units and dwz's partial units state neither,
 * so their types take those of the unit that uses them.
 */
export interface CurrentUnit {
  unit: string | null;
  producer: string | null;
}

/** Reads in full the types that have not been seen before. */
export class Drafter implements TypeSource {
  currentUnit: CurrentUnit = { unit: null, producer: null };
  private readonly queue: { node: number; key: Key }[] = [];
  readonly references: References;

  constructor(
    private readonly graph: NodeGraph,
    private readonly identity: Identity,
    private readonly set: DraftSet,
  ) {
    this.references = new References(graph, identity);
  }

  /** Adds the drafts of a node and of all that it leads to. */
  add(node: number): Key {
    const root = this.enqueue(node);
    this.finishQueued();
    return root;
  }

  /** Drafts the types whose keys have been given out. This must happen before their unit is dropped. */
  finishQueued(): void {
    for (let next = this.queue.pop(); next; next = this.queue.pop()) this.set.drafts[next.key] = this.draft(next.node);
  }

  get statesConventions(): boolean {
    return this.set.withClassAbi && this.dialect === "other" && Boolean(this.currentUnit.producer?.includes("clang"));
  }

  get isStrict(): boolean {
    return this.currentUnit.producer?.includes(" -gstrict-dwarf") ?? false;
  }

  private enqueue(node: number): Key {
    const { set, identity } = this;
    const hash = identity.hashOf(node);
    const firstUnused = set.drafts.length;
    const key = set.keyFor(hash);
    if (key === firstUnused && (!identity.isNamedDefinition(node) || set.claim(hash))) this.queue.push({ node, key });
    return key;
  }

  private get dialect(): Dialect {
    return dialectOf(this.currentUnit.producer);
  }

  typeKey(entry: Entry): Key {
    const node = this.references.typeNode(entry);
    if (node !== NONE) return this.isVoid(node) ? VOID : this.enqueue(node);
    if (!this.references.lastQualifier(entry).has(Attribute.Type)) return VOID;
    // The entry's offset serves as the hash, since it is the same in every thread.
    const key = this.set.keyFor(entry.unit.header.offset + entry.offset + 1);
    this.set.drafts[key] ??= this.unsupported(entry, "a reference to something that is not a known type", null);
    return key;
  }

  /** Most compilers leave the type out where it is `void`. Those of TI, Arm and IAR give it an entry. */
  private isVoid(node: number): boolean {
    const { graph } = this;
    return (
      graph.nodes.get(node, Field.Tag) === Tag.UnspecifiedType && graph.entryOf(node).string(Attribute.Name) === "void"
    );
  }

  private draft(node: number): Draft {
    const entry = this.graph.entryOf(node);
    const { tag } = entry;
    if (isDefinitionTag(tag)) return this.definition(node, entry);
    const style = POINTER_STYLES[tag];
    if (style) return this.pointer(node, entry, style);
    const qualifier = QUALIFIERS[tag];
    if (qualifier) return { kind: "qualified", qualifier, target: this.typeKey(entry), dialect: this.dialect };
    if (isAliasTag(tag) || tag === Tag.LlvmPointerAuthType) {
      const name = this.references.qualifiedName(node) ?? (isAliasTag(tag) ? "(unnamed typedef)" : "__ptrauth");
      const target = this.typeKey(entry);
      return { kind: "typedef", name, target, alignBits: statedAlignment(entry), location: locationOf(entry) };
    }
    if (tag === Tag.BaseType) return draftScalar(entry, this.set.machine, this.currentUnit.producer);
    if (tag === Tag.ArrayType) return draftArray(entry, this.references, (part) => this.typeKey(part));
    if (tag === Tag.StringType) return draftString(entry, this.set, (part) => this.typeKey(part));
    if (tag === Tag.SubrangeType) return this.range(node, entry);
    if (tag === Tag.SubroutineType && languageOf(entry, this.currentUnit.producer) === "go") {
      // A func value points to a closure, and not to code.
      return { kind: "pointer", style: "pointer", target: VOID, sizeBits: this.pointerSize(entry) };
    }
    if (tag === Tag.SubroutineType) return draftSignature(entry, parametersOf(entry), this);
    if (tag !== Tag.UnspecifiedType)
      return this.unsupported(entry, `a type with the tag ${hex(tag)}`, statedSize(entry));
    const name = entry.string(Attribute.Name) ?? "void";
    if (!name.includes("nullptr")) return { kind: "declaration", name, tag: undefined, sizeBits: null };
    return {
      kind: "scalar",
      name,
      encoding: "other",
      floatFormat: null,
      sizeBits: this.pointerSize(entry),
      alignBits: null,
    };
  }

  private unsupported(entry: Entry, what: string, sizeBits: number | null): Draft {
    const { section, offset } = entry.unit.header;
    const warning = section.unsupported(offset + entry.offset, what).message;
    const name = sizeBits === null && entry.tag === Tag.Member ? null : entry.string(Attribute.Name);
    return { kind: "unsupported", name: name ?? "(unsupported)", sizeBits, warning };
  }

  private definition(node: number, entry: Entry): Draft {
    const name = this.references.qualifiedName(node);
    const flags = this.graph.nodes.get(node, Field.Flags);
    const isEnum = !isRecordTag(entry.tag);
    const kind = entry.tag === Tag.UnionType ? "union" : entry.tag === Tag.ClassType ? "class" : "struct";
    const integer = isEnum ? this.references.integerType(entry) : null;
    const sizeBits = integer ? integer.sizeBits : statedSize(entry);
    if (flags & Flag.Declaration) {
      return {
        kind: "declaration",
        name: name ?? "(anonymous)",
        tag: isEnum ? "enum" : kind,
        sizeBits: isEnum ? sizeBits : null,
      };
    }
    const tagged = name !== null && !(flags & Flag.NamedByTypedef);
    const local = (flags & Flag.Local) !== 0;
    const alignBits = statedAlignment(entry);
    const location = locationOf(entry);
    const unit = name === null ? null : (entry.unit.name ?? this.currentUnit.unit);
    const shortName = this.references.shortName(node, name);
    const common = { name, shortName, tagged, local, sizeBits, alignBits, location, unit };
    if (integer) {
      const sign = integer.signed !== null && { signed: integer.signed };
      const scope = name === null ? this.references.scopeName(node) : undefined;
      return { kind: "enum", ...common, enumerators: readEnumerators(entry, integer), scope, ...sign };
    }
    const record: RecordDraft = { kind, ...common, alignmentIsFinal: this.dialect !== "other", bases: [], members: [] };
    const language = languageOf(entry, this.currentUnit.producer);
    if (language) record.language = language;
    const parts = new RecordParts(record, this.references, (part) => this.typeKey(part));
    const methods = this.set.withClassAbi ? new ClassParts(entry, name, this.references, this, this.set) : null;
    const listing = (kind === "union" && originalOfUnion(node, this.graph)) || entry;
    listing.eachChild((child) => {
      methods?.noteAccess(child);
      if (child.tag === Tag.Subprogram) methods?.add(child);
      else parts.add(child);
    });
    if (methods) record.classAbi = methods.finish();
    // The Objective-C runtime assigns the offsets of instance variables, and clang writes 0 for each.
    if (entry.has(Attribute.AppleRuntimeClass)) for (const member of record.members) member.offsetBits = null;
    return record;
  }

  private pointer(node: number, entry: Entry, style: PointerType["style"]): Draft {
    const [target, sizeBits] = [this.typeKey(entry), this.pointerSize(entry)];
    if (style !== "member-pointer")
      return { kind: "pointer", style, target, sizeBits, sizeAssumed: !entry.has(Attribute.ByteSize) };
    return { kind: "pointer", style, memberOf: this.references.qualifiedName(node) ?? "(anonymous)", target, sizeBits };
  }

  private pointerSize(entry: Entry): number | null {
    return pointerSize(entry, this.set.machine, this.currentUnit.producer, this.references);
  }

  /** Ada's and Pascal's `1..9` is held as its base type, unless it states a size of its own. */
  private range(node: number, entry: Entry): Draft {
    const name = this.references.qualifiedName(node) ?? "(range)";
    const sizeBits = statedSize(entry);
    const alignBits = statedAlignment(entry);
    if (sizeBits === null)
      return { kind: "typedef", name, target: this.typeKey(entry), alignBits, location: locationOf(entry) };
    const { signed } = this.references.integerType(this.references.underlyingEntry(entry));
    const encoding = signed === null ? "other" : signed ? "signed" : "unsigned";
    return { kind: "scalar", name, encoding, floatFormat: null, sizeBits, alignBits };
  }
}

function readEnumerators(entry: Entry, type: IntegerType): Enumerator[] {
  const enumerators: Enumerator[] = [];
  entry.eachChild((child) => {
    if (child.tag !== Tag.Enumerator) return;
    const value = integerValue(child, Attribute.ConstValue, type);
    if (value !== null) enumerators.push({ name: child.string(Attribute.Name) ?? "", value });
  });
  return enumerators;
}
