import type { LayoutDocument } from "../core/layout/json/document.js";
import { layoutDocument } from "../core/layout/json/write.js";
import { SORT_ORDERS, type SortOrder } from "../core/layout/selection.js";
import type { JsonWarning } from "../core/support/warnings.js";
import { inspectInputs } from "../features/inspect/inspect.js";
import { lookUpOffset, type OffsetLookup } from "../features/inspect/member-at.js";
import { INPUT_OPTIONS, type InputOptions, type LayoutInput, readInputs } from "./inputs.js";
import { libraryCall } from "./options/call.js";
import type { OptionTable } from "./options/table.js";
import { BYTE_OFFSET, oneOf, SWITCH, wholeNumber } from "./options/values.js";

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
  /** A byte offset to look up in each `type`. The result then has `at`. */
  at?: number;
}

export interface InspectDocument extends LayoutDocument {
  /** With the option `at`: what lies at that offset in each selected type. */
  at?: OffsetLookup[];
}

export type CHeaderOptions = Omit<InspectOptions, "at" | "expand">;

export interface CHeader {
  text: string;
  warnings: JsonWarning[];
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
  at: { kind: BYTE_OFFSET, flag: "--at <offset>", help: "name the member of --type at this byte, such as 24 or 0x18" },
} satisfies OptionTable<InspectOptions>;

const { at: _at, expand: _expand, ...C_HEADER_OPTIONS } = INSPECT_OPTIONS;

/**
 * The layouts in binaries, sources or cly, as `truelayout inspect --format json` prints them. Separate debug files are
 * found only for a path. Rejects with a `TruelayoutError` when an input cannot be read.
 */
export async function inspect(
  inputs: LayoutInput | readonly LayoutInput[],
  options: InspectOptions = {},
): Promise<InspectDocument> {
  return libraryCall(INSPECT_OPTIONS, options, async ({ settings, warn, warnings }) => {
    const inspected = await inspectInputs(
      readInputs(inputs, settings, warn),
      { ...settings, withClassAbi: true },
      warn,
    );
    const at = settings.at === undefined ? {} : { at: lookUpOffset(inspected, settings.at) };
    return { ...layoutDocument(inspected, settings.expand), ...at, warnings: warnings() };
  });
}

/** The selected types of one input for one target, with all that they need, as `truelayout inspect --format c` prints them. */
export async function cHeader(input: LayoutInput, options: CHeaderOptions = {}): Promise<CHeader> {
  return libraryCall(C_HEADER_OPTIONS, options, async ({ settings, warn, warnings }) => {
    const request = readInputs(input, settings, warn);
    const inspected = await inspectInputs(request, { ...settings, withClassAbi: true }, warn);
    const { cHeaderOf } = await import("../features/inspect/c-header.js");
    return { text: cHeaderOf(inspected, request.options.targets, warn), warnings: warnings() };
  });
}
