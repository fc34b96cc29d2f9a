import type { QueryDocument, QueryResult } from "../features/query/session.js";
import { INPUT_OPTIONS, type InputOptions, type LayoutInput, readInputs } from "./inputs.js";
import { libraryCall } from "./options/call.js";
import type { OptionTable } from "./options/table.js";
import { NAMES, type Names } from "./options/values.js";

export interface QueryOptions extends InputOptions {
  /** A command such as `match record(named("sk_*"))`, or several. They run in order. */
  command: Names;
}

export const QUERY_OPTIONS = {
  ...INPUT_OPTIONS,
  command: {
    kind: NAMES,
    flag: "-c, --command <command>",
    help: "run this, such as 'match record()', with no prompt; repeatable",
  },
} satisfies OptionTable<QueryOptions>;

/** The library has no prompt to fall back on. */
const WITH_COMMAND = { ...QUERY_OPTIONS, command: { ...QUERY_OPTIONS.command, required: true } } as const;

/**
 * Runs matchers over the inputs' types, and gives what `truelayout query --format json` prints. Rejects with a
 * `TruelayoutError` when an input cannot be read, or when a command has a mistake.
 */
export async function query(
  inputs: LayoutInput | readonly LayoutInput[],
  options: QueryOptions,
): Promise<QueryDocument> {
  return libraryCall(WITH_COMMAND, options, async ({ settings, warn, warnings }) => {
    const { commandsIn } = await import("../features/query/command-lines.js");
    const { openSession } = await import("../features/query/session.js");
    const session = await openSession(readInputs(inputs, settings, warn), warn);
    const results: QueryResult[] = [];
    for (const command of settings.command.flatMap(commandsIn)) {
      const answer = session.run(command);
      if (answer.kind === "quit") break;
      if (answer.kind === "match") results.push(answer.result);
    }
    return { version: 1, results, warnings: warnings() };
  });
}
