// Writes an enum. C cannot choose an enum's size before C23, so one of an unusual size becomes an integer typedef.

import type { EnumType } from "../../layout/model.js";
import { bitsToHold } from "../../layout/request.js";
import { type CType, named } from "./c-type.js";
import type { LayoutRules } from "./rules.js";
import { integerType } from "./scalars.js";

export interface EnumNames {
  tag(): string;
  /** Claims an ordinary identifier, for a typedef or an enumerator. */
  ordinary(name: string): string;
}

/** `name` is the enum's own, or one made for it. The result is null when no integer has the enum's size. */
export function writeEnum(
  type: EnumType,
  name: string,
  names: EnumNames,
  rules: LayoutRules,
): { type: CType; text: string } | null {
  const { sizeBits } = type;
  const signed = type.signed ?? type.enumerators.some(({ value }) => value < 0n);
  const integer = sizeBits === null ? null : integerType(sizeBits, signed, rules);
  if (sizeBits === null || integer === null) return null;
  // MSVC cuts a value down to the enum's size, but cly's model has the value as it was written.
  const truncate = signed ? BigInt.asIntN : BigInt.asUintN;
  const enumerators = type.enumerators.map(({ name, value }) => ({ name, value: truncate(sizeBits, value) }));
  const bits = bitsToHold(enumerators.map(({ value }) => value));
  const constants = enumerators.map((each) => [names.ordinary(enumeratorName(type, each.name)), literal(each.value)]);
  const fitsEnum = constants.length > 0 && bits <= (rules.isMicrosoft ? 32 : 64);
  const list = `{\n${constants.map(([constant, value]) => `    ${constant} = ${value},\n`).join("")}}`;
  for (const packed of fitsEnum ? [false, true] : []) {
    const layout = rules.enum(bits, packed);
    if (layout.some(({ size }) => size !== sizeBits)) continue;
    const tag = names.tag();
    return {
      type: named(`enum ${tag}`, layout),
      text: `enum ${packed ? "__attribute__((packed)) " : ""}${tag} ${list};`,
    };
  }
  const alias = names.ordinary(name);
  const definitions = fitsEnum
    ? [`enum ${list};`]
    : constants.map(([constant, value]) => `static const ${alias} ${constant} = ${value};`);
  return {
    type: named(alias, integer.layout),
    text: [`typedef ${integer.specifier} ${alias};`, ...definitions].join("\n"),
  };
}

/** C has one scope for all enumerators, so those of a nested enum are qualified. So are cly's, which are only numbered. */
function enumeratorName({ name: enumName, scope }: EnumType, name: string): string {
  if (enumName !== null && /^_\d+$/.test(name)) return enumName + name;
  const qualifier = enumName?.includes("::") ? enumName : scope;
  return qualifier ? `${qualifier}::${name}` : name;
}

function literal(value: bigint): string {
  if (value >= 2n ** 64n || value < -(2n ** 63n)) {
    const bits = BigInt.asUintN(128, value);
    return `(unsigned __int128)${bits >> 64n}ULL << 64 | ${BigInt.asUintN(64, bits)}ULL`;
  }
  if (value >= 2n ** 63n) return `${value}ULL`;
  // The most negative number has no literal, since its magnitude does not fit the type.
  return value === -(2n ** 63n) || value === -(2n ** 31n) ? `${value + 1n} - 1` : String(value);
}
