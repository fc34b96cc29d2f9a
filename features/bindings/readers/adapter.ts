// Runs a reader from adapters/readers/, once for each target: `READER BINDINGS TARGET.json OUTPUT.json`. The answer goes
// to a file, since the bindings' own code may print. A reader that can read nothing says why on standard error.

import { existsSync, writeFileSync } from "node:fs";
import { isAbsolute, join, relative, resolve } from "node:path";
import { loadEach } from "../../../core/input/targets.js";
import { indented } from "../../../core/support/abridge.js";
import { userError } from "../../../core/support/errors.js";
import { message } from "../../../core/support/message.js";
import type { Target } from "../../../core/targets/targets.js";
import { findProgram } from "../../../core/toolchain/find-program.js";
import {
  describeEnding,
  excerptOf,
  type ProcessOptions,
  type RunResult,
  runProgram,
} from "../../../core/toolchain/process.js";
import { inTemporaryFolder } from "../../../core/toolchain/temporary-folder.js";
import { parseFormFile, readForm } from "../form/read.js";
import { scalarsOf } from "../form/scalars.js";
import type { Bindings } from "../model.js";
import type { ReadRequest } from "./reader.js";

const DEFAULT_TIMEOUT_SECONDS = 120;

export interface AdapterCommand {
  program: string;
  args: readonly string[];
  env?: ProcessOptions["env"];
  cwd?: string;
}

/** The path of the first of the programs that is on the PATH. */
export function requireProgram(names: readonly string[], purpose: string, advice: string): string {
  const [found] = names.flatMap((name) => findProgram(name) ?? []);
  if (found !== undefined) return found;
  throw userError("no-compiler", `${names[0]} is needed to read ${purpose}, and is not on the PATH. ${advice}`);
}

export function runCommand(
  { options }: Pick<ReadRequest, "options">,
  command: AdapterCommand,
  purpose: string,
): Promise<RunResult> {
  const { program, args, env, cwd } = command;
  return runProgram(program, args, {
    timeoutSeconds: options.timeoutSeconds ?? DEFAULT_TIMEOUT_SECONDS,
    env,
    cwd,
    purpose,
  });
}

/** Compiles a reader that is written in a compiled language. */
export async function buildAdapter(request: ReadRequest, command: AdapterCommand, advice: string): Promise<void> {
  const result = await runCommand(request, command, `build the reader of ${request.path}`);
  if (result.outcome === "ok") return;
  const said = indented(excerptOf(result.stderr || result.stdout));
  throw userError(
    "no-compiler",
    message`cannot build the reader of ${request.path}: ${command.program} ${describeEnding(result)}. ${advice}\n${said}`,
  );
}

/** `commandFor` may give the reason why a target cannot be read. */
export function runAdapter(
  request: ReadRequest,
  commandFor: (target: Target) => AdapterCommand | string,
): Promise<(Bindings | string)[]> {
  const { path, targets } = request;
  return loadEach(targets, {}, async (target) => {
    const command = commandFor(target);
    if (typeof command === "string") return command;
    return inTemporaryFolder(async (folder) => {
      const [question, answer] = [join(folder, "target.json"), join(folder, "bindings.json")];
      writeFileSync(question, JSON.stringify(describeTarget(target)));
      const args = [...command.args, resolve(path), question, answer];
      const result = await runCommand(request, { ...command, args }, `read ${path} for ${target.name}`);
      if (result.outcome === "ok" && existsSync(answer))
        return withShownPaths(readForm(parseFormFile(answer), path, target));
      const said = result.stderr.trim() === "" ? "" : `:\n${indented(excerptOf(result.stderr))}`;
      throw userError(
        "invalid-bindings",
        message`cannot read ${path} for ${target.name}. The reader ${describeEnding(result)}${said}`,
      );
    });
  });
}

function describeTarget(target: Target): object {
  const { name, system, architecture, byteOrder, pointerBits } = target;
  const scalars = [...scalarsOf(target)].map(([scalar, { type }]) => [
    scalar,
    { sizeBits: type.sizeBits, alignBits: type.alignBits },
  ]);
  return { name, system, architecture, byteOrder, pointerBits, scalars: Object.fromEntries(scalars) };
}

/** Readers give absolute paths. Those under the current folder are shown relative to it. */
export function withShownPaths(bindings: Bindings): Bindings {
  const { types, functions, constants } = bindings;
  const parts = types.flatMap(({ type }) => ("members" in type ? [type, ...type.members] : []));
  for (const { location } of [...types, ...parts, ...functions, ...constants]) {
    if (location === null || !isAbsolute(location.file)) continue;
    const near = relative(".", location.file);
    if (!near.startsWith("..")) location.file = near;
  }
  return bindings;
}
