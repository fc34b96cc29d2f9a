// What the name of a program in a compilation database tells about it.

import type { Family } from "../../layout/provenance.js";
import { isMicrosoftDriver } from "../flags/from-cl.js";

const DRIVER = /^(?:(.+?)-)?(?:gcc|g\+\+|cc|c\+\+|clang|clang\+\+)(?:-[\w.-]+)?$/;
/** Only a version and MinGW's thread model may follow, so that `gcc-ar` and its like are never taken for a compiler. */
const PLAIN_GCC = /^((?:\w[\w.-]*-)?)(?:gcc|g\+\+|cc|c\+\+)((?:-\d[\d.]*)?(?:-posix|-win32)?)$/;
const HOST_WRAPPER = /^(c89|c99|zig|icx|icpx|icc|icpc|nvcc|mpi(cc|cxx|c\+\+)|color(gcc|g\+\+))$/;
/** The prefixes of wrappers for the host's compiler, such as `musl-gcc`. They look like a triple, but are none. */
const HOST_WRAPPER_PREFIX = /^(musl|c89|c99|afl|hfuzz)$/;
/** Compilers of IAR, Keil, TI, Microchip, Renesas and others, which are always cross compilers. */
const EMBEDDED_COMPILER =
  /^(icc\w+|armcc|armclang|armcl|tiarmclang|cl(430|2000|6x|7x|pru)|sdcc|xc8|cx?51|c166|cc(rx|rl|rh|tc|arm|ppc)|dcc)$/i;
const LAUNCHER = /^(s?ccache|distcc|icecc|icerun|buildcache|cachepot|gomacc|rewrapper|env|time|nice|cmake|xcrun)$/;

export function familyOf(compiler: string): Family | undefined {
  if (/clang|^(emcc|em\+\+|zig)$/.test(compiler)) return "clang";
  if (isMicrosoftDriver(compiler)) return "msvc";
  const triple = tripleInName(compiler);
  // On Apple's systems a plain `gcc` is clang.
  if (triple === null && process.platform === "darwin" && /^g(cc|\+\+)$/.test(compiler)) return undefined;
  // A toolchain for bare metal installs its gcc as TRIPLE-cc and TRIPLE-c++ too.
  const isGccsOtherName = /^avr-c|-(elf|eabi)-c(c|\+\+)$/.test(compiler);
  return isGccsOtherName || /(^|-)g(cc|\+\+)/.test(compiler) ? "gcc" : undefined;
}

export function isKnownCompiler(compiler: string): boolean {
  return familyOf(compiler) !== undefined || DRIVER.test(compiler) || HOST_WRAPPER.test(compiler);
}

export function isEmbeddedCompiler(compiler: string): boolean {
  return EMBEDDED_COMPILER.test(compiler);
}

/** Whether the program only starts the compiler that follows it, and changes no flag. */
export function isLauncher(program: string): boolean {
  return LAUNCHER.test(program);
}

/** The `arm-none-eabi` of `arm-none-eabi-gcc`. Null for a compiler whose name has no triple. */
export function tripleInName(compiler: string): string | null {
  const prefix = DRIVER.exec(compiler)?.[1];
  return prefix === undefined || HOST_WRAPPER_PREFIX.test(prefix) ? null : prefix;
}

export function isMuslWrapper(compiler: string): boolean {
  return DRIVER.exec(compiler)?.[1] === "musl";
}

/**
 * The name of the C driver that belongs to this gcc, such as `avr-gcc` for `avr-g++`. Null for a plain `gcc`, which is
 * found anyway, and for any name that is not surely a gcc's.
 */
export function gccProgramFor(compiler: string): string | null {
  const [, prefix = "", suffix = ""] = (familyOf(compiler) === "gcc" && PLAIN_GCC.exec(compiler)) || [];
  const isOtherWrapper = prefix !== "" && tripleInName(compiler) === null && !isMuslWrapper(compiler);
  return prefix + suffix === "" || isOtherWrapper ? null : `${prefix}gcc${suffix}`;
}
