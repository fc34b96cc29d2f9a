// The inputs and options that inspect, compare, lint, emit and their like share. Callers in plain JavaScript have passed
// no type checker, so each value is checked here.

import { type Input, LANGUAGES, type Language } from "../core/input/loaded.js";
import { type InputRequest, type InputSettings, inputRequest } from "../core/input/request.js";
import type { Family } from "../core/layout/provenance.js";
import { userError } from "../core/support/errors.js";
import {
  distinctWarnings,
  type JsonWarning,
  toJsonWarning,
  type Warn,
  type Warning,
} from "../core/support/warnings.js";
import { checkFamily, listOf, type Names } from "./options.js";

/** A path or `<header.h>`, the bytes of a binary, or source text, which is C unless `language` says otherwise. */
export type LayoutInput = string | Uint8Array | { source: string; language?: Language; name?: string };

export interface InputOptions {
  /** Only these types: one name, or several. A name may hold `*`; one that matches nothing is an error. */
  type?: Names;
  /** The same as `type`, as a list. */
  types?: readonly string[];
  /** For cly and sources: one name, or several. Default: this machine. */
  target?: Names;
  /** Default: the target's own. */
  compiler?: Family;
  /** What the inputs are written in. Default: by each one's name. */
  language?: Language;
  /** For the compiler, a word each. */
  flags?: readonly string[];
  /** Where `compile_commands.json` is. With an empty list of inputs, all its sources are read. */
  buildDir?: string;
  /** The same as `buildDir`. */
  buildFolder?: string;
  /** Also the types of all that a source includes. */
  withIncludes?: boolean;
  /** Only the types that are declared in these files or under these folders. A path may hold `*`. */
  within?: Names;
  /** Keep the C library's and the compiler's types in umbrella headers, whole projects and `lint`. */
  systemTypes?: boolean;
  /** Leave out, with a warning, a target for which an input fails. */
  keepGoing?: boolean;
  /** Further folders to search for separate debug files. */
  debugDir?: Names;
  /** The same as `debugDir`, as a list. */
  debugFolders?: readonly string[];
  /** The limit on each run of a compiler, in seconds. Default: 120. */
  timeout?: number;
}

export interface LibraryRequest extends InputRequest {
  /** Pass this to the feature, which sends its warnings to it. */
  warn: Warn;
  /** All that `warn` has been given so far, each once and in the library's words. */
  warnings(): JsonWarning[];
}

/** The library's counterpart of `readInputArguments` in cli/. */
export function readInputs(given: LayoutInput | readonly LayoutInput[], options: InputOptions): LibraryRequest {
  const { warn, warnings } = warningCollector();
  const inputs = (isList(given) ? given : [given]).map((input) => toInput(input, options.language));
  return { ...inputRequest(inputs, toSettings(options), warn), warn, warnings };
}

export function warningCollector(): Pick<LibraryRequest, "warn" | "warnings"> {
  const collected: Warning[] = [];
  const warn: Warn = (warning) => void collected.push(warning);
  const warnings = () => distinctWarnings(collected).map((warning) => toJsonWarning(warning, "library"));
  return { warn, warnings };
}

function isList(given: LayoutInput | readonly LayoutInput[]): given is readonly LayoutInput[] {
  return Array.isArray(given);
}

function toInput(input: LayoutInput, defaultLanguage?: Language): Input {
  if (typeof input === "string") return input;
  if (input instanceof Uint8Array) return { name: "the input", bytes: input };
  if (typeof input?.source !== "string") {
    throw userError("invalid-option", "an input is a path, a Uint8Array, or { source: string }.");
  }
  const { source, language = defaultLanguage, name } = input;
  checkLanguage(language);
  return { name: name ?? "<source>", text: source, language: language ?? (name === undefined ? "c" : undefined) };
}

function toSettings(options: InputOptions): InputSettings {
  for (const key of ["types", "flags", "debugFolders"] as const) checkStrings(key, options[key], "a list of strings");
  for (const key of ["type", "target", "within", "debugDir"] as const) {
    checkStrings(key, listOf(options[key]), "a string or a list of strings");
  }
  for (const key of ["buildDir", "buildFolder"] as const) {
    if (typeof (options[key] ?? "") !== "string")
      throw userError("invalid-option", `the option '${key}' takes a path.`);
  }
  checkFamily(options.compiler);
  checkLanguage(options.language);
  const { timeout = 1 } = options;
  if (typeof timeout !== "number" || !(timeout > 0)) {
    throw userError("invalid-option", "the option 'timeout' takes a number of seconds above 0.");
  }
  return {
    ...options,
    type: [...(listOf(options.type) ?? []), ...(options.types ?? [])],
    target: listOf(options.target),
    within: listOf(options.within),
    buildDir: options.buildDir ?? options.buildFolder,
    debugDir: [...(listOf(options.debugDir) ?? []), ...(options.debugFolders ?? [])],
  };
}

function checkStrings(key: keyof InputOptions, value: unknown, expected: string): void {
  const list = value ?? [];
  if (Array.isArray(list) && list.every((item) => typeof item === "string")) return;
  throw userError("invalid-option", `the option '${key}' takes ${expected}.`);
}

function checkLanguage(language: Language | undefined): void {
  if (language === undefined || LANGUAGES.includes(language)) return;
  throw userError("invalid-option", `unknown language '${language}'. It is one of ${LANGUAGES.join(", ")}.`);
}
