// Turns a plan and the options into the text of a C or Rust file.

import { parse } from "node:path";
import { systemHeaderIn } from "../../core/c-syntax/language.js";
import type { Loaded } from "../../core/input/loaded.js";
import { includesFor, originOf } from "../../core/render/source-text.js";
import { userError } from "../../core/support/errors.js";
import { message, option } from "../../core/support/message.js";
import { emitC } from "./c.js";
import type { Plan, TestLanguage } from "./plan.js";
import { emitRust } from "./rust.js";
import type { RustNaming } from "./rust-names.js";

export interface RenderOptions {
  lang: TestLanguage;
  output?: string;
  include?: readonly string[];
  bindings?: string;
  rawIdentifiers?: boolean;
  rename?: readonly string[];
  keepsInlineNamespaces?: boolean;
}

const RUST_PATH = /^(::)?(r#)?[\p{ID_Start}_]\p{ID_Continue}*(::(r#)?[\p{ID_Start}_]\p{ID_Continue}*)*$/u;

/** No assertion depends on where the file was made or on the compiler's release, so that --check holds anywhere. */
export function renderTests(plan: Plan, loaded: readonly Loaded[], options: RenderOptions): string {
  const { targets, nestings, macros, doubts } = plan;
  const [input] = loaded;
  const name = input?.name ?? "";
  const origin = originOf({ name });
  if (options.lang === "rust") return emitRust(targets, { ...rustNaming(plan, options), origin, doubts });
  const includes = input === undefined ? [] : includesFor(input, options);
  const stem = parse(systemHeaderIn(name) ?? name).name.replace(/\W+/g, "_");
  const isCpp = loaded.some((each) => "language" in each && each.language === "c++");
  const functionName = `truelayout_check_${stem}_bit_fields`;
  return emitC(targets, { origin, includes, macros, nestings, doubts, isCpp, functionName });
}

export function rustNaming({ nestings }: Plan, options: RenderOptions): RustNaming {
  const { rawIdentifiers = false, keepsInlineNamespaces = false } = options;
  const renamed = new Map(options.rename?.map(readRenaming));
  const bindings = rustPath("bindings", options.bindings ?? "crate");
  return { bindings, renamed, nestings, rawIdentifiers, keepsInlineNamespaces };
}

function readRenaming(given: string): [string, string] {
  const [, from, to] = /^(.+)=([^=]+)$/s.exec(given) ?? [];
  if (from === undefined || to === undefined)
    throw userError("invalid-option", message`${option("rename")} takes C_NAME=RUST_NAME, not '${given}'.`);
  return [from, rustPath("rename", to)];
}

function rustPath(setting: string, path: string): string {
  if (RUST_PATH.test(path)) return path;
  throw userError("invalid-option", message`${option(setting)}: '${path}' is not a Rust path, such as crate::ffi.`);
}
