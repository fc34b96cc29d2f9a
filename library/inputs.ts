import type { Input, Language, LoadOptions } from "../input/loaded.js";
import { resolveInputTargets } from "../input/targets.js";
import type { Family } from "../layout/provenance.js";
import { userError } from "../support/errors.js";
import { checkFamily, listOf, type Names } from "./options.js";

/** A path or `<header.h>`, the bytes of a binary, or source text, which is C unless `language` says otherwise. */
export type LayoutInput = string | Uint8Array | { source: string; language?: Language; name?: string };

export interface InputOptions {
  /** Only these types. A name may hold `*`; one that matches nothing is an error. */
  types?: readonly string[];
  /** For cly and sources: one name, or several. Default: this machine. */
  target?: Names;
  /** Default: the target's own. */
  compiler?: Family;
  /** For the compiler, a word each. */
  flags?: readonly string[];
  /** Where `compile_commands.json` is. */
  buildFolder?: string;
  /** Also the types of all that a source includes. */
  withIncludes?: boolean;
  /** Further folders to search for separate debug files. */
  debugFolders?: readonly string[];
}

export function toInput(input: LayoutInput): Input {
  if (typeof input === "string") return input;
  if (input instanceof Uint8Array) return { name: "the input", bytes: input };
  if (typeof input?.source !== "string") {
    throw userError("invalid-option", "an input is a path, a Uint8Array, or { source: string }.");
  }
  const { source, language, name } = input;
  return { name: name ?? "<source>", text: source, language: language ?? (name === undefined ? "c" : undefined) };
}

export function toLoadOptions({ target, ...options }: InputOptions): LoadOptions {
  for (const key of ["types", "flags", "debugFolders"] as const) {
    if (!Array.isArray(options[key] ?? []))
      throw userError("invalid-option", `the option '${key}' takes a list of strings.`);
  }
  checkFamily(options.compiler);
  return { ...options, targets: resolveInputTargets(listOf(target) ?? []) };
}
