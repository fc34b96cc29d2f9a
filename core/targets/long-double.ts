// `long double` depends on the system and the C library too, so it has no column in the table of ABIs. Case: c-long-double.

import type { Family } from "../layout/provenance.js";
import type { Scalars } from "./abis.js";
import { isApple, type Target } from "./targets.js";

/** The size and alignment in bits. Undefined where it is laid out as `double` is. */
export function longDoubleOf(target: Target, family: Family): Scalars["longDouble"] {
  const { architecture, system, cLibrary, pointerBits, traits } = target;
  const wide = { size: 128, align: 128 };
  if (target.systemCompiler === "msvc") return undefined;
  switch (architecture) {
    case "x86":
      return isApple(target) ? wide : system === "android" ? undefined : { size: 96, align: 32 };
    case "m68k":
      return { size: 96, align: family === "gcc" ? 16 : 32 };
    case "aarch64":
      return isApple(target) || system === "windows" ? undefined : wide;
    case "mips":
      return pointerBits === 64 ? wide : undefined;
    case "powerpc":
    case "powerpc64":
      return cLibrary === "glibc" && !traits.includes("spe") ? wide : undefined;
    case "s390":
    case "sparc":
      return { size: 128, align: 64 };
    case "wasm":
      return system === "emscripten" ? { size: 128, align: 64 } : wide;
    case "loongarch":
    case "riscv":
    case "sparc64":
    case "x86_64":
      return wide;
    default:
      return undefined;
  }
}
