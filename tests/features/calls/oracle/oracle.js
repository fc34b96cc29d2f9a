// The judge of `truelayout calls`: a program that makes each call under qemu, with distinct bytes in every leaf.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { resolveTarget } from "../../../../dist/core/targets/target-names.js";
import { calls } from "../../../../dist/index.js";
import { registerMap, runCalls, valuesOf } from "./program.js";
import { headerOf, prototypeOf } from "./signatures.js";

/** What `calls` says of each signature, in their order. */
export async function claimsOf({ machine, signatures, compiler, folder }) {
  writeFileSync(join(folder, "api.h"), headerOf(signatures));
  const { functions } = await calls(join(folder, "api.h"), { target: [machine.target], compiler });
  const byName = new Map(functions.map((each) => [each.name, each]));
  return signatures.functions.map(({ name }) => byName.get(name));
}

/**
 * Holds `claims` to a run. Gives the number of `values`, and a sentence for each that is `wrong` or `unknown`. A function
 * that crashes even when it is left alone is `miscompiled`, and shows nothing.
 */
export async function judge({ machine, signatures, claims, compiler, folder }) {
  const run = await runCalls({ machine, signatures, claims, caller: compiler, callee: compiler, folder });
  const verdict = { values: 0, wrong: [], unknown: [], miscompiled: [] };
  const context = { ...machine, ...registerMap(machine), isBig: resolveTarget(machine.target).byteOrder === "big" };
  for (const [index, each] of signatures.functions.entries()) {
    const call = run.calls[index];
    if (call.crashes === "always") verdict.miscompiled.push(prototypeOf(each));
    else if (call.crashes) verdict.wrong.push(`${prototypeOf(each)}: crashes when all other places are overwritten`);
    if (call.crashes) continue;
    for (const [at, type] of valuesOf(each).entries()) {
      const isResult = at === each.parameters.length;
      const claim = isResult ? claims[index].result : claims[index].parameters[at];
      const subject = `${prototypeOf(each)}: ${isResult ? "result" : `p${at}`}`;
      const value = { ...call.values[at], mask: run.masks.get(type.name) };
      const fault = claim.pieces && faultOf(claim, value, call, isResult, context);
      verdict.values++;
      if (claim.pieces === null) verdict.unknown.push(subject);
      else if (fault) verdict.wrong.push(`${subject} ${fault}; ${JSON.stringify(claim)}`);
    }
  }
  return verdict;
}

/** Whether every value of each signature arrives when one compiler builds the caller and another the callee. */
export async function arrivesWhole({ machine, signatures, claims, caller, callee, folder }) {
  const { masks, calls: made } = await runCalls({ machine, signatures, claims, caller, callee, folder });
  return signatures.functions.map((each, index) =>
    valuesOf(each).every(({ name }, at) => {
      const value = made[index].values?.[at];
      return value !== undefined && holds(value.received, 0, { ...value, mask: masks.get(name) });
    }),
  );
}

/** Whether `bytes` has the value's data from `start` to `end`, with the first of them at `at`. */
function holds(bytes, at, { sent, mask }, start = 0, end = sent.length) {
  for (let offset = start; offset < end; offset++) {
    const byte = bytes[at + offset - start];
    if (mask[offset] !== 0 && (byte === undefined || ((byte ^ sent[offset]) & mask[offset]) !== 0)) return false;
  }
  return true;
}

function faultOf({ byReference, pieces }, value, { onEntry, onReturn }, isResult, context) {
  const { returnAddressBytes = 0, stackBias = 0, isBig, word } = context;
  const bytesAt = ({ register, stackOffset }, { registers, stack }) => {
    if (register === undefined) return stack.subarray(stackOffset - returnAddressBytes - stackBias);
    const ranges = context.ranges.get(register) ?? [];
    return Buffer.concat(ranges.map(([start, length]) => registers.subarray(start, start + length)));
  };
  const state = isResult ? onReturn : onEntry;
  if (byReference) {
    const number = (bytes) =>
      Number(
        `0x0${(isBig ? bytes : bytes.toReversed()).reduce((hex, byte) => hex + byte.toString(16).padStart(2, "0"), "")}`,
      );
    const distance = number(bytesAt(pieces[0], onEntry).subarray(0, word)) - number(state.stackPointer) - stackBias;
    if (pieces.length !== 1 || !holds(state.stack, distance, value)) return "is not behind that pointer";
  } else {
    const isCovered = (offset) =>
      pieces.some(({ offsetBits, sizeBits }) => offset * 8 >= offsetBits && offset * 8 < offsetBits + sizeBits);
    if (value.mask.some((bits, offset) => bits !== 0 && !isCovered(offset))) return "has data in no piece";
    for (const piece of pieces) {
      const [start, end] = [piece.offsetBits / 8, (piece.offsetBits + piece.sizeBits) / 8];
      const bytes = bytesAt(piece, state);
      const isThere = piece.register
        ? [bytes, ...narrowed(bytes, isBig)].some((form) => form.some((_, at) => holds(form, at, value, start, end)))
        : holds(bytes, 0, value, start, end);
      if (!isThere) return `is not in ${piece.register ?? `the stack at ${piece.stackOffset}`}`;
    }
  }
  return holds(value.received, 0, value) ? null : "does not arrive when all other places are overwritten";
}

/** x87 and PowerPC hold a float in a wider format. These are the register's number as a float and as a double. */
function narrowed(bytes, isBig) {
  if (bytes.length !== 8 && bytes.length !== 10) return [];
  let number = isBig ? bytes.readDoubleBE() : bytes.readDoubleLE();
  if (bytes.length === 10) {
    const top = bytes.readUInt16LE(8);
    number = (top >> 15 ? -1 : 1) * (Number(bytes.readBigUInt64LE()) / 2 ** 63) * 2 ** ((top & 0x7fff) - 16383);
  }
  const forms = [Float32Array, Float64Array].map((Kind) => Buffer.from(Kind.of(number).buffer));
  return isBig ? forms.map((form) => form.reverse()) : forms;
}
