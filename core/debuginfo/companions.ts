// Where the files that hold a binary's debug info may be. Each function lists paths in the order to try them.

import { readdirSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve, win32 } from "node:path";
import { fileError } from "../support/errors.js";
import type { DebugLinks } from "./object/object-file.js";

export const SYSTEM_DEBUG_FOLDER = "/usr/lib/debug";

/** The places from which the search for a separate debug file starts. */
export interface DebugFileSearch {
  /** The path of the binary that names the debug file. It is null for bytes that came from no file. */
  path: string | null;
  debugFolders: readonly string[];
}

/** Returns the path and, for a symbolic link, its target: `libfoo.so` is often far from `libfoo.so.1.2`. */
function pathAndTarget(path: string): string[] {
  try {
    return [...new Set([resolve(path), realpathSync(path)])];
  } catch {
    return [resolve(path)];
  }
}

/** `name` is a path on the build machine. Its last part is looked for beside the binary and in the debug folders. */
function nearby(name: string, { path, debugFolders }: DebugFileSearch): string[] {
  const folders = path === null ? [] : [...pathAndTarget(path).map(dirname), ...debugFolders];
  return folders.map((folder) => join(folder, win32.basename(name)));
}

function byBuildId(buildId: string | undefined, { path, debugFolders }: DebugFileSearch): string[] {
  if (!buildId || path === null) return [];
  return debugFolders.map((folder) => join(folder, ".build-id", buildId.slice(0, 2), `${buildId.slice(2)}.debug`));
}

/** Lists the places for a stripped binary's debug file, in the order in which gdb tries them. */
export function separateDebugPaths({ buildId, debugLink }: DebugLinks, around: DebugFileSearch): string[] {
  const paths = byBuildId(buildId, around);
  if (!debugLink || around.path === null) return paths;
  const name = win32.basename(debugLink.name);
  for (const folder of pathAndTarget(around.path).map(dirname)) {
    paths.push(resolve(folder, debugLink.name), join(folder, ".debug", name));
    // With a merged /usr, the debug file of /usr/lib/x may be filed under /lib.
    for (const root of around.debugFolders)
      paths.push(join(root, folder, name), join(root, folder.replace(/^\/usr\//, "/"), name));
  }
  return [...paths, ...nearby(name, around)];
}

export function dsymPaths(around: DebugFileSearch): string[] {
  if (around.path === null) return [];
  const name = basename(around.path);
  const bundles = nearby(`${name}.dSYM`, around);
  // The dSYM of Foo.app/Contents/MacOS/Foo is Foo.app.dSYM.
  for (let folder = dirname(resolve(around.path)); folder !== dirname(folder); folder = dirname(folder)) {
    if (/\.(app|framework|bundle|kext|xpc|appex)$/.test(folder)) bundles.push(`${folder}.dSYM`);
  }
  return bundles.flatMap((bundle) => dsymFiles(bundle) ?? []);
}

/** Lists the DWARF files in a dSYM bundle. Returns null if `folder` is not a bundle. */
export function dsymFiles(folder: string): string[] | null {
  const inside = join(folder, "Contents", "Resources", "DWARF");
  try {
    const names = readdirSync(inside).filter((name) => !name.startsWith("."));
    return names.sort().map((name) => join(inside, name));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EACCES") throw fileError("read", inside, error);
    return null;
  }
}

/** Lists the places for a file that the binary names by path: dwz's alternate file, a PDB, or a precompiled header's object. */
export function recordedPaths(recorded: string, around: DebugFileSearch, buildId?: string): string[] {
  if (around.path === null) return [];
  // A path to another machine's share is never opened: on Windows that would contact it.
  const direct = isNetworkPath(recorded)
    ? []
    : pathAndTarget(around.path).map((home) => resolve(dirname(home), recorded));
  const rerooted = recorded.startsWith(`${SYSTEM_DEBUG_FOLDER}/`)
    ? around.debugFolders.map((folder) => join(folder, recorded.slice(SYSTEM_DEBUG_FOLDER.length)))
    : [];
  return [...direct, ...rerooted, ...byBuildId(buildId, around), ...nearby(recorded, around)];
}

export function splitUnitPaths(name: string, directory: string | null, around: DebugFileSearch): string[] {
  if (around.path === null) return [];
  const asCompiled =
    directory === null || isAbsolute(name) || isNetworkPath(directory) ? [] : [resolve(directory, name)];
  return [...(isNetworkPath(name) ? [] : asCompiled), ...recordedPaths(name, around)];
}

export function packagePaths(around: DebugFileSearch): string[] {
  if (around.path === null) return [];
  return pathAndTarget(around.path).flatMap((home) => nearby(`${basename(home).replace(/\.debug$/, "")}.dwp`, around));
}

function isNetworkPath(path: string): boolean {
  return /^[/\\]{2}/.test(path);
}
