// The one way in which compiler scripts and calculator commands are called: four variables and a temporary folder.

import { existsSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Family } from "../layout/provenance.js";
import { fileError, TruelayoutError } from "../support/errors.js";
import { type Message, message } from "../support/message.js";
import { readLimited } from "../support/text-file.js";
import { IS_WINDOWS } from "./find-program.js";
import { describeEnding, type Explanation, excerptOf, type RunResult } from "./process.js";
import { inTemporaryFolder } from "./temporary-folder.js";

/** The environment variables that a compiler script or a calculator command is called with. */
export type ProtocolVariables = Readonly<{
  COMPILER: Family;
  TARGET: string;
  INPUT: string;
  OUTPUT: string;
}>;

/** A compiler or a calculator, ready to be called. */
export interface Program {
  /** The subject of a sentence about it, such as "the compiler". */
  title: string;
  run(variables: ProtocolVariables, why?: Explanation): Promise<RunResult>;
}

export interface CallRequest {
  compiler: Family;
  target: string;
  /** A file to write into the temporary folder, or one that is there already. */
  input: { name: string; content: string } | { path: string };
  outputName: string;
  outputLimit: number;
  why?: Explanation;
}

export type CallResult =
  { outcome: "ok"; bytes: Buffer } | { outcome: Exclude<RunResult["outcome"], "ok">; summary: Message; said: string };

/** Calls a program in a temporary folder of its own, and gives what it wrote to OUTPUT. */
export function call(program: Program, request: CallRequest): Promise<CallResult> {
  return inTemporaryFolder(async (folder) => {
    const output = join(folder, request.outputName);
    const { title } = program;
    const env = {
      COMPILER: request.compiler,
      TARGET: request.target,
      INPUT: placeInput(request.input, folder),
      OUTPUT: output,
      // A killed compiler's own temporary files are then removed with ours.
      ...(IS_WINDOWS ? { TMPDIR: folder, TMP: folder, TEMP: folder } : { TMPDIR: folder }),
    };
    const { outcome, ending, stdout, stderr } = await program.run(env, request.why);
    // With the folder's random name gone, equal failures read alike and can be shown once.
    const said = `${stderr}\n${stdout}`.replaceAll(join(folder, "/"), "");
    if (outcome !== "ok") return { outcome, summary: message`${title} ${describeEnding({ outcome, ending })}`, said };
    if (!existsSync(output)) return { outcome: "failed", summary: `${title} wrote nothing to OUTPUT`, said };
    // Reading a pipe could wait for ever.
    if (!statSync(output).isFile())
      return { outcome: "failed", summary: `${title} made OUTPUT something other than a plain file`, said };
    try {
      return { outcome, bytes: readLimited(output, request.outputLimit) };
    } catch (error) {
      if (!(error instanceof TruelayoutError)) throw error;
      return { outcome: "failed", summary: error.message.replace(output, "OUTPUT"), said };
    }
  });
}

function placeInput(input: CallRequest["input"], folder: string): string {
  if ("path" in input) return input.path;
  const path = join(folder, input.name);
  try {
    writeFileSync(path, input.content);
  } catch (error) {
    throw fileError("write", path, error);
  }
  return path;
}

export function describeFailure({ summary, said }: Exclude<CallResult, { outcome: "ok" }>): Message {
  return said.trim() === "" ? summary : message`${summary}:\n${excerptOf(said)}`;
}
