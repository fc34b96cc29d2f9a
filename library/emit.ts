import type { Destination } from "../core/render/generated-file.js";
import { emitTests } from "../features/emit/emit.js";
import { TEST_LANGUAGES, type TestLanguage } from "../features/emit/plan.js";
import { checkGeneratorOptions, type GeneratedFile } from "./generated-file.js";
import { type InputOptions, type LayoutInput, readInputs } from "./inputs.js";
import { type Names, stringsIn } from "./options.js";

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
  /** Rust: write `r#type`, where bindgen writes `type_`. */
  rawIdentifiers?: boolean;
  /** Rust: the bindings' names for types and members, each as `C_NAME=RUST_NAME`. */
  rename?: Names;
}

/** Layout tests for the input, as `truelayout emit` writes them. With `output`, they are also written to that file. */
export async function emit(input: LayoutInput, options: EmitOptions): Promise<GeneratedFile> {
  checkGeneratorOptions(options, TEST_LANGUAGES);
  const { lang, output, sizesOnly, onlyTricky, bindings, rawIdentifiers } = options;
  const lists = { include: stringsIn("include", options.include), rename: stringsIn("rename", options.rename) };
  const settings = { lang, output, check: options.check, sizesOnly, onlyTricky, bindings, rawIdentifiers, ...lists };
  const request = readInputs(input, options);
  const { text, check } = await emitTests(request, settings, request.warn);
  return { text, warnings: request.warnings(), ...(check && { check }) };
}
