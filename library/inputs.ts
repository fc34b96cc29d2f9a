// The inputs and options that inspect, compare, lint, emit and their like share.

import { type Input, LANGUAGES, type Language } from "../core/input/loaded.js";
import { type InputRequest, inputRequest } from "../core/input/request.js";
import { FAMILIES, type Family } from "../core/layout/provenance.js";
import { userError } from "../core/support/errors.js";
import type { Warn } from "../core/support/warnings.js";
import { CONTROL_OPTIONS, type ControlOptions } from "./options/control.js";
import type { OptionTable, Settings } from "./options/table.js";
import { LIST, NAMES, type Names, oneOf, PATH, SECONDS, SWITCH } from "./options/values.js";

/** A path or `<header.h>`, the bytes of a binary, or source text, which is C unless `language` says otherwise. */
export type LayoutInput = string | Uint8Array | { source: string; language?: Language; name?: string };

export interface InputOptions extends ControlOptions {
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

export const COMPILER_FAMILY = oneOf("compiler", FAMILIES);

export const INPUT_OPTIONS = {
  type: { kind: NAMES, flag: "--type <name>", help: "only this type; repeatable, with * as a wildcard" },
  types: { kind: LIST },
  target: {
    kind: NAMES,
    flag: "--target <target>",
    help: "lay cly and sources out for this target; repeatable, with * as a wildcard",
  },
  compiler: { kind: COMPILER_FAMILY, flag: "--compiler <family>", help: "whose layouts (default: the target's own)" },
  language: {
    kind: oneOf("language", LANGUAGES),
    flag: "--language <language>",
    help: "what the input is (default: by its name)",
  },
  flags: { kind: LIST },
  buildDir: {
    kind: PATH,
    flag: "-p, --build-dir <folder>",
    help: "take flags from the compile_commands.json there; with no input, read all its sources",
  },
  buildFolder: { kind: PATH },
  withIncludes: { kind: SWITCH, flag: "--with-includes", help: "also the types of all that a source includes" },
  within: {
    kind: NAMES,
    flag: "--within <path>",
    help: "only the types declared in this file or folder; repeatable, with * as a wildcard",
  },
  systemTypes: {
    kind: SWITCH,
    flag: "--system-types",
    help: "keep the C library's and the compiler's types where they are left out",
  },
  keepGoing: {
    kind: SWITCH,
    flag: "--keep-going",
    help: "leave out a target for which the input fails, with a warning",
  },
  debugDir: { kind: NAMES, flag: "--debug-dir <folder>", help: "also look here for separate debug files; repeatable" },
  debugFolders: { kind: LIST },
  timeout: { kind: SECONDS, flag: "--timeout <seconds>", help: "the limit on each run of a compiler (default: 120)" },
  ...CONTROL_OPTIONS,
} satisfies OptionTable<InputOptions>;

export type CheckedInputOptions = Settings<typeof INPUT_OPTIONS>;

/** The library's counterpart of `readInputArguments` in cli/. */
export function readInputs(
  given: LayoutInput | readonly LayoutInput[],
  settings: CheckedInputOptions,
  warn: Warn,
): InputRequest {
  const inputs = [given].flat().map((input) => toInput(input, settings.language));
  const withAliases = {
    ...settings,
    type: [...(settings.type ?? []), ...(settings.types ?? [])],
    buildDir: settings.buildDir ?? settings.buildFolder,
    debugDir: [...(settings.debugDir ?? []), ...(settings.debugFolders ?? [])],
  };
  return inputRequest(inputs, withAliases, warn);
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

function checkLanguage(language: Language | undefined): void {
  if (language === undefined || LANGUAGES.includes(language)) return;
  throw userError("invalid-option", `unknown language '${language}'. It is one of ${LANGUAGES.join(", ")}.`);
}
