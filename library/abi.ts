import type { JsonWarning } from "../core/support/warnings.js";
import type { AbiDocument } from "../features/abi/report/json.js";
import { INPUT_OPTIONS, type InputOptions, type LayoutInput, readInputs } from "./inputs.js";
import { libraryCall } from "./options/call.js";
import type { OptionTable } from "./options/table.js";
import { NAMES, type Names, PATH, SWITCH, text } from "./options/values.js";

export interface AbiOptions extends InputOptions {
  /** The old library's public headers, as files and folders. */
  oldHeaders?: Names;
  /** The new library's public headers. */
  newHeaders?: Names;
  /** The headers to leave out, by their names or folders, which may hold `*`. */
  excludeHeader?: Names;
  /** The old side is the one input as this git revision has it. */
  since?: string;
  /** The files that list the breaks to accept: TOML, or libabigail's suppression files. */
  allow?: Names;
  /** A change to review, or anything that was not checked, makes the outcome `failed` too. */
  strict?: boolean;
}

export interface AbiSaveOptions extends Omit<AbiOptions, "allow" | "strict" | "since"> {
  /** The file to write. */
  save: string;
}

export interface AbiSaveResult {
  targets: string[];
  /** On the target that has the most. */
  symbolCount: number;
  warnings: JsonWarning[];
}

type AnyAbiOptions = AbiOptions & Partial<AbiSaveOptions>;

export const ABI_OPTIONS = {
  ...INPUT_OPTIONS,
  // It is accepted only so that the error can say what to use in its place.
  type: { ...INPUT_OPTIONS.type, hidden: true },
  oldHeaders: {
    kind: NAMES,
    flag: "--old-headers <path>",
    help: "the old library's public headers, a file or a folder; repeatable",
  },
  newHeaders: { kind: NAMES, flag: "--new-headers <path>", help: "the new library's public headers; repeatable" },
  excludeHeader: {
    kind: NAMES,
    flag: "--exclude-header <pattern>",
    help: "leave out these headers, by name or folder; repeatable, with * as a wildcard",
  },
  since: {
    kind: text("a git revision"),
    flag: "--since <revision>",
    help: "take one input, and check it against what this git revision has",
  },
  allow: {
    kind: NAMES,
    flag: "--allow <file>",
    help: "accept the breaks that this TOML or libabigail suppression file lists; repeatable",
  },
  strict: { kind: SWITCH, flag: "--strict", help: "also fail on changes to review, and on anything not checked" },
  save: { kind: PATH, flag: "--save <file>", help: "take one input, and save what it offers for later checks" },
} satisfies OptionTable<AnyAbiOptions>;

/** Checks a new version of a library against an old one. The result is what `truelayout abi --format json` prints. */
export function abi(sides: readonly [LayoutInput, LayoutInput], options?: AbiOptions): Promise<AbiDocument>;
/** The same, with the two sides as two arguments. */
export function abi(before: LayoutInput, after: LayoutInput, options?: AbiOptions): Promise<AbiDocument>;
/** Checks an input against what a git revision has at its path. */
export function abi(input: string, options: AbiOptions & { since: string }): Promise<AbiDocument>;
/** Saves what a library or its headers offer, for later checks. */
export function abi(input: LayoutInput, options: AbiSaveOptions): Promise<AbiSaveResult>;
export async function abi(
  first: LayoutInput | readonly LayoutInput[],
  second?: LayoutInput | AnyAbiOptions,
  third?: AnyAbiOptions,
): Promise<AbiDocument | AbiSaveResult> {
  const [inputs, options] = isInput(second) ? [[first, second].flat(), third] : [first, second];
  return libraryCall(ABI_OPTIONS, options, async ({ settings, warn, warnings }) => {
    const { checkAbi, saveAbi } = await import("../features/abi/run.js");
    const request = readInputs(inputs, settings, warn);
    if (settings.save !== undefined)
      return { ...(await saveAbi(request, settings.save, settings, warn)), warnings: warnings() };
    const result = await checkAbi(request, settings, warn);
    return (await import("../features/abi/report/json.js")).abiDocument(result, warnings());
  });
}

function isInput(value: LayoutInput | AnyAbiOptions | undefined): value is LayoutInput {
  return (
    typeof value === "string" ||
    value instanceof Uint8Array ||
    (typeof value === "object" && value !== null && "source" in value)
  );
}
