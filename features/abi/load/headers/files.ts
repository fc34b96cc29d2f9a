// Finds the headers in a folder. Their text gives a first idea of how they include each other, which settles the include
// path and the order in which to try them. Which of them were really read is for the compiler to say.

import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { directivesIn, includesIn } from "../../../../core/c-syntax/directives.js";
import { codeTokens } from "../../../../core/c-syntax/lexer.js";
import { fileIdentity } from "../../../../core/input/source/compile/own-files.js";
import { fileError, userError } from "../../../../core/support/errors.js";
import { groupBy } from "../../../../core/support/group.js";
import { memoized } from "../../../../core/support/memoized.js";
import { message, option } from "../../../../core/support/message.js";
import { readText } from "../../../../core/support/text-file.js";
import { matchesWildcard } from "../../../../core/support/wildcard.js";
import { C_LIBRARY_HEADERS } from "../../../../core/toolchain/headers/c-library-headers.js";

const HEADER_ENDING = /\.(h|hh|hp|hpp|hxx|h\+\+)$/i;
/** A header in include/name/part/ is often included as <name/part/header.h>. */
const MAX_FOLDERS_UP = 2;

/** All paths here are absolute. */
export class HeaderFiles {
  /** The headers to check. A file that has several names, through links, is listed once. */
  readonly all: string[];
  /** The headers that the user has asked to leave out. */
  readonly excluded: string[];
  /** The given folders, and the folder of each given file. */
  readonly homes: string[];
  /** Where the compiler must look so that the headers find each other, and not an installed copy. */
  readonly includeFolders = new Set<string>();
  readonly textOf = memoized((file: string) => readText(file));
  private readonly includes = new Map<string, string[]>();

  constructor(
    readonly paths: readonly string[],
    readonly excludePatterns: readonly string[] = [],
  ) {
    this.homes = [...new Set(paths.map((path) => resolve(isFolder(path) ? path : dirname(path))))];
    const found = paths.flatMap((path) => (isFolder(path) ? this.usableHeadersIn(path) : [resolve(path)]));
    const distinct = [...groupBy(found, fileIdentity).values()];
    const isExcluded = (names: readonly string[]): boolean => names.some((file) => this.isExcluded(file));
    this.excluded = distinct.filter(isExcluded).flat();
    this.all = distinct.filter((names) => !isExcluded(names)).map(([first]) => first);
    if (this.all.length === 0) {
      throw userError("no-types", message`${option("excludeHeader")} leaves out every header of ${paths.join(", ")}.`);
    }
    this.followIncludes();
  }

  /** The name that reports give a header: its path inside the given folder, with forward slashes. */
  nameOf(file: string): string {
    const home = this.homes.find((folder) => isInside(file, [folder]));
    return home === undefined ? basename(file) : relative(home, file).replaceAll("\\", "/");
  }

  /** Also true of the files that are only included, such as `.inl` files and the neighbours of a named header. */
  holds(file: string): boolean {
    return isInside(file, this.homes);
  }

  /** Those of `files` that no other of them includes, and for each cycle that those do not lead to, its umbrella header. */
  outermostOf(files: readonly string[]): string[] {
    const reachedFrom = (starts: readonly string[], reached: Set<string>): Set<string> => {
      const pending = [...starts];
      for (const each of pending) {
        if (!reached.has(each)) pending.push(...(this.includes.get(each) ?? []));
        reached.add(each);
      }
      return reached;
    };
    const included = reachedFrom(
      files.flatMap((file) => this.includes.get(file) ?? []),
      new Set(),
    );
    const reached = new Set<string>();
    const countOf = (file: string): number => this.includes.get(file)?.length ?? 0;
    const umbrellasFirst = files.toSorted((a, b) => countOf(b) - countOf(a));
    return [...files.filter((file) => !included.has(file)), ...umbrellasFirst].filter(
      (file) => !reached.has(file) && reachedFrom([file], reached),
    );
  }

  private isExcluded(file: string): boolean {
    return this.excludePatterns.some((pattern) => this.matches(pattern, file));
  }

  /** A pattern may be written from the given folder, from any folder inside it, or from the current one. */
  private matches(pattern: string, file: string): boolean {
    return matchesHeader(pattern, this.nameOf(file)) || matchesPath(resolve(pattern), file);
  }

  private usableHeadersIn(folder: string): string[] {
    const paths = filesIn(folder).filter(isHeaderName);
    if (paths.length === 0)
      throw userError(
        "no-types",
        `there are no headers in the folder ${folder}. A folder of libraries can only be checked against another one.`,
      );
    const usable = paths.filter((path) => !isWithdrawn(this.textOf(path)));
    return usable.length > 0 ? usable : paths;
  }

  /** A package's include/libxml2/libxml/tree.h includes <libxml/parser.h>. */
  private foldersAbove(folder: string): string[] {
    return this.holds(dirname(folder)) ? [dirname(folder), ...this.foldersAbove(dirname(folder))] : [];
  }

  private followIncludes(): void {
    const candidates = [...new Set(this.homes.flatMap(withParents))];
    const met = new Set(this.all);
    for (const file of met) {
      const found = includesIn(this.textOf(file)).flatMap(({ name, isAngled }) => {
        if (!isAngled && existsSync(join(dirname(file), name))) return [join(dirname(file), name)];
        // A library's own time.h must not hide the C library's.
        if (C_LIBRARY_HEADERS.has(name.replace(/\.h$/, ""))) return [];
        const folder = [...candidates, ...this.foldersAbove(dirname(file))].find(
          (each) => existsSync(join(each, name)) && this.holds(join(each, name)),
        );
        if (folder !== undefined) this.includeFolders.add(folder);
        return folder === undefined ? [] : [join(folder, name)];
      });
      this.includes.set(file, found);
      for (const each of found) if (!isFolder(each)) met.add(each);
    }
  }
}

/** Whether a pattern fits a header's name in reports, or an end of that name, or a folder that leads to it. */
function matchesHeader(pattern: string, name: string): boolean {
  const steps = name.split("/");
  return steps.some((_, start) => matchesPath(pattern, steps.slice(start).join("/")));
}

function matchesPath(pattern: string, path: string): boolean {
  const [wanted = "", given = ""] = [pattern, path].map((each) => each.replaceAll("\\", "/").replace(/\/$/, ""));
  return matchesWildcard(wanted, given) || matchesWildcard(`${wanted}/*`, given);
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch (error) {
    throw fileError("read", path, error);
  }
}

export function isHeaderName(path: string): boolean {
  return HEADER_ENDING.test(path);
}

/** The files at any depth, sorted, without hidden ones and links that lead nowhere. */
export function filesIn(folder: string): string[] {
  const visited = new Set<string>();
  const walk = (parent: string): string[] => {
    // A link may lead back to a folder above it.
    if (visited.has(fileIdentity(parent))) return [];
    visited.add(fileIdentity(parent));
    return readdirSync(parent).flatMap((name) => {
      const path = join(parent, name);
      if (name.startsWith(".") || !existsSync(path)) return [];
      const status = statSync(path);
      return status.isDirectory() ? walk(path) : status.isFile() ? [path] : [];
    });
  };
  try {
    return walk(resolve(folder)).sort();
  } catch (error) {
    throw fileError("read", folder, error);
  }
}

/** A library withdraws a header by leaving only an `#error` in it. No program can include that, so it offers nothing. */
function isWithdrawn(text: string): boolean {
  if (!text.includes("error")) return false;
  const directives = directivesIn(text);
  return directives.length === 1 && directives[0]?.name === "error" && codeTokens(text).length === 0;
}

function withParents(folder: string): string[] {
  return Array.from({ length: MAX_FOLDERS_UP + 1 }, (_, steps) => resolve(folder, "../".repeat(steps)));
}

function isInside(file: string, folders: readonly string[]): boolean {
  return folders.some((folder) => file.startsWith(join(folder, "/")));
}
