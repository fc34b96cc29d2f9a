// The arguments of every command that takes inputs.

import type { Command } from "commander";
import type { LoadOptions } from "../core/input/loaded.js";
import { type InputRequest, type InputSettings, inputRequest } from "../core/input/request.js";
import { expandWildcards } from "../core/support/path-wildcards.js";
import { warn } from "./output.js";

const ANY_INPUT = "cly, C, C++, '<header.h>', a binary, JSON from inspect, or - for standard input";

/** Adds the variadic `[input...]` argument. Pass what it collects to `readInputArguments`. */
export function defineInputs(command: Command, usage = "<input...>", accepted = ANY_INPUT): Command {
  return command.usage(`[options] ${usage} [-- compiler flags]`).argument("[input...]", accepted);
}

export function readInputArguments(words: readonly string[], settings: InputSettings): InputRequest<string> {
  // Commander hands over what follows `--` as more inputs.
  const dashes = process.argv.indexOf("--");
  const count = Math.max(words.length - (dashes < 0 ? 0 : process.argv.length - dashes - 1), 0);
  const { inputs, options } = inputRequest(
    words.slice(0, count).flatMap(expandWildcards),
    { ...settings, flags: words.slice(count) },
    warn,
  );
  return { inputs, options: { ...options, withProgress } };
}

/** Only a whole project shows its progress, so the other runs need not load the code for it. */
const withProgress: LoadOptions["withProgress"] = async (noun, work) =>
  (await import("./progress.js")).withProgress(noun, work);
