// Splits a command into tokens. They are those of JavaScript, so that a matcher can be pasted into a plug-in.

import type { Span } from "./mistake.js";

export interface Token extends Span {
  /** A "mark" is any other character. An "open-string" lacks its closing quote. */
  kind: "name" | "number" | "string" | "open-string" | "mark" | "end";
  word: string;
}

const TOKEN =
  /(?<comment>\/\/.*|#.*)|(?<name>[\p{ID_Start}_$][\p{ID_Continue}$]*)|(?<number>\d[\w.]*)|(?<quote>["'`])(?:\\.|(?!\k<quote>)[^\\\n])*(?<closed>\k<quote>)?|\S/gu;

export function tokensOf(text: string): Token[] {
  return [...text.matchAll(TOKEN)].flatMap(({ 0: word, index: start, groups = {} }): Token[] => {
    if (groups.comment) return [];
    const quoted = groups.closed ? "string" : "open-string";
    const kind = groups.name ? "name" : groups.number ? "number" : groups.quote ? quoted : "mark";
    return [{ kind, word, text, start, end: start + word.length }];
  });
}

/** Whether a bracket is still open, so that the command goes on in the next line. */
export function isUnfinished(text: string): boolean {
  let depth = 0;
  for (const { kind, word } of tokensOf(text)) {
    if (kind === "open-string") return false;
    if (word === "(" || word === "{") depth++;
    if (word === ")" || word === "}") depth--;
  }
  return depth > 0;
}
