// cmd.exe and PowerShell pass `include\*.h` on as it is, and leave it to the program to find the files.

import { existsSync } from "node:fs";
import { namesIn } from "./folders.js";

const IS_WINDOWS = process.platform === "win32";
const WILDCARD = /[*?]/;

/** The paths that `*` and `?` in a path stand for, sorted. A path that exists, or that matches nothing, is returned as it is. */
export function expandWildcards(path: string): string[] {
  // The question mark that starts a long path on Windows is no wildcard.
  const [start = ""] = /^\\\\\?\\/.exec(path) ?? [];
  if (!WILDCARD.test(path.slice(start.length)) || existsSync(path)) return [path];
  let found = [start];
  for (const step of path.slice(start.length).split(IS_WINDOWS ? /([\\/]|^\w:)/ : /(\/)/)) {
    found = found.flatMap((folder) =>
      (WILDCARD.test(step) ? fitting(folder, step) : [step]).map((name) => folder + name),
    );
  }
  const existing = found.filter((each) => existsSync(each));
  return existing.length === 0 ? [path] : existing;
}

function fitting(folder: string, pattern: string): string[] {
  const source = pattern
    .replace(/[$()+.[\\\]^{|}]/g, "\\$&")
    .replace(/\*+/g, ".*")
    .replaceAll("?", ".");
  const expression = new RegExp(`^${source}$`, IS_WINDOWS ? "isu" : "su");
  const isShown = (name: string): boolean => pattern.startsWith(".") || !name.startsWith(".");
  return namesIn(folder || ".")
    .filter((name) => isShown(name) && expression.test(name))
    .sort();
}
