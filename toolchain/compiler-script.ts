import { accessSync, constants, statSync } from "node:fs";
import { FAMILIES, type Family } from "../layout/provenance.js";
import { errorCode, reasonOf, userError } from "../support/errors.js";
import { packagePath } from "../support/package-root.js";
import type { Target } from "../targets/targets.js";
import { excerptOf, runProgram } from "./process.js";
import type { Program } from "./protocol.js";

const PACKAGED_SCRIPT = packagePath("compiler.sh");

/** The suite's own compiler, at an absolute path, or else the packaged script. Throws if it cannot be run. */
export function compilerProgram(own: string | null, cwd: string, timeoutSeconds: number): Program {
  if (own !== null) checkExecutable(own);
  // Through `sh`, since a checkout on Windows or an unpacked archive may lack the executable bit.
  const command: Program["command"] = own === null ? ["sh", PACKAGED_SCRIPT] : [own];
  return { title: "the compiler", command, shell: false, cwd, timeoutSeconds };
}

function checkExecutable(path: string): void {
  let problem = "is a folder. Name the program in it.";
  try {
    accessSync(path, constants.X_OK);
    if (!statSync(path).isDirectory()) return;
  } catch (error) {
    problem =
      errorCode(error) === "EACCES"
        ? "is not executable. Run 'chmod +x' on it."
        : `cannot be run: ${reasonOf(error)}. 'compiler' in config.toml is a path, relative to the suite.`;
  }
  throw userError("no-compiler", `the compiler ${path} ${problem}`);
}

export interface FoundCompiler {
  /** Another family than the one asked for is a stand-in. */
  family: Family;
  /** The program, and the flags that select the target. */
  command: [string, ...string[]];
}

/** Asks the packaged script which compiler would serve `target`. Throws when there is none, not even a stand-in. */
export async function findCompiler(target: Target, wanted: Family = target.systemCompiler): Promise<FoundCompiler> {
  const env = { COMPILER: wanted, TARGET: target.name };
  const { outcome, ending, stdout, stderr } = await runProgram("sh", [PACKAGED_SCRIPT, "--which"], {
    env,
    timeoutSeconds: 60,
  });
  const [name, program, ...flags] = stdout.trimEnd().split("\n");
  const family = FAMILIES.find((candidate) => candidate === name);
  if (outcome === "ok" && family !== undefined && program !== undefined)
    return { family, command: [program, ...flags] };
  throw userError("no-compiler", excerptOf(stderr).replace(/^compiler.sh: /, "") || `compiler.sh ${ending}`);
}

/** The command that installs Debian's cross gcc for `targets`. */
export async function gccInstallCommand(targets: readonly Target[]): Promise<string> {
  const args = [packagePath("gcc", "install"), "--print", ...targets.map(({ name }) => name)];
  const { stdout, stderr } = await runProgram("sh", args, { timeoutSeconds: 60 });
  return (stdout || stderr).trim();
}
