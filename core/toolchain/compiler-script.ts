// The compiler of a suite: our own choice of compiler, or the script that the suite's config names.

import { createHash } from "node:crypto";
import { accessSync, constants, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { errorCode, reasonOf, TruelayoutError, userError } from "../support/errors.js";
import { packagePath } from "../support/package-root.js";
import { decodeText, readIfPresent } from "../support/text-file.js";
import { resolveTarget } from "../targets/target-names.js";
import { compileSteps } from "./compile-steps.js";
import type { CommandLine } from "./find-compiler.js";
import { findProgram, IS_WINDOWS } from "./find-program.js";
import { type ProcessOptions, type RunResult, runProgram } from "./process.js";
import type { Program, ProtocolVariables } from "./protocol.js";
import { checkTemporaryRoot } from "./temporary-root.js";

const TITLE = "the compiler";

/** The SHA-256 of two files from the first release, whose script chose the compiler itself, from the table beside it. */
const RELEASED_SCRIPT = "5acd3b4afbd320f786e1b65fde0ee7136c75fa033669f5ea94e11d2f5df49234";
const RELEASED_GCC_TABLE = "cfdbb9de124b8e0a136d55dbe07d43e5e1932e7d2a10cf6dbec0b20cb30b3097";
const MAX_COPY_BYTES = 2 ** 16;

/** `script` is the absolute path of the suite's own compiler, if it has one. Throws when that cannot be run. */
export function compilerProgram(script: string | null, cwd: string, timeoutSeconds: number): Program {
  checkTemporaryRoot();
  if (script === null || isPackagedScript(script)) {
    return { title: TITLE, run: (variables, why) => compileDirectly(variables, cwd, { ...why, timeoutSeconds }) };
  }
  const [program, ...args] = commandFor(script);
  // These tell an edited copy of compiler.sh, or a script that calls one, where truelayout is.
  const whereWeAre = { TRUELAYOUT_NODE: process.execPath, TRUELAYOUT_BIN: packagePath("bin", "truelayout.cjs") };
  return {
    title: TITLE,
    run: (variables, why) =>
      runProgram(program, args, { ...why, cwd, timeoutSeconds, env: { ...whereWeAre, ...variables } }),
  };
}

/** Whether `script` is compiler.sh or an unedited copy of any release's. We do its work ourselves, with no shell. */
export function isPackagedScript(script: string): boolean {
  const digest = digestOf(script);
  if (digest !== RELEASED_SCRIPT) return digest !== null && digest === digestOf(packagePath("compiler.sh"));
  // The user may have edited the table, and then only the script does what they mean.
  const table = digestOf(join(dirname(script), "gcc", "targets.tsv"));
  return [null, RELEASED_GCC_TABLE, digestOf(packagePath("gcc", "targets.tsv"))].includes(table);
}

/** Line ends do not count, since Git on Windows may have changed them. Null for what cannot be one of our files. */
function digestOf(path: string): string | null {
  try {
    const bytes = statSync(path).isFile() ? readIfPresent(path, MAX_COPY_BYTES) : null;
    return bytes === null ? null : createHash("sha256").update(decodeText(bytes)).digest("hex");
  } catch {
    return null;
  }
}

async function compileDirectly(
  variables: ProtocolVariables,
  folder: string,
  options: ProcessOptions,
): Promise<RunResult> {
  const { COMPILER: compiler, TARGET, INPUT: input, OUTPUT: output } = variables;
  const said = { stdout: "", stderr: "" };
  try {
    const { commands, cwd, finish } = compileSteps({ compiler, target: resolveTarget(TARGET), input, output }, folder);
    for (const [program, ...args] of commands) {
      const result = await runProgram(program, args, { ...options, cwd, env: variables });
      said.stdout += result.stdout;
      said.stderr += result.stderr;
      if (result.outcome !== "ok") return { ...result, ...said };
    }
    finish?.();
    return { outcome: "ok", ending: "ended with exit code 0", ...said };
  } catch (error) {
    if (!(error instanceof TruelayoutError)) throw error;
    if (error.code !== "no-compiler") return { outcome: "failed", ending: `failed: ${error.message}`, ...said };
    return { outcome: "unavailable", ending: `could not be started: ${error.message}`, ...said };
  }
}

function commandFor(script: string): CommandLine {
  // A script for Node runs on every system, and needs no executable bit.
  const isForNode = /\.[cm]?js$/i.test(script);
  checkAccess(script, isForNode ? constants.R_OK : constants.X_OK);
  if (isForNode && (IS_WINDOWS || findProgram(script) === null)) return [process.execPath, script];
  if (!IS_WINDOWS || !/\.sh$/i.test(script)) return [script];
  const shell = findProgram("sh");
  // The script finds its own folder by the last forward slash in its path.
  if (shell !== null) return [shell, script.replaceAll("\\", "/")];
  throw userError(
    "no-compiler",
    `the compiler ${script} is a shell script, and there is no sh on the PATH. Add Git's usr\\bin to the PATH, write the script for Node (.mjs), or leave 'compiler' out of config.toml.`,
  );
}

function checkAccess(path: string, mode: number): void {
  let problem = "is a folder. Name the program in it.";
  try {
    accessSync(path, mode);
    if (!statSync(path).isDirectory()) return;
  } catch (error) {
    problem =
      errorCode(error) === "EACCES"
        ? "is not executable. Run 'chmod +x' on it."
        : `cannot be run: ${reasonOf(error)}. 'compiler' in config.toml is a path, relative to the suite.`;
  }
  throw userError("no-compiler", `the compiler ${path} ${problem}`);
}
