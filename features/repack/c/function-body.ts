// Writes the body of one decode or encode function.

import { underlying } from "../../../core/layout/model.js";
import { userError } from "../../../core/support/errors.js";
import { hasPadding, holdsData, type Padding, paddingAround } from "../bit-ranges.js";
import { type BufferPosition, byteAt, type FileFormat, hex, indented, indexName, plusBits, startOf } from "../code.js";
import type { EncodedField, EncodedValue, Float, Integer, RecordPlan } from "../plan.js";
import {
  type BothSides,
  type Conversion,
  holdsBool,
  type MemberConversion,
  type RecordConversion,
} from "./conversion.js";
import {
  addressOf,
  byteOf,
  elementLocation,
  fieldLocation,
  locationAtOffset,
  locationByOffset,
  type ValueLocation,
} from "./locations.js";
import { moveFloat, moveInteger, movePointer, type ScalarContext } from "./scalars.js";

export const INDENT = "    ";
/** Up to this many ranges of padding are cleared separately. With more, clearing the whole record is quicker. */
const MAX_SEPARATE_PADDING_RANGES = 4;

/** The generated function that converts a named record. */
export interface Callee {
  name: string;
  /** The record's type, as C spells it. */
  type: string;
  canFail: boolean;
}

/** What a function's body needs from the file around it. */
export interface FileContext extends Pick<ScalarContext, "use" | "isTypeAccessible"> {
  /** A name for a parameter or a variable that shadows none of the header's types. */
  local(name: string): string;
  /** `memcpy` or `memset`, as this file spells it. */
  library(name: "memcpy" | "memset"): string;
  /** Null for a record without a name that C can use, whose members are then converted in place. */
  calleeFor(record: RecordConversion, decodes: boolean): Callee | null;
  /** The name of the error code for a member of the function's record. */
  codeFor(path: readonly string[]): string;
  /** The user's function for a custom member of the function's record. */
  customFunction(member: string, decodes: boolean): string;
  isAccessible(record: RecordPlan, field: EncodedField): boolean;
  /** Whether constructing and destroying an object of the type has no side effects. */
  hasConstexprLifetime(type: string): boolean;
  isCpp: boolean;
  format: FileFormat;
}

export class FunctionBody {
  canFail = false;
  private readonly variables = new Set<string>();
  private readonly start: BothSides<ValueLocation>;

  constructor(
    private readonly file: FileContext,
    private readonly record: RecordConversion,
    private readonly decodes: boolean,
  ) {
    const { local } = file;
    const alignment = (record.native.type.alignBits ?? 8) / 8;
    this.start = {
      wire: locationByOffset(startOf(local(decodes ? "in" : "out"))),
      native: {
        at: startOf(local("native")),
        lvalue: `*${local("value")}`,
        isVolatile: false,
        alignment,
        avoidsTypedPointers: this.usesRawCppAccess,
      },
    };
  }

  /** From format 2 on, C++ reaches classes and enums through their bytes, and never through their own operators. */
  private get usesRawCppAccess(): boolean {
    return this.file.isCpp && this.file.format > 1;
  }

  /** `::` turns off argument-dependent lookup, which can instantiate templates that the header never does. */
  private qualified(name: string): string {
    return this.usesRawCppAccess ? `::${name}` : name;
  }

  /** Converts the whole record, except for a flexible array. */
  ofRecord(): string[] {
    const { record, file, decodes } = this;
    const { local } = file;
    const operands = (decodes ? ["value", "bytes"] : ["bytes", "value"]).map(local).join(", ");
    const custom = record.custom.map(({ name }) =>
      this.returnErrorIf(`${this.qualified(file.customFunction(name, decodes))}(${operands}) != 0`, [name]),
    );
    return this.finished([...this.members(record, this.start, []), ...custom]);
  }

  /** Converts as many elements of a flexible array as the caller asks for. */
  ofFlexibleArray(): string[] {
    const { flexible } = this.record;
    const count = this.file.local("count");
    const path = flexible.map(({ wire }) => wire.name);
    let [record, places] = [this.record, this.start];
    let statements: string[] = [];
    for (const member of flexible) {
      places = this.locationsOf(record, member, places);
      if (member.conversion.kind === "record") record = member.conversion.record;
      else statements = this.convert(member.conversion, places, path, count);
    }
    return this.finished(statements, [count]);
  }

  /** Puts the declarations that the statements need before them, and marks the parameters that they leave unused. */
  private finished(statements: readonly string[], others: readonly string[] = []): string[] {
    const { decodes, file } = this;
    const [value = "", bytes = ""] = ["value", "bytes"].map(file.local);
    const uses = (name: string, lines: readonly string[]): boolean =>
      lines.some((line) => new RegExp(`(?<![\\w.>$])${name}(?![\\w$])`).test(line));
    const pointer = (name: string, source: string, isConst: boolean): string[] => {
      const type = `${isConst ? "const " : ""}unsigned char *`;
      return uses(name, statements) ? [`${type}${name} = (${type})${source};`] : [];
    };
    const declarations = [
      ...pointer(this.start.wire.at.base, bytes, decodes),
      ...pointer(this.start.native.at.base, value, !decodes),
      ...this.variables,
    ];
    const unused = [value, bytes, ...others].filter((name) => !uses(name, [...declarations, ...statements]));
    return [...declarations, ...unused.map((name) => `(void)${name};`), ...statements, "return 0;"];
  }

  private variable(type: string, wanted: string): string {
    const name = this.file.local(wanted);
    this.variables.add(`${type} ${name};`);
    return name;
  }

  private returnErrorIf(failure: string, path: readonly string[]): string {
    this.canFail = true;
    return `if (${failure}) return ${this.file.codeFor(path)};`;
  }

  private locationsOf(
    record: RecordConversion,
    { wire, native }: MemberConversion,
    places: BothSides<ValueLocation>,
  ): BothSides<ValueLocation> {
    return {
      wire: locationByOffset(plusBits(places.wire.at, wire.offsetBits)),
      native: fieldLocation(places.native, native, this.file.isAccessible(record.native, native)),
    };
  }

  /** True when a copy of the bytes is all that the value needs. */
  private isPlainCopy(conversion: Conversion): boolean {
    const { isSame, needsHooks, wire } = conversion;
    return isSame && !needsHooks && !(this.decodes ? holdsBool(conversion) : hasPadding(wire));
  }

  /** The size of a plain copy. A short message may end inside the tail padding, so decoding stops at a flexible array. */
  private copiedSize({ size, flexible }: RecordPlan): number {
    return this.decodes && flexible !== null && this.file.format > 1 ? flexible.fixedSize : size;
  }

  private members(record: RecordConversion, places: BothSides<ValueLocation>, path: readonly string[]): string[] {
    const { wire, native, overlays } = record;
    if (wire.size === 0) return [];
    const convert = (member: MemberConversion): string[] =>
      this.convert(member.conversion, this.locationsOf(record, member, places), [...path, member.wire.name]);
    const converted = new Set<unknown>(record.members.map((member) => member.wire));
    const written = [...record.members.map((member) => member.wire), ...overlays.flatMap(({ fields }) => fields)];
    // A member that is converted by itself clears its own padding.
    const padding = this.decodes ? [] : paddingAround(written, wire.size, (field) => !converted.has(field));
    if (record.isSame) {
      const whole: EncodedValue = { kind: "record", type: native.type, bits: native.size * 8, plan: native };
      const rest = record.members.filter(({ conversion }) => !this.isPlainCopy(conversion));
      return [
        this.copy(places, whole, this.copiedSize(wire)),
        ...this.cleared(places.wire.at, padding),
        ...rest.flatMap(convert),
      ];
    }
    const hasBitFields = written.some(({ member }) => member.bitField);
    // A bit-field is written into bytes that must start as zeros.
    const clearsAll = !this.decodes && (hasBitFields || padding.length > MAX_SEPARATE_PADDING_RANGES);
    const zeroes = clearsAll ? [this.zeroed(places.wire.at, wire.size)] : this.cleared(places.wire.at, padding);
    const copies = overlays.flatMap(({ offset, nativeOffset, size, fields }) => {
      const inside = {
        wire: locationAtOffset(places.wire, offset),
        native: locationAtOffset(places.native, nativeOffset),
      };
      const own = padding.filter((piece) => piece.offset < offset + size && piece.offset + piece.size > offset);
      const names = fields.map(({ name }) => name.replace(/[^\p{ID_Continue}$]/gu, "_")).join(", ");
      return [`${this.copy(inside, null, size)} /* ${names} */`, ...this.cleared(places.wire.at, own)];
    });
    return [...zeroes, ...record.members.flatMap(convert), ...copies];
  }

  /** `count` replaces an array's own length, for a flexible one. */
  private convert(
    conversion: Conversion,
    places: BothSides<ValueLocation>,
    path: readonly string[],
    count?: string,
  ): string[] {
    const { file, decodes } = this;
    if (count === undefined && !holdsData(conversion.wire)) return [];
    const context: ScalarContext = { ...file, decodes, returnErrorIf: (failure) => this.returnErrorIf(failure, path) };
    const operands = <Kind>({ wire, native }: BothSides<EncodedValue & Kind>) => ({
      wire: { value: wire, place: places.wire },
      native: {
        value: native,
        place: this.isMovedAsBytes(native) ? locationByOffset(places.native.at) : places.native,
      },
    });
    switch (conversion.kind) {
      case "integer":
        return moveInteger(...this.sourceFirst(operands<Integer>(conversion)), context);
      case "float":
        return moveFloat(...this.sourceFirst(operands<Float>(conversion)), context);
      case "address":
        return movePointer(operands<Integer>(conversion), () => this.variable("uint64_t", "address"), context);
      case "bytes":
        return this.bytes(conversion, places);
      case "list":
        return this.list(conversion, places, path, count);
      case "record":
        return this.nested(conversion, places, path);
    }
  }

  /** In C++ it is undefined to load an enum whose value is out of its range, and the encoded bytes may hold any value. */
  private isMovedAsBytes(value: EncodedValue): boolean {
    if (this.usesRawCppAccess && underlying(value.type).kind === "enum") return true;
    return "isSwapped" in value && value.isSwapped === true;
  }

  /** Orders the two sides as source and destination. */
  private sourceFirst<Thing>({ wire, native }: BothSides<Thing>): [Thing, Thing] {
    return this.decodes ? [wire, native] : [native, wire];
  }

  private addresses({ wire, native }: BothSides<ValueLocation>, value: EncodedValue | null): string {
    const address = value === null ? byteAt(native.at) : addressOf(native, value);
    // g++ warns of a copy into a class unless it is cast.
    const cast =
      this.file.isCpp && this.decodes && native.lvalue !== null && address !== byteAt(native.at) ? "(void *)" : "";
    const isWhole = byteAt(wire.at) === this.start.wire.at.base && native === this.start.native;
    const [from, to] = this.sourceFirst({
      wire: isWhole ? this.file.local("bytes") : byteAt(wire.at),
      native: cast + address,
    });
    return `${to}, ${from}`;
  }

  private copy(places: BothSides<ValueLocation>, value: EncodedValue | null, size: number | string): string {
    return `${this.file.library("memcpy")}(${this.addresses(places, value)}, ${size});`;
  }

  private zeroed(at: BufferPosition, size: number | string): string {
    return `${this.file.library("memset")}(${byteAt(at)}, 0, ${size});`;
  }

  private cleared(start: BufferPosition, padding: readonly Padding[]): string[] {
    return padding.map(({ offset, size, keep }) => {
      const at = plusBits(start, offset * 8);
      return keep !== 0 ? `${byteOf(at)} &= ${hex(keep)};` : size === 1 ? `${byteOf(at)} = 0;` : this.zeroed(at, size);
    });
  }

  private bytes(
    { wire, native, size, reversed }: Conversion & { kind: "bytes" },
    places: BothSides<ValueLocation>,
  ): string[] {
    if (reversed === null) {
      const padding = this.decodes ? [] : paddingAround([{ offsetBits: 0, value: wire }], wire.bits / 8);
      return [this.copy(places, native, size), ...this.cleared(places.wire.at, padding)];
    }
    const reverse = this.file.use(`truelayout_reverse_${reversed * 8}`);
    if (reversed === size) return [`${reverse}(${this.addresses(places, native)});`];
    return [0, reversed].map((offset) => {
      const half = { wire: locationAtOffset(places.wire, offset), native: locationAtOffset(places.native, offset) };
      return `${reverse}(${this.addresses(half, null)});`;
    });
  }

  private list(
    conversion: Conversion & { kind: "list" },
    places: BothSides<ValueLocation>,
    path: readonly string[],
    count?: string,
  ): string[] {
    const { wire, native, element } = conversion;
    const size = count === undefined ? wire.bits / 8 : wire.stride === 1 ? count : `${count} * ${wire.stride}`;
    const hasGaps = wire.stride * 8 > wire.element.bits || !holdsData(wire.element);
    if (conversion.isSame && this.isPlainCopy(element) && (this.decodes || !hasGaps))
      return [this.copy(places, native, size)];
    const zeros = hasGaps && !this.decodes ? [this.zeroed(places.wire.at, size)] : [];
    if (!holdsData(wire.element)) return zeros;
    const index = this.variable("size_t", indexName(places.wire.at.terms.length));
    const inside = {
      wire: elementLocation(places.wire, wire, index),
      native: elementLocation(places.native, native, index),
    };
    const body = this.convert(element, inside, path);
    return [
      ...zeros,
      `for (${index} = 0; ${index} < ${count ?? wire.length}; ${index}++) {`,
      ...indented(body, INDENT),
      "}",
    ];
  }

  private nested(
    conversion: Conversion & { kind: "record" },
    places: BothSides<ValueLocation>,
    path: readonly string[],
  ): string[] {
    const { record, native } = conversion;
    const { file, decodes } = this;
    const callee = file.calleeFor(record, decodes);
    if (callee === null) {
      if (record.custom.length > 0)
        throw userError("unsupported", `${path.join(".")}: a custom member needs a type that C can name.`);
      return this.members(record, places, path);
    }
    const call = (pointer: string): string => {
      const [from, to] = this.sourceFirst({ wire: byteAt(places.wire.at), native: pointer });
      const invocation = `${this.qualified(callee.name)}(${to}, ${from})`;
      if (!callee.canFail) return `${invocation};`;
      this.canFail = true;
      const error = this.variable("int", "error");
      return `if ((${error} = ${invocation}) != 0) return ${error};`;
    };
    const { lvalue, isVolatile, alignment, at } = places.native;
    const isAligned = !isVolatile && alignment * 8 >= (record.native.type.alignBits ?? Number.POSITIVE_INFINITY);
    const qualifier = decodes ? "" : "const ";
    const typed = (address: string): string => `(${qualifier}${callee.type} *)(${qualifier}void *)${address}`;
    if (isAligned && lvalue !== null && !this.usesRawCppAccess) return [call(`&${lvalue}`)];
    if (this.isPlainCopy(conversion)) return [this.copy(places, native, this.copiedSize(record.wire))];
    if (isAligned && this.usesRawCppAccess) return [call(typed(`(${byteAt(at)})`))];
    // A record that is packed into its holder, or is const or volatile there, cannot be passed by pointer, so it is copied.
    // In C++ the copy is made in raw storage, since a variable of the class would run its constructor and destructor.
    const part = file.local("part");
    const isRaw = file.isCpp && (this.usesRawCppAccess || !file.hasConstexprLifetime(callee.type));
    const declaration = isRaw
      ? `alignas(${callee.type}) unsigned char ${part}[sizeof(${callee.type})] = {};`
      : `${callee.type} ${part} = ${file.use("TRUELAYOUT_ZEROS")};`;
    const [address, pointer] = isRaw ? [part, typed(part)] : [`&${part}`, `&${part}`];
    const member = addressOf(places.native, native);
    const transfer = (to: string, from: string): string =>
      `${file.library("memcpy")}(${file.isCpp ? "(void *)" : ""}${to}, ${from}, sizeof ${part});`;
    const steps = decodes
      ? [call(pointer), transfer(`(${member})`, address)]
      : [transfer(address, member), call(pointer)];
    return ["{", ...indented([declaration, ...steps], INDENT), "}"];
  }
}
