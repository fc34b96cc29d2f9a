// Sorts a compiler's command line into flags that affect layout, flags that select the target, and flags to drop.

import { existsSync } from "node:fs";
import { isAbsolute, resolve, sep } from "node:path";
import { split } from "shlex";
import type { SourceLanguage } from "../../c-syntax/language.js";
import { reasonOf, userError } from "../../support/errors.js";
import { readText } from "../../support/text-file.js";
import { FOR_CL_ONLY, FRONT_END_FLAG, fromClFlags } from "./from-cl.js";
import { normalizeSpellings, unwrapped } from "./spellings.js";
import { splitWindowsCommand, withForwardSlashes } from "./split-command.js";

/** An option and its value, if it takes one. */
export type Flag = readonly [option: string, value?: string];

type Origin = "user" | "database";

export interface Flags {
  kept: Flag[];
  /** From `-x`. */
  language: SourceLanguage | null;
  /** From `--target`. */
  triple: string | null;
  /** The flags that were dropped, though they might affect layout. */
  leftOut: string[];
}

const MAX_NESTED_RESPONSE_FILES = 16;

// Longest first, since a value may be joined to its option.
const FOLDER_OPTIONS = ["-iframework", "-idirafter", "-isysroot", "--sysroot", "-isystem", "-iquote", "-I", "-F"];
const FILE_OPTIONS = ["-include", "-imacros"];
const JOINABLE = [...FOLDER_OPTIONS, "-include-pch", ...FILE_OPTIONS, "--target", "-D", "-U", "-x"];
const TAKES_NEXT_WORD =
  /^(-o|-M[FTQJ]|-X[\w-]+|-target|-arch|-mllvm|--?param|-aux-info|-dump(base|dir|base-ext)|-[ABLlTuz]|-wrapper|-iprefix|-iwithprefix(before)?|-ivfsoverlay|-resource-dir|--?serialize-diagnostics|-dependency-file|-framework|--config|-gcc-toolchain)$/;

/** Flags that write files, stop early, turn warnings into errors or change the debug info. */
const ALWAYS_DROPPED = new RegExp(
  [
    "^-([cESPv]|###|pipe|emit-llvm|include-pch|aux-info|dependency-file|pedantic.*|o(?!penmp$).*|M.*|g(?!cc-).*|W.*|dump.*|d[A-Z])$",
    "^--?(save-temps|save-stats|serialize-diagnostics|coverage)",
    "^-f(no-)?(syntax-only|lto|fat-lto|thin|whole-program|debug-|standalone-debug|limit-debug|eliminate-unused-debug|emit-|\\w+-prefix-map|\\w+-compilation-dir|dump-|diagnostics-|color-diag|message-length|max-errors|error-limit|show-|caret-|time-|stack-usage|callgraph|opt-info|save-optimization|optimization-record|test-coverage|profile-|coverage-|crash-diag|proc-stat|deps-|pch-|split-dwarf|embed-bitcode|compare-debug|analyzer|sanitize-(?!trap))",
  ].join("|"),
);

/** A database comes with a checkout, so only flags that cannot load or run a program are taken from it. */
const SAFE_FROM_DATABASE =
  /^(-[ADUIF]|-i(system|quote|dirafter|sysroot|framework|nclude|macros|prefix|withprefix(before)?)|--sysroot|-std=.*|-stdlib=.*|-ansi|-pthread|-O.*|-E[BL]|-nostd(lib)?inc(\+\+)?|-undef|-trigraphs|-arch|-vtordisp-mode=\d|-m(?!llvm).*|-f(?!.*(plugin|module|offload|openmp-|use-ld))[\w+-]+(=[\w,.+-]*)?)$/;

/** Flags for the linker, the assembler and the driver itself, whose loss is not worth a warning. */
const INERT =
  /^--?((?<!--)[lLTuz].*|(oslib|crt0|entry|ld-path)=.*|specs=(.*[\\/])?(nosys|rdimon|semihost)\.specs|driver-mode=.*|[sCHrwQ]|pg?|X(linker|assembler)|(no-)?(pie|canonical-prefixes)|(shared|static)(-.*)?|rdynamic|nostdlib|nostartfiles|nodefaultlibs|Qunused-arguments|param(=.*)?|mllvm|framework|verbose|compile|(rt|unwind)lib=.*|f(no-)?use-ld=.*|(start|end)-no-unused-arguments)$/;

export function splitCommand(command: string, origin: string, isFromWindows: boolean): string[] {
  if (isFromWindows) return splitWindowsCommand(command);
  try {
    return split(command);
  } catch (error) {
    throw userError("invalid-database", `${origin}: cannot split the command into words: ${reasonOf(error)}`);
  }
}

export function expandResponseFiles(
  words: readonly string[],
  folder: string,
  isFromWindows = process.platform === "win32",
  depth = 0,
): string[] {
  return words.flatMap((word) => {
    // CMake names a C++ module map that exists only after a build.
    if (word.endsWith(".modmap")) return [];
    if (!word.startsWith("@")) return [word];
    const path = resolve(folder, isFromWindows ? withForwardSlashes(word.slice(1)) : word.slice(1));
    if (depth >= MAX_NESTED_RESPONSE_FILES)
      throw userError("invalid-option", `the response file ${path} includes itself.`);
    const text = readText(path);
    // A file that starts with one of cl's flags was written for cl.
    const forWindows = isFromWindows || /^\s*"?\//.test(text);
    return expandResponseFiles(splitCommand(text, path, forWindows), folder, forWindows, depth + 1);
  });
}

function* paired(words: readonly string[]): Generator<Flag> {
  const rest = words.values();
  for (const word of rest) {
    const option = JOINABLE.find((candidate) => word.startsWith(candidate));
    if (option === word || TAKES_NEXT_WORD.test(word)) yield [word, rest.next().value ?? ""];
    else if (option !== undefined)
      yield [option, word.slice(option.length).replace(/^=/, option[1] === "-" ? "" : "=")];
    else yield [word];
  }
}

/** Paths come out absolute, since flags from several folders go into one command. */
export function readFlags(words: readonly string[], folder: string, from: Origin): Flags {
  const flags: Flags = { kept: [], language: null, triple: null, leftOut: [] };
  const all = [...paired(normalizeSpellings(unwrapped(words, from === "database")))];
  // A precompiled header is of no use to another compiler. CMake names the header itself too, and then nothing is lost.
  const isLostHeader = (option: string): boolean =>
    option === "-include-pch" && !all.some(([each]) => each === "-include");
  for (const [option, value] of all) {
    if (option === "-x") readLanguage(value ?? "", flags);
    else if (option === "-target" || option === "--target") flags.triple = value ?? null;
    else if (!option.startsWith("-")) {
      if (from === "database") continue;
      throw userError(
        "invalid-option",
        `'${option}' is not a compiler flag. Inputs go before '--', and flags after it.`,
      );
    } else if (isLostHeader(option)) flags.leftOut.push(`${option} ${value}`);
    else if (ALWAYS_DROPPED.test(option)) continue;
    else if (from === "user" || SAFE_FROM_DATABASE.test(option) || FOR_CL_ONLY.test(option)) {
      flags.kept.push(value === undefined ? [option] : [option, resolvedFlagValue(option, value, folder)]);
    } else if (option !== "--" && !INERT.test(option)) flags.leftOut.push(wordsOf([[option, value]]).join(" "));
  }
  return flags;
}

/** `none` goes back to the file's name. Intel's compilers also name a processor with -x, as in -xHost and -xCORE-AVX2. */
function readLanguage(value: string, flags: Flags): void {
  const name = value.replace(/-(system-|user-)?header$|-?cpp-output$|-module$/, "");
  if (name === "none") flags.language = null;
  else if (/^(c?|objective-c|objc)$/.test(name)) flags.language = "c";
  else if (/^(c\+\+|objective-c\+\+|objc\+\+|cu|cuda|hip)$/.test(name)) flags.language = "c++";
  else flags.leftOut.push(`-x ${value}`);
}

/** As `readFlags`, for a command line that is written for cl. */
export function readClFlags(words: readonly string[], folder: string, from: Origin): Flags {
  const translated = fromClFlags(words);
  const flags = readFlags(translated.words, folder, from);
  return { ...flags, leftOut: [...translated.leftOut, ...flags.leftOut] };
}

function resolvedFlagValue(option: string, given: string, folder: string): string {
  const isPath = FOLDER_OPTIONS.includes(option) || FILE_OPTIONS.includes(option);
  const value = isPath && !existsSync(resolve(folder, given)) ? withForwardSlashes(given) : given;
  if (option === "-iprefix") return resolve(folder, value) + (/[\\/]$/.test(value) ? sep : "");
  if (FOLDER_OPTIONS.includes(option)) return /^(=|\$SYSROOT|-$)/.test(value) ? value : resolve(folder, value);
  // A file that is not in the folder is looked for along the include path. See `wrapForcedIncludes`.
  return FILE_OPTIONS.includes(option) && existsSync(resolve(folder, value)) ? resolve(folder, value) : value;
}

/**
 * A compiler looks for the file of `-include` in its working folder first, and ours is not the build's. So each such file
 * that was not found in the build's folder is included through a header that `write` puts in an empty folder.
 */
export function wrapForcedIncludes(flags: readonly Flag[], write: (text: string, index: number) => string): Flag[] {
  return flags.map((flag, index) => {
    const [option, value = ""] = flag;
    if (!FILE_OPTIONS.includes(option) || isAbsolute(value)) return flag;
    if (/["\r\n]/.test(value)) throw userError("invalid-option", `C cannot #include the file of ${option} ${value}.`);
    return [option, write(`#include "${value}"\n`, index)];
  });
}

export function languageOfStandard([option]: Flag): SourceLanguage | null {
  return /^-std=/.test(option) ? (option.includes("++") ? "c++" : "c") : null;
}

/** The arguments for gcc or clang. */
export function wordsOf(flags: readonly Flag[]): string[] {
  return flags
    .filter(([option]) => !FOR_CL_ONLY.test(option))
    .flatMap(([option, value]) =>
      value !== undefined ? [option, value] : FRONT_END_FLAG.test(option) ? ["-Xclang", option] : [option],
    );
}
