import { findCalls } from "../features/calls/calls.js";
import { type CallsDocument, callsDocument } from "../features/calls/report/json.js";
import { INPUT_OPTIONS, type InputOptions, type LayoutInput, readInputs } from "./inputs.js";
import { libraryCall } from "./options/call.js";
import type { OptionTable } from "./options/table.js";
import { NAMES, type Names } from "./options/values.js";

export interface CallsOptions extends Omit<InputOptions, "type" | "types" | "debugDir" | "debugFolders"> {
  /** Only these functions: one name, or several. A name may hold `*`; one that matches nothing is an error. */
  function?: Names;
}

// The input is always a source, and what is selected in it is functions.
const { type, types, debugDir, debugFolders, ...SOURCE_OPTIONS } = INPUT_OPTIONS;

export const CALLS_OPTIONS = {
  function: { kind: NAMES, flag: "--function <name>", help: "only this function; repeatable, with * as a wildcard" },
  ...SOURCE_OPTIONS,
} satisfies OptionTable<CallsOptions>;

/**
 * The registers and stack slots that carry each argument and result of the functions that C or C++ sources declare, as
 * `truelayout calls --format json` prints them. Rejects with a `TruelayoutError` when an input does not compile.
 */
export async function calls(
  inputs: LayoutInput | readonly LayoutInput[],
  options: CallsOptions = {},
): Promise<CallsDocument> {
  return libraryCall(CALLS_OPTIONS, options, async ({ settings, warn, warnings }) => {
    const found = await findCalls(readInputs(inputs, settings, warn), settings.function ?? [], warn);
    return callsDocument(found, warnings());
  });
}
