// Builds each record's plan from its layout, and settles the byte order of each value.

import { fillsWholeBytes, offsetFromLowBit } from "../../core/layout/bit-positions.js";
import { addOffsets, anonymousRecord, recordOf } from "../../core/layout/members.js";
import {
  type ByteOrder,
  type EnumType,
  type LayoutSet,
  type Member,
  type RecordType,
  type Type,
  underlying,
} from "../../core/layout/model.js";
import { spell } from "../../core/layout/spelling.js";
import type { FixedByteOrders } from "../compare/diff/context.js";
import type { FileFormat } from "./code.js";
import {
  type EncodedField,
  type EncodedValue,
  type FlexibleArray,
  type Integer,
  type List,
  type RecordPlan,
  UnsupportedType,
} from "./plan.js";

export interface PlanSettings {
  byteOrders: FixedByteOrders | undefined;
  /** Whether arrays of `char` are text. */
  strings: boolean;
  format: FileFormat;
}

/** The byte orders that decide how a value is read. */
interface Orders {
  /** The one that the compiler uses for it. */
  compiled: ByteOrder;
  /** The one that a typedef's name or the user has fixed. */
  fixed: ByteOrder | undefined;
}

/** Typedefs whose names suggest a byte order, such as `rte_be16_t`, although nothing makes sure of it. */
const SUGGESTIVE_TYPEDEF =
  /(?:^|_)u?(be|le)(?:16|32|64)(?:_t)?$|^u?int(?:16|32|64)_?(be|le)(?:_t)?$|^(?:in_port|in_addr|fdt16|fdt32|fdt64)_t$/;

/** A plan recurses into the records that it holds, and this keeps that within the stack. */
const MAX_DEPTH = 500;

export class Planner {
  private readonly plans = new Map<RecordType, RecordPlan | UnsupportedType>();
  private depth = 0;
  /** The typedefs whose names suggest a byte order, and that were planned in the machine's. */
  readonly suggestedOrders = new Map<string, ByteOrder>();
  /** The bit-fields that cannot take the byte order which was fixed for them. */
  readonly unswappedBitFields = new Set<string>();

  constructor(
    private readonly set: LayoutSet,
    private readonly settings: PlanSettings,
  ) {}

  /** Throws `UnsupportedType` when the input leaves an offset or a size unknown. */
  planOf(record: RecordType): RecordPlan {
    let plan = this.plans.get(record);
    if (plan === undefined) {
      if (this.depth >= MAX_DEPTH) throw new UnsupportedType(`its records nest more than ${MAX_DEPTH} deep`);
      this.depth++;
      try {
        plan = this.build(record);
      } catch (error) {
        if (!(error instanceof UnsupportedType)) throw error;
        plan = error;
      } finally {
        this.depth--;
      }
      this.plans.set(record, plan);
    }
    if (plan instanceof UnsupportedType) throw plan;
    return plan;
  }

  private build(type: RecordType): RecordPlan {
    const label = type.name ?? `an unnamed ${type.kind}`;
    if (type.sizeBits === null || type.sizeBits % 8 !== 0)
      throw new UnsupportedType(`the size of ${label} is not known`);
    const fields = this.fieldsOf(type, 0, { anonymousParents: [], isInherited: false }, label);
    const outside = fields.find(({ offsetBits, value }) => offsetBits + value.bits > (type.sizeBits ?? 0));
    if (outside !== undefined) throw new UnsupportedType(`${label}.${outside.name} does not lie within its record`);
    const flexible = type.kind === "union" ? null : this.flexibleArrayAmong(fields);
    const inheritedOrder = this.settings.byteOrders?.orderOfCopy(type) ?? null;
    return { type, size: type.sizeBits / 8, fields, flexible, inheritedOrder };
  }

  private flexibleArrayAmong(fields: readonly EncodedField[]): FlexibleArray | null {
    const field = fields.at(-1);
    if (field === undefined) return null;
    const { offsetBits, value } = field;
    const [offset, isNewFormat] = [offsetBits / 8, this.settings.format > 1];
    const endOf = (other: EncodedField): number => other.offsetBits + other.value.bits;
    const [overlapping, ...more] = fields.filter((other) => other !== field && endOf(other) > offsetBits);
    if (value.kind === "list" && value.length === 0) {
      // Linux keeps an old array of one element beside the flexible one, in a union: see its __DECLARE_FLEX_ARRAY.
      if (overlapping !== undefined && (more.length > 0 || !isNewFormat)) return null;
      return { field, offset, fixedSize: overlapping ? Math.ceil(endOf(overlapping) / 8) : offset, array: value };
    }
    const inner = value.kind === "record" && isNewFormat && overlapping === undefined ? value.plan.flexible : null;
    return inner && { field, offset: offset + inner.offset, fixedSize: offset + inner.fixedSize, array: inner.array };
  }

  private fieldsOf(
    record: RecordType,
    start: number,
    within: Pick<EncodedField, "anonymousParents" | "isInherited">,
    label: string,
  ): EncodedField[] {
    const inherited = record.bases.flatMap((base) => {
      const inner = recordOf(base.type);
      if (inner !== null && base.offsetBits !== null && !base.virtual) {
        return this.fieldsOf(inner, start + base.offsetBits, { ...within, isInherited: true }, label);
      }
      throw new UnsupportedType(
        `${label}: the ${inner === null ? "members" : "offset"} of the base ${spell(base.type)} cannot be determined`,
      );
    });
    const own = record.members.flatMap((member): EncodedField[] => {
      if (member.name === null && member.bitField) return [];
      const name = member.name ?? "unnamed";
      const offsetBits = addOffsets(start, member.offsetBits);
      if (offsetBits === null) throw new UnsupportedType(`${label}.${name}: its offset is not known`);
      if (member.variant)
        throw new UnsupportedType(`${label}: it is an enum with data, whose layout Rust does not fix`);
      const inner = anonymousRecord(member);
      if (inner !== null)
        return this.fieldsOf(
          inner,
          offsetBits,
          { ...within, anonymousParents: [...within.anonymousParents, member] },
          label,
        );
      const value = this.valueOfMember(member, offsetBits, `${label}.${name}`);
      if (!member.bitField && offsetBits % 8 !== 0)
        throw new UnsupportedType(`${label}.${name}: it starts inside a byte`);
      return [{ name, offsetBits, value, member, ...within }];
    });
    return [...inherited, ...own];
  }

  private valueOfMember(member: Member, offsetBits: number, label: string): EncodedValue {
    const value = this.valueOf(member.type, this.ordersOf(member, offsetBits, label), label);
    if (member.sizeBits === null && value.bits > 0) throw new UnsupportedType(`${label}: its size is not known`);
    if (!member.bitField) return value;
    if (value.kind !== "integer") throw new UnsupportedType(`${label}: it is a bit-field, and its type is no integer`);
    return { ...value, bits: Math.min(member.sizeBits ?? 0, value.bits) };
  }

  private ordersOf(member: Member, offsetBits: number, label: string): Orders {
    if (member.byteOrder !== undefined) return { compiled: member.byteOrder, fixed: undefined };
    const { byteOrders } = this.settings;
    const compiled = this.set.machine.byteOrder;
    const fixed = byteOrders?.ofMember(member) ?? byteOrders?.ofType(member.type);
    if (fixed === undefined) this.noteSuggestedOrder(member.type);
    const width = member.sizeBits ?? 0;
    if (!member.bitField || (width > 8 && fillsWholeBytes(offsetBits, width))) return { compiled, fixed };
    const coversSeveralBytes = offsetFromLowBit(offsetBits, width, compiled) === null;
    if (coversSeveralBytes && (fixed ?? compiled) !== compiled) this.unswappedBitFields.add(label);
    return { compiled, fixed: undefined };
  }

  private noteSuggestedOrder(type: Type): void {
    for (let current = type; current.kind === "typedef" || current.kind === "qualified" || current.kind === "array"; ) {
      const match = current.kind === "typedef" ? SUGGESTIVE_TYPEDEF.exec(current.name) : null;
      if (match !== null && recordOf(current) === null) {
        this.suggestedOrders.set(match.input, (match[1] ?? match[2]) === "le" ? "little" : "big");
        return;
      }
      current = current.kind === "array" ? current.element : current.target;
    }
  }

  private valueOf(type: Type, orders: Orders, label: string): EncodedValue {
    const concrete = underlying(type);
    if (concrete.kind === "array") {
      const { element, length } = concrete;
      if (element.sizeBits === null) throw new UnsupportedType(`${label}: the size of its elements is not known`);
      const list = listOf(type, this.valueOf(element, orders, label), length ?? 0, element.sizeBits / 8);
      return this.settings.strings && !concrete.vector && isCharacter(element) ? { ...list, isText: true } : list;
    }
    if ("members" in concrete) {
      const plan = this.planOf(concrete);
      return { kind: "record", type, bits: plan.size * 8, plan };
    }
    const bits = concrete.sizeBits;
    // Debug info gives the bytes of a _BitInt, but not how many of their bits count.
    const isUnsupported =
      /^(void|incomplete|unsupported|function)$/.test(concrete.kind) || /_BitInt/.test(spell(concrete));
    if (bits === null || bits % 8 !== 0 || isUnsupported)
      throw new UnsupportedType(`${label}: the layout of ${spell(type)} is not known`);
    const { compiled, fixed = compiled } = orders;
    const isSwapped = fixed !== compiled && bits > 8 && concrete.kind !== "pointer";
    const ordering: Pick<Integer, "order" | "isSwapped"> = isSwapped
      ? { order: fixed, isSwapped }
      : { order: compiled };
    const integer = (role: Integer["role"], signed: boolean): EncodedValue => ({
      kind: "integer",
      type,
      role,
      bits,
      signed,
      ...ordering,
    });
    if (concrete.kind === "enum") return integer("number", this.isSigned(concrete));
    if (concrete.kind === "pointer" && concrete.style !== "member-pointer") return integer("address", false);
    if (concrete.kind !== "scalar" || concrete.encoding === "other") return { kind: "opaque", type, bits };
    const { encoding, floatFormat: format, name } = concrete;
    if (encoding === "float") return { kind: "float", type, format, bits, ...ordering };
    if (encoding === "bool") return integer("bool", false);
    if (encoding === "signed" || encoding === "unsigned") return integer("number", encoding === "signed");
    const half = { type, bits: bits / 2, ...ordering };
    const part: EncodedValue =
      encoding === "complex"
        ? { ...half, kind: "float", format }
        : { ...half, kind: "integer", role: "number", signed: !name.includes("unsigned") };
    return listOf(type, part, 2, bits / 16);
  }

  /** Where the input does not state an enum's underlying type: gcc and clang make it unsigned unless a value is negative, and MSVC uses `int`. */
  private isSigned({ signed, enumerators }: EnumType): boolean {
    const { provenance, machine } = this.set;
    const usesMicrosoftAbi = provenance?.compiler === "msvc" || machine.container === "pdb";
    return signed ?? (usesMicrosoftAbi || enumerators.some(({ value }) => value < 0n));
  }
}

function listOf(type: Type, element: EncodedValue, length: number, stride: number): EncodedValue & List {
  return { kind: "list", type, bits: length * stride * 8, element, length, stride };
}

/** `signed char` and `unsigned char` are small integers, and so are `int8_t` and `uint8_t`. */
function isCharacter(type: Type): boolean {
  const scalar = underlying(type);
  return scalar.kind === "scalar" && scalar.sizeBits === 8 && /^char(8_t)?$/.test(scalar.name);
}
