// What an instruction of MIR makes of its operands. Opcodes differ on every machine, so most are not known here, and their
// results mix all their operands. That is enough to tell a register. The few that are known keep single bytes apart, which
// tells where in a stack slot a small value is, and which half of a register pair.

import type { Architecture } from "../../../core/layout/model.js";
import type { Instruction } from "./mir-reader.js";
import { type Byte, mix, times } from "./origins.js";

export interface Value {
  /** The low bytes, least significant first, as far as they are known one by one. */
  low: readonly Byte[];
  /** Each byte above those. */
  rest: Byte;
  /** The stack objects whose addresses it was computed from. */
  objects: readonly string[];
}

export const NO_ORIGIN: Byte = { origins: [] };
export const NOTHING: Value = { low: [], rest: NO_ORIGIN, objects: [] };

export function ofBytes(low: readonly Byte[]): Value {
  return { ...NOTHING, low };
}

export function bytesOf({ low, rest }: Value, size: number): Byte[] {
  return times(size, (at) => low[at] ?? rest);
}

export function mixed(values: readonly Value[]): Value {
  const rest = mix(values.flatMap(({ low, rest }) => [...low, rest]));
  const objects = [...new Set(values.flatMap((value) => value.objects))];
  return rest.origins.length + objects.length === 0 ? NOTHING : { low: [], rest, objects };
}

const LOW_SUBREGISTER = /^(sub_(8bit|16bit|32bit|32)|subreg_(l?l32|8bit)|[bhsd]sub)$/;

/** The start and the size in bytes of a subregister that is one of several equal parts. */
function rangeOf(name: string, architecture: Architecture): [start: number, size: number] | null {
  const [, kind, half, index] = /^(i?sub|ssub|dsub)_(?:(lo|hi)|(\d))$/.exec(name) ?? [];
  const sizes: Partial<Record<string, number>> = { "avr sub": 1, "hexagon isub": 4, "arm ssub": 4, "arm dsub": 8 };
  const size = sizes[`${architecture} ${kind}`];
  return size === undefined ? null : [size * Number(index ?? half === "hi"), size];
}

function part(value: Value, start: number, size: number): Value {
  return ofBytes(bytesOf(value, start + size).slice(start));
}

export function subregister(value: Value, name: string, architecture: Architecture): Value {
  if (name === "sub_32" && value.low.length > 4) return part(value, 0, 4);
  if (LOW_SUBREGISTER.test(name)) return value;
  const range = rangeOf(name, architecture);
  return range ? part(value, ...range) : mixed([value]);
}

function withPart(whole: Value, inserted: Value, start: number, size: number): Value {
  const low = bytesOf(whole, Math.max(whole.low.length, start + size));
  low.splice(start, size, ...bytesOf(inserted, size));
  return { ...whole, low };
}

/** The bitwise `or` of two values of `size` bytes. */
function merge(first: Value, second: Value, size: number): Value {
  return ofBytes(times(size, (at) => mix([first, second].flatMap((each) => part(each, at, 1).low))));
}

/** What an instruction that loads gives, from its other operands and what it read. */
export function afterLoad(
  opcode: string,
  operands: readonly string[],
  data: readonly Value[],
  loaded: readonly Value[],
): Value {
  const lane = /^VLD1LNd(\d+)$/.exec(opcode);
  const size = Number(lane?.[1]) / 8;
  const inputs = data.filter((each) => each !== NOTHING);
  if (lane && loaded[0]) return withPart(inputs[0] ?? NOTHING, loaded[0], size * Number(operands[3]), size);
  const all = [...inputs, ...loaded.filter((each) => each !== NOTHING)];
  return all.length === 1 && all[0] ? all[0] : mixed(all);
}

/** Stores that write the low bytes of their register. Others may write any lane of it. */
const STORES_LOW_BYTES =
  /^(MOV\d+m[ri]|(t2?)?STU?R[A-Z]*(i\d*|ui|rs?|s)?|S[BHWD](64|_\w+)?|ST[BHWD]X?8?|ST[CH]?(Y|Mux|RL)?|ST[BH]?r[ir]|ST_[BHWD]|S2_storer[bhi]\w+)$/;

/** The part of `value` that a store of `size` bytes writes. */
export function storedPart({ opcode, operands }: Instruction, value: Value, size: number): Value {
  if (/^VST1LNd\d+$/.test(opcode)) return part(value, size * Number(operands[3]), size);
  return value.low.length <= size || STORES_LOW_BYTES.test(opcode) ? value : mixed([value]);
}

/** By how many bits the instruction shifts its first operand right, given its immediate operands. */
function rightShift(opcode: string, [first = Number.NaN, second, third]: readonly number[]): number {
  if (/^(D?SR[LA]|SR[LA]X?ri|SR[LA][GK]?)$/.test(opcode)) return first;
  if (/^DSR[LA]32$/.test(opcode)) return first + 32;
  // PowerPC rotates left and then masks.
  if (opcode === "RLDICL" && first + (second ?? 0) === 64) return second ?? 0;
  if (/^RLWINM8?$/.test(opcode) && third === 31 && first + (second ?? 0) >= 32) return 32 - first;
  return Number.NaN;
}

/** Instructions that put a register together from parts, or take one apart. Null for any other. */
function regrouped(
  opcode: string,
  operands: readonly string[],
  values: readonly Value[],
  architecture: Architecture,
): Value[] | null {
  const [first = NOTHING, second = NOTHING] = values;
  if (/^(VMOVDRR|BuildPairF64)/.test(opcode)) return [withPart(part(first, 0, 4), second, 4, 4)];
  if (/^(VMOVRRD|SplitF64)/.test(opcode)) return [part(first, 0, 4), part(first, 4, 4)];
  if (/^(ExtractElementF64|VGETLNi32)/.test(opcode)) return [part(first, 4 * Number(operands[1]), 4)];
  // AVR works on pairs of bytes.
  if (opcode === "ZEXT") return [part(first, 0, 1)];
  if (opcode === "LSLWNRd" && operands[1] === "8") return [withPart(NOTHING, first, 1, 1)];
  if (/^(LSR|ASR)WNRd$/.test(opcode) && operands[1] === "8") return [part(first, 1, 1)];
  if (opcode === "ORWRdRr") return [merge(first, second, 2)];
  // RISC-V shifts across a pair of registers with two shifts and an `or`.
  const shift = Number(operands[1]) / 8;
  if (architecture === "riscv" && first.objects.length + second.objects.length === 0 && mixed(values) !== NOTHING) {
    if (opcode === "SLLI" && Number.isInteger(shift)) return [withPart(NOTHING, first, shift, 8 - shift)];
    if (opcode === "SRLI" && Number.isInteger(shift)) return [part(first, shift, 8 - shift)];
    if (opcode === "OR") return [merge(first, second, 8)];
    if (opcode === "FMV_W_X") return [part(first, 0, 4)];
  }
  const merged = ["EVMERGELO", "EVMERGEHI"].indexOf(opcode);
  if (merged >= 0) return [withPart(part(second, 4 * merged, 4), part(first, 4 * merged, 4), 4, 4)];
  if (opcode === "VSETLNi32") return [withPart(first, second, 4 * Number(operands[2]), 4)];
  if (opcode !== "REG_SEQUENCE" && opcode !== "INSERT_SUBREG") return null;
  let whole = opcode === "INSERT_SUBREG" ? first : NOTHING;
  for (const [at, operand] of operands.entries()) {
    if (!operand.startsWith("%subreg.")) continue;
    const [name, inserted = NOTHING] = [operand.slice("%subreg.".length), values[at - 1]];
    const range = rangeOf(name, architecture);
    if (range === null)
      return whole === NOTHING && operands.length === 3 && LOW_SUBREGISTER.test(name) ? [inserted] : null;
    whole = withPart(whole, inserted, ...range);
  }
  return [whole];
}

/** The values of the results of an instruction that does not access memory. The last stands for any further results. */
export function compute(
  { opcode, operands }: Instruction,
  values: readonly Value[],
  architecture: Architecture,
): Value[] {
  return (
    regrouped(opcode, operands, values, architecture) ?? [
      moved(opcode, values, operands.map(Number).filter(Number.isInteger)),
    ]
  );
}

function moved(opcode: string, operands: readonly Value[], immediates: readonly number[]): Value {
  const inputs = operands.filter((each) => each !== NOTHING);
  const [only] = inputs;
  if (only === undefined) return NOTHING;
  if (inputs.length > 1) return mixed(inputs);
  if (opcode === "COPY" || opcode === "SUBREG_TO_REG") return only;
  const shift = rightShift(opcode, immediates) / 8;
  return Number.isInteger(shift) && only === operands[0] ? { ...only, low: only.low.slice(shift) } : mixed(inputs);
}
