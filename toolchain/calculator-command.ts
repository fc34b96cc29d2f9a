import { userError } from "../support/errors.js";
import { decodeText, MAX_ANNOTATED_BYTES } from "../support/text-file.js";
import type { Calculator } from "../targets/question.js";

/** The calculator asked for, or else the one that the config names; undefined for the built-in one. */
export function chosenCalculator(
  settings: { folder: string; timeoutSeconds: number; config: { calculator?: string } },
  asked: { calculator?: Calculator | string; timeout?: number },
): Calculator | undefined {
  const calculator = asked.calculator ?? settings.config.calculator;
  if (typeof calculator !== "string") return calculator;
  if (calculator.trim() === "")
    throw userError("invalid-option", "the calculator is an empty command. Leave it out for the built-in one.");
  return commandCalculator(calculator, settings.folder, asked.timeout ?? settings.timeoutSeconds);
}

function commandCalculator(command: string, cwd: string, timeoutSeconds: number): Calculator {
  return async ({ input, path, target, compiler }) => {
    // Loaded here, so that a run with the built-in calculator never loads what starts processes.
    const { call, describeFailure } = await import("./protocol.js");
    const { runProgram } = await import("./process.js");
    const answer = await call(
      { title: "the command", run: (env) => runProgram(command, [], { shell: true, cwd, timeoutSeconds, env }) },
      {
        compiler,
        target,
        input: path === null ? { name: "input.txt", content: input } : { path },
        outputName: "output.txt",
        outputLimit: MAX_ANNOTATED_BYTES,
      },
    );
    if (answer.outcome !== "ok") throw new Error(describeFailure(answer));
    return decodeText(answer.bytes);
  };
}
