import type { Command } from "commander";
import { userError } from "../../core/support/errors.js";
import { inspectInputs, isEmpty } from "../../features/inspect/inspect.js";
import { INSPECT_FORMATS, inspectReport } from "../../features/inspect/report.js";
import { INSPECT_OPTIONS } from "../../library/inspect.js";
import { readOptions } from "../../library/options/table.js";
import { oneOf, wholeNumber } from "../../library/options/values.js";
import { defineInputs, readInputArguments } from "../inputs.js";
import { defineOptions } from "../options.js";
import { note, printAll, wantsColour, warn, warningsSoFar } from "../output.js";
import { tuneForShortRun } from "../short-run.js";

/** The options that affect only the output format. The library has no use for them. */
const REPORT_OPTIONS = {
  format: { kind: oneOf("format", INSPECT_FORMATS), flag: "--format <format>", help: "what to print", default: "text" },
  cacheLine: { kind: wholeNumber(1), flag: "--cache-line <bytes>", help: "the size of a cache line", default: 64 },
};

const OPTIONS = { ...INSPECT_OPTIONS, ...REPORT_OPTIONS };

export function define(command: Command): void {
  defineOptions(defineInputs(command), OPTIONS).action(inspect);
}

async function inspect(words: string[], flags: object): Promise<void> {
  const settings = readOptions(OPTIONS, flags);
  if (settings.at !== undefined && (settings.format === "c" || settings.format === "html")) {
    throw userError("invalid-option", `--at prints text or json, not ${settings.format}.`);
  }
  const request = readInputArguments(words, settings);
  // With --type, BTF takes too little time for tuning to pay.
  if (!request.options.types?.length)
    await tuneForShortRun(request.inputs.filter((input) => typeof input === "string"));
  const inspected = await inspectInputs(
    request,
    {
      ...settings,
      requireTypes: true,
      withClassAbi: settings.format === "json" || settings.format === "c",
      needsOnlyShown: settings.format === "text",
    },
    warn,
  );
  if (inspected.every(isEmpty)) note("No type passes the filters.");
  const { targets } = request.options;
  printAll(await inspectReport(inspected, warningsSoFar(), { ...settings, colour: wantsColour(), targets, warn }));
}
