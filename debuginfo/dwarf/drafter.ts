import type { Enumerator, PointerType } from "../../layout/model.js";
import { type Dialect, type Draft, type DraftSet, type Key, type RecordDraft, VOID } from "../drafts.js";
import { hex } from "../errors.js";
import { ClassParts } from "./class-parts.js";
import { Attribute, isAliasTag, isDefinitionTag, isRecordTag, QUALIFIERS, Tag } from "./constants.js";
import type { Entry } from "./entry.js";
import type { Identity } from "./identity.js";
import type { NodeGraph } from "./node-graph.js";
import { Field, Flag, NONE } from "./nodes.js";
import { RecordParts } from "./record-parts.js";
import { References } from "./references.js";
import { draftScalar } from "./scalars.js";
import { draftSignature, parametersOf, type TypeSource } from "./signatures.js";
import { dialectOf } from "./unit.js";
import { dimensionLength, type IntegerType, integerValue, locationOf, statedAlignment, statedSize } from "./values.js";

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
    if (node !== NONE) return this.enqueue(node);
    if (!entry.has(Attribute.Type)) return VOID;
    // The entry's offset serves as the hash, since it is the same in every thread.
    const key = this.set.keyFor(entry.unit.header.offset + entry.offset + 1);
    this.set.drafts[key] ??= this.unsupported(entry, "a reference to something that is not a known type", null);
    return key;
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
    if (tag === Tag.ArrayType) return this.array(entry);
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
    if (integer) {
      const enumerators = readEnumerators(entry, integer);
      return { kind: "enum", name, tagged, local, sizeBits, alignBits, location, unit, enumerators };
    }
    const alignmentIsFinal = this.dialect !== "other";
    const record: RecordDraft = {
      kind,
      name,
      tagged,
      local,
      sizeBits,
      alignBits,
      location,
      unit,
      alignmentIsFinal,
      bases: [],
      members: [],
    };
    const parts = new RecordParts(record, this.references, (part) => this.typeKey(part));
    const methods = this.set.withClassAbi ? new ClassParts(entry, name, this.references, this, this.set) : null;
    entry.eachChild((child) => (child.tag === Tag.Subprogram ? methods?.add(child) : parts.add(child)));
    if (methods) record.classAbi = methods.finish();
    // The Objective-C runtime places a class's variables, and clang writes 0 for each.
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
    const { pointerBits, container } = this.set.machine;
    // The unit's address size is the last resort: on MSP430 and AVR it may be 4, for pointers of 2.
    const plain = pointerBits ?? entry.unit.header.addressSize * 8;
    const stated = statedSize(entry);
    if (stated !== null || entry.tag !== Tag.PointerToMemberType) return stated ?? plain;
    // These are the Itanium ABI's sizes. Microsoft's depend on the class, and clang may be following either.
    if (container === "coff" && this.dialect !== "gcc") return null;
    return this.references.underlyingEntry(entry)?.tag === Tag.SubroutineType ? 2 * plain : plain;
  }

  private array(entry: Entry): Draft {
    const lengths: ReturnType<typeof dimensionLength>[] = [];
    const hasStride = (part: Entry) => part.has(Attribute.ByteStride) || part.has(Attribute.BitStride);
    let strided = hasStride(entry);
    entry.eachChild((child) => {
      if (child.tag === Tag.SubrangeType) lengths.push(dimensionLength(child));
      else if (child.tag === Tag.EnumerationType) lengths.push("unknown");
      strided ||= hasStride(child);
    });
    const sizeBits = statedSize(entry);
    if (strided && sizeBits === null) return this.unsupported(entry, "an array with a stride and no size", null);
    if (lengths.length === 0) lengths.push("flexible");
    const vector = entry.flag(Attribute.GnuVector);
    return {
      kind: "array",
      element: this.typeKey(entry),
      lengths,
      vector,
      sizeBits,
      alignBits: statedAlignment(entry),
    };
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
