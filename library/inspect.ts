import type { LayoutDocument } from "../core/layout/json/document.js";
import { layoutDocument } from "../core/layout/json/write.js";
import { SORT_ORDERS, type SortOrder } from "../core/layout/selection.js";
import { inspectInputs } from "../features/inspect/inspect.js";
import { INPUT_OPTIONS, type InputOptions, type LayoutInput, readInputs } from "./inputs.js";
import { libraryCall } from "./options/call.js";
import type { OptionTable } from "./options/table.js";
import { oneOf, SWITCH, wholeNumber } from "./options/values.js";

export interface InspectOptions extends InputOptions {
  /** Stop reading at the first definition of each `type`. */
  first?: boolean;
  /** Give every member that is a record its own `members`. */
  expand?: boolean;
  /** "size" and "waste" put the largest first. Default: the order of definition. */
  sort?: SortOrder;
  /** Only types of at least this many bytes. */
  minSize?: number;
  /** Only types of at most this many bytes. */
  maxSize?: number;
  /** Only types with at least this many bytes of holes and padding. */
  minWaste?: number;
}

export const INSPECT_OPTIONS = {
  ...INPUT_OPTIONS,
  first: { kind: SWITCH, flag: "--first", help: "stop reading at the first definition of each --type" },
  sort: {
    kind: oneOf("order", SORT_ORDERS),
    flag: "--sort <order>",
    help: "size and waste put the largest first",
    default: "definition",
  },
  minSize: { kind: wholeNumber(0), flag: "--min-size <bytes>", help: "only types of at least this size" },
  maxSize: { kind: wholeNumber(0), flag: "--max-size <bytes>", help: "only types of at most this size" },
  minWaste: {
    kind: wholeNumber(0),
    flag: "--min-waste <bytes>",
    help: "only types with at least this much in holes and padding",
  },
  expand: { kind: SWITCH, flag: "--expand", help: "write out the members of nested records" },
} satisfies OptionTable<InspectOptions>;

/**
 * The layouts in binaries, sources or cly, as `truelayout inspect --format json` prints them. Separate debug files are
 * found only for a path. Rejects with a `TruelayoutError` when an input cannot be read.
 */
export async function inspect(
  inputs: LayoutInput | readonly LayoutInput[],
  options: InspectOptions = {},
): Promise<LayoutDocument> {
  return libraryCall(INSPECT_OPTIONS, options, async ({ settings, warn, warnings }) => {
    const inspected = await inspectInputs(
      readInputs(inputs, settings, warn),
      { ...settings, withClassAbi: true },
      warn,
    );
    return { ...layoutDocument(inspected, settings.expand), warnings: warnings() };
  });
}
