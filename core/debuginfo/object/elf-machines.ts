import type { Architecture } from "../../layout/model.js";

/** What a relocation does to a field of `size` bytes. A size of 0 means that the field is a ULEB128 number. */
export interface Relocation {
  /** `keep` is for a difference that the assembler has already worked out. */
  action: "set" | "add" | "subtract" | "keep";
  size: number;
}

export interface ElfMachine {
  architecture: Architecture | null;
  /** It is given only where a pointer is not as wide as the file's class, 32 or 64 bits, says. */
  pointerBits?: number;
  /** It is given only where a byte has more than 8 bits. */
  byteBits?: number;
  /** Those that can give an offset or a length. elf-relocations.ts says what happens to any other. */
  relocations: Readonly<Record<number, Relocation>>;
}

const set = (size: number): Relocation => ({ action: "set", size });
const add = (size: number): Relocation => ({ action: "add", size });
const subtract = (size: number): Relocation => ({ action: "subtract", size });

const keep = (...types: number[]) =>
  Object.fromEntries(types.map((type) => [type, { action: "keep", size: 0 } as const]));

const SPARC = { 3: set(4), 23: set(4), 32: set(8), 54: set(8) };

export const EM_MIPS = 8;
export const EM_DSPIC = 118;

/** By `e_machine`. The numbers are those of each processor's ABI supplement. */
export const ELF_MACHINES: Readonly<Record<number, ElfMachine>> = {
  2: { architecture: "sparc", relocations: SPARC },
  3: { architecture: "x86", relocations: { 1: set(4) } },
  4: { architecture: "m68k", relocations: { 1: set(4) } },
  [EM_MIPS]: { architecture: "mips", relocations: { 2: set(4), 18: set(8) } },
  18: { architecture: "sparc", relocations: SPARC },
  20: { architecture: "powerpc", relocations: { 1: set(4), 24: set(4) } },
  21: { architecture: "powerpc64", relocations: { 1: set(4), 24: set(4), 38: set(8), 43: set(8) } },
  22: { architecture: "s390", relocations: { 4: set(4), 22: set(8) } },
  40: { architecture: "arm", relocations: { 2: set(4), 55: set(4) } },
  43: { architecture: "sparc64", relocations: SPARC },
  62: { architecture: "x86_64", relocations: { 1: set(8), 10: set(4), 11: set(4) } },
  83: { architecture: "avr", pointerBits: 16, relocations: { 1: set(4), ...keep(30, 31, 32) } },
  94: { architecture: "xtensa", relocations: { 1: add(4), ...keep(17, 18, 19, 57, 58, 59, 60, 61, 62) } },
  105: { architecture: "msp430", pointerBits: 16, relocations: { 1: set(4) } },
  [EM_DSPIC]: { architecture: null, pointerBits: 16, relocations: {} },
  // TI's C2000 and C5500.
  141: { architecture: null, byteBits: 16, relocations: { 3: set(4) } },
  142: { architecture: null, byteBits: 16, relocations: {} },
  164: { architecture: "hexagon", relocations: { 6: set(4) } },
  183: { architecture: "aarch64", relocations: { 1: set(4), 257: set(8), 258: set(4) } },
  243: {
    architecture: "riscv",
    relocations: {
      ...{ 1: set(4), 2: set(8), 54: set(1), 55: set(2), 56: set(4), 60: set(0) },
      ...{ 33: add(1), 34: add(2), 35: add(4), 36: add(8) },
      ...{ 37: subtract(1), 38: subtract(2), 39: subtract(4), 40: subtract(8), 61: subtract(0) },
    },
  },
  // Up to version 12, clang used the types 1 and 10 for data as well as for instructions.
  247: { architecture: "bpf", relocations: { 1: set(8), 2: set(8), 3: set(4), 4: set(4), 10: set(4) } },
  258: {
    architecture: "loongarch",
    relocations: {
      ...{ 1: set(4), 2: set(8) },
      ...{ 47: add(1), 48: add(2), 50: add(4), 51: add(8), 107: add(0) },
      ...{ 52: subtract(1), 53: subtract(2), 55: subtract(4), 56: subtract(8), 108: subtract(0) },
    },
  },
};
