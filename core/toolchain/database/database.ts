// compile_commands.json. An entry is only read, for its flags and its compiler's name. No path in it is ever run.

import { realpathSync } from "node:fs";
import { basename, delimiter, dirname, parse, resolve, sep, win32 } from "node:path";
import { includesIn } from "../../c-syntax/directives.js";
import { languageOfName } from "../../c-syntax/language.js";
import { reasonOf, userError } from "../../support/errors.js";
import { MAX_ANNOTATED_BYTES, readText } from "../../support/text-file.js";
import { isMicrosoftDriver } from "../flags/from-cl.js";
import { expandResponseFiles, type Flags, readClFlags, readFlags, splitCommand } from "../flags/sort-flags.js";
import { isFromWindows, withForwardSlashes } from "../flags/split-command.js";
import { isEmbeddedCompiler, isKnownCompiler, isLauncher } from "./compiler-names.js";
import { databaseAbove, namedDatabase } from "./database-path.js";

const MAX_SOURCES_SEARCHED = 500;
const ASSIGNMENT = /^(\w+)=(.*)/s;
/** The variables that add to the include path, each with the flag that does the same. */
const PATH_VARIABLES: Readonly<Record<string, string>> = {
  CPATH: "-I",
  C_INCLUDE_PATH: "-isystem",
  CPLUS_INCLUDE_PATH: "-isystem",
};

interface DatabaseEntry {
  directory: string;
  file: string;
  command: string | string[];
  fromWindows: boolean;
}

export interface BuildCommand {
  database: string;
  /** The file whose entry it is. */
  file: string;
  /** The name of the compiler, without its folder or `.exe`. */
  compiler: string;
  /** The name of the folder that holds it, if the entry gives one. */
  compilerFolder: string;
  /** Where the compiler is, if the entry gives a path. */
  compilerPath: string | null;
  /** A program that the entry starts the compiler through, and that may change its flags. */
  unknownWrapper: string | null;
  flags: Flags;
}

/** The command for `path`, or for the source most like it. Null when there is no database. */
export function findBuildCommand(path: string | null, buildFolder: string | undefined): BuildCommand | null {
  const database = buildFolder !== undefined ? namedDatabase(buildFolder) : path && databaseAbove(resolve(path));
  if (!database) return null;
  const entry = bestEntry(readEntries(database), realPath(resolve(path ?? "-")));
  if (entry === undefined) {
    if (buildFolder === undefined) return null;
    throw userError("invalid-database", `${database} has no entry for a C or C++ file.`);
  }
  return commandOf(entry, database);
}

/** A C or C++ source of a database. Its command is read on demand, so that a bad one fails only this source. */
export interface ProjectSource {
  file: string;
  readCommand(): BuildCommand;
}

export function sourcesOf(database: string): ProjectSource[] {
  return readEntries(database)
    .filter(({ file }) => languageOfName(file) !== null)
    .map((entry) => ({ file: entry.file, readCommand: () => commandOf(entry, database) }));
}

function commandOf({ command, directory, file, fromWindows }: DatabaseEntry, database: string): BuildCommand {
  const words =
    typeof command === "string" ? splitCommand(command, `${database}, entry for ${file}`, fromWindows) : command;
  const { start, unknownWrapper } = findCompilerIn(words);
  const [compiler = "", compilerFolder = ""] = (words[start] ?? "")
    .replace(/\.(exe|bat)$/i, "")
    .split(/[\\/]/)
    .reverse();
  const rest = expandResponseFiles(words.slice(start + 1), directory, fromWindows).filter(
    (word) => resolve(directory, word) !== file,
  );
  const isMicrosoft = isMicrosoftDriver(compiler) || rest.includes("--driver-mode=cl");
  const language = /\+\+|(^|-)(icpx|icpc|dpcpp|mpicxx|CC)$/.test(compiler) ? "c++" : languageOfName(file);
  const inherited = isMicrosoft ? [] : flagsForAssignments(words.slice(0, start), language === "c++");
  const flags = (isMicrosoft ? readClFlags : readFlags)([...rest, ...inherited], directory, "database");
  flags.language ??= language;
  return {
    database,
    file,
    compiler: isMicrosoft && compiler === "clang" ? "clang-cl" : compiler,
    compilerFolder,
    compilerPath: compilerFolder === "" ? null : resolve(directory, words[start] ?? ""),
    unknownWrapper,
    flags,
  };
}

/** Looks past launchers such as ccache, their options, and a script that is given the compiler as its first argument. */
function findCompilerIn(words: readonly string[]): { start: number; unknownWrapper: string | null } {
  const names = words.map((word) => win32.basename(word).replace(/\.(exe|bat)$/i, ""));
  const isPrelude = (word: string, index: number): boolean =>
    isLauncher(names[index] ?? "") || ASSIGNMENT.test(word) || word.startsWith("-");
  const first = Math.max(
    0,
    words.findIndex((word, index) => !isPrelude(word, index)),
  );
  const isCompiler = (name = ""): boolean => isKnownCompiler(name) || isEmbeddedCompiler(name);
  const firstFlag = words.findIndex((word, index) => index > first && word.startsWith("-"));
  const start = names.findIndex((name, index) => index >= first && index < firstFlag && isCompiler(name));
  return start > first ? { start, unknownWrapper: names[start - 1] ?? null } : { start: first, unknownWrapper: null };
}

function flagsForAssignments(words: readonly string[], isCpp: boolean): string[] {
  return words.flatMap((word) => {
    const [, name = "", value = ""] = ASSIGNMENT.exec(word) ?? [];
    const applies = Object.hasOwn(PATH_VARIABLES, name) && name !== (isCpp ? "C_INCLUDE_PATH" : "CPLUS_INCLUDE_PATH");
    return applies ? value.split(delimiter).flatMap((folder) => [PATH_VARIABLES[name] ?? "", folder || "."]) : [];
  });
}

function readEntries(database: string): DatabaseEntry[] {
  const text = readText(database, MAX_ANNOTATED_BYTES);
  let entries: unknown;
  try {
    entries = JSON.parse(text);
  } catch (error) {
    throw userError("invalid-database", `${database} is not valid JSON: ${reasonOf(error)}. Generate it again.`);
  }
  if (!Array.isArray(entries)) throw userError("invalid-database", `${database} should hold a list of commands.`);
  return entries.map((entry: Record<string, unknown> | null, index) => {
    const { directory = ".", file, command, arguments: words } = entry ?? {};
    const given =
      Array.isArray(words) && words.every((word) => typeof word === "string")
        ? words
        : typeof command === "string"
          ? command
          : null;
    if (typeof directory !== "string" || typeof file !== "string" || given === null) {
      throw userError(
        "invalid-database",
        `${database}: entry ${index + 1} needs "directory", "file", and "command" or "arguments".`,
      );
    }
    const fromWindows = isFromWindows(directory, given);
    const local = (path: string): string => (fromWindows ? withForwardSlashes(path) : path);
    const folder = resolve(dirname(database), local(directory));
    return { directory: folder, file: resolve(folder, local(file)), command: given, fromWindows };
  });
}

export function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

/** A file with no entry borrows one: from a source with the same stem, else one that includes it, else the nearest. */
function bestEntry(entries: readonly DatabaseEntry[], path: string): DatabaseEntry | undefined {
  const { name, base } = parse(path);
  const own = entries.find(({ file }) => file === path || (basename(file) === base && realPath(file) === path));
  if (own !== undefined) return own;
  const folders = dirname(path).split(sep);
  const nearness = ({ file }: DatabaseEntry): number => {
    const others = dirname(file).split(sep);
    const shared = folders.findIndex((folder, index) => folder !== others[index]);
    return shared < 0 ? folders.length + (others.length === folders.length ? 1 : 0) : shared;
  };
  const sources = entries
    .filter(({ file }) => languageOfName(file) !== null)
    .map((entry) => ({ entry, nearness: nearness(entry) }))
    .sort((a, b) => b.nearness - a.nearness)
    .map(({ entry }) => entry);
  return (
    sources.find(({ file }) => parse(file).name === name) ??
    sources.slice(0, MAX_SOURCES_SEARCHED).find(({ file }) => includes(file, base)) ??
    sources[0]
  );
}

function includes(source: string, header: string): boolean {
  try {
    const text = readText(source);
    return text.includes(header) && includesIn(text).some(({ name }) => basename(name) === header);
  } catch {
    // A generated source may not be there yet.
    return false;
  }
}
