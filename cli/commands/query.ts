import { type Command, Option } from "commander";
import { TruelayoutError, userError } from "../../core/support/errors.js";
import { safeJson } from "../../core/support/safe-json.js";
import { toJsonWarning } from "../../core/support/warnings.js";
import { commandsIn } from "../../features/query/command-lines.js";
import { type Answer, openSession, type QueryResult, type QuerySession } from "../../features/query/session.js";
import { matchesText } from "../../features/query/text.js";
import { helpText } from "../../features/query/vocabulary.js";
import { defineInputs, type InputFlags, readInputArguments } from "../inputs.js";
import { repeatable } from "../options.js";
import {
  EXIT_CANNOT_RUN,
  isTerminal,
  note,
  print,
  printAll,
  STDIN,
  wantsColour,
  warn,
  warningsSoFar,
} from "../output.js";

interface QueryFlags extends InputFlags {
  command?: string[];
  format: "text" | "json";
}

export function define(command: Command): void {
  defineInputs(command)
    .option("-c, --command <command>", "run this, such as 'match record()', with no prompt; repeatable", repeatable)
    .addOption(new Option("--format <format>", "what to print").choices(["text", "json"]).default("text"))
    .action(query);
}

async function query(words: string[], flags: QueryFlags): Promise<void> {
  const request = readInputArguments(words, flags);
  if (flags.command === undefined && request.inputs.includes("-")) {
    throw userError(
      "invalid-option",
      "standard input cannot hold both the input and the commands. Give those with -c.",
    );
  }
  const session = await openSession(request, warn);
  const isPrompt = flags.command === undefined && isTerminal(STDIN);
  const [isJson, results] = [flags.format === "json", [] as QueryResult[]];
  const style = { colour: wantsColour(), namesTargets: session.hasSeveralTargets };
  for await (const command of flags.command?.flatMap(commandsIn) ?? (await readCommands(session, isPrompt))) {
    const answer = attempt(session, command);
    if (answer === null && !isPrompt) process.exitCode = EXIT_CANNOT_RUN;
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

/** Prints a mistake and returns null, so that the next command can run. */
function attempt(session: QuerySession, command: string): Answer | null {
  try {
    return session.run(command);
  } catch (error) {
    if (!(error instanceof TruelayoutError)) throw error;
    note(`error: ${error.message}`);
    return null;
  }
}
