// Puts users' text into generated source code, where it must stay text.

import { basename, dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { systemHeaderIn } from "../c-syntax/language.js";
import type { Loaded } from "../input/loaded.js";
import { userError } from "../support/errors.js";
import { message, option } from "../support/message.js";
import { systemHeaderAt } from "../toolchain/headers/host-headers.js";

/** Replaces the characters of a user's text that could end a comment or a string, or join two lines. */
export function sanitize(text: string): string {
  return text.replace(/[^\p{L}\p{N} .,:<>()+=_/-]/gu, "_");
}

/** Sanitizes a sentence, keeping more punctuation than `sanitize` does, and wraps it into the lines of a comment. */
export function commentLines(sentence: string, width = 110): string[] {
  const safe = sentence.replace(/\s+/g, " ").replace(/[^\p{L}\p{N} .,:;'#&[\]<>()+=_/*→-]|\*(?=\/)|(?<=\/)\*/gu, "_");
  const lines: string[] = [];
  for (const word of safe.trim().split(" ")) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < width) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** What a generated file says it was made from. It has no folder, so that the file is the same on every machine. */
export function originOf({ name }: Pick<Loaded, "name">): string {
  return systemHeaderIn(name) === null ? basename(name) : name;
}

/** The operands of the `#include` lines that bring the input's types into a C file at `output`. */
export function includesFor(
  input: Loaded,
  { include, output }: { include?: readonly string[]; output?: string },
): string[] {
  // Text that came from standard input or from a program is in no file that C could include.
  const isInFile = input.kind === "source" && input.name !== "<stdin>" && input.name !== "<source>";
  return (include ?? (isInFile ? [headerFor(input.name, output)] : [])).map(includeOperand);
}

function headerFor(input: string, output: string | undefined): string {
  if (systemHeaderIn(input) !== null) return input;
  const installed = systemHeaderAt(resolve(input));
  if (installed !== null) return `<${installed}>`;
  const path = output === undefined ? input : relative(dirname(resolve(output)), resolve(input));
  return isAbsolute(path) && sep === "/" ? path : path.replaceAll(sep, "/");
}

function includeOperand(header: string): string {
  if (systemHeaderIn(header) !== null) return header;
  if (!/["\p{Cc}]/u.test(header)) return `"${header}"`;
  throw userError(
    "invalid-option",
    message`C cannot #include ${header}. Rename it, or name another header with ${option("include")}.`,
  );
}
