// Traces the probes in clang's MIR, as it is just after instruction selection. Arguments then come from physical
// registers and from fixed stack objects, and each load and store says what it accesses.

import type { Place } from "../../../core/layout/placement.js";
import type { Target } from "../../../core/targets/targets.js";
import { GLOBAL_NAME } from "../probes/probe.js";
import { psAbiName, stackOrigin } from "./llvm-registers.js";
import { type Instruction, type MemoryAccess, type MirFunction, readMir } from "./mir-reader.js";
import {
  afterLoad,
  bytesOf,
  compute,
  mixed,
  NO_ORIGIN,
  NOTHING,
  ofBytes,
  storedPart,
  subregister,
  type Value,
} from "./mir-values.js";
import {
  type Byte,
  emptyTrace,
  globalBytes,
  incoming,
  mix,
  pointerPlace,
  Region,
  type Trace,
  times,
} from "./origins.js";

const STACK_OBJECT = /^%(fixed-)?stack\.\d+/;
/** A longer access is a block copy, whose bytes are not followed. */
const MAX_ACCESS_BYTES = 1024;

/** The trace of each probe, by its number. */
export function traceMir(dump: string, target: Target): Map<number, Trace> {
  return new Map([...readMir(dump)].map(([number, each]) => [number, new MirMachine(each, target).run()]));
}

/** SystemZ describes a load from the right half of a stack slot as one from the slot's start. Its operands tell the truth. */
function withDisplacement({ operands, accesses }: Instruction): MemoryAccess[] {
  return accesses.map((access) => {
    const at = operands.indexOf(access.object);
    return at >= 0 && access.object.startsWith("%fixed") ? { ...access, offset: Number(operands[at + 1]) } : access;
  });
}

/** The operands that are part of an address. The others are data. */
function addressesAmong(values: readonly Value[], accesses: readonly MemoryAccess[]): Value[] {
  const inFrame = values.filter(({ objects }) => objects.length > 0);
  if (inFrame.length > 0 || accesses.every(({ object }) => object.includes("@"))) return inFrame;
  return values.filter((value) => mixed([value]).rest.origins.some(({ kind }) => kind === "incoming"));
}

class MirMachine {
  private readonly trace = emptyTrace();
  private readonly registers = new Map<string, Value>();
  private readonly locals = new Map<string, Region>();
  /** All the fixed objects are parts of this one region, since they may overlap. */
  private readonly stack = new Region((stackOffset) => (stackOffset < 0 ? NO_ORIGIN : incoming({ stackOffset })));
  private readonly pointerBytes: number;

  constructor(
    private readonly code: MirFunction,
    private readonly target: Target,
  ) {
    this.pointerBytes = target.pointerBits / 8;
  }

  run(): Trace {
    const { instructions, hasMoreBlocks } = this.code;
    for (const instruction of instructions) {
      const values = this.execute(instruction);
      for (const [at, result] of instruction.results.entries())
        this.registers.set(result, values[at] ?? values.at(-1) ?? NOTHING);
    }
    const last = instructions.at(-1);
    if (last && !hasMoreBlocks && /ret|^BLR|^BX/i.test(last.opcode)) this.noteReturn(last);
    return this.trace;
  }

  private execute(instruction: Instruction): Value[] {
    const { opcode, operands } = instruction;
    const { architecture } = this.target;
    const [first = ""] = operands;
    if (opcode === "COPY" && first.startsWith("$") && !this.registers.has(first)) return [this.liveIn(first.slice(1))];
    if (opcode.startsWith("ARGUMENT_")) {
      return [{ ...NOTHING, rest: incoming({ index: Number(first), type: opcode.slice("ARGUMENT_".length) }) }];
    }
    const values = operands.map((operand) => this.valueOf(operand));
    const accesses = architecture === "s390" ? withDisplacement(instruction) : instruction.accesses;
    // The address of a global may be computed from a register, such as the one that MIPS calls through.
    if (accesses.length === 0) return operands.includes("@") ? [NOTHING] : compute(instruction, values, architecture);
    const addresses = addressesAmong(values, accesses);
    // A load may also combine what it reads with a register, and one instruction may move from memory to memory.
    const data = values.filter((value) => !addresses.includes(value));
    const loaded = accesses.flatMap((access) => (access.isStore ? [] : this.load(access, addresses)));
    const value = afterLoad(opcode, operands, data, loaded);
    const stores = accesses.filter(({ isStore }) => isStore);
    for (const access of stores)
      this.store(access, addresses, stores.length === 1 ? storedPart(instruction, value, access.size) : mixed([value]));
    // A further result is the address with a step added.
    return stores.length > 0 ? [mixed(addresses)] : [value, mixed([value, ...addresses])];
  }

  private liveIn(name: string): Value {
    const pair = this.target.architecture === "avr" ? /^(r\d+)(r\d+)$/.exec(name) : null;
    if (pair) return ofBytes([pair[2], pair[1]].map((register) => incoming({ register })));
    const register = psAbiName(name, this.target);
    return register === null ? NOTHING : { ...NOTHING, rest: incoming({ register }) };
  }

  private valueOf(operand: string): Value {
    const object = STACK_OBJECT.exec(operand)?.[0];
    if (object !== undefined) return { ...NOTHING, objects: [object] };
    const [register = "", part] = operand.split(".");
    const value = this.registers.get(register) ?? NOTHING;
    return part === undefined ? value : subregister(value, part, this.target.architecture);
  }

  /** The memory that an access reaches: part of a region, or what is behind a pointer that came in. */
  private locate(
    { object, offset }: MemoryAccess,
    addresses: readonly Value[],
  ): { region: Region; offset: number } | Place | null {
    const all = mixed(addresses);
    const named = STACK_OBJECT.exec(object)?.[0];
    const objects = named === undefined ? all.objects : [named];
    const [name] = objects;
    if (name === undefined) return pointerPlace(this.pointerOrigins(addresses), this.pointerBytes);
    if (objects.length > 1) return null;
    const start = this.code.fixedStack.get(name)?.offset;
    const known = named !== undefined || object.startsWith("%ir.") ? offset : Number.NaN;
    if (start !== undefined) return { region: this.stack, offset: start + stackOrigin(this.target) + known };
    const region = this.locals.get(name) ?? new Region(() => NO_ORIGIN);
    this.locals.set(name, region);
    return { region, offset: known };
  }

  /** AVR keeps a pointer in two registers, and the place of a pair is named by its low one. */
  private pointerOrigins(addresses: readonly Value[]): Byte["origins"] {
    const { origins } = mixed(addresses).rest;
    const isPair = this.target.architecture === "avr" && origins.length === 2;
    return isPair && origins[0]?.kind === "incoming" && origins[0].place.register ? origins.slice(0, 1) : origins;
  }

  private load(access: MemoryAccess, addresses: readonly Value[]): Value {
    const { size, offset, object } = access;
    if (!(size <= MAX_ACCESS_BYTES)) return NOTHING;
    const global = object.includes("@") ? GLOBAL_NAME.exec(object)?.[0] : undefined;
    const found = global === undefined && /^%|^$/.test(object) ? this.locate(access, addresses) : null;
    let bytes: Byte[];
    if (global !== undefined) bytes = globalBytes(global, offset, size);
    else if (found === null || Number.isNaN("region" in found ? found.offset : offset)) return NOTHING;
    else if ("region" in found) bytes = found.region.read(found.offset, size);
    else
      bytes = times(size, (at) => ({
        origins: [{ kind: "behind", pointer: found, offset: object === "" ? null : offset + at }],
      }));
    // A vector load may read past the end of a smaller argument.
    bytes.fill(NO_ORIGIN, Math.max(this.code.fixedStack.get(object)?.size ?? size, this.pointerBytes));
    const value = ofBytes(this.target.byteOrder === "big" ? bytes.toReversed() : bytes);
    // A wider value is in a vector register, from which an instruction may store any lane.
    // PowerPC's SPE has 64-bit registers on a 32-bit machine.
    return size > Math.max(this.pointerBytes, this.target.traits.includes("spe") ? 8 : 4) ? mixed([value]) : value;
  }

  private store(access: MemoryAccess, addresses: readonly Value[], value: Value): void {
    const { size, offset, object } = access;
    const isSized = size <= MAX_ACCESS_BYTES;
    const bytes = bytesOf(value, isSized ? size : 0);
    if (this.target.byteOrder === "big") bytes.reverse();
    const global = object.includes("@") ? GLOBAL_NAME.exec(object)?.[0] : undefined;
    if (global !== undefined) {
      const earlier = this.trace.stored.get(global) ?? [];
      const length = Math.max(earlier.length, offset + bytes.length);
      this.trace.stored.set(
        global,
        times(length, (at) => bytes[at - offset] ?? earlier[at] ?? NO_ORIGIN),
      );
      return;
    }
    const found = this.locate(access, addresses);
    if (found === null) return;
    if (!("region" in found)) this.trace.writtenThrough.push(found);
    else if (isSized && !Number.isNaN(found.offset)) found.region.write(found.offset, bytes);
    else found.region.forget(NO_ORIGIN);
  }

  private noteReturn({ operands }: Instruction): void {
    const add = (place: Place, bytes: Iterable<Byte>): void => void this.trace.returned.push({ place, ...mix(bytes) });
    // The return instruction takes virtual registers where there are no physical ones: on wasm, and for the x87 stack.
    for (const [index, operand] of operands.filter((each) => each.startsWith("%")).entries()) {
      const isWasm = this.target.architecture === "wasm";
      if (!isWasm && !this.target.architecture.startsWith("x86")) break;
      const place = isWasm ? { index, type: this.code.resultTypes[index] } : { register: `st${index}` };
      add(place, [mixed([this.valueOf(operand)]).rest]);
    }
    for (const operand of operands.filter((each) => each.startsWith("$"))) {
      const value = this.valueOf(operand);
      const pair = this.target.architecture === "avr" ? /^\$(r\d+)(r\d+)$/.exec(operand) : null;
      const register = psAbiName(operand.slice(1), this.target);
      if (pair) for (const [at, byte] of bytesOf(value, 2).entries()) add({ register: pair[2 - at] }, [byte]);
      else if (register !== null) add({ register }, [mixed([value]).rest]);
    }
  }
}
