// gcc's numbers for the registers of each architecture. This says nothing of which register carries what. It gives a
// register its psABI name, and its width, by which a wide value spills into the next number.

import type { Architecture } from "../../../core/layout/model.js";
import type { Target } from "../../../core/targets/targets.js";

export interface HardRegister {
  /** Null for a register that has no part in any call. */
  name: string | null;
  /** A value with more bytes than this goes on in the next register. */
  bytes: number;
}

export interface GccRegisters {
  stackPointer: number;
  /** The width of an integer register, in bytes. */
  word: number;
  at(number: number): HardRegister;
}

/** The first number, the names from there on, and their width. */
type Bank = readonly [first: number, names: readonly string[], bytes: number];

/** The number that the dump shows for the register that gcc calls `name`. It is NaN when the dump has no such register. */
type NumberOf = (name: string) => number;

/** The width of a vector or x87 register, which holds any value that is put in it. */
const ANY_WIDTH = 64;

/** Where an integer register is not always as wide as a pointer. */
const WORD_BYTES: Partial<Record<Architecture, number>> = { x86_64: 8, aarch64: 8, avr: 1 };

function numbered(prefix: string, first: number, last: number): string[] {
  return Array.from({ length: last - first + 1 }, (_, at) => `${prefix}${first + at}`);
}

function powerpc(word: number, numberOf: NumberOf): [number, ...Bank[]] {
  // gcc 10 moved the vector registers in front of the link register.
  const vectors: Bank = [numberOf("lr") === 65 ? 77 : 64, numbered("v", 0, 31), 16];
  return [1, [0, numbered("r", 0, 31), word], [32, numbered("f", 0, 31), 8], vectors];
}

/** The callee's `%i` registers are those that the caller knows as `%o`, and the psABI uses the caller's names. */
function sparc(word: number): [number, ...Bank[]] {
  return [14, [24, numbered("o", 0, 5), word], [32, numbered("f", 0, 63), 4]];
}

/** For each architecture, the number of the stack pointer and the banks. `word` is the width of an integer register. */
const ARCHITECTURES: Partial<Record<Architecture, (word: number, numberOf: NumberOf) => [number, ...Bank[]]>> = {
  // gcc 9 dropped a register in front of xmm0.
  x86: (_, numberOf) => [
    7,
    [0, ["eax", "edx", "ecx", "ebx", "esi", "edi"], 4],
    [8, numbered("st", 0, 7), ANY_WIDTH],
    [numberOf("xmm0"), numbered("xmm", 0, 7), ANY_WIDTH],
    [numberOf("xmm0") + 8, numbered("mm", 0, 7), 8],
  ],
  x86_64: (_, numberOf) => [
    7,
    [0, ["rax", "rdx", "rcx", "rbx", "rsi", "rdi"], 8],
    [8, numbered("st", 0, 7), ANY_WIDTH],
    [numberOf("r8") - 16, numbered("xmm", 0, 7), ANY_WIDTH],
    [numberOf("r8"), numbered("r", 8, 15), 8],
    [numberOf("r8") + 8, numbered("xmm", 8, 31), ANY_WIDTH],
  ],
  aarch64: () => [31, [0, numbered("x", 0, 30), 8], [32, numbered("v", 0, 31), 16]],
  arm: () => [13, [0, numbered("r", 0, 12), 4], [16, numbered("s", 0, 63), 4]],
  riscv: (word) => [2, [10, numbered("a", 0, 7), word], [32, numbered("f", 0, 31), 8], [42, numbered("fa", 0, 7), 8]],
  loongarch: (word) => [
    3,
    [4, numbered("a", 0, 7), word],
    [32, numbered("f", 0, 31), 32],
    [32, numbered("fa", 0, 7), 32],
  ],
  powerpc,
  powerpc64: powerpc,
  s390: (word) => [
    15,
    [0, numbered("r", 0, 14), word],
    [16, [0, 2, 4, 6, 1, 3, 5, 7, 8, 10, 12, 14, 9, 11, 13, 15].map((number) => `f${number}`), 8],
    [38, [16, 18, 20, 22, 17, 19, 21, 23, 24, 26, 28, 30, 25, 27, 29, 31].map((number) => `v${number}`), 16],
  ],
  mips: (word) => [29, [2, ["v0", "v1", ...numbered("a", 0, word - 1)], word], [32, numbered("f", 0, 31), 8]],
  sparc,
  sparc64: sparc,
  m68k: () => [15, [0, [...numbered("d", 0, 7), ...numbered("a", 0, 6)], 4], [16, numbered("fp", 0, 7), ANY_WIDTH]],
  avr: () => [32, [0, numbered("r", 0, 31), 1]],
  msp430: () => [1, [4, numbered("r", 4, 15), 2]],
  xtensa: () => [1, [2, numbered("a", 2, 15), 4]],
};

/** Null for an architecture whose numbers are not known. */
export function gccRegisters({ architecture, pointerBits }: Target, dump: string): GccRegisters | null {
  const numberOf: NumberOf = (name) => Number(new RegExp(`\\b(\\d+) (?:\\[${name}\\]|${name}\\b)`).exec(dump)?.[1]);
  const word = WORD_BYTES[architecture] ?? pointerBits / 8;
  const described = ARCHITECTURES[architecture]?.(word, numberOf);
  if (described === undefined) return null;
  const [stackPointer, ...banks] = described;
  const known = new Map<number, HardRegister>();
  for (const [first, names, bytes] of banks)
    for (const [at, name] of names.entries()) known.set(first + at, { name, bytes });
  return { stackPointer, word, at: (number) => known.get(number) ?? { name: null, bytes: word } };
}
