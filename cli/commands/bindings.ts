import { type Command, Option } from "commander";
import { jsonByLines } from "../../core/support/json-lines.js";
import { toJsonWarning } from "../../core/support/warnings.js";
import { type BindingsResult, bindingsOutcome } from "../../features/bindings/result.js";
import { checkBindings } from "../../features/bindings/run.js";
import { BINDINGS_OPTIONS } from "../../library/bindings.js";
import { readOptions } from "../../library/options/table.js";
import { defineInputs, readInputArguments } from "../inputs.js";
import { defineOptions } from "../options.js";
import { exitWith, printAll, wantsColour, warn, warningsSoFar } from "../output.js";

interface ReportFlags {
  format: "text" | "json" | "sarif";
  verbose?: boolean;
}

const INPUTS =
  "a C header, and then a .py file or package, a .jar or folder of classes, a Go package, a Rust crate or lib.rs, JSON, or a binary. Reading Python or Java runs the bindings' code, as importing them would, and reading a crate runs its build script";

export function define(command: Command): void {
  defineOptions(defineInputs(command, "<header> <bindings>", INPUTS), BINDINGS_OPTIONS)
    .addOption(new Option("--format <format>", "what to print").choices(["text", "json", "sarif"]).default("text"))
    .option("--verbose", "also list the notes, and every name that found no partner")
    .action(bindings);
}

async function bindings(words: string[], flags: ReportFlags): Promise<void> {
  const settings = readOptions(BINDINGS_OPTIONS, flags);
  const result = await checkBindings(readInputArguments(words, settings), settings, warn);
  printAll(await render(result, flags));
  exitWith(bindingsOutcome(result));
}

async function render(result: BindingsResult, { format, verbose = false }: ReportFlags): Promise<Iterable<string>> {
  if (format === "sarif")
    return [(await import("../../features/bindings/report/sarif.js")).bindingsSarif(result, warn)];
  if (format === "text") {
    const { bindingsText } = await import("../../features/bindings/report/text.js");
    return bindingsText(result, { colour: wantsColour(), verbose });
  }
  const { bindingsDocument } = await import("../../features/bindings/report/json.js");
  const warnings = warningsSoFar().map((warning) => toJsonWarning(warning, "commandLine"));
  return jsonByLines(bindingsDocument(result, warnings));
}
