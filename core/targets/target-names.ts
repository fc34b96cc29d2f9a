// The name parser. It turns the many spellings of a target into a row, and is the only code that looks inside a name.

import { userError } from "../support/errors.js";
import { message, option } from "../support/message.js";
import { didYouMean, nearNames } from "../support/suggest.js";
import { matchesWildcard } from "../support/wildcard.js";
import { RUST_NAMES } from "./rust-names.js";
import { ALL_TARGETS, DEFAULT_TARGETS, LIBRARY_VARIANTS, type Target } from "./targets.js";

const ARCHITECTURE_SYNONYMS: readonly (readonly [RegExp, string])[] = [
  [/^arm64$/, "aarch64"],
  [/^(amd64|x64)$/, "x86_64"],
  [/^(i[34]86|x86)$/, "i686"],
  [/^ppc(64|64le)?$/, "powerpc$1"],
  [/^ppc64el$/, "powerpc64le"],
  [/^sparcv9$/, "sparc64"],
  [/^armv7[al]$/, "armv7"],
  [/^(riscv\d\d)gc$/, "$1"],
  [/^bpf$/, "bpfel"],
];

const WORD_SYNONYMS: readonly (readonly [RegExp, string])[] = [
  [/^(darwin|macosx?)[\d.]*$/, "macos"],
  [/^mingw(32|64)?$/, "windows-gnu"],
  [/^win32$/, "windows"],
  [/^sim$/, "simulator"],
  [/^netbsd(elf)?[\d.]*$/, "netbsd"],
  [/^android(eabi)?\d*$/, "android"],
  [/^(ios|tvos|watchos|freebsd|openbsd|dragonfly|solaris|msvc)[\d.]+$/, "$1"],
];

const VENDORS = ["pc", "w64", "apple", "sun", "redhat", "suse", "ibm", "arm", "esp", "zephyr"];
const LINUX_BUILDERS = ["poky", "oe", "buildroot", "conda", "gentoo"];
const IGNORED_TRIPLE_PARTS = new Set(["unknown", "none", "elf", ...VENDORS, ...LINUX_BUILDERS]);

const WHOLE_NAME_SYNONYMS: ReadonlyMap<string, string> = new Map([
  ["arm-eabi", "thumbv4t-eabi"],
  ["aarch64-eabi", "aarch64"],
  // No iPhone or Apple TV has an x86 processor, so these rows are the simulators'.
  ["i686-ios-simulator", "i686-ios"],
  ["x86_64-ios-simulator", "x86_64-ios"],
  ["x86_64-tvos-simulator", "x86_64-tvos"],
  ["aarch64-windows-gnu", "aarch64-windows-gnullvm"],
  ["mips64-linux-gnu", "mips64-linux-gnuabi64"],
  ["mips64el-linux-gnu", "mips64el-linux-gnuabi64"],
]);

/** Toolchains whose names do not follow the usual pattern. */
const TOOLCHAIN_SYNONYMS: readonly (readonly [RegExp, string])[] = [
  // xPack's gcc has no width in its name, and builds for 32 bits unless told otherwise.
  [/^riscv-none-(elf|embed)$/, "riscv32"],
  // Each Xtensa core has its own gcc. All of them lay types out alike, and only the ESP8266 has a row of its own.
  [/^xtensa-(?!lx106-)[\w-]+-elf$/, "xtensa-esp32-elf"],
];

/** How the gcc toolchains for bare metal are named. LLVM and Rust put the core in the name, or leave out `elf`. */
const BARE_METAL_GCC = /^(arm|aarch64|riscv\d*|x86_64|mipsel|msp430)(-\w+)?-(elf|eabi|embed)$/;

function replaced(word: string, synonyms: typeof WORD_SYNONYMS): string {
  return synonyms.reduce((text, [pattern, replacement]) => text.replace(pattern, replacement), word);
}

/** Normalizes a triple, so that all spellings of one target are equal: no vendor, no versions, and one word for each synonym. */
function normalizeName(name: string): string {
  const [architecture = "", ...rest] = replaced(name.toLowerCase(), TOOLCHAIN_SYNONYMS).split("-");
  const words = rest.filter((word) => !IGNORED_TRIPLE_PARTS.has(word)).map((word) => replaced(word, WORD_SYNONYMS));
  const text = [replaced(architecture, ARCHITECTURE_SYNONYMS), ...words]
    .join("-")
    .replace(/-(alpine|openwrt)-linux(-musl)?$/, "-linux-musl")
    .replace(/-linux$/, "-linux-gnu");
  return WHOLE_NAME_SYNONYMS.get(text) ?? text;
}

let byNormalizedName: Map<string, Target> | undefined;

function targetsByNormalizedName(): Map<string, Target> {
  if (byNormalizedName !== undefined) return byNormalizedName;
  byNormalizedName = new Map();
  for (const name of [...ALL_TARGETS.map((target) => target.name), ...RUST_NAMES.keys()]) {
    const target = findExactly(name);
    if (target !== undefined && !byNormalizedName.has(normalizeName(name)))
      byNormalizedName.set(normalizeName(name), target);
  }
  return byNormalizedName;
}

function findExactly(name: string): Target | undefined {
  const ours = RUST_NAMES.get(name) ?? name;
  return ALL_TARGETS.find((target) => target.name === ours);
}

/** Finds the row for one of our names, one of Rust's, or an ordinary spelling such as `aarch64-linux-gnu`. */
export function findTarget(name: string): Target | undefined {
  // Most spellings only leave the vendor out. Trying that first saves reducing every known name.
  return (
    findExactly(name) ??
    findExactly(name.replace("-", "-unknown-")) ??
    targetsByNormalizedName().get(normalizeName(name))
  );
}

export function describeUnknownTarget(name: string): string {
  const known = targetsByNormalizedName();
  const near = nearNames(normalizeName(name), known.keys()).flatMap((key) => known.get(key)?.name ?? []);
  const sameStart = ALL_TARGETS.filter((target) => normalizeName(target.name).startsWith(normalizeName(name)));
  const names = [...new Set([...near, ...sameStart.map((target) => target.name)])].slice(0, 3);
  const hint =
    names.length > 0
      ? ` Did you mean ${names.map((one) => `'${one}'`).join(" or ")}?`
      : didYouMean(name, [...ALL_TARGETS.map((target) => target.name), ...RUST_NAMES.keys()]);
  return `unknown target '${name}'.${hint} 'truelayout targets' lists them all.`;
}

/** Like `findTarget`, but it throws for an unknown name, and the name of a gcc toolchain selects gcc's rules. */
export function resolveTarget(name: string): Target {
  const target = findTarget(name);
  if (target === undefined) throw userError("unknown-target", describeUnknownTarget(name));
  return withNamedToolchain(target, name);
}

/** `arm-none-eabi` shares a row with LLVM's `thumbv4t-none-eabi`, but whoever writes that name builds with gcc. */
function withNamedToolchain(target: Target, name: string): Target {
  if (findExactly(name) !== undefined || !/^\w[\w.-]*$/.test(name)) return target;
  const gccPrefix = name.toLowerCase();
  const isGcc = target.systemCompiler === "gcc" || (target.system === "none" && BARE_METAL_GCC.test(gccPrefix));
  if (!isGcc) return target;
  return { ...target, gccPrefix, systemCompiler: target.platform.gcc === undefined ? target.systemCompiler : "gcc" };
}

/** How Debian and most others name the cross gcc for a target that has a system. */
export function usualGccPrefix({ name }: Target): string {
  return name.replace("-pc-windows-gnu", "-w64-mingw32").replace("-unknown-", "-");
}

/** Like `findTarget`, but a name that says musl or VxWorks keeps that, though it shares a row with a glibc target. */
export function findTargetWithLibrary(name: string): Target | undefined {
  const row = findTarget(name);
  const word = /musl|vxworks/.exec(name)?.[0];
  if (word === undefined) return row;
  const variants = LIBRARY_VARIANTS.filter((each) => each.row === row && each.target.name.includes(word));
  return (variants.find(({ target }) => target.name === name) ?? variants[0])?.target ?? row;
}

/** Like `resolveTargets`, but each target keeps the C library and the toolchain that its spelling names. */
export function resolveInputTargets(patterns: readonly string[]): Target[] {
  const targets = patterns.flatMap((pattern) => {
    const named = pattern.includes("*") ? undefined : findTargetWithLibrary(pattern);
    return named === undefined ? resolveTargets([pattern]) : [withNamedToolchain(named, pattern)];
  });
  // Results are keyed by a target's name, so each name stands once. Of two spellings, the one with a toolchain wins.
  const byName = new Map<string, Target>();
  for (const target of targets) if (byName.get(target.name)?.gccPrefix === undefined) byName.set(target.name, target);
  return [...byName.values()];
}

/** The targets that a name, or a pattern with `*`, stands for. */
export function matchTargets(pattern: string): Target[] {
  if (pattern.includes("*")) return ALL_TARGETS.filter(({ name }) => matchesWildcard(pattern, name));
  const target = findTarget(pattern);
  return target === undefined ? [] : [target];
}

/**
 * The rows for several names or patterns, each row once. It throws for one that matches nothing. A pattern that matches
 * a default target takes no extra one, so that an upgrade does not change what `*` means.
 */
export function resolveTargets(patterns: readonly string[]): Target[] {
  const targets = patterns.flatMap((pattern) => {
    const matches = matchTargets(pattern);
    if (matches.length === 0) throw userError("unknown-target", describeUnknownTarget(pattern));
    const defaults = matches.filter((target) => DEFAULT_TARGETS.includes(target));
    return defaults.length > 0 ? defaults : matches;
  });
  return [...new Set(targets)];
}

const HOST_ARCHITECTURES: Readonly<Record<string, string>> = {
  x64: "x86_64",
  arm64: "aarch64",
  ia32: "i686",
  arm: "armv7",
  loong64: "loongarch64",
  ppc64: new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? "powerpc64le" : "powerpc64",
};

export function hostTarget(): Target {
  const { arch, platform } = process;
  const systems: Readonly<Record<string, string>> = {
    // These are spelled as in the table, since such a name is found much sooner.
    linux: arch === "arm" ? "unknown-linux-gnueabihf" : "unknown-linux-gnu",
    darwin: "apple-macosx",
    android: "linux-android",
    win32: "pc-windows-msvc",
    sunos: "solaris",
  };
  const name = `${HOST_ARCHITECTURES[arch] ?? arch}-${systems[platform] ?? platform}`;
  const target = findTarget(name);
  if (target !== undefined) return target;
  throw userError(
    "unknown-target",
    message`this machine (${name}) is not a known target. Name one with ${option("target")}.`,
  );
}
