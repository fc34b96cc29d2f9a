import { userError } from "../core/support/errors.js";
import type { QueryDocument, QueryResult } from "../features/query/session.js";
import { type InputOptions, type LayoutInput, readInputs } from "./inputs.js";
import type { Names } from "./options.js";

export interface QueryOptions extends InputOptions {
  /** A command such as `match record(named("sk_*"))`, or several. They run in order. */
  command: Names;
}

/**
 * Runs matchers over the inputs' types, and gives what `truelayout query --format json` prints. Rejects with a
 * `TruelayoutError` when an input cannot be read, or when a command has a mistake.
 */
export async function query(
  inputs: LayoutInput | readonly LayoutInput[],
  options: QueryOptions,
): Promise<QueryDocument> {
  const texts = [options?.command].flat();
  if (texts.some((text) => typeof text !== "string")) {
    throw userError("invalid-option", "the option 'command' takes a string or a list of strings.");
  }
  const { commandsIn } = await import("../features/query/command-lines.js");
  const { openSession } = await import("../features/query/session.js");
  const { warn, warnings, ...request } = readInputs(inputs, options);
  const session = await openSession(request, warn);
  const results: QueryResult[] = [];
  for (const command of texts.flatMap(commandsIn)) {
    const answer = session.run(command);
    if (answer.kind === "quit") break;
    if (answer.kind === "match") results.push(answer.result);
  }
  return { version: 1, results, warnings: warnings() };
}
