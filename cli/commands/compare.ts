import { type Command, Option } from "commander";
import { jsonByLines } from "../../core/support/json-lines.js";
import { toJsonWarning } from "../../core/support/warnings.js";
import type { GatedResult } from "../../features/compare/gate.js";
import { compareInputs } from "../../features/compare/inputs.js";
import { COMPARE_OPTIONS } from "../../library/compare.js";
import { readOptions } from "../../library/options/table.js";
import { defineInputs, readInputArguments } from "../inputs.js";
import { defineOptions } from "../options.js";
import { exitWith, note, printAll, wantsColour, warn, warningsSoFar } from "../output.js";

interface ReportFlags {
  format: "text" | "json" | "html";
  verbose?: boolean;
}

export function define(command: Command): void {
  defineOptions(defineInputs(command, "<input> [input]"), COMPARE_OPTIONS)
    .addOption(new Option("--format <format>", "what to print").choices(["text", "json", "html"]).default("text"))
    .option("--verbose", "list every reason and every compatible type")
    .action(compare);
}

async function compare(words: string[], flags: ReportFlags): Promise<void> {
  const settings = readOptions(COMPARE_OPTIONS, flags);
  const result = await compareInputs(readInputArguments(words, settings), settings, warn);
  printAll(await render(result, flags));
  const { failure, outcome } = result;
  if (failure?.kind === "type-removed") note(`${failure.name} was asked for, and the second side does not have it.`);
  exitWith(outcome);
}

async function render(result: GatedResult, { format, verbose = false }: ReportFlags): Promise<Iterable<string>> {
  if (format === "html") return (await import("../../features/compare/report/page.js")).compareHtml(result);
  if (format === "text") {
    return (await import("../../features/compare/report/text.js")).compareText(result, {
      colour: wantsColour(),
      verbose,
    });
  }
  const { compareDocument } = await import("../../features/compare/report/json.js");
  const warnings = warningsSoFar().map((warning) => toJsonWarning(warning, "commandLine"));
  return jsonByLines(compareDocument(result, warnings));
}
