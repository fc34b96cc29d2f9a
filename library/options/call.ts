// What every library function does around its work: it checks the options, and collects the warnings.

import { userError } from "../../core/support/errors.js";
import { wordsFor } from "../../core/support/message.js";
import {
  distinctWarnings,
  type JsonWarning,
  toJsonWarning,
  type Warn,
  type Warning,
} from "../../core/support/warnings.js";
import { type AnyOptionTable, readOptions, type Settings, warnOfUnknownOptions } from "./table.js";

export interface Call<Table> {
  settings: Settings<Table>;
  /** Pass this to the feature, which sends its warnings to it. */
  warn: Warn;
  /** All that `warn` has been given so far. */
  collected: readonly Warning[];
  /** The same warnings, each once and in the library's words. */
  warnings(): JsonWarning[];
}

/** Runs the body of a library function. `forward` is told of each warning as it comes. */
export function libraryCall<Table extends AnyOptionTable, Result>(
  table: Table,
  options: unknown,
  work: (call: Call<Table>) => Result,
  forward?: Warn,
): Result {
  const given = options ?? {};
  if (typeof given !== "object") throw userError("invalid-option", "the options are an object.");
  const collected: Warning[] = [];
  const warn: Warn = (warning) => {
    collected.push(warning);
    forward?.(warning);
  };
  const warnings = () => distinctWarnings(collected).map((warning) => toJsonWarning(warning, "library"));
  const settings = readOptions(table, given);
  warnOfUnknownOptions(table, given, warn);
  return work({ settings, warn, collected, warnings });
}

/** For the functions whose released results have no place for warnings. By default Node prints them. */
export function warningsTo(onWarning?: (message: string) => void): Warn {
  return ({ code, text }) => {
    const words = wordsFor("library", text);
    if (onWarning) onWarning(words);
    else process.emitWarning(words, { code });
  };
}
