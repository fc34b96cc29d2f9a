// The comments that silence a finding. They are spelt as clang-tidy's, so that a C file needs only one kind.

import { commentsIn } from "../../../core/c-syntax/lexer.js";

const NOLINT_PATTERN = /\bNOLINT(NEXTLINE)?\b(?:\(([^)]*)(\)?))?/g;

/** The name patterns of the checks that are silenced on a line. Lines count from 1. */
export function silencedPatterns(lines: readonly string[], line: number): string[] {
  return [...patternsIn(lines[line - 1], false), ...patternsIn(lines[line - 2], true)];
}

function patternsIn(text: string | undefined, forNextLine: boolean): string[] {
  if (text === undefined || !text.includes("NOLINT")) return [];
  // A line that starts with a star is taken to be inside a comment.
  const comments = /^\s*\*/.test(text)
    ? text
    : commentsIn(text)
        .map((comment) => comment.text)
        .join("\n");
  return [...comments.matchAll(NOLINT_PATTERN)].flatMap(([, nextLine, list, closed]) => {
    if ((nextLine !== undefined) !== forNextLine) return [];
    if (list === undefined) return ["*"];
    return closed ? list.split(",").map((name) => name.trim()) : [];
  });
}
