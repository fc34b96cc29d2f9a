import type { Destination } from "../core/render/generated-file.js";
import { userError } from "../core/support/errors.js";
import { checkGeneratorOptions, type GeneratedFile } from "./generated-file.js";
import { type InputOptions, type LayoutInput, readInputs } from "./inputs.js";
import { type Names, stringsIn } from "./options.js";

export interface RepackOptions extends InputOptions, Destination {
  lang: "c" | "ts" | "python";
  /** The target whose layouts the bytes have. A binary tells its own. */
  from?: string;
  /** C: the target that compiles the file. Default: this machine. */
  to?: string;
  /** C: the headers to include in place of the input. */
  include?: Names;
  /** C: types that count as compatible. */
  assumeCompatible?: Names;
  /** C: types that are only ever used through a pointer. */
  opaque?: Names;
  /** C: members that the caller's own functions convert, each as `TYPE.member`. */
  customRepack?: Names;
  /** C: a file with more overrides under `[compare]`. Default: the nearest `truelayout.toml`. */
  config?: string;
}

/**
 * Code that reads and writes the input's types, as `truelayout repack` writes it. Each type that gets no code has a
 * warning with the code `incompatible-type`. With `output`, the code is also written to that file.
 */
export async function repack(input: LayoutInput, options: RepackOptions): Promise<GeneratedFile> {
  const { REPACK_LANGUAGES, repackInput } = await import("../features/repack/repack.js");
  checkGeneratorOptions(options, REPACK_LANGUAGES);
  for (const key of ["from", "to", "config"] as const) {
    if (typeof (options[key] ?? "") !== "string")
      throw userError("invalid-option", `the option '${key}' takes a string.`);
  }
  const { lang, from, to, config, output } = options;
  const [include, assumeCompatible, opaque, customRepack] = (
    ["include", "assumeCompatible", "opaque", "customRepack"] as const
  ).map((key) => stringsIn(key, options[key]));
  const settings = {
    lang,
    from,
    to,
    config,
    output,
    check: options.check,
    include,
    assumeCompatible,
    opaque,
    customRepack,
  };
  const request = readInputs(input, options);
  const { text, check } = await repackInput(request, settings, request.warn);
  return { text, warnings: request.warnings(), ...(check && { check }) };
}
