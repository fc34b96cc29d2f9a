// The statements that move one integer, pointer or float from one side to the other, with the check that it fits.

import { underlying } from "../../../core/layout/model.js";
import { cTypeName } from "../../emit/c-names.js";
import { byteSpanOf } from "../bit-ranges.js";
import { byteAt } from "../code.js";
import type { EncodedValue, Float, Integer } from "../plan.js";
import type { BothSides } from "./conversion.js";
import { DECODE_POINTER, ENCODE_POINTER, suffixFor, unsignedType } from "./helpers.js";
import { addressOf, byteOf, type ValueLocation } from "./locations.js";

/** A value and where it is. */
export interface Operand<Kind> {
  value: EncodedValue & Kind;
  place: ValueLocation;
}

export interface ScalarContext {
  decodes: boolean;
  /** Gives a helper's name, and has the file define it. */
  use(helper: string): string;
  /** The statement that returns this member's code when `failure` holds. */
  returnErrorIf(failure: string): string;
  /** Whether code outside any class can use this name of a type. */
  isTypeAccessible(type: string): boolean;
}

export function moveInteger(from: Operand<Integer>, to: Operand<Integer>, context: ScalarContext): string[] {
  const [source, target] = [from.value, to.value];
  // At one width the bits are kept, as `compare` takes them to be. That carries text between a signed and an unsigned char.
  const signed = source.bits === target.bits ? target.signed && to.place.lvalue !== null : source.signed;
  const number = readInteger(from, signed, context);
  if (target.role === "bool")
    return [
      writeInteger(to, from.place.lvalue !== null && source.role === "bool" ? number : `${number} != 0`, context),
    ];
  const { use, returnErrorIf } = context;
  const write = writeInteger(to, number, context);
  if (source.bits === target.bits || source.role === "bool") return [write];
  if (source.signed && target.signed) {
    const isNarrower = target.bits < source.bits;
    return isNarrower
      ? [returnErrorIf(`!${use("truelayout_fits_signed")}(${number}, ${target.bits})`), write]
      : [write];
  }
  // One side is unsigned, so only a value from zero up can fit.
  const [room, needed] = [target, source].map((each) => each.bits - Number(each.signed));
  if (!source.signed && (needed ?? 0) <= (room ?? 0)) return [write];
  const operand = source.signed ? `(uint64_t)${number}` : number;
  return [returnErrorIf(`!${use("truelayout_fits_unsigned")}(${operand}, ${Math.min(room ?? 0, needed ?? 0)})`), write];
}

function readInteger({ value, place }: Operand<Integer>, signed: boolean, { use }: ScalarContext): string {
  if (place.lvalue !== null)
    return underlying(value.type).kind === "enum"
      ? `(${signed ? "int64_t" : "uint64_t"})${place.lvalue}`
      : place.lvalue;
  const { size, shift, isWhole } = byteSpanOf(value, place.at.offsetBits);
  const load = (): string => use(`truelayout_load_${suffixFor(size, value.order)}`);
  const whole = size === 1 ? byteOf(place.at) : `${load()}(${byteAt(place.at)}${size === 9 ? `, ${shift}` : ""})`;
  if (isWhole && !signed) return whole;
  if (isWhole && [1, 2, 4, 8].includes(size)) return `(int${value.bits}_t)${whole}`;
  return `${use(signed ? "truelayout_signed_bits" : "truelayout_bits")}(${whole}, ${size === 9 ? 0 : shift}, ${value.bits})`;
}

function writeInteger(
  { value, place }: Operand<Integer>,
  number: string,
  { use, isTypeAccessible }: ScalarContext,
): string {
  const type = underlying(value.type);
  const enumName = type.kind === "enum" ? cTypeName(type) : null;
  // C++ assigns an integer to an enum only through a cast, which needs the enum's name.
  if (place.lvalue !== null && (type.kind !== "enum" || (enumName !== null && isTypeAccessible(enumName)))) {
    return `${place.lvalue} = ${enumName === null ? "" : `(${enumName})`}${number};`;
  }
  const { size, shift, isWhole } = byteSpanOf(value, place.at.offsetBits);
  const suffix = suffixFor(size, value.order);
  const cast = (name: string): string =>
    `(${name})${number.includes(" != ") ? `(${number})` : number.replace(/^\(u?int64_t\)(?=\w+->)/, "")}`;
  if (!isWhole)
    return `${use(`truelayout_set_bits_${suffix}`)}(${byteAt(place.at)}, ${shift}, ${value.bits}, ${cast("uint64_t")});`;
  if (size === 1) return `${byteOf(place.at)} = ${cast("unsigned char")};`;
  return `${use(`truelayout_store_${suffix}`)}(${byteAt(place.at)}, ${cast(unsignedType(size))});`;
}

/** `address` names a variable of the function, which encoding needs when the encoded pointer is narrower than 64 bits. */
export function movePointer(
  { wire, native }: BothSides<Operand<Integer>>,
  address: () => string,
  context: ScalarContext,
): string[] {
  const { use, returnErrorIf, decodes } = context;
  const member = addressOf(native.place, native.value);
  const encoded = (): string => `(uint64_t)(${use(ENCODE_POINTER)}(${use("truelayout_get_pointer")}(${member})))`;
  if (decodes) {
    const number = readInteger(wire, false, context);
    const store = `${use("truelayout_set_pointer")}(${member}, ${use(DECODE_POINTER)}(${number}));`;
    // Only the user's macros know which addresses fit, so a narrower pointer must give its address back.
    return wire.value.bits > native.value.bits ? [store, returnErrorIf(`${encoded()} != ${number}`)] : [store];
  }
  if (wire.value.bits === 64)
    return [writeInteger(wire, encoded(), context).replace("(uint64_t)(uint64_t)", "(uint64_t)")];
  const check = returnErrorIf(`!${use("truelayout_fits_unsigned")}(${address()}, ${wire.value.bits})`);
  return [`${address()} = ${encoded()};`, check, writeInteger(wire, address(), context)];
}

/** Converts between two formats. Floats of one format are moved as bytes, which keeps a NaN's payload. */
export function moveFloat(from: Operand<Float>, to: Operand<Float>, { use, returnErrorIf }: ScalarContext): string[] {
  const typeOf = ({ format }: Float): string =>
    format === "binary32" ? "float" : format === "binary64" ? "double" : "long double";
  const helper = (verb: string, float: Float): string =>
    use(
      `truelayout_${verb}_${typeOf(float) === "long double" ? "long_double" : suffixFor(float.bits / 8, float.order).replace("u", "f")}`,
    );
  const number = from.place.lvalue ?? `${helper("load", from.value)}(${byteAt(from.place.at)})`;
  const narrows = to.value.bits < from.value.bits;
  const converted = narrows ? `(${typeOf(to.value)})${number}` : number;
  const write =
    to.place.lvalue === null
      ? `${helper("store", to.value)}(${byteAt(to.place.at)}, ${converted});`
      : `${to.place.lvalue} = ${converted};`;
  if (!narrows) return [write];
  return [
    returnErrorIf(
      `!${use("truelayout_fits_float")}(${number}, ${to.value.format === "binary32" ? "FLT_MAX" : "DBL_MAX"})`,
    ),
    write,
  ];
}
