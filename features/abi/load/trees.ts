// Takes a folder of libraries as a side: an unpacked package, or the prefix that a build was installed to.

import { existsSync, statSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import type { Input } from "../../../core/input/loaded.js";
import { machineName } from "../../../core/input/targets.js";
import { type Pairing, pairUp } from "../../compare/diff/pairing.js";
import { filesIn, isHeaderName } from "./headers/files.js";
import { isDebugFile, type LibraryFile, librariesAmong, withoutVersion } from "./library-files.js";

export interface Tree {
  folder: string;
  libraries: LibraryFile[];
  /** Its outermost folders named `include`. Headers elsewhere, as in a build's folder, need not be public. */
  headerFolders: string[];
  debugFolders: string[];
  hasHeaders: boolean;
}

/** Null unless the input is a folder. */
export function readTree(folder: Input): Tree | null {
  if (
    typeof folder !== "string" ||
    /\.dSYM[\\/]?$/i.test(folder) ||
    !existsSync(folder) ||
    !statSync(folder).isDirectory()
  )
    return null;
  const files = filesIn(folder).map((path) => relative(folder, path));
  const inTree = (paths: readonly string[]): string[] => [...new Set(paths)].map((path) => join(folder, path));
  const upTo = (path: string, isLast: (step: string) => boolean): string[] => {
    const steps = path.split(sep);
    const last = steps.findIndex(isLast);
    return last < 0 ? [] : [steps.slice(0, last + 1).join(sep)];
  };
  const headers = files.filter(isHeaderName);
  const debugFolders = files
    .filter(isDebugFile)
    .map((path) => dirname(upTo(path, (step) => step.endsWith(".dSYM"))[0] ?? path));
  return {
    folder,
    libraries: librariesAmong(inTree(files.filter((path) => !isDebugFile(path)))),
    headerFolders: inTree(headers.flatMap((path) => upTo(path, (step) => step === "include" || step === "Headers"))),
    // Files that are found by their build ids are in a hidden folder.
    debugFolders: inTree([join("usr", "lib", "debug"), join("lib", "debug"), ...debugFolders]).filter((path) =>
      existsSync(path),
    ),
    hasHeaders: headers.length > 0,
  };
}

export function pairLibraries(before: Tree, after: Tree): Pairing<LibraryFile> {
  const placeOf = (file: LibraryFile): string =>
    dirname(relative((before.libraries.includes(file) ? before : after).folder, file.path));
  return pairUp(before.libraries, after.libraries, [
    (file) => `${machineName(file.machine)} ${file.name} ${placeOf(file)}`,
    (file) => `${machineName(file.machine)} ${file.name}`,
    (file) => `${machineName(file.machine)} ${withoutVersion(file.name)}`,
  ]);
}
