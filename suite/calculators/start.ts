// Starts the calculator that was chosen, and stops it when the run is over.

import type { JsonCalculator } from "../../core/question/question.js";
import { readAnswer } from "../../core/question/read.js";
import type { Warn } from "../../core/support/warnings.js";
import type { Calculator } from "../../core/targets/question.js";
import { Examiner } from "../judge/examiner.js";
import type { AskInJson } from "../judge/json-protocol.js";
import type { CalculatorChoice } from "./choose.js";

/** `library` is what an adapter measures, with its version, as in "ctypes of Python 3.11.2". */
export async function withExaminer<Result>(
  choice: CalculatorChoice,
  warn: Warn,
  work: (examiner: Examiner, library?: string) => Promise<Result>,
): Promise<Result> {
  const { protocol, calculator, adapter, folder: cwd, timeoutSeconds } = choice;
  // The code that starts processes is slow to load, so only a run that needs it does.
  const withCommand = async (words: readonly [string, ...string[]], library?: string): Promise<Result> => {
    const { withJsonCommand } = await import("./json-command.js");
    const command = { words, shell: adapter === undefined, cwd, timeoutSeconds, purpose: "answer questions" };
    return withJsonCommand(command, warn, (ask) => work(new Examiner({ protocol: "json", ask }, warn), library));
  };
  if (adapter !== undefined) {
    const { words, library } = await (await import("./adapters.js")).findAdapter(adapter, cwd);
    return withCommand(words, library);
  }
  if (protocol === "json") {
    if (typeof calculator === "string") return withCommand([calculator]);
    return work(new Examiner({ protocol, ask: calculator && checked(calculator as JsonCalculator) }, warn));
  }
  const ask =
    typeof calculator === "string"
      ? (await import("./cly-command.js")).clyCommand(calculator, cwd, timeoutSeconds)
      : (calculator as Calculator | undefined);
  return work(new Examiner({ protocol, ask }, warn));
}

function checked(calculator: JsonCalculator): AskInJson {
  // The function gets a copy, since several targets share the parts of one question.
  return async (question) =>
    readAnswer(await calculator(structuredClone(question)), question.types, question.functions);
}
