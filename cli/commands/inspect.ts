import { type Command, Option } from "commander";
import { SORT_ORDERS } from "../../core/layout/selection.js";
import { type InspectSettings, inspectInputs, isEmpty } from "../../features/inspect/inspect.js";
import { INSPECT_FORMATS, inspectReport, type ReportSettings } from "../../features/inspect/report.js";
import { defineInputs, type InputFlags, readInputArguments } from "../inputs.js";
import { wholeNumber } from "../options.js";
import { note, printAll, wantsColour, warn, warningsSoFar } from "../output.js";

interface InspectFlags extends InputFlags, InspectSettings, Omit<ReportSettings, "colour"> {}

export function define(command: Command): void {
  defineInputs(command)
    .option("--first", "stop reading at the first definition of each --type")
    .addOption(new Option("--format <format>", "what to print").choices(INSPECT_FORMATS).default("text"))
    .addOption(
      new Option("--sort <order>", "size and waste put the largest first").choices(SORT_ORDERS).default("definition"),
    )
    .option("--min-size <bytes>", "only types of at least this size", wholeNumber(0))
    .option("--max-size <bytes>", "only types of at most this size", wholeNumber(0))
    .option("--min-waste <bytes>", "only types with at least this much in holes and padding", wholeNumber(0))
    .option("--expand", "write out the members of nested records")
    .option("--cache-line <bytes>", "the size of a cache line", wholeNumber(1), 64)
    .action(inspect);
}

async function inspect(words: string[], flags: InspectFlags): Promise<void> {
  const inspected = await inspectInputs(
    readInputArguments(words, flags),
    { ...flags, requireTypes: true, withClassAbi: flags.format === "json" },
    warn,
  );
  if (inspected.every(isEmpty)) note("No type passes the filters.");
  printAll(await inspectReport(inspected, warningsSoFar(), { ...flags, colour: wantsColour() }));
}
