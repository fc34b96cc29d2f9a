// Reads the commands of `query` from standard input. On a terminal that is a prompt, with history and completion.

import { createInterface } from "node:readline";
import { plural } from "../core/support/printable.js";
import { linesOf } from "../core/support/text-stream.js";
import { CommandLines } from "../features/query/command-lines.js";
import { complete } from "../features/query/complete.js";
import { readHistory, saveHistory } from "../features/query/history.js";
import type { QuerySession } from "../features/query/session.js";
import { note } from "./output.js";

const HISTORY_LINES = 500;

export async function* pipedCommands(): AsyncGenerator<string> {
  const lines = new CommandLines();
  try {
    for await (const line of linesOf(process.stdin, "standard input")) yield* lines.add(line);
    yield* lines.finish();
  } finally {
    // After `quit`, a pipe that is still open would keep the process alive.
    process.stdin.destroy();
  }
}

/** The prompt goes to standard error, so that the matches alone can be sent to a file. */
export async function* typedCommands(session: QuerySession): AsyncGenerator<string> {
  const lines = new CommandLines();
  const reader = createInterface({
    input: process.stdin,
    output: process.stderr,
    completer: (line: string) => complete(`${lines.pending}${line}`, session),
    history: readHistory(),
    historySize: HISTORY_LINES,
    removeHistoryDuplicates: true,
  });
  let isOpen = true;
  const prompt = (): void => {
    reader.setPrompt(lines.pending === "" ? "query> " : "   ... ");
    if (isOpen) reader.prompt(true);
  };
  reader.on("history", saveHistory);
  reader.on("close", () => (isOpen = false));
  // Ctrl-C drops the command under way, as in a shell. The inputs may have taken long to load.
  reader.on("SIGINT", () => {
    const hadText = lines.pending + reader.line !== "";
    lines.finish();
    reader.write(null, { ctrl: true, name: "e" });
    reader.write(null, { ctrl: true, name: "u" });
    if (!hadText) note("\nTo leave, type 'quit' or press Ctrl-D.");
    prompt();
  });
  const count = session.inputs.reduce((total, { subjects }) => total + subjects.length, 0);
  note(`${plural(count, "type")} loaded. 'help' lists the commands and matchers, and Tab completes them.`);
  try {
    prompt();
    for await (const line of reader) {
      yield* lines.add(line);
      prompt();
    }
    note("");
  } finally {
    reader.close();
  }
}
