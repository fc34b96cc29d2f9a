import { type Command, Option } from "commander";
import { FAMILIES } from "../../core/layout/provenance.js";
import { toJsonWarning } from "../../core/support/warnings.js";
import { FAIL_ON, type FailOn, gateFailure } from "../../features/compare/gate.js";
import type { CompareResult } from "../../features/compare/groups.js";
import { type CompareRequest, compareInputs } from "../../features/compare/inputs.js";
import { defineInputs, type InputFlags, readInputArguments } from "../inputs.js";
import { repeatable } from "../options.js";
import { EXIT_FOUND, note, printAll, wantsColour, warn, warningsSoFar } from "../output.js";

interface Options extends InputFlags, CompareRequest {
  format: "text" | "json" | "html";
  failOn: FailOn;
  verbose?: boolean;
}

export function define(command: Command): void {
  defineInputs(command, "<input> [input]")
    .option("--from <target>", "the target that values come from")
    .option("--to <target>", "the target that they go to; repeatable, and takes *", repeatable)
    .addOption(new Option("--from-compiler <family>", "the compiler on the first side").choices(FAMILIES))
    .addOption(new Option("--to-compiler <family>", "the compiler on the second side").choices(FAMILIES))
    .addOption(new Option("--format <format>", "what to print").choices(["text", "json", "html"]).default("text"))
    .addOption(
      new Option("--fail-on <verdict>", "exit with 1 on this verdict or a worse one")
        .choices(FAIL_ON)
        .default("incompatible"),
    )
    .option("--assume-compatible <type>", "count this type as compatible; repeatable", repeatable)
    .option("--opaque <type>", "this type is only ever used through a pointer; repeatable", repeatable)
    .option("--custom-repack <type.member>", "count this member as repackable; repeatable", repeatable)
    .option("--config <file>", "more overrides, under [compare] (default: the nearest truelayout.toml)")
    .option("--pair <from=to>", "compare types of different names; repeatable, and takes *", repeatable)
    .option("--functions", "also give each function a verdict, by its parameters and result")
    .option("--verbose", "list every reason and every compatible type")
    .action(compare);
}

async function compare(words: string[], flags: Options): Promise<void> {
  const result = await compareInputs(readInputArguments(words, flags), flags, warn);
  printAll(await render(result, flags));
  const failure = gateFailure(result, flags.failOn, flags.type ?? []);
  if (failure?.kind === "type-removed") note(`${failure.name} was asked for, and the second side does not have it.`);
  if (failure !== null) process.exitCode = EXIT_FOUND;
}

async function render(result: CompareResult, { format, verbose = false }: Options): Promise<Iterable<string>> {
  if (format === "html") return (await import("../../features/compare/report/page.js")).compareHtml(result);
  if (format === "text") {
    return (await import("../../features/compare/report/text.js")).compareText(result, {
      colour: wantsColour(),
      verbose,
    });
  }
  const { compareDocument, compareJson } = await import("../../features/compare/report/json.js");
  const warnings = warningsSoFar().map((warning) => toJsonWarning(warning, "commandLine"));
  return compareJson(compareDocument(result, warnings));
}
