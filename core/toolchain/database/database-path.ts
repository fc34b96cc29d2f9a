// Where a compilation database is.

import { existsSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { userError } from "../../support/errors.js";

const FILE_NAME = "compile_commands.json";

/** `buildFolder` may name a database that is called something else. */
export function isDatabase(path: string, buildFolder: string | undefined): boolean {
  return basename(path) === FILE_NAME || (path === buildFolder && statSync(path).isFile());
}

export function namedDatabase(folder: string): string {
  const isFile = statSync(folder, { throwIfNoEntry: false })?.isFile();
  const path = isFile ? folder : join(folder, FILE_NAME);
  if (existsSync(path)) return path;
  throw userError(
    "invalid-database",
    `there is no ${path}. CMake writes one with -DCMAKE_EXPORT_COMPILE_COMMANDS=ON, and 'bear -- make' does for other builds.`,
  );
}

export function databaseAbove(path: string): string | null {
  for (let folder = dirname(path); ; folder = dirname(folder)) {
    if (existsSync(join(folder, FILE_NAME))) return join(folder, FILE_NAME);
    if (folder === dirname(folder)) return null;
  }
}
