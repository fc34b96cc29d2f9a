// The operators of RTL, on symbolic values. A value is a list of bytes with the least significant first, whatever the
// machine's byte order. An operator that is not known here mixes all its operands, which loses precision and no truth.

import { type Byte, mix, type Region, times } from "./origins.js";
import type { Rtx } from "./rtl-reader.js";

export interface Address {
  region: Region<RtlByte>;
  offset: number;
}

export interface RtlByte extends Byte {
  constant?: number;
  /** Set on each byte of a value that is an address. */
  address?: Address;
}

export type Value = readonly RtlByte[];

const CONSTANTS: readonly RtlByte[] = times(256, (constant) => ({ origins: [], constant }));
const ZERO: RtlByte = { origins: [], constant: 0 };

/** The operators with which gcc works out the length of a block. */
const FOLDS: Readonly<Partial<Record<string, (a: bigint, b: bigint) => bigint>>> = {
  and: (a, b) => a & b,
  ior: (a, b) => a | b,
  mult: (a, b) => a * b,
  ashift: (a, b) => a << (b & 127n),
  ashiftrt: (a, b) => a >> (b & 127n),
};

export function constantValue(number: bigint, size: number): Value {
  return times(size, (at) => CONSTANTS[Number((number >> BigInt(8 * at)) & 255n)] ?? ZERO);
}

/** The value as a signed number, or null when it is not a constant. */
export function numberOf(value: Value | undefined): number | null {
  if (!value?.length || value.some(({ constant }) => constant === undefined)) return null;
  const bits = value.reduceRight((high, { constant = 0 }) => (high << 8n) | BigInt(constant), 0n);
  return Number(BigInt.asIntN(8 * value.length, bits));
}

export function mixed(values: readonly Value[], size: number): Value {
  return new Array<RtlByte>(size).fill(mix(values.flat()));
}

/** Cuts the value to `size` bytes, or extends it with `filler`. */
export function resized(value: Value, size: number, filler: RtlByte = { origins: [] }): Value {
  return value.length === size ? value : times(size, (at) => value[at] ?? filler);
}

/** Moves the value towards its low end by `bits`, which may be negative. `outside` gives the bytes that move in. */
function shifted(value: Value, bits: number, outside: (at: number) => RtlByte): Value {
  const byteAt = (at: number): RtlByte => value[at] ?? outside(at);
  const [low, high] = [Math.floor(bits / 8), Math.ceil(bits / 8)];
  return value.map((_, at) => (low === high ? byteAt(at + low) : mix([byteAt(at + low), byteAt(at + high)])));
}

/** `identity` is the constant that leaves the other operand as it is, and `absorbing` the one that hides it. */
function bytewise([a = [], b = []]: readonly Value[], identity: number, absorbing: number): Value {
  return a.map((left, at) => {
    const right = b[at] ?? { origins: [] };
    if (left.constant === identity || right.constant === absorbing) return right;
    return right.constant === identity || left.constant === absorbing ? left : mix([left, right]);
  });
}

/** Applies the operator of `rtx` to the values of its operands, and gives `size` bytes. */
export function applyOperator({ code, words }: Rtx, operands: readonly Value[], size: number): Value {
  const [first = [], second] = operands;
  // Masking or shifting an address, as a function does to align its stack, gives an address that is not known.
  if (first[0]?.address && !/_extend$|^truncate$/.test(code)) return mixed(operands, size);
  const count = numberOf(second);
  const around = (at: number): RtlByte => first.at(at % first.length) ?? ZERO;
  const known = numberOf(first);
  const folded = known !== null && count !== null ? FOLDS[code]?.(BigInt(known), BigInt(count)) : undefined;
  if (folded !== undefined) return constantValue(folded, size);
  if (code === "zero_extend") return resized(first, size, ZERO);
  if (code === "sign_extend") return resized(first, size, signOf(first));
  if (code === "truncate") return resized(first, size);
  if (code === "and") return bytewise(operands, 255, 0);
  if (code === "ior") return bytewise(operands, 0, 255);
  if (code === "xor" || code === "plus") {
    // Both act as `ior` where no byte is set on both sides.
    const areDisjoint = first.every((byte, at) => byte.constant === 0 || second?.[at]?.constant === 0);
    if (areDisjoint) return bytewise(operands, 0, 255);
  }
  // MIPS moves one word at a time into and out of a pair of floating-point registers.
  if (words.includes("UNSPEC_LOAD_LOW")) return resized(first, size);
  if (words.includes("UNSPEC_LOAD_HIGH")) return [...resized(second ?? [], size / 2), ...first];
  if (count !== null) {
    if (words.includes("UNSPEC_STORE_WORD")) return first.slice(count * size, (count + 1) * size);
    if (code === "ashift") return shifted(first, -count, () => ZERO);
    if (code === "lshiftrt") return shifted(first, count, () => ZERO);
    if (code === "ashiftrt") return shifted(first, count, () => signOf(first));
    if (code === "rotate") return shifted(first, -count, around);
    if (code === "rotatert") return shifted(first, count, around);
  }
  return mixed(operands, size);
}

/** A byte of copies of the sign bit. It has no origin, since no probe moves a value's data by its sign alone. */
function signOf(value: Value): RtlByte {
  const top = value.at(-1)?.constant;
  return top === undefined ? { origins: [] } : (CONSTANTS[top >> 7 ? 255 : 0] ?? ZERO);
}

/** The `width` bits that start `start` bits above the value's low end. */
export function extractBits(value: Value, start: number, width: number, size: number, isSigned: boolean): Value {
  const field = shifted(value, start, () => ZERO).slice(0, Math.ceil(width / 8));
  return resized(field, size, isSigned ? signOf(field) : ZERO);
}

export function insertBits(value: Value, start: number, width: number, field: Value): Value {
  const moved = shifted(resized(field.slice(0, Math.ceil(width / 8)), value.length, ZERO), -start, () => ZERO);
  return value.map((byte, at) => {
    const [from, to, inserted = ZERO] = [8 * at, 8 * at + 8, moved[at]];
    if (to <= start || from >= start + width) return byte;
    return from >= start && to <= start + width ? inserted : mix([byte, inserted]);
  });
}
