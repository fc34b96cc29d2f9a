// The registers and the memory of a probe that gcc has compiled, and the meaning of RTL's expressions on them.

import type { Place } from "../../../core/layout/placement.js";
import type { Target } from "../../../core/targets/targets.js";
import { GLOBAL_NAME } from "../probes/probe.js";
import type { GccRegisters } from "./gcc-registers.js";
import { emptyTrace, globalBytes, incoming, mix, pointerPlace, Region, times } from "./origins.js";
import { modeBytes, type Rtx } from "./rtl-reader.js";
import {
  type Address,
  applyOperator,
  constantValue,
  extractBits,
  insertBits,
  mixed,
  numberOf,
  type RtlByte,
  resized,
  type Value,
} from "./rtl-values.js";

const UNKNOWN: RtlByte = { origins: [] };
const MISSING: Rtx = { code: "nil", mode: "", operands: [], words: [], note: "" };
const GLOBAL_ACCESS = new RegExp(`^\\d+ (${GLOBAL_NAME.source})\\+(\\d+) `);
/** No probe needs more of a block than this. A longer one is an unknown write. */
const MAX_BLOCK_BYTES = 2 ** 16;
const SPARC_FRAME_POINTER = 30;

export class RtlMachine {
  readonly trace = emptyTrace();
  readonly pointerBytes: number;
  readonly isBigEndian: boolean;
  private readonly contents = new Map<number, Value>();
  /** The memory behind each value that has served as a pointer, by the value's low byte. */
  private readonly regions = new Map<RtlByte, Region<RtlByte>>();
  private readonly pointers = new Map<Region<RtlByte>, Place>();

  constructor(
    private readonly target: Target,
    readonly registers: GccRegisters,
  ) {
    this.pointerBytes = target.pointerBits / 8;
    this.isBigEndian = target.byteOrder === "big";
    const stack = new Region<RtlByte>((stackOffset) => (stackOffset < 0 ? UNKNOWN : incoming({ stackOffset })));
    const top: RtlByte = { origins: [], address: { region: stack, offset: 0 } };
    this.contents.set(registers.stackPointer, new Array(8).fill(top));
  }

  /** What one hard register holds. At first that is what came in. */
  content(number: number): Value {
    let value = this.contents.get(number);
    if (value === undefined) {
      const { name, bytes } = this.registers.at(number);
      value = new Array<RtlByte>(bytes).fill(name === null ? { origins: [] } : incoming({ register: name }));
      this.contents.set(number, value);
    }
    return value;
  }

  /** The hard registers that a `reg` covers. */
  numbersOf(reg: Rtx): number[] {
    return this.partsOf(reg).numbers;
  }

  /** The first arguments of a call that is about to be made, where a convention passes them all on the stack. */
  stackArguments(count: number): Value[] {
    const { region, offset } = this.addressOf(this.content(this.registers.stackPointer));
    return times(count, (at) => this.inMemoryOrder(region.read(offset + at * this.pointerBytes, this.pointerBytes)));
  }

  /** Does what `memcpy` does. */
  copy(to: Value, from: Value, size: number): void {
    const { region, offset } = this.addressOf(from);
    this.store(this.addressOf(to), region.read(offset, Math.min(size, MAX_BLOCK_BYTES)));
  }

  /** RTL does not spell out SPARC's `save`. It makes the old stack pointer the frame pointer, and starts a new frame. */
  saveRegisterWindow(save: Rtx): void {
    const top = this.content(this.registers.stackPointer);
    const distance = numberOf(this.evaluate(save.operands[0]));
    this.contents.set(SPARC_FRAME_POINTER, top);
    this.contents.set(this.registers.stackPointer, distance === null ? mixed([], 8) : this.displaced(top, distance));
  }

  sizeOf(rtx: Rtx): number {
    if (rtx.mode === "BLK") return Math.min(Number(/ S(\d+)\b/.exec(rtx.note)?.[1] ?? 0), MAX_BLOCK_BYTES);
    return modeBytes(rtx.mode, this.registers.word);
  }

  /** The hard registers that a `reg` covers, from its least significant part up, and the size of each part. */
  private partsOf(reg: Rtx): { numbers: number[]; bytes: number } {
    const [first, size] = [Number(reg.words[0]), this.sizeOf(reg)];
    // A condition code has no size. Here it holds the difference that was compared.
    if (size === 0) return { numbers: [first], bytes: 8 };
    const { name, bytes: width } = this.registers.at(first);
    // A floating-point register holds one part of a complex number, unless it is one of x86's vector registers.
    const holdsOnePart = /^[A-Z]C$/.test(reg.mode) && /^(f|st|v)/.test(name ?? "");
    const bytes = Math.max(Math.min(width, holdsOnePart ? size / 2 : size), 1);
    const numbers = times(Math.ceil(size / bytes), (at) => first + at);
    return { numbers: this.isBigEndian ? numbers.reverse() : numbers, bytes };
  }

  /** `contextSize` is the size of a constant, which has no mode of its own. */
  evaluate(rtx: Rtx = MISSING, contextSize = 8): Value {
    const { code, operands, words } = rtx;
    const size = this.sizeOf(rtx) || contextSize;
    const [first = MISSING, second = MISSING] = operands;
    switch (code) {
      case "const_int":
        return constantValue(BigInt(words[0] ?? 0), size);
      case "reg": {
        const { numbers, bytes } = this.partsOf(rtx);
        const parts = numbers.flatMap((number) => resized(this.content(number), bytes));
        return resized(parts, size);
      }
      case "mem":
        return this.inMemoryOrder(this.load(rtx, size));
      case "subreg": {
        const whole = this.evaluate(first);
        return resized(whole.slice(this.subregStart(rtx, whole.length)), size);
      }
      case "plus":
      case "minus":
        return this.sum(rtx, size);
      case "compare": {
        const difference = this.difference(rtx);
        return difference === null ? mixed([], 8) : constantValue(BigInt(difference), 8);
      }
      case "zero_extract":
      case "sign_extract": {
        const whole = this.evaluate(first);
        const field = this.fieldOf(rtx, whole.length);
        return field ? extractBits(whole, ...field, size, code === "sign_extract") : mixed([whole], size);
      }
      case "vec_select": {
        const lanes = this.inMemoryOrder(this.evaluate(first));
        const width = size / second.operands.length;
        const starts = second.operands.map(({ words }) => Number(words[0]) * width);
        return this.inMemoryOrder(
          resized(
            starts.flatMap((start) => lanes.slice(start, start + width)),
            size,
          ),
        );
      }
      case "vec_concat":
        return this.inMemoryOrder(operands.flatMap((each) => this.inMemoryOrder(this.evaluate(each, size / 2))));
      case "vec_duplicate": {
        const lane = this.evaluate(first);
        return times(size, (at) => lane[at % lane.length] ?? UNKNOWN);
      }
      case "vec_merge": {
        const [a, b] = [first, second].map((each) => this.inMemoryOrder(this.evaluate(each, size)));
        const mask = numberOf(this.evaluate(operands[2]));
        const width = size / Number(/\d+/.exec(rtx.mode)?.[0]);
        if (mask === null || !a || !b || this.isBigEndian) return mixed([a ?? [], b ?? []], size);
        return times(size, (at) => ((mask >> Math.floor(at / width)) & 1 ? a[at] : b[at]) ?? UNKNOWN);
      }
      default: {
        const isCount = (at: number): boolean => at === 1 && /shift|rotate/.test(code);
        const values = operands.map((each, at) => this.evaluate(each, isCount(at) ? 8 : size));
        return resized(applyOperator(rtx, values, size), size);
      }
    }
  }

  /** The first operand less the second, if both are constants, or addresses in one region. */
  difference({ operands }: Rtx): number | null {
    const [a = [], b = []] = operands.map((each) => this.evaluate(each));
    const [left, right] = [numberOf(a), numberOf(b)];
    if (left !== null || right !== null) return left === null || right === null ? null : left - right;
    const [from, to] = [this.addressOf(b), this.addressOf(a)];
    return from.region === to.region ? to.offset - from.offset : null;
  }

  /** Works out where `destination` is, and gives the function that writes there. A `parallel` reads all before it writes. */
  writerTo(destination: Rtx): (value: Value) => void {
    const [inner = MISSING] = destination.operands;
    if (destination.code === "reg") {
      const { numbers, bytes } = this.partsOf(destination);
      return (value) => {
        for (const [at, number] of numbers.entries())
          this.contents.set(number, value.slice(at * bytes, (at + 1) * bytes));
      };
    }
    if (destination.code === "mem") {
      const address = this.addressIn(destination);
      const [, name, offset] = GLOBAL_ACCESS.exec(destination.note) ?? [];
      return (value) => {
        if (name === undefined) this.store(address, this.inMemoryOrder(value));
        else this.storeGlobal(name, Number(offset), this.inMemoryOrder(value));
      };
    }
    if (destination.code === "strict_low_part" && inner.code === "reg") {
      const number = Number(inner.words[0]);
      return (value) => this.contents.set(number, [...value, ...this.content(number).slice(value.length)]);
    }
    if (inner === MISSING) return () => {};
    const [whole, write] = [this.evaluate(inner), this.writerTo(inner)];
    const field = destination.code === "zero_extract" ? this.fieldOf(destination, whole.length) : null;
    return (value) => write(field ? insertBits(whole, ...field, value) : mixed([whole, value], whole.length));
  }

  /** Writes bytes that are in memory order. */
  private store({ region, offset }: Address, bytes: Value): void {
    region.write(offset, bytes);
    const pointer = this.pointers.get(region);
    if (pointer !== undefined && bytes.length > 0) this.trace.writtenThrough.push(pointer);
  }

  private storeGlobal(name: string, offset: number, bytes: Value): void {
    const earlier = this.trace.stored.get(name) ?? [];
    const length = Math.max(earlier.length, offset + bytes.length);
    this.trace.stored.set(
      name,
      times(length, (at) => bytes[at - offset] ?? earlier[at] ?? UNKNOWN),
    );
  }

  private load(mem: Rtx, size: number): Value {
    const { region, offset } = this.addressIn(mem);
    const [, name, start] = GLOBAL_ACCESS.exec(mem.note) ?? [];
    return name === undefined ? region.read(offset, size) : globalBytes(name, Number(start), size);
  }

  /** Turns a value into its bytes in memory order, and back. */
  private inMemoryOrder(value: Value): Value {
    return this.isBigEndian ? value.toReversed() : value;
  }

  /** The address of a `mem`. If the access also steps a register, this does so. */
  private addressIn(mem: Rtx): Address {
    const [operand = MISSING] = mem.operands;
    const [, when, how] = /^(pre|post)_(inc|dec|modify)$/.exec(operand.code) ?? [];
    if (when === undefined) return this.addressOf(this.evaluate(operand, this.pointerBytes));
    const [register = MISSING, next] = operand.operands;
    const before = this.evaluate(register);
    const step = (how === "dec" ? -1 : 1) * this.sizeOf(mem);
    const after = how === "modify" ? this.evaluate(next) : this.displaced(before, step);
    this.writerTo(register)(after);
    return this.addressOf(when === "pre" ? after : before);
  }

  /** A value that is not known to be an address points to a region of its own. */
  private addressOf(value: Value): Address {
    const [low = UNKNOWN] = value;
    if (low.address) return low.address;
    let region = this.regions.get(low);
    if (region === undefined) {
      // AVR keeps a pointer in two registers, and the place of a pair is named by its low one.
      const bytes = this.target.architecture === "avr" && low.origins.some(isRegister) ? 1 : this.pointerBytes;
      const pointer = pointerPlace(mix(value.slice(0, bytes)).origins, this.pointerBytes);
      region = new Region<RtlByte>((offset) =>
        pointer ? { origins: [{ kind: "behind", pointer, offset }] } : UNKNOWN,
      );
      if (pointer) this.pointers.set(region, pointer);
      if (low !== UNKNOWN && low.constant === undefined) this.regions.set(low, region);
    }
    return { region, offset: 0 };
  }

  private displaced(value: Value, distance: number): Value {
    const { region, offset } = this.addressOf(value);
    return new Array<RtlByte>(value.length).fill({ ...mix(value), address: { region, offset: offset + distance } });
  }

  private sum(rtx: Rtx, size: number): Value {
    const [a = [], b = []] = rtx.operands.map((each) => this.evaluate(each, size));
    const [left, right, sign] = [numberOf(a), numberOf(b), rtx.code === "minus" ? -1 : 1];
    if (left !== null && right !== null) return constantValue(BigInt(left) + BigInt(sign * right), size);
    if (right !== null) return this.displaced(a, sign * right);
    const distance = sign === -1 && a[0]?.address && b[0]?.address ? this.difference(rtx) : null;
    if (distance !== null) return constantValue(BigInt(distance), size);
    return left !== null && sign === 1 ? this.displaced(b, left) : applyOperator(rtx, [a, b], size);
  }

  /** How many bytes above the low end of the whole a `subreg` starts. */
  private subregStart(subreg: Rtx, wholeSize: number): number {
    const offset = Number(subreg.words[0]);
    return this.isBigEndian ? Math.max(wholeSize - this.sizeOf(subreg) - offset, 0) : offset;
  }

  /** The start and the width of the bits that a `zero_extract` names, counted from the low end. */
  private fieldOf({ operands }: Rtx, wholeSize: number): [start: number, width: number] | null {
    const [width = null, position = null] = operands.slice(1).map((each) => numberOf(this.evaluate(each)));
    if (width === null || position === null) return null;
    // This is gcc's BITS_BIG_ENDIAN, which is not the same as the byte order.
    const { architecture } = this.target;
    const countsFromTop = /^(powerpc|s390|sparc|m68k)/.test(architecture);
    return [countsFromTop ? 8 * wholeSize - position - width : position, width];
  }
}

function isRegister(origin: RtlByte["origins"][number]): boolean {
  return origin.kind === "incoming" && origin.place.register !== undefined;
}
