// Which files count as the one that the user named, so that their types are listed without being asked for.

import { basename, parse, resolve } from "node:path";
import { includesIn, namesGivenByLineDirectives } from "../../../c-syntax/directives.js";
import { memoized } from "../../../support/memoized.js";
import { MAX_ANNOTATED_BYTES, readIfPresent, readText } from "../../../support/text-file.js";
import { realPath } from "../../../toolchain/database/database.js";
import { isPrivateSystemFile, isSystemFile, normalised } from "../../../toolchain/headers/system-files.js";
import type { Compilation } from "./compilation.js";
import type { Source } from "./source.js";

export interface OwnFiles {
  isSystemHeader: boolean;
  /** The named file itself, under any name. */
  isOwn(path: string): boolean;
  /** A private file of the C library that the named system header includes, as <time.h> does bits/types/struct_tm.h. */
  isPrivatePart(path: string): boolean;
}

export function ownFilesOf(compilation: Compilation): OwnFiles {
  const { source, file, header } = compilation;
  const included = file === null || isSystemFile(file) ? compilation.includedFiles() : [];
  const headerPath = header === null ? file : (included.find((path) => endsWithHeader(path, header)) ?? null);
  const isSystemHeader = headerPath !== null && isSystemFile(headerPath);
  const aliases = namesInLineDirectives(source);
  const privateParts = isSystemHeader ? privateIncludesOf(headerPath, included) : new Set<string>();
  return {
    isSystemHeader,
    isOwn: memoized((path) =>
      header === null
        ? isNamedFile(path, compilation) || aliases.has(basename(path))
        : isNamedAfter(path, header) && (headerPath === null || isSystemFile(path) === isSystemHeader),
    ),
    isPrivatePart: memoized((path) => privateParts.has(fileIdentity(path))),
  };
}

export function isNamedFile(path: string, { file }: Compilation): boolean {
  return file !== null && fileIdentity(path) === fileIdentity(file);
}

/** The canonical path of a file, with symbolic links resolved. */
export function fileIdentity(path: string): string {
  return realPath(resolve(path));
}

/** The `#line` directives of a generated header name the files that it was made from. */
function namesInLineDirectives(source: Source): Set<string> {
  if ("header" in source) return new Set();
  const text = "text" in source ? source.text : readText(source.path, MAX_ANNOTATED_BYTES);
  return new Set(namesGivenByLineDirectives(text).map((name) => basename(name)));
}

/**
 * Returns the file that a path from the debug info stands for. That is another file where a generated header has called
 * itself by that name in a `#line`.
 */
export function realFilesOf(compilation: Compilation): (path: string) => string {
  const included = compilation.includedFiles().filter((path) => !isSystemFile(path));
  const known = new Set(included.map(fileIdentity));
  let byAlias: Map<string, string> | undefined;
  const aliasesOf = (path: string) =>
    namesGivenByLineDirectives(readIfPresent(path)?.toString() ?? "").map((name) => [basename(name), path] as const);
  return memoized((path) => {
    if (isSystemFile(path) || known.has(fileIdentity(path))) return path;
    byAlias ??= new Map(included.flatMap(aliasesOf));
    return byAlias.get(basename(path)) ?? path;
  });
}

/** A library keeps the types of <sys/stat.h> in files like bits/stat.h, bits/struct_stat.h and sys/_types/_stat.h. */
function isNamedAfter(path: string, header: string): boolean {
  return `_${parse(path).name}_`.replaceAll("-", "_").includes(`_${parse(header).name.replaceAll("-", "_")}_`);
}

function endsWithHeader(path: string, header: string): boolean {
  return normalised(path).endsWith(`/${header}`);
}

/**
 * Follows the `#include` lines from a header through private files only. The text is read because the compiler reports
 * a file only where it is first included, and `included` rules out the lines that a condition has turned off.
 */
function privateIncludesOf(header: string, included: readonly string[]): Set<string> {
  const privateFiles = included.filter(isPrivateSystemFile);
  const reached = new Set([header]);
  for (const path of reached) {
    const text = readText(path, MAX_ANNOTATED_BYTES);
    for (const { name } of includesIn(text)) {
      for (const each of privateFiles) if (endsWithHeader(each, name)) reached.add(each);
    }
  }
  return new Set([...reached].map(fileIdentity));
}
