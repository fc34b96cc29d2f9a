// The `Target` objects, built from the rows of target-table.ts.

import type { Architecture, ByteOrder, Container, Machine } from "../layout/model.js";
import { FAMILIES, type Family } from "../layout/provenance.js";
import { userError } from "../support/errors.js";
import { type Abi, PLATFORMS, type Platform } from "./abis.js";
import { RUST_NAMES } from "./rust-names.js";
import {
  type CLibrary,
  DEFAULT_ROWS,
  EXTRA_ROWS,
  LIBRARY_VARIANT_ROWS,
  type System,
  type TargetRow,
  type Trait,
} from "./target-table.js";

export interface Target extends Machine {
  name: string;
  systemCompiler: Family;
  architecture: Architecture;
  byteOrder: ByteOrder;
  container: Container;
  pointerBits: number;
  platform: Platform;
  system: System;
  /** Null on bare metal, where each toolchain brings a C library of its own choice. */
  cLibrary: CLibrary | null;
  traits: readonly Trait[];
  /** Set when the user named the target by a gcc toolchain: `arm-none-eabi` stands for `arm-none-eabi-gcc`. */
  gccPrefix?: string;
}

export function isApple({ system }: Pick<Target, "system">): boolean {
  return system === "macos" || system === "ios" || system === "tvos" || system === "watchos";
}

export function isMinGW({ cLibrary }: Target): boolean {
  return cLibrary === "mingw-msvcrt" || cLibrary === "mingw-ucrt";
}

const UNSIGNED_CHAR: readonly Architecture[] = [
  "aarch64",
  "arm",
  "hexagon",
  "msp430",
  "powerpc",
  "powerpc64",
  "riscv",
  "s390",
  "xtensa",
];

/** Apple and Microsoft keep plain `char` signed on every machine. */
export function hasUnsignedChar({ architecture, container }: Pick<Machine, "architecture" | "container">): boolean {
  return container === "elf" && architecture !== null && UNSIGNED_CHAR.includes(architecture);
}

function containerOf(architecture: Architecture, system: System): Container {
  if (architecture === "wasm") return "wasm";
  if (system === "windows" || system === "uefi") return "coff";
  return isApple({ system }) ? "macho" : "elf";
}

function fromRow(row: TargetRow): Target {
  const [name, systemCompiler, architecture, byteOrder, platformName, system, cLibrary, ...traits] = row;
  const platform = PLATFORMS[platformName];
  const machine = { architecture, byteOrder, container: containerOf(architecture, system) };
  return { name, systemCompiler, ...machine, pointerBits: platform.clang.ptr, platform, system, cLibrary, traits };
}

export const DEFAULT_TARGETS: readonly Target[] = DEFAULT_ROWS.map(fromRow);
const EXTRA_TARGETS: readonly Target[] = EXTRA_ROWS.map(fromRow);
export const ALL_TARGETS: readonly Target[] = [...DEFAULT_TARGETS, ...EXTRA_TARGETS];

/** The targets of `LIBRARY_VARIANT_ROWS`, each with the row whose layout rules and compilers it shares. */
export const LIBRARY_VARIANTS: readonly { target: Target; row: Target }[] = LIBRARY_VARIANT_ROWS.flatMap(
  ([name, system, cLibrary]) => {
    const row = ALL_TARGETS.find((target) => target.name === RUST_NAMES.get(name));
    return row === undefined ? [] : [{ target: { ...row, name, system, cLibrary }, row }];
  },
);

/** The compiler families whose rules for `target` we know. */
export function familiesOf(target: Target): Family[] {
  return FAMILIES.filter((family) => target.platform[family] !== undefined);
}

export function abiOf(target: Target, family: Family = target.systemCompiler): Abi {
  const abi = target.platform[family];
  if (abi !== undefined) return abi;
  throw userError(
    "unsupported",
    `the rules of ${family} for ${target.name} are not known. Those of ${familiesOf(target).join(" and ")} are.`,
  );
}
