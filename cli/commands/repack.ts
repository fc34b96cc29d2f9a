import type { Command } from "commander";
import { repackInput } from "../../features/repack/repack.js";
import { readOptions } from "../../library/options/table.js";
import { REPACK_OPTIONS } from "../../library/repack.js";
import { printGenerated } from "../generated-file.js";
import { defineInputs, readInputArguments } from "../inputs.js";
import { defineOptions } from "../options.js";
import { warn } from "../output.js";

export function define(command: Command): void {
  defineOptions(defineInputs(command, "<input>"), REPACK_OPTIONS).action(repack);
}

async function repack(words: string[], flags: object): Promise<void> {
  const settings = readOptions(REPACK_OPTIONS, flags);
  printGenerated(await repackInput(readInputArguments(words, settings), settings, warn), settings);
}
