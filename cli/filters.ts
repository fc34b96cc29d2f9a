// The flags that `generate` and `test` share.
import { type Command, InvalidArgumentError } from "commander";
import { parseShard, SHARD_ADVICE } from "../suite/filter-options.js";
import type { Shard } from "../suite/selection.js";
import { repeatable, seconds, wholeNumber } from "./options.js";

export interface RunFlags {
  jobs?: number;
  timeout?: number;
}

export function addRunFlags(command: Command): Command {
  return command
    .option("-j, --jobs <n>", "programs to run at once (default: one for each core)", wholeNumber(1))
    .option("--timeout <seconds>", "stop a compiler or calculator after this long (default: 120)", seconds);
}

export function addFilterFlags(command: Command): Command {
  return command
    .optionsGroup("Filters (each repeatable, and taking *):")
    .option("--target <target>", "only these targets", repeatable)
    .option("--exclude-target <target>", "not these targets", repeatable)
    .option("--compiler <family>", "only targets whose system compiler is gcc, clang or msvc", repeatable)
    .option("--exclude-compiler <family>", "not targets with this system compiler", repeatable)
    .option("--test <case>", "only these cases", repeatable)
    .option("--exclude-test <case>", "not these cases", repeatable)
    .option("--shard <i/n>", "only part i of n, for a CI matrix", shard);
}

function shard(text: string): Shard {
  const parsed = parseShard(text);
  if (parsed === null) throw new InvalidArgumentError(SHARD_ADVICE);
  return parsed;
}
