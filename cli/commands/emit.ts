import { type Command, Option } from "commander";
import { type EmitSettings, emitTests } from "../../features/emit/emit.js";
import { TEST_LANGUAGES } from "../../features/emit/plan.js";
import { defineDestination, printGenerated } from "../generated-file.js";
import { defineInputs, type InputFlags, readInputArguments } from "../inputs.js";
import { repeatable } from "../options.js";
import { warn } from "../output.js";

export function define(command: Command): void {
  defineInputs(command, "<input>").addOption(
    new Option("--lang <language>", "what to write").choices(TEST_LANGUAGES).makeOptionMandatory(),
  );
  defineDestination(command)
    .option("--sizes-only", "only sizes and alignments")
    .option("--only-tricky", "only types with bit-fields, packing, over-alignment, bases or vtables, or that hold one")
    .option("--include <header>", "C: include this in place of the input; repeatable", repeatable)
    .option("--bindings <path>", "Rust: the module that holds the bindings", "crate")
    .option("--raw-identifiers", "Rust: write r#type, where bindgen writes type_")
    .option("--rename <c=rust>", "Rust: the bindings' name for a type or a member; repeatable", repeatable)
    .action(emit);
}

async function emit(words: string[], flags: InputFlags & EmitSettings): Promise<void> {
  printGenerated(await emitTests(readInputArguments(words, flags), flags, warn), flags);
}
