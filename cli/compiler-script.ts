// What compiler.sh runs: the compiler's side of the compiler protocol, for scripts that delegate to truelayout.

import { spawnSync } from "node:child_process";
import { FAMILIES } from "../core/layout/provenance.js";
import { reasonOf, TruelayoutError, userError } from "../core/support/errors.js";
import { findTarget, resolveTarget } from "../core/targets/target-names.js";
import { compileSteps } from "../core/toolchain/compile-steps.js";
import { findCompiler } from "../core/toolchain/find-compiler.js";
import { EXIT_CANNOT_RUN, note, print } from "./output.js";

/** A shell ends with this code when it cannot find a program. */
const EXIT_NOT_FOUND = 127;

function serve(mode: string | undefined): number {
  const { COMPILER, TARGET, INPUT: input = "", OUTPUT: output = "" } = process.env;
  if (!COMPILER || !TARGET || (mode !== "--which" && !(input && output))) {
    throw userError("invalid-option", "set COMPILER, TARGET, INPUT and OUTPUT");
  }
  const compiler = FAMILIES.find((family) => family === COMPILER) ?? "clang";
  // A name that is not in our table goes to clang as it is, since clang knows more triples than we do.
  const target = findTarget(TARGET) ?? { ...resolveTarget("x86_64-unknown-linux-gnu"), name: TARGET };
  if (mode === "--which") {
    const { family, command } = findCompiler(target, compiler);
    print(`${[family, ...command].join("\n")}\n`);
    return 0;
  }
  const { commands, cwd, finish } = compileSteps({ compiler, target, input, output }, process.cwd());
  for (const [program, ...args] of commands) {
    // The compiler stays in our process group, so that whoever stops this script stops the compiler too.
    const { status, signal, error } = spawnSync(program, args, { cwd, stdio: "inherit" });
    if (error !== undefined) throw userError("no-compiler", `cannot start ${program}: ${reasonOf(error)}`);
    if (signal !== null) process.kill(process.pid, signal);
    if (status !== 0) return status ?? 1;
  }
  finish?.();
  return 0;
}

export function serveCompilerScript(): void {
  try {
    process.exitCode = serve(process.argv[3]);
  } catch (error) {
    if (!(error instanceof TruelayoutError)) throw error;
    note(`compiler.sh: ${error.message}`);
    process.exitCode = error.code === "no-compiler" ? EXIT_NOT_FOUND : EXIT_CANNOT_RUN;
  }
}
