// Loads a command's inputs, and passes on what the user should know about them.

import { message, option, variants } from "../support/message.js";
import { distinctWarnings, type Warn } from "../support/warnings.js";
import { loadInput } from "./load.js";
import type { Input, Loaded, LoadOptions } from "./loaded.js";

/** Loads each input for each target, in order. */
export async function loadInputs(inputs: readonly Input[], options: LoadOptions, warn: Warn): Promise<Loaded[]> {
  const loaded: Loaded[] = [];
  for (const input of inputs) loaded.push(...(await loadInput(input, options)));
  warnAbout(loaded, warn);
  warnOfIdleOptions(loaded, options, warn);
  return loaded;
}

export function warnAbout(loaded: readonly Loaded[], warn: Warn): void {
  for (const warning of distinctWarnings(loaded.flatMap(({ layouts }) => layouts.warnings))) warn(warning);
}

export function warnOfIdleOptions(loaded: readonly Loaded[], { compiler, flags = [] }: LoadOptions, warn: Warn): void {
  const kinds = new Set(loaded.map(({ kind }) => kind));
  if (kinds.has("source")) return;
  if (flags.length > 0) {
    const subject = variants({ library: "the option 'flags' has", commandLine: "the flags after '--' have" });
    warn({ code: "idle-option", text: message`${subject} no effect, since no input is C or C++.` });
  }
  if (compiler && !kinds.has("cly")) {
    warn({ code: "idle-option", text: message`${option("compiler")} has no effect on a binary or on JSON.` });
  }
}
