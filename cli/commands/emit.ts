import { type Command, Option } from "commander";
import { createTwoFilesPatch } from "diff";
import { type PlanOptions, planTests } from "../../emit/plan.js";
import { type RenderOptions, renderTests } from "../../emit/render.js";
import { loadInputs } from "../../input/load-all.js";
import { realPath } from "../../input/source/database.js";
import { writeAtomically } from "../../support/atomic-write.js";
import { userError } from "../../support/errors.js";
import { printableLines } from "../../support/printable.js";
import { decodeText, MAX_ANNOTATED_BYTES, readIfPresent } from "../../support/text-file.js";
import { defineInputs, type InputFlags, readInputArguments } from "../inputs.js";
import { repeatable } from "../options.js";
import { EXIT_FOUND, note, print, warn } from "../output.js";

interface Options extends InputFlags, PlanOptions, RenderOptions {
  check?: boolean;
}

const MOST_CHANGED_LINES = 2000;

export function define(command: Command): void {
  defineInputs(command, "<input>")
    .description("write layout tests, in C or Rust, that fail to compile when a layout drifts")
    .addOption(new Option("--lang <language>", "what to write").choices(["c", "rust"]).makeOptionMandatory())
    .option("-o, --output <file>", "where to write (default: standard output)")
    .option("--check", "write nothing, and exit with 1 if the file no longer matches the input")
    .option("--sizes-only", "only sizes and alignments")
    .option("--only-tricky", "only types with bit-fields, packing, over-alignment, bases or vtables, or that hold one")
    .option("--include <header>", "C: include this in place of the input; repeatable", repeatable)
    .option("--bindings <path>", "Rust: the module that holds the bindings", "crate")
    .option("--raw-identifiers", "Rust: write r#type, where bindgen writes type_")
    .option("--rename <c=rust>", "Rust: the bindings' name for a type or a member; repeatable", repeatable)
    .action(emit);
}

async function emit(words: string[], flags: Options): Promise<void> {
  const { inputs, options } = readInputArguments(words, flags);
  const { output, check } = flags;
  if (inputs.length > 1)
    throw userError("invalid-option", "emit takes one input. For several headers, write one that includes them.");
  if (check && output === undefined)
    throw userError("invalid-option", "--check needs the file to check. Name it with -o.");
  if (output !== undefined && realPath(output) === realPath(inputs[0]))
    throw userError("invalid-option", `-o ${output} would overwrite the input.`);
  // Tests for this machine will be compiled against its own headers, whatever other targets they cover.
  const loaded = await loadInputs(inputs, { ...options, hostHeaders: true }, warn);
  for (const { name, kind, layouts } of loaded) if (kind === "source") note(`${name}: ${layouts.producer}`);
  const text = renderTests(await planTests(loaded, options.targets ?? [], flags, warn), loaded, flags);
  if (output === undefined) print(text);
  else if (check) checkFile(output, text, inputs[0]);
  else writeAtomically(output, text);
}

function checkFile(path: string, wanted: string, input: string): void {
  const bytes = readIfPresent(path, MAX_ANNOTATED_BYTES);
  const found = bytes && decodeText(bytes);
  if (found === wanted) return;
  process.exitCode = EXIT_FOUND;
  const patch =
    found === null
      ? undefined
      : createTwoFilesPatch(path, `${path} (from ${input})`, found, wanted, "", "", {
          context: 2,
          maxEditLength: MOST_CHANGED_LINES,
        });
  if (patch !== undefined) print(printableLines(patch.replace(/^=+\n/, "")));
  note(
    `${path} ${found === null ? "is missing" : `no longer matches ${input}`}. Run the same command without --check to write it.`,
  );
}
