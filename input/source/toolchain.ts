// A compiler for a target, with headers that are that target's and no other's.

import { existsSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import type { Family, HeaderKind } from "../../layout/provenance.js";
import { userError } from "../../support/errors.js";
import { hostTarget, resolveTarget } from "../../targets/target-names.js";
import type { Target } from "../../targets/targets.js";
import { findCompiler } from "../../toolchain/find-compiler.js";
import { type RunResult, runProgram } from "../../toolchain/process.js";
import type { SourceLanguage } from "../loaded.js";
import type { Flag } from "./flags.js";
import { embeddedCppLibrary, embeddedLibrary, embeddedRoot } from "./libraries.js";
import { msvcHeaders } from "./msvc/headers.js";

export interface Toolchain {
  family: Family;
  command: readonly [string, ...string[]];
  headers: HeaderKind;
  /** The name of the C library or SDK, where it is known. */
  library: string | null;
  /** Defaults, which the user's flags come after and so override. */
  leadingFlags: string[];
  /** Searched after the user's own folders. */
  systemFolders: string[];
  /** The texts of headers that correct those in `systemFolders`, by their names. */
  shims?: Readonly<Record<string, string>>;
}

export interface ToolchainRequest {
  target: Target;
  family: Family;
  language: SourceLanguage;
  flags: readonly Flag[];
  hostHeaders: boolean;
}

export async function findToolchain(request: ToolchainRequest): Promise<Toolchain> {
  const { target, language, flags } = request;
  if (request.family !== "clang" && (request.family === "msvc") !== (target.systemCompiler === "msvc")) {
    throw userError(
      "no-compiler",
      `${request.family} does not compile for ${target.name}. Choose another compiler or target.`,
    );
  }
  // Our flags and probes are written for gcc and clang, so clang always stands in for MSVC.
  const found = findCompiler(resolveTarget(target.name), request.family === "gcc" ? "gcc" : "clang");
  const { family, command } = found;
  const root = embeddedRoot();
  const isEmbeddedClang = /^zig(\.exe)?$/.test(basename(command[0]));
  const leadingFlags = isEmbeddedClang && root !== null ? ["-resource-dir", root] : [];
  const has = (pattern: RegExp): boolean => flags.some(([option]) => pattern.test(option));
  const library = embeddedLibrary(target);
  const isHost = isHostTarget(target);
  // The embedded clang knows of no SDK.
  const isInstalled =
    isHost && (existsSync("/usr/include/stdio.h") || (process.platform !== "linux" && !isEmbeddedClang));

  if (target.cLibrary === "microsoft") {
    const builtIn = await builtInFolders(family, command[0], isEmbeddedClang ? root : null);
    const headers = msvcHeaders(language, flags, builtIn);
    if (headers !== null) return { ...found, ...headers };
  }
  if (has(/^(--sysroot|-isysroot|-nostdinc|-nostdlibinc)$/)) {
    return {
      ...found,
      headers: "given",
      library: null,
      leadingFlags,
      systemFolders: [],
    };
  }
  if (isInstalled && (request.hostHeaders || library === null)) {
    return { ...found, headers: "installed", library: null, leadingFlags, systemFolders: [] };
  }
  // libc++ keeps up only with the newest gcc.
  const cpp = language === "c++" && family === "clang" && !has(/^-nostdinc\+\+$/) ? embeddedCppLibrary(library) : null;
  const builtIn = await builtInFolders(family, command[0], isEmbeddedClang ? root : null);
  // gcc's <limits.h> looks for the C library's, unless it believes that it came from there.
  const libraryFlags = library?.flags ?? ["-ffreestanding", ...(family === "gcc" ? ["-D_LIBC_LIMITS_H_"] : [])];
  return {
    ...found,
    headers: library === null ? "freestanding" : "embedded",
    library: library?.name ?? null,
    leadingFlags: ["-nostdinc", ...libraryFlags, ...(cpp?.flags ?? [])],
    systemFolders: [...(cpp?.folders ?? []), ...builtIn, ...(library?.folders ?? [])],
  };
}

export function isHostTarget({ name }: Target): boolean {
  try {
    const host = hostTarget().name;
    const onMusl = process.platform === "linux" && runsOnMusl();
    return name === (onMusl ? host.replace("-gnu", "-musl") : host);
  } catch {
    // No target is this machine's.
    return false;
  }
}

function runsOnMusl(): boolean {
  return existsSync("/proc/self/maps") && readFileSync("/proc/self/maps", "latin1").includes("/ld-musl-");
}

const answers = new Map<string, Promise<RunResult>>();

/** Where the compiler keeps <stddef.h> and the other headers that are its own. */
async function builtInFolders(family: Family, program: string, root: string | null): Promise<string[]> {
  if (root !== null) return [`${root}/include`];
  const answer = answers.get(program) ?? runProgram(program, ["-print-file-name=include"], { timeoutSeconds: 60 });
  answers.set(program, answer);
  const folder = (await answer).stdout.trim();
  // A compiler that has no such folder prints the bare name.
  if (folder === "include" || folder === "") return [];
  return (family === "gcc" ? [folder, `${folder}-fixed`] : [folder]).filter((each) => existsSync(each));
}
