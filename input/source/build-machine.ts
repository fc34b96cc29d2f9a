// What a build's compiler and flags say about the machine, and about whose layouts the build has.
import type { Family } from "../../layout/provenance.js";
import { findTarget, hostTarget } from "../../targets/target-names.js";
import type { Target } from "../../targets/targets.js";
import { resolveInputTargets } from "../targets.js";
import type { BuildCommand } from "./database.js";
import type { Flag } from "./flags.js";
import { isMicrosoftDriver } from "./microsoft-flags.js";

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
  if (triple === null) return EMBEDDED_COMPILER.test(build.compiler) ? null : adjusted(hostTarget(), build.flags.kept);
  const [target] = findTarget(triple) === undefined ? [] : resolveInputTargets([triple]);
  return target === undefined ? null : adjusted(target, build.flags.kept);
}

function tripleOfCompiler({ compiler, compilerFolder }: BuildCommand): string | null {
  if (/^(emcc|em\+\+)$/.test(compiler)) return "wasm32-unknown-emscripten";
  // xPack's gcc has no width in its name, and builds for 32 bits unless told.
  if (!isMicrosoftDriver(compiler)) return DRIVER.exec(compiler)?.[1]?.replace(/^riscv-/, "riscv32-") ?? null;
  const architecture = MICROSOFT_FOLDERS.find(([pattern]) => pattern.test(compilerFolder))?.[1];
  if (architecture === undefined && process.platform === "win32") return null;
  return `${architecture ?? "x86_64"}-pc-windows-msvc`;
}

/** Whether one compiler builds for both, as `arm-none-eabi-gcc` does for every Cortex-M. */
export function shareCompiler(a: Target, b: Target): boolean {
  const system = ({ name }: Target): string => name.replace(/^[^-]*(-unknown|-pc)?|hf$/g, "");
  return a.architecture === b.architecture && system(a) === system(b);
}

export function isBareMetalArm({ name }: Target): boolean {
  return /-none-eabi(hf)?$/.test(name);
}

/** The target that `-m32`, `-mcpu=` and their like turn this one into. */
export function adjusted(start: Target, flags: readonly Flag[]): Target {
  return isBareMetalArm(start) ? onArmCore(start, flags) : flags.reduce(withWidth, start);
}

const WIDTH_TWINS: readonly (readonly [narrow: string, wide: string])[] = [
  ["i686", "x86_64"],
  ["powerpc", "powerpc64"],
  ["sparc", "sparc64"],
  ["riscv32", "riscv64"],
];

function withWidth(target: Target, [option, value]: Flag): Target {
  if (option === "-mx32") return findTarget(`${target.name}x32`) ?? target;
  const [architecture = "", ...system] = target.name.split("-");
  const [narrow, wide] = WIDTH_TWINS.find((twins) => twins.includes(architecture)) ?? [];
  const bits = (/^-m(32|64)$/.exec(option) ?? /^-march=rv(32|64)/.exec(option))?.[1];
  const chosen = option === "-arch" ? value : bits && (bits === "32" ? narrow : wide);
  return (chosen && findTarget([chosen, ...system].join("-"))) || target;
}

const ARM_CORES: readonly (readonly [RegExp, string])[] = [
  [/^(cortex-m(0|0plus|1)|armv6s?-m)\b/, "thumbv6m"],
  [/^(cortex-m3|armv7-m)\b/, "thumbv7m"],
  [/^(cortex-m[47]|armv7e-m)\b/, "thumbv7em"],
  [/^(cortex-m23|armv8-m\.base)\b/, "thumbv8m.base"],
  [/^(cortex-m(33|35p|52|55|85)|armv8(\.1)?-m\.main)\b/, "thumbv8m.main"],
  [/^(cortex-r[4-8]f?|armv7-r)\b/, "armv7r"],
  [/^(cortex-a([5-9]|1[257])|armv7-a)\b/, "armv7a"],
];

function onArmCore(start: Target, flags: readonly Flag[]): Target {
  const last = (pattern: RegExp): string | undefined =>
    flags.map(([option]) => pattern.exec(option)?.[1]).findLast(Boolean);
  const named = last(/^-m(?:cpu|arch)=(.+)/) ?? "";
  const known = ARM_CORES.find(([pattern]) => pattern.test(named))?.[1];
  const core = known === undefined || start.byteOrder === "big" ? start.name.split("-")[0] : known;
  const isHard = (last(/^-mfloat-abi=(.+)/) ?? (start.name.endsWith("hf") ? "hard" : "")) === "hard";
  return (isHard ? findTarget(`${core}-none-eabihf`) : undefined) ?? findTarget(`${core}-none-eabi`) ?? start;
}
