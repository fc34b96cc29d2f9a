// How generated Python names, reads and writes one value.

import { memoized } from "../../../core/support/memoized.js";
import { byteSpanOf, type Padding, paddingAround } from "../bit-ranges.js";
import { type BufferPosition, byteAt, Helpers, hex, indented, indexName, plusIndex } from "../code.js";
import type { EncodedValue, Float, Integer } from "../plan.js";
import { definePythonHelper } from "./python-helpers.js";
import { recordFor, type SymbolTable } from "./symbol-table.js";

export const INDENT = "    ";

/** The letters of Python's `struct` module. */
const FLOAT_LETTERS: Partial<Record<NonNullable<Float["format"]>, string>> = {
  binary16: "e",
  binary32: "f",
  binary64: "d",
};
const SIGNED_LETTERS: Partial<Record<number, string>> = { 8: "b", 16: "h", 32: "i", 64: "q" };

export class PythonValues {
  readonly helpers = new Helpers(definePythonHelper);
  /** The name of a parameter or a variable. It must not shadow a class, which may have any name. */
  readonly local = memoized((name: string) => this.symbols.scope.take(name));

  constructor(private readonly symbols: SymbolTable) {}

  /** `visible` gives the name under which a type can be seen where the annotation stands. */
  typeOf(value: EncodedValue, visible: (name: string) => string = (name) => name): string {
    if (value.kind === "list" && value.isText) return visible("str");
    if (value.kind === "list") return `${visible("list")}[${this.typeOf(value.element, visible)}]`;
    if (value.kind === "record") return visible(recordFor(this.symbols, value.plan).identifier);
    if (value.kind === "integer") return visible(value.role === "bool" ? "bool" : "int");
    return visible(formOf(value, 0) === null ? "bytes" : "float");
  }

  /** An expression for the value. `length` replaces an array's own, for a flexible one. */
  read(value: EncodedValue, at: BufferPosition, length?: string): string {
    const { use } = this.helpers;
    const place = `${this.local("data")}, ${byteAt(at)}`;
    if (value.kind === "record")
      return `${recordFor(this.symbols, value.plan).reader}(${place}${length ? `, ${length}` : ""})`;
    if (value.kind === "list" && value.isText) return `${use("_get_text")}(${place}, ${length ?? value.length})`;
    if (value.kind === "list") {
      if (length === undefined && value.length === 0) return "[]";
      const index = this.local(indexName(at.terms.length));
      return `[${this.read(value.element, plusIndex(at, index, value.stride))} for ${index} in range(${length ?? value.length})]`;
    }
    const form = formOf(value, at.offsetBits);
    if (form === null && value.kind !== "integer") return `${use("_get_bytes")}(${place}, ${value.bits / 8})`;
    const number =
      form === null && value.kind === "integer"
        ? `${use("_get_bits")}("${orderOf(value)}", ${place}, ${bitsOf(value, at)}${signOf(value)})`
        : `${use(value.kind === "float" ? "_get_float" : "_get")}("${form}", ${place})`;
    return value.kind === "integer" && value.role === "bool" ? `bool(${number})` : number;
  }

  /** The statements that check `source` and write it. */
  write(value: EncodedValue, at: BufferPosition, source: string, label: string, length?: string): string[] {
    const { use } = this.helpers;
    const place = `${this.local("data")}, ${byteAt(at)}`;
    if (value.kind === "record")
      return [`${recordFor(this.symbols, value.plan).writer}(${place}, ${source}${length ? `, ${length}` : ""})`];
    if (value.kind === "list" && value.isText)
      return [`${use("_set_text")}(${place}, ${length ?? value.length}, ${source}, "${label}")`];
    if (value.kind === "list") {
      const check = `${use("_check_items")}(${source}, ${length ?? value.length}, "${label}")`;
      if (length === undefined && value.length === 0) return [check];
      const index = this.local(indexName(at.terms.length));
      const body = this.write(value.element, plusIndex(at, index, value.stride), `${source}[${index}]`, label);
      return [check, `for ${index} in range(${length ?? value.length}):`, ...indented(body, INDENT)];
    }
    const form = formOf(value, at.offsetBits);
    const isBool = value.kind === "integer" && value.role === "bool";
    const number = isBool ? `${use("_checked_bool")}(${source}, "${label}")` : source;
    if (form !== null) return [`${use("_set")}("${form}", ${place}, ${number}, "${label}")`];
    if (value.kind === "integer") {
      return [
        `${use("_set_bits")}("${orderOf(value)}", ${place}, ${bitsOf(value, at)}, ${number}, "${label}"${signOf(value)})`,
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
    const place = `${this.local("data")}, ${byteAt(at)}`;
    const copy = `${use("_set_bytes")}(${place}, ${size}, ${source}, "${label}")`;
    if (padding.length === 0) return [copy];
    const pieces = padding.map((piece) => `(${piece.offset}, ${piece.size}, ${hex(piece.keep)})`);
    return [copy, `${use("_clear_padding")}(${place}, [${pieces.join(", ")}])`];
  }
}

function orderOf({ order }: Integer | Float): string {
  return order === "little" ? "<" : ">";
}

/** The format of Python's `struct` module for a value, if it has one. */
function formOf(value: EncodedValue, offsetBits: number): string | null {
  if (value.kind !== "integer" && value.kind !== "float") return null;
  if (value.kind === "float") {
    const letter = value.format === null ? undefined : FLOAT_LETTERS[value.format];
    return letter === undefined ? null : orderOf(value) + letter;
  }
  const letter = offsetBits % 8 === 0 ? SIGNED_LETTERS[value.bits] : undefined;
  return letter === undefined ? null : orderOf(value) + (value.signed ? letter : letter.toUpperCase());
}

function bitsOf(value: Integer, at: BufferPosition): string {
  const { size, shift } = byteSpanOf(value, at.offsetBits);
  return `${size}, ${shift}, ${value.bits}`;
}

function signOf({ signed }: Integer): string {
  return signed ? ", signed=True" : "";
}
