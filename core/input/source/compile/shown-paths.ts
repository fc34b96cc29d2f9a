// The paths that results name. They do not depend on where the project or truelayout is installed, so that a baseline
// can be committed.

import { isAbsolute, relative, sep } from "node:path";
import { isRecord, type Type } from "../../../layout/model.js";
import { reachableTypes } from "../../../layout/reachable.js";
import { memoized } from "../../../support/memoized.js";
import type { Compilation } from "./compilation.js";
import { isNamedFile } from "./own-files.js";

/** The named file keeps the user's spelling, a header that we supplied is <name.h>, and the rest are relative if they can be. */
export function shownPathsOf(compilation: Compilation): (path: string) => string {
  const { source, toolchain } = compilation;
  const headerFolders = [...toolchain.systemFolders, ...(toolchain.ownFolders ?? [])];
  return memoized((path) => {
    if (isNamedFile(path, compilation)) return source.name;
    const header = headerFolders.map((folder) => pathInside(folder, path)).find((inner) => inner !== null);
    return header ? `<${header}>` : (pathInside(".", path) ?? path);
  });
}

/** With forward slashes. Null when `path` is not inside `folder`. */
export function pathInside(folder: string, path: string): string | null {
  const inner = relative(folder, path);
  return inner.startsWith("..") || isAbsolute(inner) ? null : inner.replaceAll(sep, "/");
}

/** Changes the source locations of `types`, and of all types reachable from them, to the paths that are shown. */
export function relocate(types: readonly Type[], compilation: Compilation): void {
  const shownPath = shownPathsOf(compilation);
  for (const type of reachableTypes(types)) {
    if ("unit" in type) type.unit = compilation.source.name;
    for (const placed of isRecord(type) ? [type, ...type.members] : "location" in type ? [type] : []) {
      placed.location &&= { ...placed.location, file: shownPath(placed.location.file) };
    }
  }
}
