// Finds the shared libraries in a folder, and reads their export tables without their debug info.

import { basename } from "node:path";
import { openIfPresent } from "../../../core/debuginfo/bytes/open-file.js";
import type { ExportTable } from "../../../core/debuginfo/exports/export-table.js";
import { readExports } from "../../../core/debuginfo/exports/read-exports.js";
import { formatOfRegion, openObject } from "../../../core/debuginfo/object/formats.js";
import { universalSlices } from "../../../core/debuginfo/object/macho.js";
import { fileIdentity } from "../../../core/input/source/compile/own-files.js";
import type { Machine } from "../../../core/layout/model.js";
import { groupBy } from "../../../core/support/group.js";

const LIBRARY_NAME =
  /\.so(\.\d[\w.]*)?$|\.(dylib|dll|ko)$|[\\/]([^\\/]+)\.framework[\\/](Versions[\\/][^\\/]+[\\/])?\3$/i;
const DEBUG_FILE = /[\\/]lib[\\/]debug[\\/]|\.dSYM[\\/]|\.(debug|dbg|pdb|dwp)$/i;

export interface LibraryFile {
  path: string;
  /** The name that programs ask for: the last part of its SONAME or install name, or else the file's name. */
  name: string;
  machine: Machine;
  table: ExportTable;
}

export function isDebugFile(pathInTree: string): boolean {
  return DEBUG_FILE.test(`/${pathInTree}`);
}

/** A library that has several names, through links, is listed once. */
export function librariesAmong(files: readonly string[]): LibraryFile[] {
  const named = files.filter((path) => LIBRARY_NAME.test(path));
  return [...groupBy(named, fileIdentity).values()].flatMap(([path]) => readLibraryFile(path) ?? []);
}

/** Null for a file that is absent, or is no library, as a linker script named libc.so is not. */
export function readLibraryFile(path: string): LibraryFile | null {
  const file = openIfPresent(path);
  try {
    const region =
      file && (formatOfRegion(file.region) === "universal" ? universalSlices(file.region)[0] : file.region);
    const object = region && openObject(region);
    const table = object && readExports(object);
    return table ? { path, name: basename(table.soname ?? path), machine: object.machine, table } : null;
  } finally {
    file?.close();
  }
}

/** `libpng16.so.16` gives `libpng16.so`, and `libgio-2.0-0.dll` gives `libgio.dll`. */
export function withoutVersion(name: string): string {
  return name
    .replace(/(?<=\.so)\.\d.*$/, "")
    .replace(/([-.]\d+[a-z]?)+(?=\.(so|dylib|dll)$)/i, "")
    .toLowerCase();
}
