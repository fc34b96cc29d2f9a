// The flags and arguments that inspect, compare, emit and lint share.

import { type Command, Option } from "commander";
import { leaveOutWithWarning } from "../input/load-all.js";
import { LANGUAGES, type Language, type LoadOptions } from "../input/loaded.js";
import { resolveInputTargets } from "../input/targets.js";
import { FAMILIES, type Family } from "../layout/provenance.js";
import { userError } from "../support/errors.js";
import { repeatable, seconds } from "./options.js";
import { warn } from "./output.js";

export interface InputFlags {
  type?: string[];
  target?: string[];
  compiler?: Family;
  language?: Language;
  buildDir?: string;
  withIncludes?: boolean;
  debugDir?: string[];
  timeout?: number;
  keepGoing?: boolean;
}

/** Adds the variadic `<input...>` argument too. Pass what it collects to `readInputArguments`. */
export function defineInputs(command: Command, usage = "<input...>"): Command {
  return command
    .usage(`[options] ${usage} [-- compiler flags]`)
    .argument("<input...>", "cly, C, C++, '<header.h>', a binary, JSON from inspect, or - for standard input")
    .option("--type <name>", "only this type; repeatable, and takes *", repeatable)
    .option("--target <target>", "lay cly and sources out for this target; repeatable, and takes *", repeatable)
    .addOption(new Option("--compiler <family>", "whose layouts (default: the target's own)").choices(FAMILIES))
    .addOption(new Option("--language <language>", "what the input is (default: by its name)").choices(LANGUAGES))
    .option("-p, --build-dir <folder>", "take compiler flags from the compile_commands.json there")
    .option("--with-includes", "also the types of all that a source includes")
    .option("--keep-going", "leave out a target for which the input fails, with a warning")
    .option("--debug-dir <folder>", "also look here for separate debug files; repeatable", repeatable)
    .option("--timeout <seconds>", "the limit on each run of a compiler (default: 120)", seconds);
}

export interface InputArguments {
  inputs: [string, ...string[]];
  options: LoadOptions;
}

export function readInputArguments(words: readonly string[], flags: InputFlags): InputArguments {
  // Commander hands over what follows `--` as more inputs.
  const dashes = process.argv.indexOf("--");
  const count = words.length - (dashes < 0 ? 0 : process.argv.length - dashes - 1);
  const [first, ...others] = words.slice(0, Math.max(count, 0));
  if (first === undefined)
    throw userError("invalid-option", "no input is named. Inputs go before '--', and flags after it.");
  if ([first, ...others].filter((input) => input === "-").length > 1) {
    throw userError("invalid-option", "standard input can be read only once, and '-' is named twice.");
  }
  const options: LoadOptions = {
    targets: resolveInputTargets(flags.target ?? []),
    compiler: flags.compiler,
    language: flags.language,
    flags: words.slice(count),
    buildFolder: flags.buildDir,
    types: flags.type,
    withIncludes: flags.withIncludes,
    debugFolders: flags.debugDir,
    timeoutSeconds: flags.timeout,
    onFailedTarget: flags.keepGoing ? leaveOutWithWarning(warn) : undefined,
  };
  return { inputs: [first, ...others], options };
}
