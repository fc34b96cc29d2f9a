import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** A path inside the installed package. This code runs from a folder under `dist/`, as a module or in a bundle. */
export function packagePath(...parts: string[]): string {
  const root = import.meta.url.slice(0, import.meta.url.lastIndexOf("/dist/") + 1);
  return join(fileURLToPath(root), ...parts);
}

export function packageVersion(): string {
  const { version }: { version: string } = JSON.parse(readFileSync(packagePath("package.json"), "utf8"));
  return version;
}
