import type { CLibrary } from "../../core/targets/target-table.js";
import type { Target } from "../../core/targets/targets.js";
import type { TargetConditions } from "./blocks.js";

const ENVIRONMENTS: Readonly<Partial<Record<CLibrary, string>>> = {
  glibc: "gnu",
  microsoft: "msvc",
  "mingw-msvcrt": "gnu",
  "mingw-ucrt": "gnu",
  musl: "musl",
  uclibc: "uclibc",
};

function architectureOf({ architecture, pointerBits, traits }: Target): string {
  if (traits.includes("mips-r6")) return `mips${pointerBits}r6`;
  if (architecture === "mips") return pointerBits === 64 ? "mips64" : "mips";
  if (architecture === "s390") return "s390x";
  return /^(riscv|wasm|loongarch)$/.test(architecture) ? `${architecture}${pointerBits}` : architecture;
}

/** The values that `target_os` may have. Rust has our words for all other systems. */
function systemsOf({ system, architecture }: Target): string[] {
  if (system === "solaris") return ["solaris", "illumos"];
  if (system === "none" && architecture === "xtensa") return ["none", "espidf"];
  return [system === "none" && architecture === "wasm" ? "unknown" : system];
}

function conditionsOf(target: Target): string[] {
  const { system, cLibrary, pointerBits, byteOrder } = target;
  const tests = systemsOf(target).map((each) => `target_os = "${each}"`);
  const environment = cLibrary !== null && (system === "linux" || system === "windows") && ENVIRONMENTS[cLibrary];
  return [
    `target_arch = "${architectureOf(target)}"`,
    `target_pointer_width = "${pointerBits}"`,
    `target_endian = "${byteOrder}"`,
    tests.length === 1 ? tests.join() : `any(${tests.join(", ")})`,
    ...(environment ? [`target_env = "${environment}"`] : []),
  ];
}

function byAbi(abi: string, isAbiOf: (target: Target) => boolean): TargetConditions["tieBreakers"][number] {
  return [isAbiOf, `target_abi = "${abi}"`, `not(target_abi = "${abi}")`];
}

export const RUST_CONDITIONS: TargetConditions = {
  of: conditionsOf,
  tieBreakers: [
    byAbi("llvm", ({ cLibrary }) => cLibrary === "mingw-ucrt"),
    byAbi("spe", ({ traits }) => traits.includes("spe")),
    byAbi("macabi", ({ traits }) => traits.includes("catalyst")),
    byAbi("eabihf", ({ traits }) => traits.includes("hard-float")),
  ],
};
