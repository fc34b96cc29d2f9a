// A calculator command of the cly protocol. It is started for each question, with its input and output in files.

import { userError } from "../../core/support/errors.js";
import { decodeText, MAX_ANNOTATED_BYTES } from "../../core/support/text-file.js";
import type { Calculator } from "../../core/targets/question.js";
import { runProgram } from "../../core/toolchain/process.js";
import { call, describeFailure } from "../../core/toolchain/protocol.js";

export function clyCommand(command: string, cwd: string, timeoutSeconds: number): Calculator {
  return async ({ input, path, target, compiler }) => {
    const answer = await call(
      {
        title: "the command",
        run: (env, why) => runProgram(command, [], { shell: true, cwd, timeoutSeconds, env, ...why }),
      },
      {
        compiler,
        target,
        input: path === null ? { name: "input.txt", content: input } : { path },
        why: { purpose: `calculate layouts for ${target}` },
        outputName: "output.txt",
        outputLimit: MAX_ANNOTATED_BYTES,
      },
    );
    if (answer.outcome !== "ok") throw userError("other", describeFailure(answer));
    return decodeText(answer.bytes);
  };
}
