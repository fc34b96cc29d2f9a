import type { Target } from "../targets/targets.js";
import type { Conditions } from "./blocks.js";

const SYSTEMS: readonly (readonly [RegExp, ...string[]])[] = [
  [/android/, "android"],
  [/macosx/, "macos"],
  [/solaris/, "solaris", "illumos"],
  [/unknown-windows$/, "uefi"],
  [/^wasm\d+-unknown-unknown/, "unknown"],
];
const SYSTEM_IN_NAME =
  /linux|windows|\bios|tvos|watchos|freebsd|netbsd|openbsd|dragonfly|haiku|fuchsia|hermit|redox|l4re|psp|emscripten|wasi|vxworks/;

function architectureOf({ name, architecture, pointerBits }: Target): string {
  if (architecture === "mips")
    return `mips${name.includes("r6") ? `${pointerBits}r6` : pointerBits === 64 ? "64" : ""}`;
  if (architecture === "s390") return "s390x";
  return /^(riscv|wasm|loongarch)$/.test(architecture) ? `${architecture}${pointerBits}` : architecture;
}

function conditionsOf(target: Target): string[] {
  const { name, pointerBits, byteOrder } = target;
  const [, ...systems] = SYSTEMS.find(([pattern]) => pattern.test(name)) ?? [
    null,
    SYSTEM_IN_NAME.exec(name)?.[0] ?? "none",
  ];
  const tests = systems.map((system) => `target_os = "${system}"`);
  const environment = /-(?:linux|windows)-(gnu|musl|uclibc|msvc)/.exec(name)?.[1];
  return [
    `target_arch = "${architectureOf(target)}"`,
    `target_pointer_width = "${pointerBits}"`,
    `target_endian = "${byteOrder}"`,
    tests.length === 1 ? tests.join() : `any(${tests.join(", ")})`,
    ...(environment === undefined ? [] : [`target_env = "${environment}"`]),
  ];
}

function byAbi(abi: string): Conditions["tieBreakers"][number] {
  return [new RegExp(`${abi}$`), `target_abi = "${abi}"`, `not(target_abi = "${abi}")`];
}

export const RUST_CONDITIONS: Conditions = {
  of: conditionsOf,
  tieBreakers: ["llvm", "spe", "macabi", "eabihf"].map(byAbi),
};
