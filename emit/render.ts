import { basename, dirname, isAbsolute, parse, relative, resolve, sep } from "node:path";
import type { Loaded } from "../input/loaded.js";
import { systemHeaderAt } from "../input/source/host-headers.js";
import { systemHeaderIn } from "../input/source/language.js";
import { userError } from "../support/errors.js";
import { message, option } from "../support/message.js";
import { emitC } from "./c.js";
import type { Plan } from "./plan.js";
import { emitRust } from "./rust.js";

export interface RenderOptions {
  lang: "c" | "rust";
  output?: string;
  include?: string[];
  bindings: string;
  rawIdentifiers?: boolean;
  rename?: string[];
}

const RUST_PATH = /^(::)?(r#)?[\p{ID_Start}_]\p{ID_Continue}*(::(r#)?[\p{ID_Start}_]\p{ID_Continue}*)*$/u;

/** Nothing in the file depends on where it was made or on the compiler's release, so that --check holds anywhere. */
export function renderTests(
  { targets, nestings, macros }: Plan,
  loaded: readonly Loaded[],
  options: RenderOptions,
): string {
  const [first] = loaded;
  const name = first?.name ?? "";
  const origin = systemHeaderIn(name) === null ? basename(name) : name;
  if (options.lang === "rust") {
    const renamed = new Map(options.rename?.map(readRenaming));
    const bindings = rustPath("bindings", options.bindings);
    return emitRust(targets, { origin, bindings, renamed, nestings, rawIdentifiers: options.rawIdentifiers ?? false });
  }
  const headers =
    options.include ?? (first?.kind === "source" && name !== "<stdin>" ? [headerFor(name, options.output)] : []);
  const stem = parse(systemHeaderIn(name) ?? name).name.replace(/\W+/g, "_");
  const isCpp = loaded.some((each) => each.kind === "source" && each.language === "c++");
  const functionName = `truelayout_check_${stem}_bit_fields`;
  return emitC(targets, { origin, includes: headers.map(quoted), macros, nestings, isCpp, functionName });
}

/** As seen from the emitted file. */
function headerFor(input: string, output: string | undefined): string {
  if (systemHeaderIn(input) !== null) return input;
  const installed = systemHeaderAt(resolve(input));
  if (installed !== null) return `<${installed}>`;
  const path = output === undefined ? input : relative(dirname(resolve(output)), resolve(input));
  return isAbsolute(path) ? path : path.replaceAll(sep, "/");
}

function quoted(header: string): string {
  if (systemHeaderIn(header) !== null) return header;
  if (!/["\p{Cc}]/u.test(header)) return `"${header}"`;
  throw userError(
    "invalid-option",
    message`C cannot #include ${header}. Rename it, or name another header with ${option("include")}.`,
  );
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
