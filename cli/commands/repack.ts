import { type Command, Option } from "commander";
import { REPACK_LANGUAGES, type RepackSettings, repackInput } from "../../features/repack/repack.js";
import { defineDestination, printGenerated } from "../generated-file.js";
import { defineInputs, type InputFlags, readInputArguments } from "../inputs.js";
import { repeatable } from "../options.js";
import { EXIT_FOUND, warn } from "../output.js";

export function define(command: Command): void {
  defineInputs(command, "<input>")
    .option("--from <target>", "the target whose layouts the bytes have; a binary tells its own")
    .option("--to <target>", "C: the target that compiles the file (default: this machine)")
    .addOption(new Option("--lang <language>", "what to write").choices(REPACK_LANGUAGES).makeOptionMandatory());
  defineDestination(command)
    .option("--include <header>", "C: include this in place of the input; repeatable", repeatable)
    .option("--assume-compatible <type>", "C: count this type as compatible; repeatable", repeatable)
    .option("--opaque <type>", "C: this type is only ever used through a pointer; repeatable", repeatable)
    .option("--custom-repack <type.member>", "C: call your own two functions for this member; repeatable", repeatable)
    .option("--config <file>", "C: more overrides, under [compare] (default: the nearest truelayout.toml)")
    .action(repack);
}

async function repack(words: string[], flags: InputFlags & RepackSettings): Promise<void> {
  const result = await repackInput(readInputArguments(words, flags), flags, warn);
  printGenerated(result, flags);
  if (result.lacksAskedType) process.exitCode = EXIT_FOUND;
}
