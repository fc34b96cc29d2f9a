// The target that flags such as -m32, -EL and -mcpu=cortex-m4 turn a compiler's default target into.
import { isArmVersion, relativeOf, type TargetChanges } from "../../targets/relatives.js";
import { findTarget } from "../../targets/target-names.js";
import type { ArmVersion, Trait } from "../../targets/target-table.js";
import type { Target } from "../../targets/targets.js";
import type { Flag } from "./sort-flags.js";

type Architecture = Target["architecture"];

const BYTE_ORDER = /^-(E[BL]|m(big|little)(-endian)?|me[bl])$/;

/** The families of machines whose 32-bit and 64-bit members count as two architectures. */
const WIDTH_TWINS: readonly (readonly [narrow: Architecture, wide: Architecture])[] = [
  ["x86", "x86_64"],
  ["powerpc", "powerpc64"],
  ["sparc", "sparc64"],
];

/** The values of `-mcpu=` and `-march=` for each version of 32-bit ARM. */
const ARM_CORES: readonly (readonly [RegExp, ArmVersion])[] = [
  [/^(cortex-m(0|0plus|1)|sc000|armv6s?-?m)\b/, "armv6-m"],
  [/^(cortex-m3|sc300|armv7-?m)\b/, "armv7-m"],
  [/^(cortex-m[47]|armv7e-?m)\b/, "armv7e-m"],
  [/^(cortex-m23|armv8-?m\.base)\b/, "armv8-m.base"],
  [/^(cortex-m(33|35p|52|55|85)|star-mc1|armv8(\.1)?-?m\.main)\b/, "armv8-m.main"],
  [/^(cortex-r([4-8]f?|52(plus)?)|armv[78]-?r)\b/, "armv7-r"],
  [/^(cortex-a([5-9]|1[257]|32)|armv7-?(a|ve))\b/, "armv7-a"],
  [/^(arm[79]\w*|armv[45]\w*)\b/, "armv4t"],
];

/** The variant of `start` that has the byte order which the flags ask for. */
export function inByteOrderOf(start: Target, flags: readonly Flag[]): Target {
  return relativeOf(start, { byteOrder: byteOrderOf(flags) ?? start.byteOrder }) ?? start;
}

/** Returns `start` itself when the flags change nothing, or ask for a machine that the table does not have. */
export function selectedByFlags(start: Target, flags: readonly Flag[]): Target {
  const byteOrder = byteOrderOf(flags) ?? start.byteOrder;
  const widths = flags.map((flag) => widthOf(start, flag));
  const traits = start.architecture === "arm" && start.system === "none" ? armTraits(start, flags) : start.traits;
  return relativeOf(start, { byteOrder, traits, ...widths.findLast(Boolean) }) ?? start;
}

function byteOrderOf(flags: readonly Flag[]): Target["byteOrder"] | undefined {
  const last = flags.findLast(([option]) => BYTE_ORDER.test(option))?.[0];
  if (last === undefined) return undefined;
  return /^-(EB|mbig|meb)/.test(last) ? "big" : "little";
}

/**
 * The gcc toolchain for bare metal that the flags are written for, when `start` would not take them. So `-mcpu=cortex-m4`
 * on a PC gives `arm-none-eabi`. Undefined when the flags suit `start`, or say nothing about the machine.
 */
export function toolchainImpliedBy(flags: readonly Flag[], start: Target | null): string | undefined {
  const has = (pattern: RegExp): boolean => flags.some(([option]) => pattern.test(option));
  const isNot = (...architectures: Architecture[]): boolean =>
    !architectures.some((each) => each === start?.architecture);
  const version = armVersionOf(flags);
  const isMicrocontroller = version !== undefined && /-m/.test(version);
  const isForArm = version !== undefined || has(/^-mthumb$/);
  if (isNot("arm") ? isForArm : isMicrocontroller && start?.system !== "none") return "arm-none-eabi";
  if (isNot("msp430") && has(/^-mmcu=msp430/i)) return "msp430-elf";
  if (isNot("avr") && has(/^-mmcu=(at|avr)/)) return "avr";
  if (isNot("riscv") && has(/^-march=rv(32|64)/)) return "riscv64-unknown-elf";
  if (isNot("aarch64", "arm") && has(/^-m(cpu=cortex-[ax]|arch=armv[89](\.\d)?-a)/)) return "aarch64-none-elf";
  return isNot("xtensa") && has(/^-m(longcalls|text-section-literals)$/) ? "xtensa-esp32-elf" : undefined;
}

function widthOf(start: Target, [option, value = ""]: Flag): TargetChanges | undefined {
  if (option === "-mx32") return { architecture: "x86_64", pointerBits: 32 };
  if (option === "-arch") {
    // Apple's compilers name the architecture alone, and keep the system.
    const named = findTarget(`${value}-apple-macosx`) ?? findTarget(`${value}-apple-ios`);
    return named && { architecture: named.architecture, pointerBits: named.pointerBits };
  }
  const bits = /^-m(?:|arch=rv|abi=)(32|64)(?:$|(?<=rv..))/.exec(option)?.[1];
  if (bits === undefined) return undefined;
  const twins = WIDTH_TWINS.find((each) => each.includes(start.architecture));
  return { architecture: twins?.[bits === "32" ? 0 : 1] ?? start.architecture, pointerBits: Number(bits) };
}

function lastValue(flags: readonly Flag[], pattern: RegExp): string | undefined {
  return flags.map(([option]) => pattern.exec(option)?.[1]).findLast(Boolean);
}

function armVersionOf(flags: readonly Flag[]): ArmVersion | undefined {
  const named = lastValue(flags, /^-m(?:cpu|arch)=(.+)/) ?? "";
  return ARM_CORES.find(([pattern]) => pattern.test(named))?.[1];
}

function armTraits({ traits }: Target, flags: readonly Flag[]): Trait[] {
  const version = armVersionOf(flags) ?? traits.find(isArmVersion);
  const floatAbi = lastValue(flags, /^-m(?:float-abi=)?(hard|soft|softfp)(?:-float)?$/);
  const isHard = floatAbi === undefined ? traits.includes("hard-float") : floatAbi === "hard";
  return [...(version === undefined ? [] : [version]), ...(isHard ? ["hard-float" as const] : [])];
}

/** The kinds of flags that select a machine. A flag on the left overrides or conflicts with our default on the right. */
const OVERRIDES: readonly (readonly [given: RegExp, ours: RegExp])[] = [
  [BYTE_ORDER, BYTE_ORDER],
  [/^-m(32|64|x32|31)$/, /^-m(32|64|x32|31)$/],
  [/^-m(thumb|arm)$/, /^-m(thumb|arm)$/],
  [/^-m(cpu=|arch=|ips\d)/, /^-m(arch=|arm$)/],
  [/^-m(hard|soft)-float$/, /^-mfloat-abi=/],
];

/** Drops each of our `defaults` that `flags` override. gcc rejects some pairs, such as -EB with -EL, or two -mmcu=. */
export function notOverridden(defaults: readonly string[], flags: readonly Flag[]): string[] {
  const nameOf = (word: string): string | undefined => /^-m[\w-]+=/.exec(word)?.[0];
  const overrides = (option: string, word: string): boolean =>
    (nameOf(option) !== undefined && nameOf(option) === nameOf(word)) ||
    OVERRIDES.some(([given, ours]) => given.test(option) && ours.test(word));
  return defaults.filter((word) => !flags.some(([option]) => overrides(option, word)));
}

/** Flags that make sense only for the kind of machine that they were written for. */
export function isMachineSpecific([option]: Flag): boolean {
  return /^(-m(?!(no-)?ms-bitfields)|-E[BL]$|-arch$|--sysroot$|-isysroot$)/.test(option);
}

/** Whether a machine-specific flag changes the layout rules, beyond selecting that machine. */
export function setsLayoutRule([option]: Flag): boolean {
  return /^-m(no-)?(align-|structure-size|(long-)?double|\d+bit-long-double|int8|short$|bit-align|abi=(apcs|atpcs|ieee|ibm))/.test(
    option,
  );
}
