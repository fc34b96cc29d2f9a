import { type Command, Option } from "commander";
import type { CompareResult } from "../../compare/groups.js";
import { type CompareRequest, compareInputs } from "../../compare/inputs.js";
import { severity, type Verdict } from "../../compare/verdict.js";
import { warnAbout, warnOfIdleOptions } from "../../input/load-all.js";
import { canonicalName } from "../../layout/canonical-name.js";
import { FAMILIES } from "../../layout/provenance.js";
import { plainNames } from "../../layout/selection.js";
import { userError } from "../../support/errors.js";
import { defineInputs, type InputFlags, readInputArguments } from "../inputs.js";
import { repeatable } from "../options.js";
import { EXIT_FOUND, note, printAll, wantsColour, warn } from "../output.js";

interface Options extends InputFlags, CompareRequest {
  format: "text" | "json" | "html";
  failOn: Exclude<Verdict, "compatible"> | "never";
  verbose?: boolean;
}

export function define(command: Command): void {
  defineInputs(command, "<input> [input]")
    .description("tell whether types survive the trip between two targets, compilers or builds")
    .option("--from <target>", "the target that values come from")
    .option("--to <target>", "the target that they go to; repeatable, and takes *", repeatable)
    .addOption(new Option("--from-compiler <family>", "the compiler on the first side").choices(FAMILIES))
    .addOption(new Option("--to-compiler <family>", "the compiler on the second side").choices(FAMILIES))
    .addOption(new Option("--format <format>", "what to print").choices(["text", "json", "html"]).default("text"))
    .addOption(
      new Option("--fail-on <verdict>", "exit with 1 on this verdict or a worse one")
        .choices(["repackable", "incompatible", "never"])
        .default("incompatible"),
    )
    .option("--assume-compatible <type>", "count this type as compatible; repeatable", repeatable)
    .option("--opaque <type>", "this type is only ever used through a pointer; repeatable", repeatable)
    .option("--custom-repack <type.member>", "count this member as repackable; repeatable", repeatable)
    .option("--verbose", "list every reason and every compatible type")
    .action(compare);
}

async function compare(words: string[], flags: Options): Promise<void> {
  const { inputs, options } = readInputArguments(words, flags);
  const [first, second] = inputs;
  if (inputs.length > 2) throw userError("invalid-option", `compare takes one or two inputs, not ${inputs.length}.`);
  const result = await compareInputs(second === undefined ? [first] : [first, second], flags, options, (loaded) => {
    warnAbout(loaded, warn);
    warnOfIdleOptions(loaded, options, warn);
  });
  printAll(await render(result, flags));
  const { failOn, type = [] } = flags;
  if (failOn === "never") return;
  // A gate must not open because what it guards has gone.
  const asked = plainNames(type).map(canonicalName);
  const lost = result.removed.find(({ name }) => asked.includes(canonicalName(name)));
  if (lost !== undefined) note(`${lost.name} was asked for, and the second side does not have it.`);
  else if (result.types.length === 0) note("The two sides have no type in common.");
  else if (result.types.every(({ verdict }) => severity(verdict) < severity(failOn))) return;
  process.exitCode = EXIT_FOUND;
}

async function render(result: CompareResult, { format, verbose = false }: Options): Promise<Iterable<string>> {
  if (format === "json") return (await import("../../compare/report/json.js")).compareJson(result);
  if (format === "html") return (await import("../../compare/report/page.js")).compareHtml(result);
  return (await import("../../compare/report/text.js")).compareText(result, { colour: wantsColour(), verbose });
}
