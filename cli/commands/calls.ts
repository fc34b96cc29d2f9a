import type { Command } from "commander";
import { safeJson } from "../../core/support/safe-json.js";
import { toJsonWarning } from "../../core/support/warnings.js";
import { findCalls } from "../../features/calls/calls.js";
import { callsDocument } from "../../features/calls/report/json.js";
import { callsText } from "../../features/calls/report/text.js";
import { CALLS_OPTIONS } from "../../library/calls.js";
import { readOptions } from "../../library/options/table.js";
import { oneOf } from "../../library/options/values.js";
import { defineInputs, readInputArguments } from "../inputs.js";
import { defineOptions } from "../options.js";
import { print, printAll, warn, warningsSoFar } from "../output.js";

const OPTIONS = {
  ...CALLS_OPTIONS,
  format: {
    kind: oneOf("format", ["text", "json"]),
    flag: "--format <format>",
    help: "what to print",
    default: "text",
  },
};

export function define(command: Command): void {
  const accepted = "C, C++, '<header.h>', or - for standard input";
  defineOptions(defineInputs(command, "<input...>", accepted), OPTIONS).action(calls);
}

async function calls(words: string[], flags: object): Promise<void> {
  const settings = readOptions(OPTIONS, flags);
  const found = await findCalls(readInputArguments(words, settings), settings.function ?? [], warn);
  const warnings = warningsSoFar().map((warning) => toJsonWarning(warning, "commandLine"));
  if (settings.format === "json") print(`${safeJson(callsDocument(found, warnings), 2)}\n`);
  else printAll(callsText(found));
}
