import type { Destination } from "../core/render/generated-file.js";
import { REPACK_LANGUAGES } from "../features/repack/languages.js";
import { DESTINATION_OPTIONS, type GeneratedFile, toGeneratedFile } from "./generated-file.js";
import { INPUT_OPTIONS, type InputOptions, type LayoutInput, readInputs } from "./inputs.js";
import { libraryCall } from "./options/call.js";
import type { OptionTable } from "./options/table.js";
import { NAMES, type Names, oneOf, PATH, SWITCH, text } from "./options/values.js";

export interface RepackOptions extends InputOptions, Destination {
  lang: "c" | "ts" | "python" | "numpy";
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
  /** Each is `NAME=big` or `NAME=little`, for a typedef, a type or a `TYPE.member` that has this order on every machine. */
  byteOrder?: Names;
  /** Makes text of `char` arrays, in every language but C. */
  strings?: boolean;
  /** A file with more overrides under `[compare]`. Default: the nearest `truelayout.toml`. */
  config?: string;
}

export const REPACK_OPTIONS = {
  ...INPUT_OPTIONS,
  from: {
    kind: text(),
    flag: "--from <target>",
    help: "the target whose layouts the bytes have; a binary states its own",
  },
  to: { kind: text(), flag: "--to <target>", help: "C: the target that compiles the file (default: this machine)" },
  lang: { kind: oneOf("language", REPACK_LANGUAGES), flag: "--lang <language>", help: "what to write", required: true },
  ...DESTINATION_OPTIONS,
  strings: { kind: SWITCH, flag: "--strings", help: "make text of char arrays" },
  byteOrder: {
    kind: NAMES,
    flag: "--byte-order <name=order>",
    help: "this typedef, type or TYPE.member is big or little on every machine; repeatable",
  },
  include: { kind: NAMES, flag: "--include <header>", help: "C: include this in place of the input; repeatable" },
  assumeCompatible: {
    kind: NAMES,
    flag: "--assume-compatible <type>",
    help: "C: count this type as compatible; repeatable",
  },
  opaque: {
    kind: NAMES,
    flag: "--opaque <type>",
    help: "C: this type is only ever used through a pointer; repeatable",
  },
  customRepack: {
    kind: NAMES,
    flag: "--custom-repack <type.member>",
    help: "C: call your own two functions for this member; repeatable",
  },
  config: {
    kind: PATH,
    flag: "--config <file>",
    help: "more overrides, under [compare] (default: the nearest truelayout.toml)",
  },
} satisfies OptionTable<RepackOptions>;

/**
 * Code that reads and writes the input's types, as `truelayout repack` writes it. Each type that gets no code has a
 * warning with the code `incompatible-type`. With `output`, the code is also written to that file.
 */
export async function repack(input: LayoutInput, options: RepackOptions): Promise<GeneratedFile> {
  return libraryCall(REPACK_OPTIONS, options, async ({ settings, warn, warnings }) => {
    const { repackInput } = await import("../features/repack/repack.js");
    return toGeneratedFile(await repackInput(readInputs(input, settings, warn), settings, warn), warnings());
  });
}
