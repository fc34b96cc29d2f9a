// Errors in a cly file, shown with the source line and a caret.

import { TruelayoutError } from "../support/errors.js";
import { printable } from "../support/printable.js";
import type { Source, Span } from "./syntax.js";

const EXCERPT_RADIUS = 80;

export interface TextPosition {
  line: number;
  column: number;
}

const lineStartsOf = new WeakMap<Source, number[]>();

/** Turns an offset into a line and a column, which both count from 1. */
export function placeOf(source: Source, offset: number): TextPosition {
  let starts = lineStartsOf.get(source);
  if (starts === undefined) {
    starts = [0];
    for (const lineEnd of source.text.matchAll(/\r\n?|\n/g)) starts.push(lineEnd.index + lineEnd[0].length);
    lineStartsOf.set(source, starts);
  }
  let low = 0;
  for (let high = starts.length - 1; low < high; ) {
    const middle = (low + high + 1) >> 1;
    if ((starts[middle] ?? 0) <= offset) low = middle;
    else high = middle - 1;
  }
  return { line: low + 1, column: offset - (starts[low] ?? 0) + 1 };
}

/** An error at a place in a cly file, shown with the source line and a caret. */
export class ClyError extends TruelayoutError {
  constructor(
    source: Source,
    span: Span,
    readonly problem: string,
  ) {
    const { line, column } = placeOf(source, span.start);
    super(`${source.name}:${line}:${column}: ${problem}\n${excerpt(source.text, span, line, column)}`, {
      code: "invalid-cly",
    });
  }
}

function excerpt(text: string, { start, end }: Span, line: number, column: number): string {
  const shown = (part: string): string => printable(part.replaceAll("\t", "    "));
  const reach = Math.min(column - 1, EXCERPT_RADIUS);
  const before = (reach < column - 1 ? "..." : "") + shown(text.slice(start - reach, start));
  const after = text.slice(start, start + EXCERPT_RADIUS).split(/[\r\n]/, 1)[0] ?? "";
  const carets = "^".repeat(Math.max(1, Math.min(end - start, after.length)));
  const margin = " ".repeat(String(line).length);
  return ` ${line} | ${before}${shown(after)}\n ${margin} | ${" ".repeat(before.length)}${carets}`;
}
