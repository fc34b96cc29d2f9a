// Tells whether a stored file has the same code as a new one. Each is reduced to a list of statements from which all is
// gone that a formatter may change: comments, white space, the style of quotes, trailing commas and needless parentheses.

import type { REPACK_LANGUAGES } from "../languages.js";
import { identifierFrom } from "../names.js";
import { cStatements } from "./c-statements.js";
import { pythonStatements, typeScriptStatements } from "./script-statements.js";

type Language = (typeof REPACK_LANGUAGES)[number];

const READERS: Readonly<Record<Language, (text: string) => string[]>> = {
  c: cStatements,
  ts: typeScriptStatements,
  python: pythonStatements,
  numpy: pythonStatements,
};

export function findCodeMismatches(stored: string, wanted: string, language: Language): string[] {
  const [before, after] = [READERS[language](stored), READERS[language](wanted)];
  const index = after.findIndex((statement, at) => statement !== before[at]);
  if (index < 0) return before.length === after.length ? [] : ["it has code at its end that would not be written"];
  return [`the first statement that differs should be: ${after[index]?.trim().slice(0, 160)}`];
}

/**
 * Makes a test for the types that a stored file's first comment lists as having no code. The release that wrote it may
 * have refused a type that gets code now, and its file is no less right for that.
 */
export function typesSkippedIn(stored: string): (name: string) => boolean {
  const list = /These types have no code:([\s\S]*?)\*\//.exec(stored)?.[1] ?? "";
  // A formatter may have broken the comment's lines anew.
  const words = list.replace(/\s*\n\s*\*\s*/g, " ");
  return (name) =>
    [":", ".", "["].some((end) => words.includes(` ${name}${end}`)) &&
    !stored.includes(` ${identifierFrom(name)}_ENCODED_SIZE`);
}
