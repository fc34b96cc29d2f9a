import { Command, CommanderError } from "commander";
import { reasonOf, TruelayoutError } from "../core/support/errors.js";
import { wordsFor } from "../core/support/message.js";
import { packageVersion } from "../core/support/package-root.js";
import { COMMANDS } from "./command-table.js";
import { EXIT_CANNOT_RUN, note, print } from "./output.js";

export async function run(): Promise<void> {
  const program = new Command("truelayout")
    .description("Tells how C types are really laid out, on any target, and keeps that checked in CI.")
    .exitOverride()
    .configureOutput({ writeOut: print, writeErr: (text) => note(text.trimEnd()) })
    .enablePositionalOptions()
    .option("-V, --version", "print the version")
    .on("option:version", printVersion);
  // The command is the first word that is no flag, or the one after `help`.
  const named = process.argv.slice(2).find((word) => !word.startsWith("-") && word !== "help");
  for (const [name, { job, summary, examples, load }] of Object.entries(COMMANDS)) {
    const command = program
      .command(name)
      .description(summary)
      .helpGroup(job)
      .addHelpText("after", examplesText(examples));
    if (name === named) (await load()).define(command);
  }
  program
    .commandsGroup(COMMANDS.completion?.job ?? "")
    .helpCommand("help [command]", "show a command's flags, with examples");
  try {
    await program.parseAsync();
  } catch (error) {
    process.exitCode = explain(error);
  }
}

function examplesText(examples: readonly string[]): string {
  return [`\nExample${examples.length > 1 ? "s" : ""}:`, ...examples.map((words) => `  truelayout ${words}`)].join(
    "\n",
  );
}

function printVersion(): never {
  const version = packageVersion();
  print(`${version}\n`);
  throw new CommanderError(0, "commander.version", version);
}

function explain(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_CANNOT_RUN;
  if (error instanceof TruelayoutError) note(`error: ${wordsFor("commandLine", error.text)}`);
  else if (process.env.TRUELAYOUT_DEBUG && error instanceof Error) note(error.stack ?? error.message);
  else note(`internal error: ${reasonOf(error)}\nThis is a bug in truelayout. TRUELAYOUT_DEBUG=1 shows where.`);
  return EXIT_CANNOT_RUN;
}
