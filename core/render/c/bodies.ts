// Gives each field of a record its C type, and has the fields placed. Unnamed records are defined where they are used.

import { recordOf } from "../../layout/members.js";
import { isRecord, type RecordType, type Type, underlying } from "../../layout/model.js";
import { spell } from "../../layout/spelling.js";
import { arrayOf, type CType, named, type PassingDoubt, qualified } from "./c-type.js";
import { arrange, type Field, isFlexibleArray } from "./fields.js";
import { type Body, place, type Slot } from "./placement.js";
import type { LayoutRules } from "./rules.js";
import { integerType } from "./scalars.js";

/** An unnamed record that would take more lines gets a tag. Those that share a nested type double at each level. */
const MAX_INLINE_MEMBERS = 10_000;

/** Defines a type and all that it needs. `hint` names it if it has no name. The result is null if C cannot express it. */
type Define = (type: Type, hint: string) => CType | null;

export interface RecordBody {
  body: Body;
  doubt: PassingDoubt | null;
  /** The members that the body lacks. */
  omitted: string[];
  hasByteOrder: boolean;
}

/** What is found out about a record while its body and those of its unnamed members are made. */
interface Findings {
  name: string;
  unplaced: Set<string>;
  hasOverlaps: boolean;
  hasByteOrder: boolean;
}

export class BodyBuilder {
  readonly #memberCounts = new Map<RecordType, number>();

  constructor(
    private readonly rules: LayoutRules,
    private readonly define: Define,
  ) {}

  /** Null when the record's size is unknown, or no C record can have it. */
  build(record: RecordType, name: string): RecordBody | null {
    const findings: Findings = { name, unplaced: new Set(), hasOverlaps: false, hasByteOrder: false };
    const body = this.#body(record, null, findings);
    if (body === null) return null;
    const bodies = withInlineBodies(body);
    const slots = bodies.flatMap((each) => each.slots);
    const lostBodies = slots.flatMap(({ field, comment }) =>
      field && comment && this.#hasOwnBody(field) ? field : [],
    );
    const lostFields = [...lostBodies, ...bodies.flatMap((each) => each.omitted)];
    const omitted = [...findings.unplaced, ...lostFields.flatMap(namesIn)];
    const doubtIf = (kind: PassingDoubt["kind"], applies: boolean) => (applies ? { kind, type: name } : null);
    const isPadded = slots.some((slot) => slot.field === null || (slot.field.alignBits ?? 0) > alignmentOf(slot));
    const doubt =
      doubtIf("by-address", record.passing === "by-address") ??
      slots.find(({ type }) => type.doubt)?.type.doubt ??
      doubtIf("stand-in", omitted.length > 0) ??
      // CodeView's overlaps are the source's own anonymous unions.
      doubtIf("overlap", findings.hasOverlaps && !this.rules.isMicrosoft) ??
      doubtIf("padding", isPadded);
    return { body, doubt, omitted, hasByteOrder: findings.hasByteOrder };
  }

  #body(record: RecordType, outerPack: number | null, findings: Findings): Body | null {
    if (record.sizeBits === null || record.sizeBits % 8 !== 0) return null;
    const { group, unplaced, hasOverlaps, byteOrder } = arrange(record, record.sizeBits);
    for (const name of unplaced) findings.unplaced.add(name);
    findings.hasOverlaps ||= hasOverlaps;
    findings.hasByteOrder ||= byteOrder !== null;
    // The pragma would cap this alignment, but on MSVC an attribute that restored it would defeat the pragma.
    if (outerPack && (group.alignBits ?? 0) > outerPack) group.alignBits = null;
    const body = place(group, outerPack, this.#slotMaker(findings), this.rules);
    if (body && byteOrder) body.attributes = `__attribute__((scalar_storage_order("${byteOrder}-endian")))`;
    return body;
  }

  /** Remembers its answers, or else each level of nesting would double the attempts. */
  #slotMaker(findings: Findings): (field: Field, pack: number) => Slot {
    const byField = new Map<Field, Map<number, Slot>>();
    const slotFor = (field: Field, pack: number): Slot => {
      const byPack = byField.get(field) ?? new Map<number, Slot>();
      const slot = byPack.get(pack) ?? this.#slot(field, pack, findings, slotFor);
      byField.set(field, byPack.set(pack, slot));
      return slot;
    };
    return slotFor;
  }

  #slot(field: Field, pack: number, findings: Findings, slotFor: (field: Field, pack: number) => Slot): Slot {
    const { type, name } = field;
    let inline: Body | null = null;
    let cType: CType | null;
    if (type.kind === "group") {
      inline = place(type, pack, slotFor, this.rules);
      cType = inline && named("", inline.layout);
    } else if (field.bitField) cType = this.#bitFieldType(type, field.sizeBits, `${findings.name}_${name ?? "bits"}`);
    else {
      const record = name === null ? recordOf(type) : this.#inlineRecord(type);
      inline = record && this.#body(record, pack, findings);
      if (record === null) cType = this.define(withoutFlexibleTypedef(type), `${findings.name}_${name}`);
      else cType = inline && this.#around(name === null ? record : type, named("", inline.layout));
    }
    if (!cType?.layout) return this.#bytesFor(field);
    const { layout } = cType;
    const width = field.bitField ? Math.min(field.sizeBits, layout[0].size) : null;
    return { field, type: cType, inline, layout, named: name !== null, width, alignBits: 0 };
  }

  #bitFieldType(type: Type, width: number, hint: string): CType | null {
    const base = underlying(type);
    const isBool = base.kind === "scalar" && base.encoding === "bool";
    const isInteger = base.kind === "enum" || (base.kind === "scalar" && base.encoding.endsWith("signed"));
    // C++ allows a `bool` wider than one bit.
    const own = isInteger || (isBool && width <= 1) ? this.define(type, hint) : null;
    return own && !own.doubt ? own : integerType(type.sizeBits ?? 0, false, this.rules);
  }

  #hasOwnBody({ name, type }: Field): boolean {
    return name === null || type.kind === "group" || this.#inlineRecord(type) !== null;
  }

  /** The unnamed record that a member is, or is an array of. */
  #inlineRecord(type: Type): RecordType | null {
    if (type.kind === "array") return type.vector ? null : this.#inlineRecord(type.element);
    if (type.kind === "qualified") return type.qualifier === "_Atomic" ? null : this.#inlineRecord(type.target);
    return isRecord(type) && type.name === null && this.#memberCount(type) <= MAX_INLINE_MEMBERS ? type : null;
  }

  #memberCount(record: RecordType): number {
    let count = this.#memberCounts.get(record);
    if (count === undefined) {
      const inner = record.members.flatMap(({ type }) => this.#inlineRecord(type) ?? []);
      count = inner.reduce((total, each) => total + this.#memberCount(each), record.members.length);
      this.#memberCounts.set(record, count);
    }
    return count;
  }

  /** Puts the arrays and qualifiers of `type` around the record that is defined in place. */
  #around(type: Type, record: CType): CType | null {
    if (type.kind !== "array" && type.kind !== "qualified") return record;
    const inner = this.#around(type.kind === "array" ? type.element : type.target, record);
    if (!inner?.layout) return null;
    if (type.kind === "qualified") return qualified(inner, type.qualifier);
    return arrayOf(inner, type.length, this.rules.array(inner.layout, type.length ?? 0));
  }

  /** A member whose type cannot be written keeps its name and its bytes. */
  #bytesFor(field: Field): Slot {
    const count = Math.floor(field.sizeBits / 8);
    const layout = this.rules.bytes(count);
    const comment =
      field.type.kind === "group" ? "overlapping members" : spell(field.type).replace("{...}", "(unnamed)");
    const type = arrayOf(named("unsigned char", null, { kind: "stand-in", type: comment }), count, layout);
    return { field, type, inline: null, layout, named: true, width: null, alignBits: 0, comment };
  }
}

/** `[]` must be visible in the member's own declarator, so that it can become `[0]` where C does not allow it. */
function withoutFlexibleTypedef(type: Type): Type {
  return isFlexibleArray(type) && type.kind === "typedef" ? underlying(type) : type;
}

function alignmentOf({ alignBits, layout }: Slot): number {
  return Math.max(alignBits, layout[0].fieldAlign);
}

function withInlineBodies(body: Body): Body[] {
  return [body, ...body.slots.flatMap(({ inline }) => (inline ? withInlineBodies(inline) : []))];
}

function namesIn({ name, type }: Field): string[] {
  if (name !== null) return [name];
  return type.kind === "group" ? type.fields.flatMap(namesIn) : ["(anonymous)"];
}
