// The predefined macros by which an emitted C file detects the target that it is compiled for.

import type { Architecture } from "../../core/layout/model.js";
import type { System } from "../../core/targets/target-table.js";
import { isApple, type Target } from "../../core/targets/targets.js";
import type { TargetConditions } from "./blocks.js";

const ARCHITECTURES: Readonly<Record<Architecture, string>> = {
  aarch64: "__aarch64__",
  arm: "__arm__",
  avr: "__AVR__",
  bpf: "__bpf__",
  hexagon: "__hexagon__",
  loongarch: "__loongarch__",
  m68k: "__m68k__",
  mips: "__mips__",
  msp430: "__MSP430__",
  powerpc: "__powerpc__",
  powerpc64: "__powerpc__",
  riscv: "__riscv",
  s390: "__s390__",
  sparc: "__sparc__",
  sparc64: "__sparc__",
  wasm: "__wasm__",
  x86: "__i386__",
  x86_64: "__x86_64__",
  xtensa: "__XTENSA__",
};

const MICROSOFT_ARCHITECTURES: Readonly<Partial<Record<Architecture, string>>> = {
  aarch64: "_M_ARM64",
  arm: "_M_ARM",
  x86: "_M_IX86",
  x86_64: "_M_X64",
};

const BI_ENDIAN_ARCHITECTURE = /^(aarch64|arm|bpf|mips|powerpc)/;

const SYSTEMS: Readonly<Partial<Record<System, string>>> = {
  android: "defined(__ANDROID__)",
  dragonfly: "defined(__DragonFly__)",
  emscripten: "defined(__EMSCRIPTEN__)",
  freebsd: "defined(__FreeBSD__)",
  fuchsia: "defined(__Fuchsia__)",
  haiku: "defined(__HAIKU__)",
  linux: "defined(__linux__) && !defined(__ANDROID__)",
  netbsd: "defined(__NetBSD__)",
  openbsd: "defined(__OpenBSD__)",
  solaris: "defined(__sun)",
  vxworks: "defined(__VXWORKS__)",
  wasi: "defined(__wasi__)",
  windows: "defined(__MINGW32__)",
};

const NO_KNOWN_SYSTEM = ["__unix__", "__NetBSD__", "__APPLE__", "_WIN32", "__HAIKU__", "__Fuchsia__", "__wasi__"]
  .map((macro) => `!defined(${macro})`)
  .join(" && ");

function conditionsOf(target: Target): string[] {
  const { architecture, system, systemCompiler, pointerBits, byteOrder } = target;
  if (systemCompiler === "msvc") return ["defined(_MSC_VER)", `defined(${MICROSOFT_ARCHITECTURES[architecture]})`];
  const terms = [`defined(${ARCHITECTURES[architecture]})`, `__SIZEOF_POINTER__ == ${pointerBits / 8}`];
  if (BI_ENDIAN_ARCHITECTURE.test(architecture))
    terms.push(`__BYTE_ORDER__ == __ORDER_${byteOrder.toUpperCase()}_ENDIAN__`);
  // The n32 ABI has pointers as narrow as o32's.
  if (architecture === "mips" && pointerBits === 32) terms.push("_MIPS_SIM == 1");
  return [...terms, isApple(target) ? "defined(__APPLE__)" : (SYSTEMS[system] ?? NO_KNOWN_SYSTEM)];
}

function byMacro(macro: string, isDefinedOn: (target: Target) => boolean): TargetConditions["tieBreakers"][number] {
  return [isDefinedOn, `defined(${macro})`, `!defined(${macro})`];
}

/** A C library's macro is defined only once one of its headers is included, so it is tested only where it matters. */
export const C_CONDITIONS: TargetConditions = {
  of: conditionsOf,
  tieBreakers: [
    byMacro("__UCLIBC__", ({ cLibrary }) => cLibrary === "uclibc"),
    byMacro("__GLIBC__", ({ cLibrary }) => cLibrary === "glibc"),
    byMacro("__SPE__", ({ traits }) => traits.includes("spe")),
    byMacro("__clang__", ({ cLibrary }) => cLibrary === "mingw-ucrt"),
    byMacro("__ENVIRONMENT_MAC_OS_X_VERSION_MIN_REQUIRED__", ({ system }) => system === "macos"),
    byMacro("__ENVIRONMENT_TV_OS_VERSION_MIN_REQUIRED__", ({ system }) => system === "tvos"),
    byMacro("__ARM_PCS_VFP", ({ traits }) => traits.includes("hard-float")),
    byMacro("__XTENSA_CALL0_ABI__", ({ traits }) => traits.includes("lx106")),
    byMacro("__clang__", ({ system, systemCompiler }) => system === "none" && systemCompiler === "clang"),
  ],
};
