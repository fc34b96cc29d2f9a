// The flags and arguments of every command that takes inputs.

import { type Command, Option } from "commander";
import { LANGUAGES, type LoadOptions } from "../core/input/loaded.js";
import { type InputRequest, type InputSettings, inputRequest } from "../core/input/request.js";
import { FAMILIES } from "../core/layout/provenance.js";
import { expandWildcards } from "../core/support/path-wildcards.js";
import { repeatable, seconds } from "./options.js";
import { warn } from "./output.js";

export interface InputFlags extends Omit<InputSettings, "flags"> {
  type?: string[];
  target?: string[];
}

const ANY_INPUT = "cly, C, C++, '<header.h>', a binary, JSON from inspect, or - for standard input";

/** Adds the variadic `[input...]` argument too. Pass what it collects to `readInputArguments`. */
export function defineInputs(command: Command, usage = "<input...>", accepted = ANY_INPUT): Command {
  return command
    .usage(`[options] ${usage} [-- compiler flags]`)
    .argument("[input...]", accepted)
    .option("--type <name>", "only this type; repeatable, and takes *", repeatable)
    .option("--target <target>", "lay cly and sources out for this target; repeatable, and takes *", repeatable)
    .addOption(new Option("--compiler <family>", "whose layouts (default: the target's own)").choices(FAMILIES))
    .addOption(new Option("--language <language>", "what the input is (default: by its name)").choices(LANGUAGES))
    .option(
      "-p, --build-dir <folder>",
      "take flags from the compile_commands.json there; with no input, read all its sources",
    )
    .option("--with-includes", "also the types of all that a source includes")
    .option("--within <path>", "only the types declared in this file or folder; repeatable, and takes *", repeatable)
    .option("--system-types", "keep the C library's and the compiler's types where they are left out")
    .option("--keep-going", "leave out a target for which the input fails, with a warning")
    .option("--debug-dir <folder>", "also look here for separate debug files; repeatable", repeatable)
    .option("--timeout <seconds>", "the limit on each run of a compiler (default: 120)", seconds);
}

export function readInputArguments(words: readonly string[], flags: InputFlags): InputRequest<string> {
  // Commander hands over what follows `--` as more inputs.
  const dashes = process.argv.indexOf("--");
  const count = Math.max(words.length - (dashes < 0 ? 0 : process.argv.length - dashes - 1), 0);
  const { inputs, options } = inputRequest(
    words.slice(0, count).flatMap(expandWildcards),
    { ...flags, flags: words.slice(count) },
    warn,
  );
  return { inputs, options: { ...options, withProgress } };
}

/** Only a whole project shows its progress, so the other runs need not load the code for it. */
const withProgress: LoadOptions["withProgress"] = async (noun, work) =>
  (await import("./progress.js")).withProgress(noun, work);
