// Works out what may come next on a command line, from the commands' own definitions.

import { Command, type Option } from "commander";
import { FAMILIES } from "../../core/layout/provenance.js";
import { ALL_TARGETS } from "../../core/targets/targets.js";
import { COMMANDS } from "../command-table.js";

export interface Candidate {
  word: string;
  description?: string;
}

/** The values of a flag or an argument without fixed choices, by its placeholder in the help. */
const VALUES: Readonly<Record<string, () => readonly string[] | "files">> = {
  target: () => ALL_TARGETS.map(({ name }) => name),
  family: () => FAMILIES,
  ...Object.fromEntries(["file", "folder", "path", "input", "suite", "command"].map((name) => [name, () => "files"])),
};

/** `earlier` has the words between `truelayout` and the one that is being typed. The caller filters by `current`. */
export async function candidatesFor(earlier: readonly string[], current: string): Promise<Candidate[] | "files"> {
  const [name, ...rest] = earlier;
  if (name === undefined && current.startsWith("-")) return [{ word: "--help" }, { word: "--version" }];
  if (name === undefined || (name === "help" && rest.length === 0)) {
    return Object.entries(COMMANDS).map(([word, { summary }]) => ({ word, description: summary }));
  }
  if (!Object.hasOwn(COMMANDS, name)) return [];
  // What follows `--` is for the compiler.
  if (rest.includes("--")) return "files";
  const command = new Command(name);
  (await COMMANDS[name]?.load())?.define(command);
  const flag = command.options.find((each) => each.required && [each.long, each.short].includes(rest.at(-1) ?? ""));
  if (flag !== undefined) return valuesOf(flag.argChoices, placeholderOf(flag));
  if (current.startsWith("-")) {
    const flags = command.createHelp().visibleOptions(command);
    return flags.flatMap(({ long, description }) => (long === undefined ? [] : { word: long, description }));
  }
  const [argument] = command.registeredArguments;
  return argument === undefined ? [] : valuesOf(argument.argChoices, argument.name());
}

function placeholderOf({ flags }: Option): string {
  return /<(.*)>/.exec(flags)?.[1] ?? "";
}

function valuesOf(choices: readonly string[] | undefined, placeholder: string): Candidate[] | "files" {
  const values = choices ?? VALUES[placeholder]?.() ?? [];
  return values === "files" ? values : values.map((word) => ({ word }));
}
