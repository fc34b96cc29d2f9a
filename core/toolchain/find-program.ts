// Finds programs as a shell would, without starting one.

import { accessSync, constants, statSync } from "node:fs";
import { basename, delimiter, extname, resolve } from "node:path";

export const IS_WINDOWS = process.platform === "win32";

/** Debian installs each release of clang and lld as NAME-VERSION. These are the versions that are tried, newest first. */
const VERSION_SUFFIXES = Array.from({ length: 18 }, (_, index) => `-${30 - index}`);

/**
 * The absolute path of a program, or null when there is none. A bare name is looked for on the PATH, and any other is
 * relative to `cwd`. Unlike cmd.exe, this never takes a bare name from the current folder, which may be untrusted.
 */
export function findProgram(name: string, cwd = "."): string | null {
  const folders = basename(name) === name ? foldersOnPath() : ["."];
  for (const folder of folders) {
    for (const extension of extensionsFor(name)) {
      const path = resolve(cwd, folder, name + extension);
      if (isExecutable(path)) return path;
    }
  }
  return null;
}

/** Finds `name` on the PATH, or else the newest `name-VERSION`. */
export function findVersionedProgram(name: string): string | null {
  for (const suffix of ["", ...VERSION_SUFFIXES]) {
    const path = findProgram(name + suffix);
    if (path !== null) return path;
  }
  return null;
}

function foldersOnPath(): string[] {
  const folders = (process.env.PATH ?? "").split(delimiter).filter((folder) => folder !== "");
  return IS_WINDOWS ? folders.map((folder) => folder.replaceAll('"', "")) : folders;
}

/** Windows knows a program by its extension, which the name may leave out. */
function extensionsFor(name: string): string[] {
  if (!IS_WINDOWS) return [""];
  const spawnableName = [".com", ".exe", ".bat", ".cmd"];
  return spawnableName.includes(extname(name).toLowerCase()) ? [""] : spawnableName;
}

function isExecutable(path: string): boolean {
  try {
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
