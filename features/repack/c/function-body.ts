// Writes the body of one decode or encode function.

import { underlying } from "../../../core/layout/model.js";
import { userError } from "../../../core/support/errors.js";
import { hasPadding, holdsData, type Padding, paddingAround } from "../bit-ranges.js";
import { advanced, byteAt, type FileFormat, hex, indented, indexName, type Position, startOf } from "../code.js";
import type { EncodedField, EncodedValue, Float, Integer, RecordPlan } from "../plan.js";
import { type Both, type Conversion, holdsBool, type MemberConversion, type RecordConversion } from "./conversion.js";
import { addressOf, byteOf, bytesPlace, elementPlace, fieldPlace, offsetPlace, type ValueLocation } from "./places.js";
import { moveFloat, moveInteger, movePointer, type ScalarContext } from "./scalars.js";

export const INDENT = "    ";
/** Clearing each gap by itself is quicker than clearing the whole record, until there are many. */
const MAX_SEPARATE_GAPS = 4;

/** The function that converts a record of its own name. */
export interface Callee {
  name: string;
  /** The record's type, as C spells it. */
  type: string;
  canFail: boolean;
}

/** What a function's body needs from the file around it. */
export interface FileContext extends Pick<ScalarContext, "use" | "canName"> {
  /** A name for a parameter or a variable that hides none of the header's types. */
  local(name: string): string;
  /** `memcpy` or `memset`, as this file spells it. */
  library(name: "memcpy" | "memset"): string;
  /** Null for a record without a name that C can use, whose members are then converted in place. */
  calleeFor(record: RecordConversion, decodes: boolean): Callee | null;
  /** The constant that stands for a member of the function's record. */
  codeFor(path: readonly string[]): string;
  /** The user's function for a custom member of the function's record. */
  customFunction(member: string, decodes: boolean): string;
  isAccessible(record: RecordPlan, field: EncodedField): boolean;
  /** Whether C++ can make and drop an object of the type without running any of the user's code. */
  isInert(type: string): boolean;
  isCpp: boolean;
  format: FileFormat;
}

export class FunctionBody {
  canFail = false;
  private readonly variables = new Set<string>();
  private readonly start: Both<ValueLocation>;

  constructor(
    private readonly file: FileContext,
    private readonly record: RecordConversion,
    private readonly decodes: boolean,
  ) {
    const { local } = file;
    const alignment = (record.native.type.alignBits ?? 8) / 8;
    this.start = {
      wire: bytesPlace(startOf(local(decodes ? "in" : "out"))),
      native: {
        at: startOf(local("native")),
        lvalue: `*${local("value")}`,
        isVolatile: false,
        alignment,
        avoidsTypedPointers: this.isCarefulCpp,
      },
    };
  }

  private get isCarefulCpp(): boolean {
    return this.file.isCpp && this.file.format > 1;
  }

  /** `::` keeps C++ from looking for the function in the namespaces of its arguments. */
  private qualified(name: string): string {
    return this.isCarefulCpp ? `::${name}` : name;
  }

  /** Converts the whole record, but for a flexible array. */
  ofRecord(): string[] {
    const { record, file, decodes } = this;
    const { local } = file;
    const operands = (decodes ? ["value", "bytes"] : ["bytes", "value"]).map(local).join(", ");
    const custom = record.custom.map(({ name }) =>
      this.refuseIf(`${this.qualified(file.customFunction(name, decodes))}(${operands}) != 0`, [name]),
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
      places = this.placesOf(record, member, places);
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

  private refuseIf(failure: string, path: readonly string[]): string {
    this.canFail = true;
    return `if (${failure}) return ${this.file.codeFor(path)};`;
  }

  private placesOf(
    record: RecordConversion,
    { wire, native }: MemberConversion,
    places: Both<ValueLocation>,
  ): Both<ValueLocation> {
    return {
      wire: bytesPlace(advanced(places.wire.at, wire.offsetBits)),
      native: fieldPlace(places.native, native, this.file.isAccessible(record.native, native)),
    };
  }

  /** True when a copy of the bytes is all that the value needs. */
  private isPlain(conversion: Conversion): boolean {
    const { isSame, needsCalls, wire } = conversion;
    return isSame && !needsCalls && !(this.decodes ? holdsBool(conversion) : hasPadding(wire));
  }

  /** How many bytes a plain copy of the record takes. A short message may end inside the tail padding, so decoding stops at a flexible array. */
  private copiedSize({ size, flexible }: RecordPlan): number {
    return this.decodes && flexible !== null && this.file.format > 1 ? flexible.offset : size;
  }

  private members(record: RecordConversion, places: Both<ValueLocation>, path: readonly string[]): string[] {
    const { wire, native, overlays } = record;
    if (wire.size === 0) return [];
    const convert = (member: MemberConversion): string[] =>
      this.convert(member.conversion, this.placesOf(record, member, places), [...path, member.wire.name]);
    const converted = new Set<unknown>(record.members.map((member) => member.wire));
    const written = [...record.members.map((member) => member.wire), ...overlays.flatMap(({ fields }) => fields)];
    // A member that is converted by itself clears its own padding.
    const padding = this.decodes ? [] : paddingAround(written, wire.size, (field) => !converted.has(field));
    if (record.isSame) {
      const whole: EncodedValue = { kind: "record", type: native.type, bits: native.size * 8, plan: native };
      const rest = record.members.filter(({ conversion }) => !this.isPlain(conversion));
      return [
        this.copy(places, whole, this.copiedSize(wire)),
        ...this.cleared(places.wire.at, padding),
        ...rest.flatMap(convert),
      ];
    }
    const hasBitFields = written.some(({ member }) => member.bitField);
    // A bit-field is written into bytes that must start as zeros.
    const clearsAll = !this.decodes && (hasBitFields || padding.length > MAX_SEPARATE_GAPS);
    const zeroes = clearsAll ? [this.zeroed(places.wire.at, wire.size)] : this.cleared(places.wire.at, padding);
    const copies = overlays.flatMap(({ offset, nativeOffset, size, fields }) => {
      const inside = { wire: offsetPlace(places.wire, offset), native: offsetPlace(places.native, nativeOffset) };
      const own = padding.filter((piece) => piece.offset < offset + size && piece.offset + piece.size > offset);
      const names = fields.map(({ name }) => name.replace(/[^\p{ID_Continue}$]/gu, "_")).join(", ");
      return [`${this.copy(inside, null, size)} /* ${names} */`, ...this.cleared(places.wire.at, own)];
    });
    return [...zeroes, ...record.members.flatMap(convert), ...copies];
  }

  /** `count` replaces an array's own length, for a flexible one. */
  private convert(
    conversion: Conversion,
    places: Both<ValueLocation>,
    path: readonly string[],
    count?: string,
  ): string[] {
    const { file, decodes } = this;
    if (count === undefined && !holdsData(conversion.wire)) return [];
    const context: ScalarContext = { ...file, decodes, refuseIf: (failure) => this.refuseIf(failure, path) };
    const operands = <Kind>({ wire, native }: Both<EncodedValue & Kind>) => ({
      wire: { value: wire, place: places.wire },
      native: {
        value: native,
        place: this.isMovedAsBytes(native) ? bytesPlace(places.native.at) : places.native,
      },
    });
    switch (conversion.kind) {
      case "integer":
        return moveInteger(...this.inOrder(operands<Integer>(conversion)), context);
      case "float":
        return moveFloat(...this.inOrder(operands<Float>(conversion)), context);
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
    if (this.isCarefulCpp && underlying(value.type).kind === "enum") return true;
    return "isSwapped" in value && value.isSwapped === true;
  }

  /** The source, and then the destination. */
  private inOrder<Thing>({ wire, native }: Both<Thing>): [Thing, Thing] {
    return this.decodes ? [wire, native] : [native, wire];
  }

  private addresses({ wire, native }: Both<ValueLocation>, value: EncodedValue | null): string {
    const address = value === null ? byteAt(native.at) : addressOf(native, value);
    // g++ warns of a copy into a class unless it is cast.
    const cast =
      this.file.isCpp && this.decodes && native.lvalue !== null && address !== byteAt(native.at) ? "(void *)" : "";
    const isWhole = byteAt(wire.at) === this.start.wire.at.base && native === this.start.native;
    const [from, to] = this.inOrder({
      wire: isWhole ? this.file.local("bytes") : byteAt(wire.at),
      native: cast + address,
    });
    return `${to}, ${from}`;
  }

  private copy(places: Both<ValueLocation>, value: EncodedValue | null, size: number | string): string {
    return `${this.file.library("memcpy")}(${this.addresses(places, value)}, ${size});`;
  }

  private zeroed(at: Position, size: number | string): string {
    return `${this.file.library("memset")}(${byteAt(at)}, 0, ${size});`;
  }

  private cleared(start: Position, padding: readonly Padding[]): string[] {
    return padding.map(({ offset, size, keep }) => {
      const at = advanced(start, offset * 8);
      return keep !== 0 ? `${byteOf(at)} &= ${hex(keep)};` : size === 1 ? `${byteOf(at)} = 0;` : this.zeroed(at, size);
    });
  }

  private bytes(
    { wire, native, size, reversed }: Conversion & { kind: "bytes" },
    places: Both<ValueLocation>,
  ): string[] {
    if (reversed === null) {
      const padding = this.decodes ? [] : paddingAround([{ offsetBits: 0, value: wire }], wire.bits / 8);
      return [this.copy(places, native, size), ...this.cleared(places.wire.at, padding)];
    }
    const reverse = this.file.use(`truelayout_reverse_${reversed * 8}`);
    if (reversed === size) return [`${reverse}(${this.addresses(places, native)});`];
    return [0, reversed].map((offset) => {
      const half = { wire: offsetPlace(places.wire, offset), native: offsetPlace(places.native, offset) };
      return `${reverse}(${this.addresses(half, null)});`;
    });
  }

  private list(
    conversion: Conversion & { kind: "list" },
    places: Both<ValueLocation>,
    path: readonly string[],
    count?: string,
  ): string[] {
    const { wire, native, element } = conversion;
    const size = count === undefined ? wire.bits / 8 : wire.stride === 1 ? count : `${count} * ${wire.stride}`;
    const hasGaps = wire.stride * 8 > wire.element.bits || !holdsData(wire.element);
    if (conversion.isSame && this.isPlain(element) && (this.decodes || !hasGaps))
      return [this.copy(places, native, size)];
    const zeros = hasGaps && !this.decodes ? [this.zeroed(places.wire.at, size)] : [];
    if (!holdsData(wire.element)) return zeros;
    const index = this.variable("size_t", indexName(places.wire.at.terms.length));
    const inside = { wire: elementPlace(places.wire, wire, index), native: elementPlace(places.native, native, index) };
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
    places: Both<ValueLocation>,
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
      const [from, to] = this.inOrder({ wire: byteAt(places.wire.at), native: pointer });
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
    if (isAligned && lvalue !== null && !this.isCarefulCpp) return [call(`&${lvalue}`)];
    if (this.isPlain(conversion)) return [this.copy(places, native, this.copiedSize(record.wire))];
    if (isAligned && this.isCarefulCpp) return [call(typed(`(${byteAt(at)})`))];
    // A record that is packed into its holder, or is const or volatile there, has no plain pointer. A copy of it has.
    // In C++ the copy is made in raw storage, since a variable of the class would run its constructor and destructor.
    const part = file.local("part");
    const isRaw = file.isCpp && (this.isCarefulCpp || !file.isInert(callee.type));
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
