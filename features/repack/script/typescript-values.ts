// How generated TypeScript names, reads and writes one value.

import { byteSpanOf, type Padding, paddingAround } from "../bit-ranges.js";
import { type BufferPosition, byteAt, Helpers, hex, indented, indexName, plusIndex } from "../code.js";
import type { EncodedValue, Float, Integer } from "../plan.js";
import { recordFor, type SymbolTable } from "./symbol-table.js";
import { defineTypeScriptHelper } from "./typescript-helpers.js";

export const INDENT = "  ";

/** An array of scalars that is no longer than this is read without a loop, which is several times as fast. */
const MAX_UNROLLED_LENGTH = 16;

const FLOAT_BITS: Partial<Record<NonNullable<Float["format"]>, number>> = { binary32: 32, binary64: 64 };

function floatBits({ format }: Float): number | undefined {
  return format === null ? undefined : FLOAT_BITS[format];
}

export class TypeScriptValues {
  readonly helpers = new Helpers(defineTypeScriptHelper);

  constructor(private readonly symbols: SymbolTable) {}

  typeOf(value: EncodedValue): string {
    if (value.kind === "list") return value.isText ? "string" : `${this.typeOf(value.element)}[]`;
    if (value.kind === "record") return recordFor(this.symbols, value.plan).identifier;
    if (value.kind === "integer") return value.role === "bool" ? "boolean" : value.bits > 32 ? "bigint" : "number";
    return value.kind === "float" && floatBits(value) !== undefined ? "number" : "Uint8Array";
  }

  /** An expression for the value. `length` replaces an array's own, for a flexible one. */
  read(value: EncodedValue, at: BufferPosition, length?: string): string {
    const { use } = this.helpers;
    if (value.kind === "record")
      return `${recordFor(this.symbols, value.plan).reader}(view, ${byteAt(at)}${length ? `, ${length}` : ""})`;
    if (value.kind === "list" && value.isText)
      return `${use("getText")}(view, ${byteAt(at)}, ${length ?? value.length})`;
    if (value.kind === "integer") return this.readInteger(value, at);
    if (value.kind === "list") {
      const { element, stride } = value;
      if (length === undefined && value.length <= MAX_UNROLLED_LENGTH && element.kind !== "list") {
        const places = Array.from({ length: value.length }, (_, i) => ({
          ...at,
          offsetBits: at.offsetBits + i * stride * 8,
        }));
        const items = places.map((place) => this.read(element, place));
        return items.length <= 2
          ? `[${items.join(", ")}]`
          : ["[", ...items.map((item) => `${INDENT}${item},`), "]"].join("\n");
      }
      const index = indexName(at.terms.length);
      const item = this.read(element, plusIndex(at, index, stride));
      return `${use("readItems")}(${length ?? value.length}, (${item === "[]" ? "" : index}) => ${item})`;
    }
    const bits = value.kind === "float" ? floatBits(value) : undefined;
    if (value.kind === "float" && bits !== undefined) return `view.getFloat${bits}(${byteAt(at)}, ${isLittle(value)})`;
    return `${use("getRawBytes")}(view, ${byteAt(at)}, ${value.bits / 8})`;
  }

  private readInteger(value: Integer, at: BufferPosition): string {
    const { use } = this.helpers;
    const { bits, signed } = value;
    const { size, shift, isWhole } = byteSpanOf(value, at.offsetBits);
    const order = size === 1 ? "" : `, ${isLittle(value)}`;
    let number: string;
    if (isWhole && hasAccessor(bits)) number = `view.get${accessorOf(value)}(${byteAt(at)}${order})`;
    else if (size <= 4) {
      number = `${use(`getBitsOf${size * 8}`)}(view, ${byteAt(at)}, ${shift}, ${bits}${order})`;
      if (signed) number = `${use("signExtended")}(${number}, ${bits})`;
    } else {
      number = `${use("getWideBits")}(view, ${byteAt(at)}, ${size}, ${shift}, ${bits}${order})`;
      if (signed) number = `BigInt.asIntN(${bits}, ${number})`;
      if (bits <= 32) number = `Number(${number})`;
    }
    return value.role === "bool" ? `${number} !== ${bits > 32 ? "0n" : "0"}` : number;
  }

  /** The statements that check `source` and write it. */
  write(value: EncodedValue, at: BufferPosition, source: string, label: string, length?: string): string[] {
    const { use } = this.helpers;
    if (value.kind === "record")
      return [
        `${recordFor(this.symbols, value.plan).writer}(view, ${byteAt(at)}, ${source}${length ? `, ${length}` : ""});`,
      ];
    if (value.kind === "list" && value.isText)
      return [`${use("setText")}(view, ${byteAt(at)}, ${length ?? value.length}, ${source}, "${label}");`];
    if (value.kind === "integer") return [this.writeInteger(value, at, source, label)];
    if (value.kind === "list") {
      const check = `${use("checkedItems")}(${source}, ${length ?? value.length}, "${label}");`;
      if (length === undefined && value.length === 0) return [check];
      const index = indexName(at.terms.length);
      const body = this.write(value.element, plusIndex(at, index, value.stride), `${source}[${index}]!`, label);
      return [
        check,
        `for (let ${index} = 0; ${index} < ${length ?? value.length}; ${index}++) {`,
        ...indented(body, INDENT),
        "}",
      ];
    }
    const bits = value.kind === "float" ? floatBits(value) : undefined;
    if (value.kind === "float" && bits !== undefined) {
      return [
        `view.setFloat${bits}(${byteAt(at)}, ${use(`checkedFloat${bits}`)}(${source}, "${label}"), ${isLittle(value)});`,
      ];
    }
    return this.writeBytes(
      at,
      value.bits / 8,
      source,
      label,
      paddingAround([{ offsetBits: 0, value }], value.bits / 8),
    );
  }

  writeBytes(at: BufferPosition, size: number, source: string, label: string, padding: readonly Padding[]): string[] {
    const { use } = this.helpers;
    const copy = `${use("setRawBytes")}(view, ${byteAt(at)}, ${size}, ${source}, "${label}");`;
    if (padding.length === 0) return [copy];
    const pieces = padding.map((piece) => `[${piece.offset}, ${piece.size}, ${hex(piece.keep)}]`);
    return [copy, `${use("clearPaddingBits")}(view, ${byteAt(at)}, [${pieces.join(", ")}]);`];
  }

  private writeInteger(value: Integer, at: BufferPosition, source: string, label: string): string {
    const { use } = this.helpers;
    const { bits } = value;
    const { size, shift, isWhole } = byteSpanOf(value, at.offsetBits);
    const order = size === 1 ? "" : `, ${isLittle(value)}`;
    const isBig = bits > 32 && value.role !== "bool";
    const checked =
      value.role === "bool"
        ? `${use("checkedBool")}(${source}, "${label}")`
        : `${use(isBig ? "checkedBigInt" : "checkedInt")}(${source}, ${rangeOf(value)}, "${label}")`;
    const number = size > 4 && !isBig ? `BigInt(${checked})` : checked;
    if (isWhole && hasAccessor(bits)) return `view.set${accessorOf(value)}(${byteAt(at)}, ${number}${order});`;
    if (size <= 4) return `${use(`setBitsOf${size * 8}`)}(view, ${byteAt(at)}, ${shift}, ${bits}, ${number}${order});`;
    return `${use("setWideBits")}(view, ${byteAt(at)}, ${size}, ${shift}, ${bits}, ${number}${order});`;
  }
}

function isLittle({ order }: Integer | Float): boolean {
  return order === "little";
}

function hasAccessor(bits: number): boolean {
  return bits === 8 || bits === 16 || bits === 32 || bits === 64;
}

function accessorOf({ bits, signed }: Integer): string {
  return `${bits === 64 ? "Big" : ""}${signed ? "Int" : "Uint"}${bits}`;
}

/** The least and the greatest value, as two arguments. */
function rangeOf({ bits, signed }: Integer): string {
  const limit = 1n << BigInt(signed ? bits - 1 : bits);
  const literal = (magnitude: bigint): string =>
    `${magnitude < 256n ? magnitude : `0x${magnitude.toString(16)}`}${bits > 32 ? "n" : ""}`;
  return `${signed ? `-${literal(limit)}` : literal(0n)}, ${literal(limit - 1n)}`;
}
