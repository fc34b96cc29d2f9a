// Makes a command's flags from its table of options.

import { type Command, InvalidArgumentError, Option } from "commander";
import type { AnyOptionTable, OptionRow } from "../library/options/table.js";
import type { ValueKind } from "../library/options/values.js";

/** The action gets the flags as a library user would give them, and passes them to `readOptions`. */
export function defineOptions(command: Command, table: AnyOptionTable): Command {
  for (const row of Object.values(table)) {
    if (row.flag === undefined) continue;
    command.addOption(toFlag(row.flag, row));
    if (row.negatedHelp !== undefined) command.option(row.flag.replace("--", "--no-"), row.negatedHelp);
  }
  return command;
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
