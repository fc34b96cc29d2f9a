import { userError } from "../support/errors.js";
import { decodeText, MAX_ANNOTATED_BYTES } from "../support/text-file.js";
import type { Calculator } from "../targets/question.js";
import { checkTemporaryRoot } from "./temporary-root.js";

/** Gives the calculator that was asked for, or else the one that the config names. Undefined means the built-in one. */
export function chosenCalculator(
  settings: { folder: string; timeoutSeconds: number; config: { calculator?: string } },
  asked: { calculator?: Calculator | string; timeout?: number },
): Calculator | undefined {
  const calculator = asked.calculator ?? settings.config.calculator;
  if (typeof calculator !== "string") return calculator;
  if (calculator.trim() === "")
    throw userError("invalid-option", "the calculator is an empty command. Leave it out for the built-in one.");
  checkTemporaryRoot();
  return commandCalculator(calculator, settings.folder, asked.timeout ?? settings.timeoutSeconds);
}

function commandCalculator(command: string, cwd: string, timeoutSeconds: number): Calculator {
  return async ({ input, path, target, compiler }) => {
    // These are loaded here, so that a run with the built-in calculator never loads the code that starts processes.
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
    if (answer.outcome !== "ok") throw userError("other", describeFailure(answer));
    return decodeText(answer.bytes);
  };
}
