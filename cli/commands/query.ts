import { type Command, Option } from "commander";
import { TruelayoutError, userError } from "../../core/support/errors.js";
import { safeJson } from "../../core/support/safe-json.js";
import { toJsonWarning } from "../../core/support/warnings.js";
import { commandsIn } from "../../features/query/command-lines.js";
import { type Answer, openSession, type QueryResult, type QuerySession } from "../../features/query/session.js";
import { helpText } from "../../features/query/signatures.js";
import { matchesText } from "../../features/query/text.js";
import { readOptions } from "../../library/options/table.js";
import { QUERY_OPTIONS } from "../../library/query.js";
import { defineInputs, readInputArguments } from "../inputs.js";
import { defineOptions } from "../options.js";
import { exitWith, isTerminal, note, print, printAll, STDIN, wantsColour, warn, warningsSoFar } from "../output.js";

export function define(command: Command): void {
  defineOptions(defineInputs(command), QUERY_OPTIONS)
    .addOption(new Option("--format <format>", "what to print").choices(["text", "json"]).default("text"))
    .action(query);
}

async function query(words: string[], flags: { format: "text" | "json" }): Promise<void> {
  const settings = readOptions(QUERY_OPTIONS, flags);
  const request = readInputArguments(words, settings);
  if (settings.command === undefined && request.inputs.includes("-")) {
    throw userError(
      "invalid-option",
      "standard input cannot hold both the input and the commands. Give those with -c.",
    );
  }
  const session = await openSession(request, warn);
  const isPrompt = settings.command === undefined && isTerminal(STDIN);
  const [isJson, results] = [flags.format === "json", [] as QueryResult[]];
  const style = { colour: wantsColour(), namesTargets: session.hasSeveralTargets };
  for await (const command of settings.command?.flatMap(commandsIn) ?? (await readCommands(session, isPrompt))) {
    const answer = attempt(session, command);
    if (answer === null && !isPrompt) exitWith("incomplete");
    if (answer?.kind === "quit") break;
    if (answer?.kind === "help") (isJson ? note : print)(helpText());
    if (answer?.kind !== "match") continue;
    if (isJson) results.push(answer.result);
    else printAll(matchesText(answer.result.matches, style));
  }
  const warnings = warningsSoFar().map((warning) => toJsonWarning(warning, "commandLine"));
  if (isJson) print(`${safeJson({ version: 1, results, warnings }, 2)}\n`);
}

async function readCommands(session: QuerySession, isPrompt: boolean): Promise<AsyncIterable<string>> {
  const { pipedCommands, typedCommands } = await import("../query-prompt.js");
  return isPrompt ? typedCommands(session) : pipedCommands();
}

/** Prints a command's error and returns null, so that the next command can run. */
function attempt(session: QuerySession, command: string): Answer | null {
  try {
    return session.run(command);
  } catch (error) {
    if (!(error instanceof TruelayoutError)) throw error;
    note(`error: ${error.message}`);
    return null;
  }
}
