// From the many ways of spelling a target to our one name for it.

import { userError } from "../support/errors.js";
import { message, option } from "../support/message.js";
import { didYouMean, nearNames } from "../support/suggest.js";
import { matchesWildcard } from "../support/wildcard.js";
import { RUST_NAMES } from "./rust-names.js";
import { ALL_TARGETS, DEFAULT_TARGETS, type Target } from "./targets.js";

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
  [/^netbsd(elf)?[\d.]*$/, "netbsd"],
  [/^android(eabi)?\d*$/, "android"],
  [/^(ios|tvos|watchos|freebsd|openbsd|dragonfly|solaris|msvc)[\d.]+$/, "$1"],
];

const VENDORS = ["pc", "w64", "apple", "sun", "redhat", "suse", "ibm", "arm", "esp", "zephyr"];
const LINUX_BUILDERS = ["poky", "oe", "buildroot", "conda", "gentoo"];
const MEANINGLESS_WORDS = new Set(["unknown", "none", "elf", ...VENDORS, ...LINUX_BUILDERS]);

const WHOLE_NAME_SYNONYMS: ReadonlyMap<string, string> = new Map([
  ["arm-eabi", "thumbv4t-eabi"],
  ["aarch64-eabi", "aarch64"],
  ["aarch64-windows-gnu", "aarch64-windows-gnullvm"],
  ["mips64-linux-gnu", "mips64-linux-gnuabi64"],
  ["mips64el-linux-gnu", "mips64el-linux-gnuabi64"],
]);

function replaced(word: string, synonyms: typeof WORD_SYNONYMS): string {
  return synonyms.reduce((text, [pattern, replacement]) => text.replace(pattern, replacement), word);
}

/** A name with its vendor, versions and synonyms taken out. */
function essence(name: string): string {
  const [architecture = "", ...rest] = name.toLowerCase().split("-");
  const words = rest.filter((word) => !MEANINGLESS_WORDS.has(word)).map((word) => replaced(word, WORD_SYNONYMS));
  const text = [replaced(architecture, ARCHITECTURE_SYNONYMS), ...words]
    .join("-")
    .replace(/-(alpine|openwrt)-linux(-musl)?$/, "-linux-musl")
    .replace(/-linux$/, "-linux-gnu");
  return WHOLE_NAME_SYNONYMS.get(text) ?? text;
}

let byEssence: Map<string, Target> | undefined;

function targetsByEssence(): Map<string, Target> {
  if (byEssence !== undefined) return byEssence;
  byEssence = new Map();
  for (const name of [...ALL_TARGETS.map((target) => target.name), ...RUST_NAMES.keys()]) {
    const target = findExactly(name);
    if (target !== undefined && !byEssence.has(essence(name))) byEssence.set(essence(name), target);
  }
  return byEssence;
}

function findExactly(name: string): Target | undefined {
  const ours = RUST_NAMES.get(name) ?? name;
  return ALL_TARGETS.find((target) => target.name === ours);
}

/** Takes our names, Rust's, and ordinary spellings such as `aarch64-linux-gnu`. */
export function findTarget(name: string): Target | undefined {
  // Most often just the vendor is left out, and that is found without working through every name.
  return findExactly(name) ?? findExactly(name.replace("-", "-unknown-")) ?? targetsByEssence().get(essence(name));
}

export function describeUnknownTarget(name: string): string {
  const known = targetsByEssence();
  const near = nearNames(essence(name), known.keys()).flatMap((key) => known.get(key)?.name ?? []);
  const sameStart = ALL_TARGETS.filter((target) => essence(target.name).startsWith(essence(name)));
  const names = [...new Set([...near, ...sameStart.map((target) => target.name)])].slice(0, 3);
  const hint =
    names.length > 0
      ? ` Did you mean ${names.map((one) => `'${one}'`).join(" or ")}?`
      : didYouMean(name, [...ALL_TARGETS.map((target) => target.name), ...RUST_NAMES.keys()]);
  return `unknown target '${name}'.${hint} 'truelayout targets' lists them all.`;
}

export function resolveTarget(name: string): Target {
  const target = findTarget(name);
  if (target === undefined) throw userError("unknown-target", describeUnknownTarget(name));
  return target;
}

/** The targets that a name, or a pattern with `*`, stands for. */
export function matchTargets(pattern: string): Target[] {
  if (pattern.includes("*")) return ALL_TARGETS.filter(({ name }) => matchesWildcard(pattern, name));
  const target = findTarget(pattern);
  return target === undefined ? [] : [target];
}

/**
 * The same for several, each target once. One that stands for nothing is an error. A pattern that fits a default target
 * takes no extra one, so that what `*` means does not grow with an upgrade.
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
    // In full, since a name that is spelled as in the table is found much sooner.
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
