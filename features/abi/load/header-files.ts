// Finds the headers in a folder, and works out how they include each other.

import { existsSync, readdirSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileError, userError } from "../../../core/support/errors.js";
import { readText } from "../../../core/support/text-file.js";
import { C_LIBRARY_HEADERS } from "../../../core/toolchain/headers/c-library-headers.js";

const HEADER_ENDING = /\.(h|hh|hp|hpp|hxx|h\+\+)$/i;
const INCLUDE = /^[ \t]*#[ \t]*include[ \t]*["<]([^">\r\n]+)[">]/gm;
/** A header in include/name/part/ is often included as <name/part/header.h>. */
const MAX_FOLDERS_UP = 2;

export interface HeaderFiles {
  all: string[];
  /** Those to compile. A header that another one includes is left to that one, since it may refuse to be used alone. */
  outermost: string[];
  /** Where the compiler must look so that the headers find each other, and not an installed copy. */
  includeFolders: string[];
  /** The given folders, and the folder of each given file. */
  homes: string[];
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch (error) {
    throw fileError("read", path, error);
  }
}

export function findHeaderFiles(paths: readonly string[]): HeaderFiles {
  const all = [...new Set(paths.flatMap((path) => (isFolder(path) ? headersIn(path) : [resolve(path)])))];
  const homes = [...new Set(paths.map((path) => resolve(isFolder(path) ? path : dirname(path))))];
  const candidates = [...new Set(homes.flatMap(withParents))];
  const includeFolders = new Set<string>();
  const includes = new Map<string, string[]>();
  const met = new Set(all);
  for (const file of met) {
    const found = [...readText(file).matchAll(INCLUDE)].flatMap(([line, name = ""]) => {
      if (line.endsWith('"') && existsSync(join(dirname(file), name))) return [join(dirname(file), name)];
      // A library's own time.h must not hide the C library's.
      if (C_LIBRARY_HEADERS.has(name.replace(/\.h$/, ""))) return [];
      const folder = candidates.find((each) => existsSync(join(each, name)) && isInside(join(each, name), homes));
      if (folder !== undefined) includeFolders.add(folder);
      return folder === undefined ? [] : [join(folder, name)];
    });
    includes.set(file, found);
    for (const each of found) if (!isFolder(each)) met.add(each);
  }
  return { all, outermost: outermostOf(all, includes), includeFolders: [...includeFolders], homes };
}

function headersIn(folder: string): string[] {
  let names: string[];
  try {
    names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  } catch (error) {
    throw fileError("read", folder, error);
  }
  const headers = names.filter((name) => HEADER_ENDING.test(name) && !/(^|[\\/])\./.test(name)).sort();
  if (headers.length === 0) throw userError("no-types", `there are no headers in the folder ${folder}.`);
  const paths = headers.map((name) => resolve(folder, name));
  const usable = paths.filter((path) => !isWithdrawn(readText(path)));
  return usable.length > 0 ? usable : paths;
}

/** A library withdraws a header by leaving only an `#error` in it. No program can include that, so it offers nothing. */
function isWithdrawn(text: string): boolean {
  const code = text.replace(/\/\*.*?\*\/|\/\/[^\n]*/gs, "");
  return /^\s*#[ \t]*error\b[^\n]*\s*$/.test(code);
}

function withParents(folder: string): string[] {
  return Array.from({ length: MAX_FOLDERS_UP + 1 }, (_, steps) => resolve(folder, "../".repeat(steps)));
}

function isInside(file: string, folders: readonly string[]): boolean {
  return folders.some((folder) => file.startsWith(join(folder, "/")));
}

/** The files that no other includes, and the first file of each circle that those do not lead to. */
function outermostOf(all: readonly string[], includes: ReadonlyMap<string, readonly string[]>): string[] {
  const included = new Set([...includes.values()].flat());
  const reached = new Set<string>();
  return [...all.filter((file) => !included.has(file)), ...all].filter((file) => {
    if (reached.has(file)) return false;
    const pending = [file];
    for (const each of pending) {
      if (!reached.has(each)) pending.push(...(includes.get(each) ?? []));
      reached.add(each);
    }
    return true;
  });
}
