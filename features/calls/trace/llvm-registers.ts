// LLVM's names for the registers of each architecture, and its origin for stack offsets, in the psABI's terms. This says
// nothing of which register carries what.

import type { Architecture } from "../../../core/layout/model.js";
import type { Target } from "../../../core/targets/targets.js";

/** A pattern for LLVM's name, and the psABI's name from the pattern's first group. */
type Renaming = readonly [RegExp, (part: string, target: Target) => string];

const prefixed =
  (prefix: string, shift = 0, scale = 1) =>
  (number: string): string =>
    `${prefix}${scale * Number(number) + shift}`;
const same = (name: string): string => name;

function x86(prefix: string): Renaming[] {
  return [
    [/^[re]?([a-d])[xl]$/, (letter) => `${prefix}${letter}x`],
    [/^[re]?(si|di|bp)l?$/, (letters) => prefix + letters],
    [/^(r\d+)[dwb]?$/, same],
    [/^[xyz]mm(\d+)$/, prefixed("xmm")],
    [/^fp(\d)$/, prefixed("st")],
    [/^(mm\d)$/, same],
  ];
}

const POWERPC: Renaming[] = [
  [/^[rx](\d+)$/, prefixed("r")],
  [/^(?:f|vsl)(\d+)$/, prefixed("f")],
  [/^vf?(\d+)$/, prefixed("v")],
];

const SPARC: Renaming[] = [
  [/^i(\d)$/, prefixed("o")],
  [/^(f\d+)$/, same],
  [/^d(\d+)$/, prefixed("d", 0, 2)],
  [/^q(\d+)$/, prefixed("q", 0, 4)],
];

const RENAMINGS: Readonly<Partial<Record<Architecture, readonly Renaming[]>>> = {
  x86: x86("e"),
  x86_64: x86("r"),
  aarch64: [
    [/^[xw](\d+)$/, prefixed("x")],
    [/^[bhsdq](\d+)$/, prefixed("v")],
  ],
  arm: [[/^([rsdq]\d+)$/, same]],
  riscv: [
    [/^x(1[0-7])(?:_[hw])?$/, prefixed("a", -10)],
    [/^f(1[0-7])_[hfdq]$/, prefixed("fa", -10)],
  ],
  loongarch: [
    [/^r([4-9]|1[01])$/, prefixed("a", -4)],
    [/^f([0-7])(?:_64)?$/, prefixed("fa")],
  ],
  powerpc: POWERPC,
  powerpc64: POWERPC,
  s390: [
    [/^(r\d+)[ld]$/, same],
    [/^(f\d+)[hsd]$/, same],
    [/^(v\d+)$/, same],
  ],
  mips: [
    [/^([av]\d)(?:_64)?$/, same],
    [/^t([0-3])(?:_64)?$/, prefixed("a", 4)],
    [/^(f\d+)$/, same],
    [/^d(\d+)_64$/, prefixed("f")],
    [/^d(\d+)$/, prefixed("f", 0, 2)],
  ],
  sparc: SPARC,
  sparc64: SPARC,
  m68k: [[/^[wb]?([ad]\d|fp\d)$/, same]],
  // r0 is for scratch, and r1 holds zero.
  avr: [[/^(r[2-9]|r\d\d)$/, same]],
  msp430: [[/^(r\d+)b?$/, same]],
  bpf: [[/^[rw](\d+)$/, prefixed("r")]],
  hexagon: [
    [/^(r\d+)$/, same],
    [/^d(\d+)$/, (pair) => `r${2 * Number(pair) + 1}:${2 * Number(pair)}`],
  ],
  xtensa: [[/^(a\d+)$/, same]],
};

/** Null for a register that is not known to have a part in calls. */
export function psAbiName(name: string, target: Target): string | null {
  for (const [pattern, rename] of RENAMINGS[target.architecture] ?? []) {
    const part = pattern.exec(name)?.[1];
    if (part !== undefined) return rename(part, target);
  }
  return null;
}

/** What must be added to the offset of a fixed stack object to count it from the stack pointer at the first instruction. */
const STACK_ORIGINS: Readonly<Partial<Record<Architecture, number>>> = {
  // The call has pushed the return address. AVR's stack pointer is also one below the last byte that was pushed.
  ...{ x86: 4, x86_64: 8, m68k: 4, msp430: 2, avr: 3 },
  // The register save area comes first.
  s390: 160,
  // The stack bias.
  sparc64: 2047,
  // LLVM counts the two registers that the prologue will push.
  hexagon: -8,
};

export function stackOrigin({ architecture }: Target): number {
  return STACK_ORIGINS[architecture] ?? 0;
}
