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

/** Such a project, with a copy of what a user of version 1 has stored. */
export function releasedFiles(t) {
  const folder = userProject(t);
  cpSync(join(ROOT, "tests/released/v1"), folder, { recursive: true });
  return folder;
}

/** Compiles a user's TypeScript file in strict mode. Rejects on a type error. */
export function compileWithTypes(cwd, file) {
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  const nodeTypes = ["--types", "node", "--typeRoots", join(ROOT, "node_modules/@types")];
  const options = ["--strict", "--module", "nodenext", "--target", "es2023", ...nodeTypes];
  return execa(process.execPath, [tsc, ...options, file], { cwd });
}
