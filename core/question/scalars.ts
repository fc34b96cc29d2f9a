// The scalars that a question may name.

import type { Scalar } from "../layout/request.js";

const SIGNED_BY_DEFAULT = ["short", "int", "long", "long long"] as const;
const EXACT_WIDTHS = [8, 16, 32, 64] as const;

/** Each scalar's spelling in a question, with the built-in calculator's name for it. */
export const QUESTION_SCALARS: ReadonlyMap<string, Scalar> = new Map<string, Scalar>([
  ["bool", "bool"],
  ["char", "char"],
  ["signed char", "char"],
  ["unsigned char", "char"],
  ...SIGNED_BY_DEFAULT.flatMap((name): [string, Scalar][] => [
    [name, name],
    [`unsigned ${name}`, name],
  ]),
  ...EXACT_WIDTHS.flatMap((bits): [string, Scalar][] => [
    [`int${bits}_t`, `i${bits}`],
    [`uint${bits}_t`, `u${bits}`],
  ]),
  ["__int128", "i128"],
  ["unsigned __int128", "u128"],
  ["float", "float"],
  ["double", "double"],
  ["long double", "long double"],
  ["void *", "ptr"],
]);

/** Spells a scalar for C that includes no header, and so has neither `bool` nor `int32_t`. */
export function scalarInPlainC(scalar: string, intBits: number): string {
  if (scalar === "bool") return "_Bool";
  const [, unsigned, bits] = /^(u?)int(\d+)_t$/.exec(scalar) ?? [];
  if (bits === undefined) return scalar;
  if (bits === "8") return unsigned ? "unsigned char" : "signed char";
  const name = bits === "16" ? "short" : bits === "64" ? "long long" : intBits === 32 ? "int" : "long";
  return unsigned ? `unsigned ${name}` : name;
}

/** Gives the question's spelling for the words of a scalar in any order, such as `long unsigned int`. Null when it has none. */
export function questionScalarFor(words: readonly string[]): string | null {
  const rest = words.filter((word) => !/^(const|volatile|__extension__|(__)?(un)?signed(__)?)$/.test(word));
  const size = rest
    .filter((word) => word !== "int")
    .sort()
    .reverse()
    .join(" ");
  const base = size === "" ? "int" : size === "_Bool" ? "bool" : size === "__int64" ? "long long" : size;
  const isSignedChar = base === "char" && words.some((word) => /^(__)?signed/.test(word));
  const scalar = words.includes("unsigned") ? `unsigned ${base}` : isSignedChar ? "signed char" : base;
  return QUESTION_SCALARS.has(scalar) ? scalar : null;
}
