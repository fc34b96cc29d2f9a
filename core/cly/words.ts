// cly's keywords, and the parsing of names and number literals.

import type { Scalar } from "../layout/request.js";
import { inRange } from "./arithmetic.js";
import type { Lexer } from "./lexer.js";

export const SCALAR_WORDS: readonly Scalar[] = [
  ...(["bool", "char", "short", "int", "long", "float", "double", "ptr", "unit", "f32", "f64"] as const),
  ...(["u8", "i8", "u16", "i16", "u32", "i32", "u64", "i64", "u128", "i128"] as const),
];
export const TYPE_WORDS = ["typedef", "struct", "union", "enum", "opaque", "signed", "unsigned", ...SCALAR_WORDS];
export const ANNOTATION_WORDS = ["align", "attr_packed", "pragma_pack"] as const;
export const OPERAND_WORDS = ["sizeof", "sizeof_bits", "offsetof", "offsetof_bits", "BITS_PER_BYTE"];

const RESERVED = new Set(["const", "_", ...TYPE_WORDS, ...ANNOTATION_WORDS, ...OPERAND_WORDS]);

export function takeName(lexer: Lexer, wanted: string): string {
  const { kind, text } = lexer;
  if (kind !== "word") throw lexer.unexpected(wanted);
  if (RESERVED.has(text)) throw lexer.unexpected(wanted, " That word is reserved.");
  lexer.advance();
  return text;
}

/** Pass `negated` after a minus sign, since -2^127 fits in 128 bits and 2^127 does not. */
export function takeNumber(lexer: Lexer, negated = false): bigint {
  if (lexer.kind !== "number") throw lexer.unexpected("a number");
  const digits = lexer.text.replaceAll("_", "");
  if (!/^(\d+|0b[01]+|0o[0-7]+|0x[\da-fA-F]+)$/.test(digits)) {
    throw lexer.error("not a number. A number is decimal or starts with 0b, 0o or 0x, and takes no suffix.");
  }
  // The length is checked first, because converting a megabyte of digits to a BigInt is slow.
  const tooLong = digits.length > 130 && digits.replace(/^0[box]?0*/, "").length > 128;
  const value = tooLong ? null : BigInt(digits);
  if (value === null || !inRange(negated ? -value : value)) {
    throw lexer.error("this number does not fit in a signed 128-bit integer.");
  }
  lexer.advance();
  return value;
}
