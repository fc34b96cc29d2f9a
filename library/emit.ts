import type { Destination } from "../core/render/generated-file.js";
import { emitTests } from "../features/emit/emit.js";
import { TEST_LANGUAGES, type TestLanguage } from "../features/emit/plan.js";
import { DESTINATION_OPTIONS, type GeneratedFile, toGeneratedFile } from "./generated-file.js";
import { INPUT_OPTIONS, type InputOptions, type LayoutInput, readInputs } from "./inputs.js";
import { libraryCall } from "./options/call.js";
import type { OptionTable } from "./options/table.js";
import { NAMES, type Names, oneOf, PATH, SWITCH, text } from "./options/values.js";

export interface EmitOptions extends InputOptions, Destination {
  lang: TestLanguage;
  /** Only sizes and alignments. */
  sizesOnly?: boolean;
  /** Only types with bit-fields, packing, over-alignment, bases or vtables, and those that hold one. */
  onlyTricky?: boolean;
  /** C: the headers to include in place of the input. */
  include?: Names;
  /** Rust: the module that holds the bindings. Default: `crate`. */
  bindings?: string;
  /** Rust: the crate's folder or `lib.rs`. The types and members that it lacks or keeps private are left out. */
  crate?: string;
  /** Rust: write `r#type`, where bindgen writes `type_`. */
  rawIdentifiers?: boolean;
  /** Rust: the bindings' names for types and members, each as `C_NAME=RUST_NAME`. */
  rename?: Names;
}

export const EMIT_OPTIONS = {
  ...INPUT_OPTIONS,
  lang: { kind: oneOf("language", TEST_LANGUAGES), flag: "--lang <language>", help: "what to write", required: true },
  ...DESTINATION_OPTIONS,
  sizesOnly: { kind: SWITCH, flag: "--sizes-only", help: "only sizes and alignments" },
  onlyTricky: {
    kind: SWITCH,
    flag: "--only-tricky",
    help: "only types with bit-fields, packing, over-alignment, bases or vtables, or that hold one",
  },
  include: { kind: NAMES, flag: "--include <header>", help: "C: include this in place of the input; repeatable" },
  bindings: {
    kind: text(),
    flag: "--bindings <path>",
    help: "Rust: the module that holds the bindings",
    default: "crate",
  },
  crate: {
    kind: PATH,
    flag: "--crate <path>",
    help: "Rust: leave out what this crate lacks or keeps private; runs its build script",
  },
  rawIdentifiers: { kind: SWITCH, flag: "--raw-identifiers", help: "Rust: write r#type, where bindgen writes type_" },
  rename: {
    kind: NAMES,
    flag: "--rename <c=rust>",
    help: "Rust: the bindings' name for a type or a member; repeatable",
  },
} satisfies OptionTable<EmitOptions>;

/** Layout tests for the input, as `truelayout emit` writes them. With `output`, they are also written to that file. */
export async function emit(input: LayoutInput, options: EmitOptions): Promise<GeneratedFile> {
  return libraryCall(EMIT_OPTIONS, options, async ({ settings, warn, warnings }) =>
    toGeneratedFile(await emitTests(readInputs(input, settings, warn), settings, warn), warnings()),
  );
}
