// The width of int_fast16_t is the C library's choice, and clang's freestanding <stdint.h> always takes the narrowest.

import { isApple } from "../../../targets/targets.js";
import type { Toolchain } from "../../../toolchain/choose-toolchain.js";
import type { CompileSettings } from "./settings.js";

/** The widths whose fast type is `int` with the compiler that clang stands in for. Null when that is not known. */
function fastWidthsThatAreInt({ target, wanted }: CompileSettings, { family, headers }: Toolchain): number[] | null {
  if (family !== "clang" || (headers !== "freestanding" && headers !== "substitute")) return [];
  if (target.systemCompiler === "msvc") return [16];
  // Bare metal has no C library to choose, and Apple's chooses as clang does.
  if (target.system !== "none" && !isApple(target)) return null;
  if (wanted !== "gcc" || target.architecture === "avr") return [];
  return /^(arm|riscv|xtensa)$/.test(target.architecture) ? [8, 16] : null;
}

/** A <stdint.h> to put before clang's own, if that one would be wrong. */
export function correctedStdint(settings: CompileSettings, toolchain: Toolchain): string | null {
  const names = (fastWidthsThatAreInt(settings, toolchain) ?? []).flatMap((bits) => [
    [`int_fast${bits}_t`, "int"],
    [`uint_fast${bits}_t`, "unsigned int"],
  ]);
  if (names.length === 0) return null;
  return [
    "#pragma once",
    ...names.map(([name]) => `#define ${name} __clang_${name}`),
    "#include_next <stdint.h>",
    ...names.flatMap(([name, type]) => [`#undef ${name}`, `typedef ${type} ${name};`]),
    "",
  ].join("\n");
}

export function areFastIntegersKnown(settings: CompileSettings, toolchain: Toolchain): boolean {
  return fastWidthsThatAreInt(settings, toolchain) !== null;
}
