import { userError } from "../core/support/errors.js";
import type { JsonWarning } from "../core/support/warnings.js";
import type { AbiDocument } from "../features/abi/report/json.js";
import { type InputOptions, type LayoutInput, readInputs } from "./inputs.js";
import { type Names, pathIn, stringsIn } from "./options.js";

export interface AbiOptions extends InputOptions {
  /** The old library's public headers, as files and folders. */
  oldHeaders?: Names;
  /** The new library's public headers. */
  newHeaders?: Names;
  /** The path of a TOML file that lists the breaks to accept. */
  allow?: string;
}

export interface AbiSaveOptions extends Omit<AbiOptions, "allow"> {
  /** The file to write. */
  save: string;
}

export interface AbiSaveResult {
  targets: string[];
  /** On the target that has the most. */
  symbolCount: number;
  warnings: JsonWarning[];
}

/** Checks a new version of a library against an old one. The result is what `truelayout abi --format json` prints. */
export function abi(sides: readonly [LayoutInput, LayoutInput], options?: AbiOptions): Promise<AbiDocument>;
/** The same, with the two sides as two arguments. */
export function abi(before: LayoutInput, after: LayoutInput, options?: AbiOptions): Promise<AbiDocument>;
/** Saves what a library or its headers offer, for later checks. */
export function abi(input: LayoutInput, options: AbiSaveOptions): Promise<AbiSaveResult>;
export async function abi(
  first: LayoutInput | readonly LayoutInput[],
  second?: LayoutInput | Settings,
  third?: Settings,
): Promise<AbiDocument | AbiSaveResult> {
  const { checkAbi, saveAbi } = await import("../features/abi/run.js");
  const [inputs, options = {}] = isInput(second) ? [[first, second].flat(), third] : [first, second];
  if (typeof options !== "object") throw userError("invalid-option", "the options of abi are an object.");
  const settings = {
    oldHeaders: stringsIn("oldHeaders", options.oldHeaders),
    newHeaders: stringsIn("newHeaders", options.newHeaders),
    allow: pathIn("allow", options.allow),
  };
  const save = pathIn("save", options.save);
  const { warn, warnings, ...request } = readInputs(inputs, options);
  if (save !== undefined) return { ...(await saveAbi(request, save, settings, warn)), warnings: warnings() };
  const result = await checkAbi(request, settings, warn);
  return (await import("../features/abi/report/json.js")).abiDocument(result, warnings());
}

type Settings = AbiOptions & Partial<AbiSaveOptions>;

function isInput(value: LayoutInput | Settings | undefined): value is LayoutInput {
  return (
    typeof value === "string" ||
    value instanceof Uint8Array ||
    (typeof value === "object" && value !== null && "source" in value)
  );
}
