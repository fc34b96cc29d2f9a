// Chooses a compiler for a target, and system headers that belong to that target.

import { existsSync, readFileSync } from "node:fs";
import { basename, parse } from "node:path";
import type { SourceLanguage } from "../c-syntax/language.js";
import type { Family } from "../layout/provenance.js";
import { userError } from "../support/errors.js";
import type { Warning } from "../support/warnings.js";
import { hostTarget, resolveTarget } from "../targets/target-names.js";
import type { Target } from "../targets/targets.js";
import { type FoundCompiler, findCompiler, type NamedGcc } from "./find-compiler.js";
import { gccDefaultsFor } from "./flags/gcc-defaults.js";
import type { Flag } from "./flags/sort-flags.js";
import { ownLibraryOf, printFileName, trustedSpecs } from "./headers/cross-gcc-library.js";
import { embeddedCppLibrary, embeddedLibrary, embeddedRoot, type Headers } from "./headers/embedded.js";
import { msvcHeaders } from "./headers/msvc-headers.js";
import { SUBSTITUTE_SHIMS, substituteLibrary } from "./headers/substitute-library.js";

export interface Toolchain extends FoundCompiler, Headers {
  warnings: Warning[];
}

export interface ToolchainRequest {
  target: Target;
  /** The family to run. */
  family: Family;
  /** The family whose layouts the user wants, when clang is run in its place. */
  wanted?: Family;
  namedGcc?: NamedGcc | null;
  language: SourceLanguage;
  flags: readonly Flag[];
  buildSpecs?: readonly string[];
  /** Whether installed headers may be used even when there are embedded ones for the target. */
  hostHeaders: boolean;
  /** Whether a target with no C library gets a substitute, and not just the freestanding headers. */
  substitutes?: boolean;
}

export async function findToolchain(request: ToolchainRequest): Promise<Toolchain> {
  const { target, flags, family, wanted = family } = request;
  if (family !== "clang" && (family === "msvc") !== (target.systemCompiler === "msvc")) {
    throw userError("no-compiler", `${family} does not compile for ${target.name}. Choose another compiler or target.`);
  }
  // Our flags and probes are written for gcc and clang, so clang always stands in for MSVC.
  const found = findCompiler(resolveTarget(target.name), family === "gcc" ? "gcc" : "clang", ".", request.namedGcc);
  const { specs, warnings } = await specsFor(found, request.buildSpecs ?? []);
  const headers = await chooseHeaders(found, specs, request);
  const defaults = found.family === "clang" && wanted === "gcc" ? gccDefaultsFor(target, flags) : [];
  return { ...found, ...headers, leadingFlags: [...specs, ...defaults, ...headers.leadingFlags], warnings };
}

async function specsFor({ family, command }: FoundCompiler, named: readonly string[]) {
  const specs: string[] = [];
  const warnings: Warning[] = [];
  for (const name of named) {
    const path = family === "gcc" ? await trustedSpecs(command, name) : null;
    const text = `-specs=${name} from the compilation database does not come with the ${family} that is used; left out.`;
    if (path === null) warnings.push({ code: "flag-left-out", text });
    else specs.push(`-specs=${path}`);
  }
  return { specs, warnings };
}

async function chooseHeaders(found: FoundCompiler, specs: string[], request: ToolchainRequest): Promise<Headers> {
  const { target, language, flags } = request;
  const has = (pattern: RegExp): boolean => flags.some(([option]) => pattern.test(option));
  const root = isEmbeddedClang(found) ? embeddedRoot() : null;
  const compilersChoice = {
    library: null,
    leadingFlags: root === null ? [] : ["-resource-dir", root],
    systemFolders: [],
  };
  const microsofts = target.cLibrary === "microsoft" && msvcHeaders(language, flags, await builtInFolders(found));
  if (microsofts) return microsofts;
  if (has(/^(--sysroot|-isysroot|-nostdinc|-nostdlibinc)$/)) return { headers: "given", ...compilersChoice };

  const embedded = embeddedLibrary(target);
  const prefersInstalled = request.hostHeaders || embedded === null;
  // The embedded clang does not search for a platform's SDK.
  const hasHostHeaders =
    existsSync("/usr/include/stdio.h") || (process.platform !== "linux" && !isEmbeddedClang(found));
  if (prefersInstalled && isHostTarget(target) && hasHostHeaders) return { headers: "installed", ...compilersChoice };
  const own = prefersInstalled && found.family === "gcc" ? await crossGccHeaders(found, specs, request) : null;
  if (own !== null) return own;

  const substitute = embedded === null && request.substitutes ? substituteLibrary(target) : null;
  const library = embedded ?? substitute;
  // libc++ supports only the newest gcc.
  const cpp = language === "c++" && found.family === "clang" && !has(/^-nostdinc\+\+$/) && embeddedCppLibrary(library);
  // gcc's <limits.h> includes the C library's, unless this macro says that the C library's included it.
  const freestanding = ["-ffreestanding", ...(found.family === "gcc" ? ["-D_LIBC_LIMITS_H_"] : [])];
  return {
    headers: embedded ? "embedded" : substitute ? "substitute" : "freestanding",
    library: library?.name ?? null,
    leadingFlags: ["-nostdinc", ...(embedded?.flags ?? freestanding), ...(cpp ? cpp.flags : [])],
    systemFolders: [...(cpp ? cpp.folders : []), ...(await builtInFolders(found)), ...(library?.folders ?? [])],
    ...(substitute && { substituteFolders: substitute.folders, shims: SUBSTITUTE_SHIMS }),
  };
}

/** Null when this gcc has no C library, or one that is for another target. */
async function crossGccHeaders(
  { command }: FoundCompiler,
  specs: string[],
  { target, namedGcc, flags }: ToolchainRequest,
): Promise<Headers | null> {
  const isTheNamedOne = [basename(command[0]), parse(command[0]).name].includes(namedGcc?.program ?? "");
  // A hosted target's gcc may be configured for another word size or C library, and be retargeted only by flags.
  if (target.system !== "none" && !(isTheNamedOne && namedGcc?.buildsForTarget)) return null;
  const usersSpecs = flags.flatMap(([option]) => (/^(-specs=|--picolibc-)/.test(option) ? option : []));
  const library = await ownLibraryOf([command[0], ...specs, ...usersSpecs]);
  if (library === null) return null;
  return {
    headers: "toolchain",
    library: library.name,
    leadingFlags: library.flags,
    systemFolders: [],
    ownFolders: library.folders,
    // Zephyr's toolchain, say, has the layout rules of the gcc that replaces it, but may have another C library.
    ...(namedGcc && !isTheNamedOne && { substituteFolders: library.folders }),
  };
}

function isEmbeddedClang({ command }: FoundCompiler): boolean {
  return /^zig(\.exe)?$/.test(basename(command[0]));
}

export function isHostTarget({ name }: Target): boolean {
  try {
    const host = hostTarget().name;
    const onMusl = process.platform === "linux" && runsOnMusl();
    return name === (onMusl ? host.replace("-gnu", "-musl") : host);
  } catch {
    // This machine matches no known target.
    return false;
  }
}

let isMusl: boolean | undefined;

function runsOnMusl(): boolean {
  isMusl ??= existsSync("/proc/self/maps") && readFileSync("/proc/self/maps", "latin1").includes("/ld-musl-");
  return isMusl;
}

/** The folders of the compiler's built-in headers, such as <stddef.h>. */
async function builtInFolders(found: FoundCompiler): Promise<string[]> {
  const root = isEmbeddedClang(found) ? embeddedRoot() : null;
  if (root !== null) return [`${root}/include`];
  const folder = await printFileName(found.command, "include");
  if (folder === null) return [];
  return (found.family === "gcc" ? [folder, `${folder}-fixed`] : [folder]).filter((each) => existsSync(each));
}
