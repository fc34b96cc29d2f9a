import { type TruelayoutError, userError } from "../../core/support/errors.js";
import { printable } from "../../core/support/printable.js";

/** A range of a command's text. */
export interface Span {
  text: string;
  start: number;
  end: number;
}

/** How much of a long line to show on each side of an error. */
const CONTEXT_CHARACTERS = 60;

/** An error that gives the line and column, and then shows that line with the span underlined. */
export function queryError({ text, start, end }: Span, problem: string): TruelayoutError {
  const linesBefore = text.slice(0, start).split("\n");
  const before = linesBefore.at(-1) ?? "";
  const [rest = ""] = text.slice(start).split("\n");
  const shown = (part: string): string => printable(part.replace(/[\t\r]/g, " "));
  const lead = shown(before.length > CONTEXT_CHARACTERS ? `...${before.slice(-CONTEXT_CHARACTERS)}` : before);
  const tail = shown(rest.length > CONTEXT_CHARACTERS ? `${rest.slice(0, CONTEXT_CHARACTERS)}...` : rest);
  const underline = "^".padEnd(shown(rest.slice(0, Math.min(end - start, CONTEXT_CHARACTERS))).length, "~");
  const excerpt = `  ${lead}${tail}\n  ${" ".repeat(lead.length)}${underline}`;
  return userError("invalid-query", `${linesBefore.length}:${before.length + 1}: ${problem}\n${excerpt}`);
}
