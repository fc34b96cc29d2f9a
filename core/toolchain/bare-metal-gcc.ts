// The gcc toolchains for bare metal. Those targets have clang as their system compiler, and so no row in gcc/targets.tsv.

import type { ArmVersion } from "../targets/target-table.js";
import type { Target } from "../targets/targets.js";
import type { GccRow } from "./gcc-table.js";

const ARM_FLAGS: Readonly<Partial<Record<string, readonly string[]>>> = {
  "armv6-m": ["-mthumb", "-march=armv6-m"],
  "armv7-a": ["-march=armv7-a"],
  "armv7-m": ["-mthumb", "-march=armv7-m"],
  "armv7-r": ["-march=armv7-r"],
  "armv7e-m": ["-mthumb", "-march=armv7e-m"],
  "armv8-m.base": ["-mthumb", "-march=armv8-m.base"],
  "armv8-m.main": ["-mthumb", "-march=armv8-m.main"],
} satisfies Partial<Record<ArmVersion, readonly string[]>>;

const RISCV_TRIPLES = ["riscv64-unknown-elf", "riscv-none-elf", "riscv64-elf", "riscv64-zephyr-elf"];

/** Undefined when the target has a system, or no gcc toolchain is known for it. */
export function bareMetalGccRow({ system, architecture, pointerBits, byteOrder, traits }: Target): GccRow | undefined {
  if (system !== "none") return undefined;
  if (architecture === "arm") {
    const isHard = traits.includes("hard-float");
    const core = traits.flatMap((trait) => ARM_FLAGS[trait] ?? []);
    const flags = [
      ...core.map((flag) => (isHard && flag.startsWith("-march=") ? `${flag}+fp` : flag)),
      ...(isHard ? ["-mfloat-abi=hard"] : []),
      ...(byteOrder === "big" ? ["-mbig-endian"] : []),
    ];
    return { triples: ["arm-none-eabi", "arm-zephyr-eabi"], debianPackage: "gcc-arm-none-eabi", flags };
  }
  if (architecture !== "riscv") return undefined;
  const narrowOnly = pointerBits === 32 ? ["riscv32-unknown-elf", "riscv32-esp-elf"] : [];
  const flags = [`-march=rv${pointerBits}imac`, `-mabi=${pointerBits === 32 ? "ilp32" : "lp64"}`];
  return { triples: [...RISCV_TRIPLES, ...narrowOnly], debianPackage: "gcc-riscv64-unknown-elf", flags };
}
