// This machine's C library must never give the layouts of another target.
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { findTargetWithLibrary } from "../../targets/target-names.js";
import type { Target } from "../../targets/targets.js";
import type { Flag } from "../flags/sort-flags.js";
import type { Headers } from "./embedded.js";

const HOST_FOLDER = /^\/usr(?:\/local)?\/include(?:\/\w+-linux-\w+)?(?=\/|$)/;
const HOST_LIBRARY_HEADER =
  /^\/usr\/(include\/(features\.h$|sys\/cdefs\.h$|(bits|asm|machine|c\+\+)\/)|lib64\/(?!gcc|clang|llvm|node_modules))/;
const MULTIARCH_FOLDER = /^\/usr\/(?:include|lib)\/(\w+-linux-\w+)\//;

/** Whether a file is in one of the folders where this machine installs the headers of any library. */
export function isInHostFolder(path: string): boolean {
  return HOST_FOLDER.test(path);
}

/** `-I/usr/include` is there for some other library, and must not hide the target's C library. */
export function searchHostFoldersLast(flags: readonly Flag[]): Flag[] {
  return flags.map((flag) => {
    const [option, value = ""] = flag;
    return /^(-I|-isystem)$/.test(option) && HOST_FOLDER.exec(value)?.[0] === value ? ["-idirafter", value] : flag;
  });
}

/** `sys/stat.h`, when `path` is this machine's copy of a header that the target has too. */
export function equivalentTargetHeader(path: string, { systemFolders, ownFolders = [] }: Headers): string | null {
  const header = systemHeaderAt(path);
  const folders = [...systemFolders, ...ownFolders];
  if (header === null || ownFolders.some((own) => path.startsWith(`${own}/`))) return null;
  return folders.some((own) => existsSync(join(own, header))) ? header : null;
}

/** How `#include <...>` names a header that this machine's system installed. */
export function systemHeaderAt(path: string): string | null {
  const folder = HOST_FOLDER.exec(path)?.[0];
  return folder === undefined || folder.includes("local") ? null : path.slice(folder.length + 1);
}

/** The first header in a dependency file that is of this machine's C library, or was configured for another machine. */
export function foreignHeaderIn(dependencies: string, target: Target): string | undefined {
  const paths = dependencies.split(/(?<!\\)\s+/).filter((path) => path.startsWith("/"));
  return paths
    .map((path) => resolve(path))
    .find((path) => {
      const machine = MULTIARCH_FOLDER.exec(path)?.[1];
      return machine === undefined
        ? HOST_LIBRARY_HEADER.test(path)
        : findTargetWithLibrary(machine)?.name !== target.name;
    });
}
