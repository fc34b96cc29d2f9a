import type { PointerType, QualifiedType, SourceLocation } from "../../layout/model.js";
import type { Cursor } from "../bytes/cursor.js";
import { type Draft, type DraftSet, type Key, type MemberDraft, type RecordDraft, VOID } from "../drafts.js";
import { hex, UnsupportedError } from "../errors.js";
import { BUILT_IN_TYPES, NULLPTR_INDEX, POINTER_MODE_BITS, VOID_INDEX } from "./built-in-types.js";
import { type ListedField, methodsIn, readFieldList } from "./field-list.js";
import { conventionOf, draftClass, readSignature } from "./function-types.js";
import { Leaf, readBits } from "./leaves.js";
import { FIRST_INDEX, readTagRecord, TAG_KINDS, type TagRecord, type TypeRecords } from "./type-records.js";

const UNNAMED = /(^|::)(<unnamed-[^:<>]*>|<anonymous-[^:<>]*>|__unnamed(_\w+)?|)$/;
const POINTER_STYLES: readonly PointerType["style"][] = [
  "pointer",
  "reference",
  "member-pointer",
  "member-pointer",
  "rvalue-reference",
];
const POINTER_KIND_BITS: Readonly<Record<number, number>> = { 10: 32, 12: 64 };

export interface TypeContext {
  locations: ReadonlyMap<number, SourceLocation>;
  /** CodeView keeps typedefs among the symbols. */
  typedefs: readonly { name: string; type: number; from: Cursor }[];
  unit: string | null;
}

/** Adds the named types of one type stream to a set. */
export class TypeDrafter {
  private readonly keys = new Map<number, Key>();
  private readonly tags = new Map<number, TagRecord>();
  /** The definitions of each decorated name, or plain name where there is none. */
  private readonly definitions = new Map<string, number[]>();
  private readonly queue: { index: number; key: Key }[] = [];

  constructor(
    readonly records: TypeRecords,
    private readonly context: TypeContext,
    private readonly set: DraftSet,
  ) {}

  addAll(): void {
    const { records, set } = this;
    for (let index = FIRST_INDEX; index < records.end; index++) {
      const kind = TAG_KINDS[records.leafAt(index)];
      if (!kind) continue;
      const tag = readTagRecord(records.at(index), kind);
      this.tags.set(index, tag);
      const name = tag.uniqueName ?? tag.name;
      if (!tag.forward) this.definitions.set(name, [...(this.definitions.get(name) ?? []).slice(0, 1), index]);
    }
    for (const [index, tag] of this.tags) {
      if (!tag.forward && !UNNAMED.test(tag.name)) set.roots.push(this.enqueue(index));
    }
    for (const { name, type, from } of this.context.typedefs) {
      if (this.tags.get(type)?.name === name) continue;
      const target = this.keyOf(type, records.end, from);
      set.roots.push(set.add({ kind: "typedef", name, target, alignBits: null, location: null }));
    }
    this.finishQueued();
  }

  /** Adds the type of a function or variable. Call it after `addAll`. */
  add(index: number, from: Cursor): Key {
    const key = this.keyOf(index, this.records.end, from);
    this.finishQueued();
    return key;
  }

  private finishQueued(): void {
    for (let next = this.queue.pop(); next; next = this.queue.pop()) this.set.drafts[next.key] = this.draft(next.index);
  }

  /** A record may refer only to earlier records. Holding it to that rules out cycles, except through forward references. */
  private keyOf(index: number, referrer: number, from: Cursor): Key {
    if (index >= referrer) throw from.damaged(`a record refers to the later type ${hex(index)}`);
    if (index === VOID_INDEX) return VOID;
    const tag = this.tags.get(index);
    const candidates = tag?.forward ? this.definitions.get(tag.uniqueName ?? tag.name) : undefined;
    // When a name has several definitions, the reference stays a declaration, and link/ decides whether they are equivalent.
    return this.enqueue(candidates?.length === 1 ? (candidates[0] ?? index) : index);
  }

  private enqueue(index: number): Key {
    let key = this.keys.get(index);
    if (key === undefined) {
      key = this.set.newKey();
      this.keys.set(index, key);
      this.queue.push({ index, key });
    }
    return key;
  }

  private draft(index: number): Draft {
    if (index < FIRST_INDEX) return this.builtIn(index);
    const { leaf, body } = this.records.at(index);
    const next = () => this.keyOf(body.u32(), index, body);
    const tag = this.tags.get(index);
    if (tag) return this.tagged(index, tag, body);
    switch (leaf) {
      case Leaf.Modifier: {
        const [target, flags] = [next(), body.u16()];
        const inner = (flags & 3) === 3 ? this.set.add(qualified("volatile", target)) : target;
        // With neither flag it is __unaligned, which changes no layout.
        if ((flags & 3) === 0) return { kind: "typedef", name: "__unaligned", target, alignBits: null, location: null };
        return qualified(flags & 1 ? "const" : "volatile", inner);
      }
      case Leaf.Pointer:
        return this.pointer(next(), body);
      case Leaf.Array: {
        const element = next();
        body.skip(4);
        const sizeBits = readBits(body);
        return {
          kind: "array",
          element,
          lengths: [sizeBits === 0 ? "flexible" : "unknown"],
          vector: false,
          sizeBits,
          alignBits: null,
        };
      }
      case Leaf.Procedure:
      case Leaf.MemberFunction:
        return this.functionType(index, body);
      case Leaf.Alias:
        return { kind: "typedef", target: next(), name: body.string(), alignBits: null, location: null };
      case Leaf.VtableShape:
        return { kind: "declaration", name: "__vtbl_ptr_type", tag: undefined, sizeBits: null };
      default: {
        const warning = body.region.unsupported(body.base, `a type of the kind ${hex(leaf)}`).message;
        return { kind: "unsupported", name: "(unsupported)", sizeBits: null, warning };
      }
    }
  }

  private builtIn(index: number): Draft {
    if (index === NULLPTR_INDEX) {
      const sizeBits = this.set.machine.pointerBits;
      return {
        kind: "scalar",
        name: "std::nullptr_t",
        encoding: "other",
        floatFormat: null,
        sizeBits,
        alignBits: null,
      };
    }
    if (index > 0xff) {
      const target = (index & 0xff) === VOID_INDEX ? VOID : this.enqueue(index & 0xff);
      return { kind: "pointer", style: "pointer", target, sizeBits: POINTER_MODE_BITS[index >> 8] ?? null };
    }
    const warning = `${this.context.unit ?? "the type stream"}: the compiler left a type undescribed (built-in type ${hex(index)}).`;
    return BUILT_IN_TYPES.get(index) ?? { kind: "unsupported", name: "(undescribed)", sizeBits: null, warning };
  }

  private pointer(target: Key, body: Cursor): Draft {
    const attributes = body.u32();
    const style = POINTER_STYLES[(attributes >> 5) & 7] ?? "pointer";
    const usual = style === "member-pointer" ? null : (POINTER_KIND_BITS[attributes & 0x1f] ?? null);
    let draft: Draft = { kind: "pointer", style, target, sizeBits: ((attributes >> 13) & 0x3f) * 8 || usual };
    if (style === "member-pointer") draft.memberOf = this.tags.get(body.u32())?.name ?? "(anonymous)";
    if (attributes & 0x200) draft = qualified("volatile", this.set.add(draft));
    return attributes & 0x400 ? qualified("const", this.set.add(draft)) : draft;
  }

  private functionType(index: number, from: Cursor): Draft {
    const signature = readSignature(this.records, index);
    const keyOf = (type: number) => (type === 0 ? VOID : this.keyOf(type, index, from));
    return {
      kind: "function",
      returns: keyOf(signature.returns),
      parameters: signature.parameters.map(keyOf),
      variadic: signature.variadic,
      ...(this.set.withClassAbi && { convention: conventionOf(signature, this.set.machine) }),
    };
  }

  private tagged(index: number, tag: TagRecord, body: Cursor): Draft {
    const { kind } = tag;
    const integer = kind === "enum" ? BUILT_IN_TYPES.get(tag.underlying) : undefined;
    const sizeBits = integer ? integer.sizeBits : tag.sizeBits;
    if (tag.forward) return { kind: "declaration", name: tag.name, tag: kind, sizeBits: integer ? sizeBits : null };
    const name = UNNAMED.test(tag.name) ? null : tag.name;
    let fields: ListedField[];
    try {
      fields = readFieldList(this.records, tag.fieldList, body);
    } catch (error) {
      if (!(error instanceof UnsupportedError)) throw error;
      return { kind: "unsupported", name: tag.name, sizeBits, warning: `${error.message} ${tag.name} is left out.` };
    }
    const { unit, locations } = this.context;
    const common = {
      name,
      tagged: name !== null,
      local: false,
      sizeBits,
      alignBits: null,
      location: locations.get(index) ?? null,
      unit,
    };
    if (kind !== "enum") {
      const record = this.withFields(
        { kind, ...common, alignmentIsFinal: false, bases: [], members: [] },
        fields,
        index,
        body,
      );
      if (!this.set.withClassAbi) return record;
      const context = {
        records: this.records,
        machine: this.set.machine,
        hasNonPublicData: fields.some((field) => field.kind === "member" && field.isHidden),
        keyOf: (type: number) => this.keyOf(type, index, body),
      };
      return { ...record, classAbi: draftClass(tag, methodsIn(fields, this.records, body), context) };
    }
    // Compilers write -1 as 0xffffffff and the reverse, so the enum's type decides.
    const wrap = integer?.encoding === "signed" ? BigInt.asIntN : BigInt.asUintN;
    const enumerators = fields
      .filter((field) => field.kind === "enumerator")
      .map((field) => ({ name: field.name, value: sizeBits ? wrap(sizeBits, field.value) : field.value }));
    return { kind, ...common, enumerators, ...(integer && { signed: integer.encoding === "signed" }) };
  }

  private withFields(record: RecordDraft, fields: readonly ListedField[], index: number, from: Cursor): RecordDraft {
    const keyOf = (type: number) => this.keyOf(type, index, from);
    for (const field of fields) {
      if (field.kind === "member") record.members.push(this.member(field, index, from));
      if (field.kind === "vtable-pointer") record.members.push(plainMember("__vfptr", keyOf(field.type), 0, true));
      if (field.kind === "base")
        record.bases.push({ type: keyOf(field.type), offsetBits: field.offsetBits, virtual: false });
      if (field.kind === "virtual-base" && field.direct)
        record.bases.push({ type: keyOf(field.type), offsetBits: null, virtual: true });
    }
    const virtualBase = fields.find((field) => field.kind === "virtual-base");
    if (virtualBase && !fields.some((field) => field.kind === "base" && this.hasVirtualBases(field.type, from))) {
      // The virtual base table pointer (vbptr) is not listed. A class shares that of a base, if one has it.
      const pointer = plainMember("__vbptr", keyOf(virtualBase.pointerType), virtualBase.pointerOffsetBits, true);
      record.members.splice(record.members[0]?.artificial ? 1 : 0, 0, pointer);
    }
    return record;
  }

  private hasVirtualBases(type: number, from: Cursor): boolean {
    const named = this.tags.get(type);
    const tag = named?.forward ? this.tags.get(this.definitions.get(named.uniqueName ?? named.name)?.[0] ?? 0) : named;
    // A base that we cannot read is assumed to have some, so that we never list a pointer that may be the base's.
    if (!tag) return true;
    try {
      return readFieldList(this.records, tag.fieldList, from).some((field) => field.kind === "virtual-base");
    } catch (error) {
      if (error instanceof UnsupportedError) return true;
      throw error;
    }
  }

  private member(
    { name, type, offsetBits }: ListedField & { kind: "member" },
    index: number,
    from: Cursor,
  ): MemberDraft {
    if (this.records.leafAt(type) !== Leaf.BitField)
      return plainMember(name || null, this.keyOf(type, index, from), offsetBits);
    const { body } = this.records.at(type, from);
    const [storage, width, position] = [this.keyOf(body.u32(), type, body), body.u8(), body.u8()];
    const member = plainMember(name || null, storage, offsetBits === null ? null : offsetBits + position);
    return { ...member, bitField: true, sizeBits: width };
  }
}

function qualified(qualifier: QualifiedType["qualifier"], target: Key): Draft {
  return { kind: "qualified", qualifier, target, dialect: "other" };
}

function plainMember(name: string | null, type: Key, offsetBits: number | null, artificial = false): MemberDraft {
  return { name, type, offsetBits, sizeBits: null, bitField: false, alignBits: null, artificial, location: null };
}
