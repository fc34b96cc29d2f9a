// What a build's compiler and flags say about the machine, and about whose layouts the build has.
import type { Family } from "../../layout/provenance.js";
import { findTargetWithLibrary, hostTarget } from "../../targets/target-names.js";
import type { Target } from "../../targets/targets.js";
import type { BuildCommand } from "./database.js";
import { selectedByFlags } from "./machine-flags.js";
import { isMicrosoftDriver } from "./msvc/cl-flags.js";

const DRIVER = /^(?:(.+?)-)?(?:gcc|g\+\+|cc|c\+\+|clang|clang\+\+)(?:-[\w.-]+)?$/;
const HOST_WRAPPER = /^(c89|c99|zig|icx|icpx|icc|icpc|nvcc|mpi(cc|cxx|c\+\+))$/;
/** Compilers of IAR, Keil, TI, Microchip, Renesas and others, which never build for the machine that they run on. */
const EMBEDDED_COMPILER =
  /^(icc\w+|armcc|armclang|armcl|tiarmclang|cl(430|2000|6x|7x|pru)|sdcc|xc8|cx?51|c166|cc(rx|rl|rh|tc|arm|ppc)|dcc)$/i;

/** The folders that Visual Studio keeps each `cl` in, by what it builds for. */
const MICROSOFT_FOLDERS: readonly (readonly [RegExp, string])[] = [
  [/(^|_)x86$/i, "i686"],
  [/(^|_)(x64|amd64)$/i, "x86_64"],
  [/(^|_)arm64$/i, "aarch64"],
  [/(^|_)arm$/i, "thumbv7a"],
];

export function familyOf(compiler: string): Family | undefined {
  if (/clang|^(emcc|em\+\+|zig)$/.test(compiler)) return "clang";
  if (isMicrosoftDriver(compiler)) return "msvc";
  // On Apple's systems a plain `gcc` is clang.
  const gcc = process.platform === "darwin" ? /-g(cc|\+\+)/ : /(^|-)g(cc|\+\+)/;
  return gcc.test(compiler) ? "gcc" : undefined;
}

export function isKnownCompiler(compiler: string): boolean {
  return familyOf(compiler) !== undefined || DRIVER.test(compiler) || HOST_WRAPPER.test(compiler);
}

/** Null when the entry is for a machine that we do not know. */
export function targetOfBuild(build: BuildCommand): Target | null {
  const triple = build.flags.triple ?? tripleOfCompiler(build);
  if (triple === null)
    return EMBEDDED_COMPILER.test(build.compiler) ? null : selectedByFlags(hostTarget(), build.flags.kept);
  const target = findTargetWithLibrary(triple);
  return target === undefined ? null : selectedByFlags(target, build.flags.kept);
}

function tripleOfCompiler({ compiler, compilerFolder }: BuildCommand): string | null {
  if (/^(emcc|em\+\+)$/.test(compiler)) return "wasm32-unknown-emscripten";
  if (!isMicrosoftDriver(compiler)) return DRIVER.exec(compiler)?.[1] ?? null;
  const architecture = MICROSOFT_FOLDERS.find(([pattern]) => pattern.test(compilerFolder))?.[1];
  if (architecture === undefined && process.platform === "win32") return null;
  return `${architecture ?? "x86_64"}-pc-windows-msvc`;
}
