import type { BindingsDocument } from "../features/bindings/report/json.js";
import { INPUT_OPTIONS, type InputOptions, type LayoutInput, readInputs } from "./inputs.js";
import { libraryCall } from "./options/call.js";
import type { OptionTable } from "./options/table.js";
import { NAMES, type Names } from "./options/values.js";

export interface BindingsOptions extends InputOptions {
  /** Pairs a name in C with one in the bindings. Each is `C_NAME=NAME` and may hold `*`, as in `"gfx_*=Raw*"`. */
  pair?: Names;
}

export const BINDINGS_OPTIONS = {
  ...INPUT_OPTIONS,
  pair: {
    kind: NAMES,
    flag: "--pair <from=to>",
    help: "pair a name in C with one in the bindings; repeatable, with * as a wildcard",
  },
} satisfies OptionTable<BindingsOptions>;

/**
 * Checks the bindings at `path` against a C header. The result is what `truelayout bindings --format json` prints.
 * Reading Python or Java runs the bindings' code, and reading a Rust crate runs its build script. Rejects with a
 * `TruelayoutError` when either side cannot be read, or nothing pairs.
 */
export async function bindings(
  header: LayoutInput,
  path: string,
  options: BindingsOptions = {},
): Promise<BindingsDocument> {
  return libraryCall(BINDINGS_OPTIONS, options, async ({ settings, warn, warnings }) => {
    const { checkBindings } = await import("../features/bindings/run.js");
    const { bindingsDocument } = await import("../features/bindings/report/json.js");
    const result = await checkBindings(readInputs([header, path], settings, warn), settings, warn);
    return bindingsDocument(result, warnings());
  });
}
