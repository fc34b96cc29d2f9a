import type { HeaderConstant } from "../pairing/header.js";
import type { Observation } from "./observation.js";
import { contrast, valueText } from "./wording.js";

/** Null when the values are equal. Two values with the same bits get a note: Java writes `0xFFFFFFFFu` as -1. */
export function judgeConstant(
  c: HeaderConstant,
  bound: { value: bigint; sizeBits: number | null },
): Pick<Observation, "kind" | "text"> | null {
  if (c.value === bound.value) return null;
  const text = `the value is ${contrast(valueText(c.value), valueText(bound.value))}`;
  const fits = (value: bigint, bits: number): boolean =>
    BigInt.asIntN(bits, value) === value || BigInt.asUintN(bits, value) === value;
  const sameBits = (a: bigint, b: bigint, bits: number): boolean =>
    fits(a, bits) && fits(b, bits) && BigInt.asUintN(bits, a - b) === 0n;
  const isSame = [c.sizeBits, bound.sizeBits ?? c.sizeBits].some((bits) =>
    [c.value, BigInt.asIntN(c.sizeBits, c.value)].some((value) => sameBits(value, bound.value, bits)),
  );
  return isSame ? { kind: "signedness", text: `${text}, which are the same bits` } : { kind: "constant", text };
}
