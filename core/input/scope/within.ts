// The option `within`, which keeps the types that are declared under a path.

import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import { memoized } from "../../support/memoized.js";
import { matchesWildcard } from "../../support/wildcard.js";
import { isSystemFile, normalised } from "../../toolchain/headers/system-files.js";

const WINDOWS_PATH = /^[a-z]:|\\/i;

/** Whether `file` is `path` or lies under it, where both are paths on this machine. `path` may hold `*`. */
export function isUnderHere(file: string, path: string): boolean {
  return spellingsOf(path).some((folder) => spellingsOf(file).some((each) => startsWithParts(each, folder)));
}

/**
 * The same for a file that a binary or a baseline names, which may have been built anywhere. An absolute `path` is
 * compared with the start of the recorded one, and a relative `path` with any run of its folders.
 */
export function isUnderAsRecorded(file: string, path: string): boolean {
  const [recorded, wanted] = [file.replace(/^<(.+)>$/, "$1"), path].map((each) =>
    partsOf(WINDOWS_PATH.test(file) ? each.toLowerCase() : each),
  );
  if (recorded === undefined || wanted === undefined) return false;
  if (/^([\\/]|[a-z]:)/i.test(path)) return startsWithParts(recorded, wanted);
  return recorded.some((_, start) => startsWithParts(recorded.slice(start), wanted));
}

/** Whoever names a folder like /usr/include/linux wants the system's types in it. */
export function namesSystemFiles(path: string): boolean {
  return isSystemFile(resolve(path)) || isSystemFile(resolve(path, "any.h"));
}

/** A path as it is written and with its links followed, since the compiler may have been given either. */
const spellingsOf = memoized((path: string): string[][] => {
  const spellings = [resolve(path)];
  try {
    spellings.push(realpathSync(path));
  } catch {
    // The path holds a wildcard, or is one of another machine.
  }
  return spellings.map((each) => partsOf(process.platform === "win32" ? each.toLowerCase() : each));
});

function partsOf(path: string): string[] {
  return normalised(path).replace(/\/$/, "").split("/");
}

function startsWithParts(parts: readonly string[], start: readonly string[]): boolean {
  return start.length <= parts.length && start.every((part, index) => matchesWildcard(part, parts[index] ?? ""));
}
