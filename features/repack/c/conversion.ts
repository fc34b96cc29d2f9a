// Pairs the plan of the encoded side with the plan of the side that compiles the file, and says how each value converts.

import { offsetFromLowBit } from "../../../core/layout/bit-positions.js";
import { hasPrivateMembers } from "../../../core/layout/members.js";
import { type ByteOrder, type FloatFormat, underlying } from "../../../core/layout/model.js";
import { spell } from "../../../core/layout/spelling.js";
import { isAmong, type Overrides } from "../../compare/diff/context.js";
import { findOverlappingFields, holdsData, type OverlappingFields } from "../bit-ranges.js";
import type { FileFormat } from "../code.js";
import {
  type EncodedField,
  type EncodedValue,
  type Float,
  type Integer,
  type List,
  type RecordPlan,
  UnsupportedType,
} from "../plan.js";

/** Something on the encoded side, and its counterpart on the side that compiles the file. */
export interface BothSides<Thing> {
  wire: Thing;
  native: Thing;
}

export type Conversion = BothSides<EncodedValue> & {
  /** True when the two sides have the same bytes for it. */
  isSame: boolean;
  /** True when it holds a pointer or a custom member. Those go through the user's macros or functions, so a copy is not enough. */
  needsHooks: boolean;
} & (
    | ({ kind: "integer" | "address" } & BothSides<Integer>)
    | ({ kind: "float" } & BothSides<Float>)
    /** `size` bytes are copied as they are, or in pieces of `reversed` bytes that are byte-swapped. */
    | { kind: "bytes"; size: number; reversed: number | null }
    | ({ kind: "list"; element: Conversion } & BothSides<List>)
    | { kind: "record"; record: RecordConversion }
  );

export interface MemberConversion extends BothSides<EncodedField> {
  conversion: Conversion;
  /** How many bits further on the native side has the same bytes. It is null when the value's bytes differ. */
  shift: number | null;
}

export interface RecordConversion extends BothSides<RecordPlan> {
  isSame: boolean;
  /** True when every member has the same bytes at the same offset. The padding at the end may differ. */
  keepsBytes: boolean;
  needsHooks: boolean;
  holdsBool: boolean;
  /** The members that are converted one by one. */
  members: MemberConversion[];
  /** The members that share bytes. Nothing says which one is live, so those bytes are copied. */
  overlays: (OverlappingFields & { nativeOffset: number; holdsPointers: boolean })[];
  /** The members that the user's own functions convert. `wire` is missing for one that only the native side has. */
  custom: { name: string; wire: EncodedField | undefined }[];
  /** The path to the flexible array, through the structs that end in it. It is empty when there is none. */
  flexible: MemberConversion[];
}

const COMMON_FORMATS: readonly (FloatFormat | null)[] = ["binary32", "binary64"];

export class Converter {
  private readonly known = new Map<RecordPlan, Map<RecordPlan, RecordConversion>>();

  /** `hasBinary64` is false where `double` has 32 bits, as on AVR. */
  constructor(
    private readonly overrides: Overrides,
    private readonly native: { hasBinary64: boolean; pointerBits: number | null; order: ByteOrder },
    private readonly format: FileFormat,
  ) {}

  /** Throws `UnsupportedType` for a record that C code cannot convert. */
  ofRecord(wire: RecordPlan, native: RecordPlan): RecordConversion {
    const byNative = this.known.get(wire) ?? new Map<RecordPlan, RecordConversion>();
    const conversion = byNative.get(native) ?? this.build(wire, native);
    this.known.set(wire, byNative.set(native, conversion));
    return conversion;
  }

  private build(wire: RecordPlan, native: RecordPlan): RecordConversion {
    const whole = { wire, native, custom: [], flexible: [] };
    const isAssumed = [wire, native].some(
      ({ type }) => isAmong(type, this.overrides.assumed) || hasPrivateMembers(type),
    );
    if (isAssumed && wire.size === native.size) {
      const overlay = { offset: 0, size: wire.size, fields: wire.fields, nativeOffset: 0, holdsPointers: false };
      return {
        ...whole,
        isSame: true,
        keepsBytes: true,
        needsHooks: false,
        holdsBool: false,
        members: [],
        overlays: [overlay],
      };
    }
    const label = native.type.name ?? `an unnamed ${native.type.kind}`;
    const customNames = new Set([wire, native].flatMap(({ type }) => [...(this.overrides.repacked.get(type) ?? [])]));
    const all = this.pairFields({ wire, native }, customNames, label);
    const overlays = this.overlaysOf(all, label);
    const overlaid = new Set(overlays.flatMap(({ fields }) => fields));
    const flexible = flexiblePath(all.find((member) => member.wire === wire.flexible?.field));
    const members = all.filter((member) => !overlaid.has(member.wire) && holdsData(member.wire.value));
    const withData = all.filter((member) => holdsData(member.wire.value));
    const keepsBytes = customNames.size === 0 && withData.every(({ shift }) => shift === 0);
    const isSame = keepsBytes && wire.size === native.size && withData.every(({ conversion }) => conversion.isSame);
    const tooWide = isSame
      ? undefined
      : members.find(({ conversion }) => conversion.kind === "integer" && conversion.wire.bits > 64);
    if (tooWide !== undefined)
      throw new UnsupportedType(`${label}.${tooWide.wire.name}: C has no portable type for a bit-field of its width`);
    const custom = [...customNames].map((name) => ({ name, wire: wire.fields.find((field) => field.name === name) }));
    const needsHooks = custom.length > 0 || members.some(({ conversion }) => conversion.needsHooks);
    const bools = members.some(({ conversion }) => holdsBool(conversion));
    return { ...whole, isSame, keepsBytes, needsHooks, holdsBool: bools, members, overlays, custom, flexible };
  }

  private pairFields(
    plans: BothSides<RecordPlan>,
    customNames: ReadonlySet<string>,
    label: string,
  ): MemberConversion[] {
    const [wireFields = [], unpaired = []] = [plans.wire, plans.native].map(({ fields }) =>
      fields.filter(({ name }) => !customNames.has(name)),
    );
    const lone = (field: EncodedField): UnsupportedType =>
      new UnsupportedType(`${label}.${field.name}: only one side has this member`);
    const pairs = wireFields.map((wire) => {
      const index = unpaired.findIndex(({ name }) => name === wire.name);
      const [native] = index < 0 ? [] : unpaired.splice(index, 1);
      if (native === undefined) throw lone(wire);
      if (wire.member.artificial)
        throw new UnsupportedType(`${label}: it has a vtable pointer, which means nothing in another program`);
      return this.ofField(wire, native, `${label}.${wire.name}`);
    });
    if (unpaired[0] !== undefined) throw lone(unpaired[0]);
    return pairs;
  }

  private ofField(wire: EncodedField, native: EncodedField, label: string): MemberConversion {
    const conversion = this.ofValue(wire.value, native.value, label, wire.member.bitField || native.member.bitField);
    if (conversion.kind !== "integer" || conversion.wire.order === conversion.native.order) {
      const keepsBytes = conversion.isSame || (conversion.kind === "record" && conversion.record.keepsBytes);
      return { wire, native, conversion, shift: keepsBytes ? native.offsetBits - wire.offsetBits : null };
    }
    // The two byte orders fill a byte with bit-fields from opposite ends, and only a value within one byte can agree.
    const { bits } = conversion.wire;
    const from = offsetFromLowBit(wire.offsetBits, bits, conversion.wire.order);
    const to = offsetFromLowBit(native.offsetBits, bits, conversion.native.order);
    const isComparable = bits === conversion.native.bits && (bits === 8 || this.format > 1);
    const shift = isComparable && from !== null && to !== null ? to - from : null;
    return { wire, native, conversion: { ...conversion, isSame: shift !== null }, shift };
  }

  private overlaysOf(members: readonly MemberConversion[], label: string): RecordConversion["overlays"] {
    const refusal = ({ name }: EncodedField): UnsupportedType =>
      new UnsupportedType(
        `${label}.${name}: it is in a union that differs between the sides, and nothing says which member is live`,
      );
    const overlays = findOverlappingFields(members.map(({ wire }) => wire)).map((overlay) => {
      const inside = members.filter(({ wire }) => overlay.fields.includes(wire));
      const shift = inside[0]?.shift ?? 0;
      const odd = inside.find((member) => member.shift !== shift || shift % 8 !== 0);
      if (odd !== undefined) throw refusal(odd.wire);
      const holdsPointers = inside.some(({ conversion }) => conversion.needsHooks);
      // A struct in the union may have less padding at its end on the native side.
      const nativeOffset = overlay.offset + shift / 8;
      const nativeEnd = inside.reduce((end, { native }) => Math.max(end, native.offsetBits + native.value.bits), 0);
      return {
        ...overlay,
        size: Math.min(overlay.size, Math.ceil(nativeEnd / 8) - nativeOffset),
        nativeOffset,
        holdsPointers,
      };
    });
    const copied = new Set(overlays.flatMap(({ fields }) => fields));
    const sharing = new Set(findOverlappingFields(members.map(({ native }) => native)).flatMap(({ fields }) => fields));
    const onlyNative = members.find(({ wire, native }) => sharing.has(native) && !copied.has(wire));
    if (onlyNative !== undefined) throw refusal(onlyNative.wire);
    return overlays;
  }

  private ofValue(wire: EncodedValue, native: EncodedValue, label: string, isBitField = false): Conversion {
    const isAssumed = [wire, native].some(({ type }) => isAmong(type, this.overrides.assumed));
    if (wire.kind === "record" && native.kind === "record") {
      const record = this.ofRecord(wire.plan, native.plan);
      return { kind: "record", wire, native, record, isSame: record.isSame, needsHooks: record.needsHooks };
    }
    if (
      wire.bits === native.bits &&
      !isBitField &&
      (isAssumed || (wire.kind === "opaque" && native.kind === "opaque"))
    ) {
      return copyOf(wire, native, wire.bits / 8, null);
    }
    if (wire.kind === "list" && native.kind === "list" && wire.length === native.length) {
      const element = this.ofValue(wire.element, native.element, label);
      const isSame = element.isSame && wire.stride === native.stride;
      return { kind: "list", wire, native, element, isSame, needsHooks: element.needsHooks };
    }
    if (wire.kind === "float" && native.kind === "float") return this.ofFloats(wire, native, label);
    if (
      wire.kind === "integer" &&
      native.kind === "integer" &&
      (wire.role === "address") === (native.role === "address")
    ) {
      return this.ofIntegers(wire, native, label, isBitField);
    }
    throw new UnsupportedType(
      `${label}: ${spell(wire.type)} of ${wire.bits} bits cannot become ${spell(native.type)} of ${native.bits}`,
    );
  }

  private ofIntegers(
    wire: EncodedValue & Integer,
    native: EncodedValue & Integer,
    label: string,
    isBitField: boolean,
  ): Conversion {
    const isSame = wire.bits === native.bits && (wire.order === native.order || wire.bits === 8);
    if (wire.role === "address") {
      if (native.bits !== this.native.pointerBits || wire.bits > 64)
        throw new UnsupportedType(`${label}: it is not a pointer of the usual size`);
      return { kind: "address", wire, native, isSame, needsHooks: true };
    }
    if (Math.max(wire.bits, native.bits) > 64) {
      if (wire.bits !== native.bits)
        throw new UnsupportedType(`${label}: C has no portable type for an integer of its width`);
      if (!isBitField) return copyOf(wire, native, wire.bits / 8, isSame ? null : wire.bits / 8);
    }
    if (!native.isSwapped || !isSame) return { kind: "integer", wire, native, isSame, needsHooks: false };
    // The two sides hold the same bytes. Moving them as a number in the machine's own order keeps them as they are.
    const raw = { order: this.native.order, isSwapped: undefined };
    return { kind: "integer", wire: { ...wire, ...raw }, native: { ...native, ...raw }, isSame, needsHooks: false };
  }

  private ofFloats(wire: EncodedValue & Float, native: EncodedValue & Float, label: string): Conversion {
    const { format } = wire;
    const hasSameOrder = wire.order === native.order;
    if (format === "x87" && native.format === "x87" && hasSameOrder) {
      return copyOf(wire, native, wire.order === "little" ? 10 : wire.bits / 8, null);
    }
    if (
      format === native.format &&
      format !== "x87" &&
      wire.bits === native.bits &&
      (format !== null || hasSameOrder)
    ) {
      // The two halves of a double-double keep their order, and each is byte-swapped separately.
      return copyOf(wire, native, wire.bits / 8, hasSameOrder ? null : format === "double-double" ? 8 : wire.bits / 8);
    }
    const isReadable = format === "binary32" || (format === "binary64" && this.native.hasBinary64);
    const isWritable =
      COMMON_FORMATS.includes(native.format) ||
      (native.format !== null && /long double|complex/i.test(spell(underlying(native.type))));
    if (isReadable && isWritable) return { kind: "float", wire, native, isSame: false, needsHooks: false };
    const [from, to] = [wire, native].map((float) => float.format ?? `an unknown format of ${float.bits} bits`);
    throw new UnsupportedType(`${label}: C code on this side cannot convert ${from} to ${to}`);
  }
}

function copyOf(wire: EncodedValue, native: EncodedValue, size: number, reversed: number | null): Conversion {
  return {
    kind: "bytes",
    wire,
    native,
    size,
    reversed,
    isSame: reversed === null && wire.bits === native.bits,
    needsHooks: false,
  };
}

function flexiblePath(last: MemberConversion | undefined): MemberConversion[] {
  if (last === undefined) return [];
  if (last.conversion.kind !== "record") return [last];
  const inner = last.conversion.record.flexible;
  return inner.length > 0 ? [last, ...inner] : [];
}

/** Whether the native value has a `bool` that is wide enough to hold something other than 0 or 1, outside any union. */
export function holdsBool(conversion: Conversion): boolean {
  if (conversion.kind === "list") return holdsBool(conversion.element);
  if (conversion.kind === "record") return conversion.record.holdsBool;
  return conversion.kind === "integer" && conversion.native.role === "bool" && conversion.native.bits > 1;
}
