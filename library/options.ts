import { FAMILIES, type Family } from "../core/layout/provenance.js";
import { userError } from "../core/support/errors.js";
import { wordsFor } from "../core/support/message.js";
import type { Warn } from "../core/support/warnings.js";

/** One name or several. */
export type Names = string | readonly string[];

export function listOf(names: Names | undefined): readonly string[] | undefined {
  return typeof names === "string" ? [names] : names;
}

/** Is `listOf` for an option whose value may have passed no type checker. */
export function stringsIn(key: string, names: Names | undefined): readonly string[] | undefined {
  const list = listOf(names);
  if (list === undefined || (Array.isArray(list) && list.every((item) => typeof item === "string"))) return list;
  throw userError("invalid-option", `the option '${key}' takes a string or a list of strings.`);
}

/** Returns the value of an option that takes a path, which may have passed no type checker. */
export function pathIn(key: string, path: string | undefined): string | undefined {
  if (typeof (path ?? "") === "string") return path ?? undefined;
  throw userError("invalid-option", `the option '${key}' takes a path.`);
}

/** For callers that no type checker has seen. */
export function checkFamily(family: Family | undefined): void {
  if (family === undefined || FAMILIES.includes(family)) return;
  throw userError("invalid-option", `unknown compiler '${family}'. It is one of ${FAMILIES.join(", ")}.`);
}

/** For the functions whose released results have no place for warnings. By default Node prints them. */
export function warningsTo(onWarning?: (message: string) => void): Warn {
  return ({ code, text }) => {
    const words = wordsFor("library", text);
    if (onWarning) onWarning(words);
    else process.emitWarning(words, { code });
  };
}
