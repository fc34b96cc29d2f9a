import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { ROOT, scratch } from "./cli.js";

/** A project outside the checkout that holds `files`, and has this checkout as its package `truelayout`. */
export function userProject(t, files = {}) {
  const folder = scratch(t, { "package.json": '{ "private": true, "type": "module" }', ...files });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/truelayout"), "junction");
  return folder;
}

/** Such a project, with a copy of what the users of each release have stored. Gives the folder of `release`. */
export function releasedFiles(t, release = "v1") {
  const folder = userProject(t);
  for (const name of ["v1", "v2"]) cpSync(join(ROOT, "tests/released", name), join(folder, name), { recursive: true });
  return join(folder, release);
}

/** `now`, without the keys that `old` lacks. JSON may gain keys, but must not lose or change one. */
export function withKeysOf(old, now) {
  if (Array.isArray(old) && Array.isArray(now)) return now.map((item, index) => withKeysOf(old[index], item));
  if (typeof old !== "object" || old === null || typeof now !== "object" || now === null) return now;
  return Object.fromEntries(Object.keys(old).map((key) => [key, withKeysOf(old[key], now[key])]));
}

/** Compiles a user's TypeScript file in strict mode. Rejects on a type error. */
export function compileWithTypes(cwd, file) {
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  const nodeTypes = ["--types", "node", "--typeRoots", join(ROOT, "node_modules/@types")];
  const options = ["--strict", "--module", "nodenext", "--target", "es2023", ...nodeTypes];
  return execa(process.execPath, [tsc, ...options, file], { cwd });
}
