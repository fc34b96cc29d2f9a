// The one place where a compiler is chosen for a target. Every command comes here, and so does compiler.sh.
// The choice is made from the file system and the environment alone, so it needs no shell and starts no process.

import { realpathSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { machine } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import type { Architecture } from "../layout/model.js";
import type { Family } from "../layout/provenance.js";
import { type TruelayoutError, userError } from "../support/errors.js";
import { namesIn } from "../support/folders.js";
import { clangTargetFlags } from "../targets/llvm-triple.js";
import type { Target } from "../targets/targets.js";
import { bareMetalGccRow } from "./bare-metal-gcc.js";
import { findProgram, findVersionedProgram, IS_WINDOWS } from "./find-program.js";
import { gccRowOf } from "./gcc-table.js";

export type CommandLine = [program: string, ...args: string[]];

export interface FoundCompiler {
  /** When this is not the family that was asked for, the compiler is a stand-in. */
  family: Family;
  /** The program, and the flags that select the target. */
  command: CommandLine;
}

/** A gcc that the user or their build named. If it is installed, it goes before the usual one for the target. */
export interface NamedGcc {
  /** A bare name such as `arm-none-eabi-gcc`. It is never a path, since it may come from an untrusted file. */
  program: string;
  /** Whether it builds for the target with no flag of ours. */
  buildsForTarget: boolean;
}

/** Microsoft's names for the architectures, which its folders and VSCMD_ARG_TGT_ARCH use. */
const MICROSOFT_ARCHITECTURES: Partial<Record<Architecture, string>> = {
  x86: "x86",
  x86_64: "x64",
  arm: "arm",
  aarch64: "arm64",
};

/**
 * The compiler of the family `wanted`, or else clang as a stand-in. Throws when there is not even that. Relative paths in
 * the environment's variables start from `cwd`.
 */
export function findCompiler(
  target: Target,
  wanted: Family = target.systemCompiler,
  cwd = ".",
  namedGcc: NamedGcc | null = null,
): FoundCompiler {
  const real = wanted === "gcc" ? findGcc(target, cwd, namedGcc) : wanted === "msvc" ? findCl(target, cwd) : null;
  if (real !== null) return { family: wanted, command: real };
  return { family: "clang", command: [...findClang(target, cwd), ...clangTargetFlags(target.name)] };
}

/** The linker that makes a PDB of clang's object. */
export function findLldLink(cwd = "."): CommandLine {
  const named = programNamedBy("TRUELAYOUT_LLD_LINK", cwd);
  if (named !== null) return [named];
  const zig = findEmbeddedZig();
  if (zig !== null) return [zig, "lld-link"];
  const installed = findVersionedProgram("lld-link");
  if (installed !== null) return [installed];
  throw noCompiler(
    "found no lld-link to make a PDB with. Install lld (apt-get install lld), or set TRUELAYOUT_LLD_LINK.",
  );
}

/** The path or the name by which to start the gcc of this name, or null when it is not installed. */
export function findGccProgram(name: string, cwd = "."): string | null {
  const { TRUELAYOUT_GCC_PREFIX: prefix, ZEPHYR_SDK_INSTALL_DIR: zephyr } = process.env;
  const triple = name.replace(/-gcc.*/, "");
  const candidates = [
    ...(prefix ? [join(prefix, "bin", name)] : []),
    name,
    // Zephyr's SDK has a folder for each toolchain, and puts none of them on the PATH.
    ...(zephyr ? [join(zephyr, triple, "bin", name), join(zephyr, "gnu", triple, "bin", name)] : []),
  ];
  return candidates.map((candidate) => spawnableName(candidate, cwd)).find((program) => program !== null) ?? null;
}

function findGcc(target: Target, cwd: string, namedGcc: NamedGcc | null): CommandLine | null {
  if (process.env.TRUELAYOUT_NO_GCC) return null;
  const row = gccRowOf(target.name) ?? bareMetalGccRow(target);
  const named = namedGcc && findGccProgram(namedGcc.program, cwd);
  // With no device named, avr-gcc builds for one that avr-libc hardly supports.
  if (named) return [named, ...(namedGcc.buildsForTarget && target.architecture !== "avr" ? [] : (row?.flags ?? []))];
  if (row === undefined) return null;
  for (const triple of row.triples) {
    const program = findGccProgram(`${triple}-gcc`, cwd);
    if (program !== null) return [program, ...row.flags];
  }
  // Other distributions spell their own gcc's triple in their own way, such as x86_64-redhat-linux.
  const triple = tripleOfPlainGcc();
  const program = triple !== null && row.triples.includes(triple) ? spawnableName("gcc", cwd) : null;
  return program === null ? null : [program, ...row.flags];
}

/** What the `gcc` on the PATH builds for, in Debian's spelling. Null when it is absent, or is no gcc for Linux or MinGW. */
function tripleOfPlainGcc(): string | null {
  const path = findProgram("gcc");
  if (path === null) return null;
  const program = realpathSync(path);
  if (basename(program).includes("clang")) return null;
  // gcc keeps its own files in lib/gcc/TRIPLE. Where cross compilers share that folder, the plain one is this machine's.
  const installed = new Set(["lib", "lib64"].flatMap((lib) => namesIn(join(dirname(program), "..", lib, "gcc"))));
  const [triple = ""] = installed.size === 1 ? installed : [`${machine()}-${process.platform}`];
  if (triple.endsWith("-mingw32")) return triple;
  return triple.includes("-linux") ? `${triple.split("-")[0]}-linux-gnu` : null;
}

function findCl(target: Target, cwd: string): CommandLine | null {
  const architecture = MICROSOFT_ARCHITECTURES[target.architecture];
  if (architecture === undefined) return null;
  const folder = process.env.TRUELAYOUT_MSVC;
  if (folder && !statSync(resolve(cwd, folder), { throwIfNoEntry: false })?.isDirectory()) {
    throw noCompiler(`TRUELAYOUT_MSVC is '${folder}', which is not a folder`);
  }
  const names = folder ? ["cl", "cl.exe"].map((name) => join(folder, architecture, name)) : [];
  // A developer prompt has one cl on the PATH, for one architecture.
  if (process.env.VSCMD_ARG_TGT_ARCH === architecture) names.push("cl");
  const program = names.map((name) => spawnableName(name, cwd)).find((found) => found !== null);
  return program === undefined ? null : [program];
}

function findClang(target: Target, cwd: string): CommandLine {
  const named = programNamedBy("TRUELAYOUT_CLANG", cwd);
  if (named !== null) return [named];
  const hasBackEnd = target.architecture !== "m68k";
  const zig = hasBackEnd ? findEmbeddedZig() : null;
  if (zig !== null) return [zig, "clang"];
  const installed = findVersionedProgram("clang");
  if (installed !== null) return [installed];
  if (!hasBackEnd)
    throw noCompiler("the embedded clang has no m68k back end. Install gcc-m68k-linux-gnu, or Debian's clang.");
  const install = IS_WINDOWS ? "LLVM (winget install LLVM.LLVM)" : "clang and lld (apt-get install clang lld)";
  throw noCompiler(`found no clang. Install ${install}, or install truelayout with its optional dependencies.`);
}

/** Zig's program holds both clang and lld-link. It is looked for where Node would look for its package. */
function findEmbeddedZig(): string | null {
  const name = `@zigc/${process.platform}-${process.arch}`;
  for (const folder of createRequire(import.meta.url).resolve.paths(name) ?? []) {
    const zig = findProgram(join(folder, name, "bin", "zig"));
    if (zig !== null) return zig;
  }
  return null;
}

/** The program that an environment variable names. Null when the variable is not set. */
function programNamedBy(variable: string, cwd: string): string | null {
  const name = process.env[variable];
  if (!name) return null;
  const program = spawnableName(name, cwd);
  if (program === null) throw noCompiler(`${variable} is '${name}', which is not a program that can run`);
  return program;
}

/**
 * How to name a program so that it starts from any folder, or null when it is absent. A name on the PATH stays short,
 * except on Windows, which would look for it in the current folder first.
 */
function spawnableName(name: string, cwd: string): string | null {
  const path = findProgram(name, cwd);
  return path !== null && !IS_WINDOWS && basename(name) === name ? name : path;
}

function noCompiler(text: string): TruelayoutError {
  return userError("no-compiler", text);
}
