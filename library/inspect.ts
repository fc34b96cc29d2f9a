import type { LayoutDocument } from "../core/layout/json/document.js";
import { layoutDocument } from "../core/layout/json/write.js";
import { SORT_ORDERS, type SortOrder } from "../core/layout/selection.js";
import { userError } from "../core/support/errors.js";
import { inspectInputs } from "../features/inspect/inspect.js";
import { type InputOptions, type LayoutInput, readInputs } from "./inputs.js";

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

/**
 * The layouts in binaries, sources or cly, as `truelayout inspect --format json` prints them. Separate debug files are
 * found only for a path. Rejects with a `TruelayoutError` when an input cannot be read.
 */
export async function inspect(
  inputs: LayoutInput | readonly LayoutInput[],
  options: InspectOptions = {},
): Promise<LayoutDocument> {
  checkSelection(options);
  const { first, expand, sort, minSize, maxSize, minWaste } = options;
  const request = readInputs(inputs, options);
  const inspected = await inspectInputs(
    request,
    { first, sort, minSize, maxSize, minWaste, withClassAbi: true },
    request.warn,
  );
  return { ...layoutDocument(inspected, expand), warnings: request.warnings() };
}

function checkSelection(options: InspectOptions): void {
  if (options.sort !== undefined && !SORT_ORDERS.includes(options.sort)) {
    throw userError("invalid-option", `the option 'sort' is one of ${SORT_ORDERS.join(", ")}.`);
  }
  for (const key of ["minSize", "maxSize", "minWaste"] as const) {
    const bytes = options[key] ?? 0;
    if (Number.isSafeInteger(bytes) && bytes >= 0) continue;
    throw userError("invalid-option", `the option '${key}' takes a whole number of bytes.`);
  }
}
