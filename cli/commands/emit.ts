import type { Command } from "commander";
import { emitTests } from "../../features/emit/emit.js";
import { EMIT_OPTIONS } from "../../library/emit.js";
import { readOptions } from "../../library/options/table.js";
import { printGenerated } from "../generated-file.js";
import { defineInputs, readInputArguments } from "../inputs.js";
import { defineOptions } from "../options.js";
import { warn } from "../output.js";

export function define(command: Command): void {
  defineOptions(defineInputs(command, "<input>"), EMIT_OPTIONS).action(emit);
}

async function emit(words: string[], flags: object): Promise<void> {
  const settings = readOptions(EMIT_OPTIONS, flags);
  printGenerated(await emitTests(readInputArguments(words, settings), settings, warn), settings);
}
