// Makes a command's flags from its table of options.

import { type Command, InvalidArgumentError, Option } from "commander";
import { currentRun } from "../core/support/run-context.js";
import type { AnyOptionTable, OptionRow } from "../library/options/table.js";
import type { ValueKind } from "../library/options/values.js";
import { showCommand } from "./show-commands.js";

/** The action gets the flags as a library user would give them, and passes them to `readOptions`. */
export function defineOptions(command: Command, table: AnyOptionTable): Command {
  for (const row of Object.values(table)) {
    if (row.flag === undefined) continue;
    command.addOption(toFlag(row.flag, row));
    if (row.negatedHelp !== undefined) command.option(row.flag.replace("--", "--no-"), row.negatedHelp);
  }
  return "onCommand" in table ? defineShowCommands(command) : command;
}

/** This is the command line's form of `CONTROL_OPTIONS`, and of what `libraryCall` does with them. */
function defineShowCommands(command: Command): Command {
  return command
    .option("--show-commands", "print each compiler command, and why it was run again")
    .hook("preAction", () => {
      const { showCommands, jobs } = command.opts<{ showCommands?: boolean; jobs?: number }>();
      Object.assign(currentRun(), { jobs, onCommand: showCommands ? showCommand : undefined });
    });
}

function toFlag(spelling: string, row: OptionRow): Option {
  const flag = new Option(spelling, row.help).hideHelp(row.hidden ?? false).makeOptionMandatory(row.required ?? false);
  if (row.group !== undefined) flag.helpGroup(row.group);
  if (row.default !== undefined) flag.default(row.default);
  if (row.kind.choices !== undefined) return flag.choices(row.kind.choices);
  return flag.required ? flag.argParser(argumentParser(row.kind)) : flag;
}

function argumentParser(kind: ValueKind<unknown>): (text: string, earlier: unknown) => unknown {
  return (text, earlier) => {
    const parsed = kind.fromText ? kind.fromText(text) : text;
    const given = kind.isList ? [earlier ?? [], parsed].flat() : parsed;
    if (kind.read(given) !== undefined) return given;
    const advice = kind.explain?.(given) ?? `give ${kind.expected}.`;
    throw new InvalidArgumentError(advice.charAt(0).toUpperCase() + advice.slice(1));
  };
}
