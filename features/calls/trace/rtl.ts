// Traces the probes in gcc's RTL, whose meaning is the same on every machine. The dump is taken once the prologue has
// been made. By then each stack slot is an offset from the real stack pointer, so no rule about frames is needed here.

import type { Target } from "../../../core/targets/targets.js";
import { PROBE_NAME } from "../probes/probe.js";
import type { GccRegisters } from "./gcc-registers.js";
import { type Byte, mix, type Trace } from "./origins.js";
import { RtlMachine } from "./rtl-machine.js";
import { instructionsIn, type Rtx } from "./rtl-reader.js";
import { mixed, numberOf, resized, type Value } from "./rtl-values.js";

const MAX_LOOP_STEPS = 20_000;
/** Each is a test of the difference between its operands. */
const CONDITIONS: Readonly<Partial<Record<string, (difference: number) => boolean>>> = {
  eq: (difference) => difference === 0,
  ne: (difference) => difference !== 0,
  lt: (difference) => difference < 0,
  le: (difference) => difference <= 0,
  gt: (difference) => difference > 0,
  ge: (difference) => difference >= 0,
};

/** The trace of each probe, by its number. */
export function traceRtl(dump: string, target: Target, registers: GccRegisters): Map<number, Trace> {
  const traces = new Map<number, Trace>();
  for (const text of dump.split(/^;; Function /m)) {
    const number = PROBE_NAME.exec(text.slice(0, text.indexOf("\n")))?.[1];
    if (number !== undefined) traces.set(Number(number), traceFunction(text, new RtlMachine(target, registers)));
  }
  return traces;
}

function traceFunction(text: string, machine: RtlMachine): Trace {
  const instructions = [...instructionsIn(text)];
  const results = new Map<string, Byte>();
  for (let at = 0, steps = 0; at < instructions.length; at++) {
    const { code, operands } = instructions[at] ?? { code: "", operands: [] };
    const [pattern] = operands;
    if (code === "code_label") continue;
    if (pattern === undefined || ++steps > instructions.length + MAX_LOOP_STEPS) return machine.trace;
    if (code === "call_insn") call(machine, pattern, operands.at(-1));
    else if (code === "jump_insn") {
      const label = find(pattern, "label_ref")?.words[0];
      if (label === undefined) break;
      const isTaken = isJumpTaken(machine, pattern);
      if (isTaken === null) return machine.trace;
      execute(machine, pattern);
      if (isTaken) at = instructions.findIndex((each) => each.code === "code_label" && each.words[0] === label);
    } else if (pattern.code === "use" && pattern.operands[0]?.code === "reg") {
      // This is how RTL keeps the registers of the result alive until the return.
      for (const number of machine.numbersOf(pattern.operands[0])) {
        const { name } = machine.registers.at(number);
        if (name !== null) results.set(name, mix(machine.content(number)));
      }
    } else execute(machine, pattern);
  }
  for (const [register, { origins }] of results) machine.trace.returned.push({ place: { register }, origins });
  return machine.trace;
}

/** Null when that depends on more than constants and addresses. The only jumps in a probe are in loops that copy a block. */
function isJumpTaken(machine: RtlMachine, pattern: Rtx): boolean | null {
  const [condition, whenTrue] = find(pattern, "if_then_else")?.operands ?? [];
  if (condition === undefined) return true;
  const distance = machine.difference(condition);
  const holds = distance === null ? undefined : CONDITIONS[condition.code.replace(/u$/, "")]?.(distance);
  return holds === undefined ? null : holds === (whenTrue?.code === "label_ref");
}

function find(rtx: Rtx, code: string): Rtx | undefined {
  return rtx.code === code ? rtx : rtx.operands.map((each) => find(each, code)).find(Boolean);
}

function execute(machine: RtlMachine, pattern: Rtx): void {
  if (find(pattern, "unspec_volatile")?.words.includes("UNSPECV_SAVEW")) machine.saveRegisterWindow(pattern);
  const effects = pattern.code === "parallel" ? pattern.operands : [pattern];
  const [first, ...others] = effects;
  const [area, pushed] = first?.operands ?? [];
  if (area && pushed?.words.includes("UNSPEC_PUSH_MULT")) {
    // Arm's push names its first register in the `unspec`, and each of the others in a `use`.
    const registers = [pushed, ...others].map(({ operands }) => machine.evaluate(operands[0]));
    machine.writerTo(area)((machine.isBigEndian ? registers.reverse() : registers).flat());
    return;
  }
  const writes = effects.flatMap(({ code, operands: [destination, source] }): (() => void)[] => {
    if (destination === undefined || destination.code === "pc") return [];
    const size = machine.sizeOf(
      destination.code === "strict_low_part" ? (destination.operands[0] ?? destination) : destination,
    );
    if (code === "clobber" && effects.length > 1 && destination.code === "reg") {
      const write = machine.writerTo(destination);
      return [() => write(mixed([], size))];
    }
    if (code !== "set") return [];
    const value = machine.evaluate(source, size || 8);
    const write = machine.writerTo(destination);
    return [() => write(size === 0 && destination.mode !== "BLK" ? value : resized(value, size))];
  });
  for (const write of writes) write();
}

/** `usage` is the list of the registers that carry the call's arguments, in order. */
function call(machine: RtlMachine, pattern: Rtx, usage: Rtx | undefined): void {
  const used: Value[] = [];
  for (let link = usage; link?.code === "expr_list"; link = link.operands[1]) {
    const [effect] = link.operands;
    const [operand] = effect?.operands ?? [];
    if (effect?.code === "use" && operand?.code === "reg" && link.mode !== "") used.push(machine.evaluate(operand));
  }
  const [to, from, count] = used.length > 0 ? used : machine.stackArguments(3);
  const size = numberOf(count);
  const [callee] = find(pattern, "call")?.operands ?? [];
  const calleeName = `${callee?.note} ${callee && find(callee, "symbol_ref")?.operands[0]?.words}`;
  const isCopy = to && from && size !== null && /mem(cpy|move)/.test(calleeName);
  if (isCopy) machine.copy(to, from, size);
  const [destination] = find(pattern, "set")?.operands ?? [];
  if (destination?.code === "reg")
    machine.writerTo(destination)(isCopy ? to : mixed(used, machine.sizeOf(destination)));
}
