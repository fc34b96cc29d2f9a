import { Command, CommanderError } from "commander";
import { reasonOf, TruelayoutError } from "../support/errors.js";
import { wordsFor } from "../support/message.js";
import { packageVersion } from "../support/package-root.js";
import { EXIT_CANNOT_RUN, note, print } from "./output.js";

/** What each file in `commands/` exports. An action reports findings by setting `process.exitCode`. */
export interface CommandModule {
  define(command: Command): void;
}

export async function run(commands: ReadonlyMap<string, CommandModule>): Promise<void> {
  const program = new Command("truelayout")
    .description("Tells how C types are really laid out, on any target, and keeps that checked in CI.")
    .exitOverride()
    .configureOutput({ writeOut: print, writeErr: (text) => note(text.trimEnd()) })
    .enablePositionalOptions()
    .option("-V, --version", "print the version")
    .on("option:version", printVersion);
  for (const [name, module] of commands) module.define(program.command(name));
  try {
    await program.parseAsync();
  } catch (error) {
    process.exitCode = explain(error);
  }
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
