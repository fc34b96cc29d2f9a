// Pairs the plan of the encoded side with the plan of the side that compiles the file, and says how each value converts.

import { hasPrivateMembers } from "../../../core/layout/members.js";
import { type FloatFormat, underlying } from "../../../core/layout/model.js";
import { spell } from "../../../core/layout/spelling.js";
import { isAmong, type Overrides } from "../../compare/diff/context.js";
import { holdsData, type OverlappingFields, overlaysAmong } from "../bit-ranges.js";
import {
  type EncodedField,
  type EncodedValue,
  type Float,
  type Integer,
  type List,
  NoPlan,
  type RecordPlan,
} from "../plan.js";

/** Something on the encoded side, and its counterpart on the side that compiles the file. */
export interface Both<Thing> {
  wire: Thing;
  native: Thing;
}

export type Conversion = Both<EncodedValue> & {
  /** True when the two sides have the same bytes for it. */
  isSame: boolean;
  /** True when it holds a pointer or a custom member, so that a copy of its bytes is never enough. */
  needsCalls: boolean;
} & (
    | ({ kind: "integer" | "address" } & Both<Integer>)
    | ({ kind: "float" } & Both<Float>)
    /** `size` bytes are copied as they are, or in pieces of `reversed` bytes that are byte-swapped. */
    | { kind: "bytes"; size: number; reversed: number | null }
    | ({ kind: "list"; element: Conversion } & Both<List>)
    | { kind: "record"; record: RecordConversion }
  );

export interface MemberConversion extends Both<EncodedField> {
  conversion: Conversion;
}

export interface RecordConversion extends Both<RecordPlan> {
  isSame: boolean;
  needsCalls: boolean;
  /** The members that are converted one by one. */
  members: MemberConversion[];
  /** The members that share bytes. Nothing says which one is live, so those bytes are copied. */
  overlays: (OverlappingFields & { nativeOffset: number; holdsPointers: boolean })[];
  /** The members that the user's own functions convert. `wire` is missing for one that only the native side has. */
  custom: { name: string; wire: EncodedField | undefined }[];
  flexible: MemberConversion | null;
}

const COMMON_FORMATS: readonly (FloatFormat | null)[] = ["binary32", "binary64"];

export class Converter {
  private readonly known = new Map<RecordPlan, Map<RecordPlan, RecordConversion>>();

  /** `hasBinary64` is false where `double` has 32 bits, as on AVR. */
  constructor(
    private readonly overrides: Overrides,
    private readonly native: { hasBinary64: boolean; pointerBits: number | null },
  ) {}

  /** Throws `NoPlan` for a record that C code cannot convert. */
  ofRecord(wire: RecordPlan, native: RecordPlan): RecordConversion {
    const byNative = this.known.get(wire) ?? new Map<RecordPlan, RecordConversion>();
    const conversion = byNative.get(native) ?? this.build(wire, native);
    this.known.set(wire, byNative.set(native, conversion));
    return conversion;
  }

  private build(wire: RecordPlan, native: RecordPlan): RecordConversion {
    const whole = { wire, native, custom: [], flexible: null };
    const isAssumed = [wire, native].some(
      ({ type }) => isAmong(type, this.overrides.assumed) || hasPrivateMembers(type),
    );
    if (isAssumed && wire.size === native.size) {
      const overlay = { offset: 0, size: wire.size, fields: wire.fields, nativeOffset: 0, holdsPointers: false };
      return { ...whole, isSame: true, needsCalls: false, members: [], overlays: [overlay] };
    }
    const label = native.type.name ?? `an unnamed ${native.type.kind}`;
    const customNames = new Set([wire, native].flatMap(({ type }) => [...(this.overrides.repacked.get(type) ?? [])]));
    const all = this.pairFields({ wire, native }, customNames, label);
    const overlays = this.overlaysOf(all, label);
    const overlaid = new Set(overlays.flatMap(({ fields }) => fields));
    const flexible = all.find((member) => member.wire === wire.flexible) ?? null;
    const members = all.filter((member) => !overlaid.has(member.wire) && holdsData(member.wire.value));
    const isInPlace = (member: MemberConversion): boolean =>
      !holdsData(member.wire.value) || (isSameField(member) && member.wire.offsetBits === member.native.offsetBits);
    const isSame = wire.size === native.size && customNames.size === 0 && all.every(isInPlace);
    const tooWide = isSame
      ? undefined
      : members.find(({ conversion }) => conversion.kind === "integer" && conversion.wire.bits > 64);
    if (tooWide !== undefined)
      throw new NoPlan(`${label}.${tooWide.wire.name}: C has no portable type for a bit-field of its width`);
    const custom = [...customNames].map((name) => ({ name, wire: wire.fields.find((field) => field.name === name) }));
    const needsCalls = custom.length > 0 || members.some(({ conversion }) => conversion.needsCalls);
    return { ...whole, isSame, needsCalls, members, overlays, custom, flexible };
  }

  private pairFields(plans: Both<RecordPlan>, customNames: ReadonlySet<string>, label: string): MemberConversion[] {
    const [wireFields = [], unpaired = []] = [plans.wire, plans.native].map(({ fields }) =>
      fields.filter(({ name }) => !customNames.has(name)),
    );
    const lone = (field: EncodedField): NoPlan => new NoPlan(`${label}.${field.name}: only one side has this member`);
    const pairs = wireFields.map((wire) => {
      const index = unpaired.findIndex(({ name }) => name === wire.name);
      const [native] = index < 0 ? [] : unpaired.splice(index, 1);
      if (native === undefined) throw lone(wire);
      if (wire.member.artificial)
        throw new NoPlan(`${label}: it has a vtable pointer, which means nothing in another program`);
      const isBitField = wire.member.bitField || native.member.bitField;
      return { wire, native, conversion: this.ofValue(wire.value, native.value, `${label}.${wire.name}`, isBitField) };
    });
    if (unpaired[0] !== undefined) throw lone(unpaired[0]);
    return pairs;
  }

  private overlaysOf(members: readonly MemberConversion[], label: string): RecordConversion["overlays"] {
    const refusal = ({ name }: EncodedField): NoPlan =>
      new NoPlan(
        `${label}.${name}: it is in a union that differs between the sides, and nothing says which member is live`,
      );
    const overlays = overlaysAmong(members.map(({ wire }) => wire)).map((overlay) => {
      const inside = members.filter(({ wire }) => overlay.fields.includes(wire));
      const shiftOf = ({ wire, native }: MemberConversion): number => native.offsetBits - wire.offsetBits;
      const shift = inside[0] === undefined ? 0 : shiftOf(inside[0]);
      const odd = inside.find((member) => !isSameField(member) || shiftOf(member) !== shift || shift % 8 !== 0);
      if (odd !== undefined) throw refusal(odd.wire);
      const holdsPointers = inside.some(({ conversion }) => conversion.needsCalls);
      return { ...overlay, nativeOffset: overlay.offset + shift / 8, holdsPointers };
    });
    const copied = new Set(overlays.flatMap(({ fields }) => fields));
    const sharing = new Set(overlaysAmong(members.map(({ native }) => native)).flatMap(({ fields }) => fields));
    const onlyNative = members.find(({ wire, native }) => sharing.has(native) && !copied.has(wire));
    if (onlyNative !== undefined) throw refusal(onlyNative.wire);
    return overlays;
  }

  private ofValue(wire: EncodedValue, native: EncodedValue, label: string, isBitField = false): Conversion {
    const isAssumed = [wire, native].some(({ type }) => isAmong(type, this.overrides.assumed));
    if (wire.kind === "record" && native.kind === "record") {
      const record = this.ofRecord(wire.plan, native.plan);
      return { kind: "record", wire, native, record, isSame: record.isSame, needsCalls: record.needsCalls };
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
      return { kind: "list", wire, native, element, isSame, needsCalls: element.needsCalls };
    }
    if (wire.kind === "float" && native.kind === "float") return this.ofFloats(wire, native, label);
    if (
      wire.kind === "integer" &&
      native.kind === "integer" &&
      (wire.role === "address") === (native.role === "address")
    ) {
      return this.ofIntegers(wire, native, label, isBitField);
    }
    throw new NoPlan(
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
        throw new NoPlan(`${label}: it is not a pointer of the usual size`);
      return { kind: "address", wire, native, isSame, needsCalls: true };
    }
    if (Math.max(wire.bits, native.bits) > 64) {
      if (wire.bits !== native.bits) throw new NoPlan(`${label}: C has no portable type for an integer of its width`);
      if (!isBitField) return copyOf(wire, native, wire.bits / 8, isSame ? null : wire.bits / 8);
    }
    return { kind: "integer", wire, native, isSame, needsCalls: false };
  }

  private ofFloats(wire: EncodedValue & Float, native: EncodedValue & Float, label: string): Conversion {
    const { format } = wire;
    const isOneOrder = wire.order === native.order;
    if (format === "x87" && native.format === "x87" && isOneOrder) {
      return copyOf(wire, native, wire.order === "little" ? 10 : wire.bits / 8, null);
    }
    if (format === native.format && format !== "x87" && wire.bits === native.bits && (format !== null || isOneOrder)) {
      // The two halves of a double-double keep their order, and each is byte-swapped separately.
      return copyOf(wire, native, wire.bits / 8, isOneOrder ? null : format === "double-double" ? 8 : wire.bits / 8);
    }
    const isReadable = format === "binary32" || (format === "binary64" && this.native.hasBinary64);
    const isWritable =
      COMMON_FORMATS.includes(native.format) ||
      (native.format !== null && /long double|complex/i.test(spell(underlying(native.type))));
    if (isReadable && isWritable) return { kind: "float", wire, native, isSame: false, needsCalls: false };
    const [from, to] = [wire, native].map((float) => float.format ?? `an unknown format of ${float.bits} bits`);
    throw new NoPlan(`${label}: C code on this side cannot convert ${from} to ${to}`);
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
    needsCalls: false,
  };
}

/** The two byte orders fill a byte with bit-fields from opposite ends, so even 8 bits are the same only in a whole byte. */
function isSameField({ wire, conversion }: MemberConversion): boolean {
  if (conversion.kind !== "integer" || conversion.wire.order === conversion.native.order) return conversion.isSame;
  return conversion.isSame && wire.offsetBits % 8 === 0;
}
