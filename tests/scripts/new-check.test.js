import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { execa } from "execa";
import ts from "typescript";
import { ROOT, scratch } from "../helpers/cli.js";

test("a scaffolded check runs, passes its test inputs and is in the docs", async (t) => {
  const cwd = scratch(t);
  for (const path of ["package.json", "bin", "dist", "docs/lint.md", "features/lint/checks/index.ts"]) {
    cpSync(join(ROOT, path), join(cwd, path), { recursive: true });
  }
  symlinkSync(join(ROOT, "node_modules"), join(cwd, "node_modules"), "junction");
  // With this variable the command runs the modules in dist/, and not the bundle, which lacks the new check.
  const node = (...args) => execa(process.execPath, args, { cwd, reject: false, env: { TRUELAYOUT_DEBUG: "1" } });
  const scaffold = (name) => node(join(ROOT, "scripts/new-check.js"), name, 'a "tail" | is long', cwd);
  t.is((await scaffold("padding-tail")).exitCode, 0);

  for (const file of readdirSync(join(cwd, "features/lint/checks"))) {
    const source = readFileSync(join(cwd, "features/lint/checks", file), "utf8");
    const { outputText } = ts.transpileModule(source, { compilerOptions: { target: "es2023", module: "esnext" } });
    writeFileSync(join(cwd, "dist/features/lint/checks", file.replace(/ts$/, "js")), outputText);
  }
  const inputs = ["fires.cly", "silent.cly"].map((file) => `tests/features/lint/checks/padding-tail/${file}`);
  const verified = await node("bin/truelayout.cjs", "lint", "--verify", "--checks=-*,padding-tail", ...inputs);
  t.like(verified, { exitCode: 0, stdout: "1 passed, 0 failed" });
  t.regex(readFileSync(join(cwd, "docs/lint.md"), "utf8"), /^\| \[`padding-tail`\].*^### padding-tail$/ms);

  t.like(await scaffold("padding-tail"), { exitCode: 2, stdout: "" });
  t.like(await scaffold("../outside"), { exitCode: 2, stdout: "" });
});
