// Reads the functions in LLVM's MIR. An instruction has its results, an opcode, its operands and its memory accesses:
//
//   %9:gr32 = MOV32rm %fixed-stack.0, 1, $noreg, 0, $noreg :: (load (s32) from %fixed-stack.0 + 4, align 8)

import { PROBE_NAME } from "../probes/probe.js";
import { LlvmTypes } from "./llvm-pointers.js";

export interface MemoryAccess {
  isStore: boolean;
  /** In bytes. It is NaN when the dump does not tell. */
  size: number;
  /** Such as `@name`, `%stack.0`, `%ir.3` or `got`. It is empty when the dump does not tell. */
  object: string;
  /** From the start of the object, or from the pointer that `object` is derived from. */
  offset: number;
}

export interface Instruction {
  /** Virtual registers such as `%9`, and physical ones such as `$eax`. Implicit results come last. */
  results: string[];
  opcode: string;
  /** What it reads, without flags. A register keeps its subregister, as in `%9.sub_8bit`. */
  operands: string[];
  accesses: MemoryAccess[];
}

export interface MirFunction {
  /** The objects that the caller has put on the stack, by names such as `%fixed-stack.0`. */
  fixedStack: Map<string, { offset: number; size: number }>;
  /** For wasm, the type of each result. */
  resultTypes: string[];
  /** Those of the first basic block. */
  instructions: Instruction[];
  hasMoreBlocks: boolean;
}

const INSTRUCTION = /^ {4}(?:([^=]*) = )?(?:[a-z][-a-z]* )*([A-Za-z]\w*)(?: (.*))?$/;
const REGISTER = /[%$][\w.-]+/;
const ACCESS =
  /\b(load|store) (?:acquire |release )?(?:\(([^)]*)\)|unknown-size)(?: (?:from|into) (`[^`]*`|%ir\."[^"]*"|[^\s,)]+)(?: ([-+] \d+))?)?/g;

/** Each probe's function, by its number. */
export function readMir(dump: string): Map<number, MirFunction> {
  const [module = "", ...documents] = dump.replaceAll("\r\n", "\n").split(/^\.\.\.\n---\n/m);
  const types = new LlvmTypes(module);
  const numberIn = (text: string): number => Number(PROBE_NAME.exec(text.slice(0, text.indexOf("\n")))?.[1]);
  const definitions = new Map(module.split(/^ {2}define /m).map((text) => [numberIn(text), text]));
  const functions = new Map<number, MirFunction>();
  for (const text of documents) {
    const number = numberIn(text);
    if (!Number.isNaN(number))
      functions.set(number, readFunction(text, types.pointerOffsets(definitions.get(number) ?? "")));
  }
  return functions;
}

function readFunction(text: string, pointerOffsets: ReadonlyMap<string, number>): MirFunction {
  const [head = "", body = ""] = text.split(/^body:.*\n/m);
  const objects = /^fixedStack:.*\n((?: .*\n)*)/m.exec(head)?.[1]?.split("- {") ?? [];
  const fixedStack = new Map(
    objects.map((each) => [
      `%fixed-stack.${/id: (\d+)/.exec(each)?.[1]}`,
      { offset: Number(/ offset: (-?\d+)/.exec(each)?.[1] ?? 0), size: Number(/ size: (\d+)/.exec(each)?.[1] ?? 0) },
    ]),
  );
  const [, first = "", second] = body.split(/^ {2}bb\..*\n/m);
  return {
    fixedStack,
    resultTypes: /^ {2}results: +\[ (.*) \]/m.exec(head)?.[1]?.split(", ") ?? [],
    instructions: first.split("\n").flatMap((line) => readInstruction(line, pointerOffsets) ?? []),
    hasMoreBlocks: second !== undefined,
  };
}

function readInstruction(line: string, pointerOffsets: ReadonlyMap<string, number>): Instruction | null {
  const [code = "", memory = ""] = line.split(" :: ");
  const [, left, opcode, right] = INSTRUCTION.exec(code) ?? [];
  if (opcode === undefined) return null;
  const results = left?.split(", ").map((each) => REGISTER.exec(each)?.[0] ?? "") ?? [];
  const operands: string[] = [];
  for (const operand of right?.replace(/ \/\*.*?\*\//g, "").split(", ") ?? []) {
    const bare = operand.includes("@") ? "@" : (REGISTER.exec(operand)?.[0] ?? operand);
    if (/^(implicit-)?def /.test(operand)) results.push(bare);
    else operands.push(operand.includes("undef ") ? "undef" : bare);
  }
  const accesses = [...memory.matchAll(ACCESS)].map(([, kind, type = "", object = "", displacement = "0"]) => {
    const [, lanes = "1", bits] = /^(?:<(\d+) x )?s(\d+)>?$/.exec(type) ?? [];
    const start = object.startsWith("%ir.") ? (pointerOffsets.get(object.slice("%ir.".length)) ?? 0) : 0;
    const size = Math.ceil((Number(lanes) * Number(bits)) / 8);
    return { isStore: kind === "store", size, object, offset: start + Number(displacement.replace(" ", "")) };
  });
  return { results, opcode, operands, accesses };
}
