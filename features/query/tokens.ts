// Splits a command into tokens. They are those of JavaScript, so that a matcher can be pasted into a plug-in.

import type { Span } from "./query-error.js";

export interface Token extends Span {
  /** Any character that starts no other token is "punctuation". */
  kind: "name" | "number" | "string" | "unterminated-string" | "punctuation" | "end";
  word: string;
}

const TOKEN =
  /(?<comment>\/\/.*|#.*)|(?<name>[\p{ID_Start}_$][\p{ID_Continue}$]*)|(?<number>\d[\w.]*)|(?<quote>["'`])(?:\\.|(?!\k<quote>)[^\\\n])*(?<closed>\k<quote>)?|\S/gu;

export function tokenize(text: string): Token[] {
  return [...text.matchAll(TOKEN)].flatMap(({ 0: word, index: start, groups = {} }): Token[] => {
    if (groups.comment) return [];
    const quoted = groups.closed ? "string" : "unterminated-string";
    const kind = groups.name ? "name" : groups.number ? "number" : groups.quote ? quoted : "punctuation";
    return [{ kind, word, text, start, end: start + word.length }];
  });
}

/** Whether a bracket is still open, so that the command continues on the next line. */
export function hasUnclosedBracket(text: string): boolean {
  let depth = 0;
  for (const { kind, word } of tokenize(text)) {
    if (kind === "unterminated-string") return false;
    if (word === "(" || word === "{") depth++;
    if (word === ")" || word === "}") depth--;
  }
  return depth > 0;
}
