import type { Family } from "../core/layout/provenance.js";
import { userError } from "../core/support/errors.js";
import { FAIL_ON, type FailOn } from "../features/compare/gate.js";
import type { OverrideNames } from "../features/compare/overrides.js";
import type { CompareDocument } from "../features/compare/report/json.js";
import { COMPILER_FAMILY, INPUT_OPTIONS, type InputOptions, type LayoutInput, readInputs } from "./inputs.js";
import { libraryCall } from "./options/call.js";
import type { OptionTable } from "./options/table.js";
import { NAMES, type Names, oneOf, PATH, SWITCH, text } from "./options/values.js";

export interface CompareOptions extends InputOptions, OverrideNames {
  /** The target that values come from. */
  from?: string;
  /** The target, or targets, that they go to. */
  to?: Names;
  /** The compiler on the first side. */
  fromCompiler?: Family;
  /** The compiler on the second side. */
  toCompiler?: Family;
  /** Compares types of different names. Each is `FROM=TO` and may hold `*`, as in `"geo::*=*"`. */
  pair?: Names;
  /** Also gives each function a verdict, in the result's `functions`. */
  functions?: boolean;
  /** The result's `outcome` is "failed" on this verdict or a worse one. Default: "incompatible". */
  failOn?: FailOn;
  /** A file with more overrides under `[compare]`. Default: the nearest `truelayout.toml`. */
  config?: string;
}

export const COMPARE_OPTIONS = {
  ...INPUT_OPTIONS,
  from: { kind: text(), flag: "--from <target>", help: "the target that values come from" },
  to: { kind: NAMES, flag: "--to <target>", help: "the destination target; repeatable, with * as a wildcard" },
  fromCompiler: { kind: COMPILER_FAMILY, flag: "--from-compiler <family>", help: "the compiler on the first side" },
  toCompiler: { kind: COMPILER_FAMILY, flag: "--to-compiler <family>", help: "the compiler on the second side" },
  failOn: {
    kind: oneOf("verdict", FAIL_ON),
    flag: "--fail-on <verdict>",
    help: "exit with 1 on this verdict or a worse one",
    default: "incompatible",
  },
  assumeCompatible: {
    kind: NAMES,
    flag: "--assume-compatible <type>",
    help: "count this type as compatible; repeatable",
  },
  opaque: { kind: NAMES, flag: "--opaque <type>", help: "this type is only ever used through a pointer; repeatable" },
  customRepack: {
    kind: NAMES,
    flag: "--custom-repack <type.member>",
    help: "count this member as repackable; repeatable",
  },
  byteOrder: {
    kind: NAMES,
    flag: "--byte-order <name=order>",
    help: "this typedef, type or TYPE.member is big or little on every machine; repeatable",
  },
  config: {
    kind: PATH,
    flag: "--config <file>",
    help: "more overrides, under [compare] (default: the nearest truelayout.toml)",
  },
  pair: {
    kind: NAMES,
    flag: "--pair <from=to>",
    help: "compare types of different names; repeatable, with * as a wildcard",
  },
  functions: {
    kind: SWITCH,
    flag: "--functions",
    help: "also give each function a verdict, by its parameters and result",
  },
} satisfies OptionTable<CompareOptions>;

/**
 * Compares one input between targets, or an old input with a new one. The result is what `truelayout compare --format
 * json` prints. Rejects with a `TruelayoutError` when an input cannot be read.
 */
export async function compare(
  inputs: LayoutInput | [] | [LayoutInput, LayoutInput],
  options: CompareOptions = {},
): Promise<CompareDocument> {
  return libraryCall(COMPARE_OPTIONS, options, async ({ settings, warn, warnings }) => {
    const isWholeProject = Array.isArray(inputs) && inputs.length === 0 && (settings.buildDir ?? settings.buildFolder);
    if (Array.isArray(inputs) && inputs.length !== 2 && !isWholeProject) {
      throw userError("invalid-option", "compare takes one input, or a list of two.");
    }
    const { compareInputs } = await import("../features/compare/inputs.js");
    const { compareDocument } = await import("../features/compare/report/json.js");
    const result = await compareInputs(readInputs(inputs, settings, warn), settings, warn);
    return compareDocument(result, warnings());
  });
}
