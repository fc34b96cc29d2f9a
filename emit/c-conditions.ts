import type { Architecture } from "../layout/model.js";
import type { Target } from "../targets/targets.js";
import type { Conditions } from "./blocks.js";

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
};

const MICROSOFT_ARCHITECTURES: Readonly<Partial<Record<Architecture, string>>> = {
  aarch64: "_M_ARM64",
  arm: "_M_ARM",
  x86: "_M_IX86",
  x86_64: "_M_X64",
};

const OF_EITHER_BYTE_ORDER = /^(aarch64|arm|bpf|mips|powerpc)/;

const SYSTEMS: readonly (readonly [RegExp, string])[] = [
  [/android/, "defined(__ANDROID__)"],
  [/linux/, "defined(__linux__) && !defined(__ANDROID__)"],
  [/apple/, "defined(__APPLE__)"],
  [/windows-gnu/, "defined(__MINGW32__)"],
  [/freebsd/, "defined(__FreeBSD__)"],
  [/netbsd/, "defined(__NetBSD__)"],
  [/openbsd/, "defined(__OpenBSD__)"],
  [/dragonfly/, "defined(__DragonFly__)"],
  [/solaris/, "defined(__sun)"],
  [/haiku/, "defined(__HAIKU__)"],
  [/fuchsia/, "defined(__Fuchsia__)"],
  [/emscripten/, "defined(__EMSCRIPTEN__)"],
  [/wasi/, "defined(__wasi__)"],
];

const NO_KNOWN_SYSTEM = ["__unix__", "__NetBSD__", "__APPLE__", "_WIN32", "__HAIKU__", "__Fuchsia__", "__wasi__"]
  .map((macro) => `!defined(${macro})`)
  .join(" && ");

function conditionsOf({ name, architecture, systemCompiler, pointerBits, byteOrder }: Target): string[] {
  if (systemCompiler === "msvc") return ["defined(_MSC_VER)", `defined(${MICROSOFT_ARCHITECTURES[architecture]})`];
  const terms = [`defined(${ARCHITECTURES[architecture]})`, `__SIZEOF_POINTER__ == ${pointerBits / 8}`];
  if (OF_EITHER_BYTE_ORDER.test(architecture))
    terms.push(`__BYTE_ORDER__ == __ORDER_${byteOrder.toUpperCase()}_ENDIAN__`);
  // The n32 ABI has pointers as narrow as o32's.
  if (architecture === "mips" && pointerBits === 32) terms.push("_MIPS_SIM == 1");
  if (name.includes("vxworks")) return [...terms, "defined(__VXWORKS__)"];
  return [...terms, SYSTEMS.find(([pattern]) => pattern.test(name))?.[1] ?? NO_KNOWN_SYSTEM];
}

function byMacro(pattern: RegExp, macro: string): Conditions["tieBreakers"][number] {
  return [pattern, `defined(${macro})`, `!defined(${macro})`];
}

/** A C library shows only once one of its headers is in, so it is asked about only where it makes a difference. */
export const C_CONDITIONS: Conditions = {
  of: conditionsOf,
  tieBreakers: [
    byMacro(/uclibc/, "__UCLIBC__"),
    byMacro(/linux-gnu/, "__GLIBC__"),
    byMacro(/gnuspe/, "__SPE__"),
    byMacro(/gnullvm/, "__clang__"),
    byMacro(/macosx/, "__ENVIRONMENT_MAC_OS_X_VERSION_MIN_REQUIRED__"),
    byMacro(/tvos/, "__ENVIRONMENT_TV_OS_VERSION_MIN_REQUIRED__"),
    byMacro(/eabihf/, "__ARM_PCS_VFP"),
  ],
};
