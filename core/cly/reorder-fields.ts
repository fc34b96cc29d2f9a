// Rewrites cly text with the fields of some records in another order. The rest of the text stays as it is.
import { known } from "./shapes.js";
import type { Document, RecordNode, Span } from "./syntax.js";

export interface Reordering {
  node: RecordNode;
  /** The fields' present indexes, in their new order. */
  order: readonly number[];
}

/** A field with the comments that move with it. */
interface CommentedField {
  /** The comment lines above the field. */
  above: string[];
  /** The whitespace before the field, or null when the field does not start its line. */
  indent: string | null;
  text: string;
  /** The comment after the field on its line, with the whitespace before it. */
  beside: string;
  /** The following lines that continue that comment, in the same column. */
  below: string[];
}

const LINE_END = /\r\n?|\n/;
const COMMENT = /\/\/[^\r\n]*/g;

/** Returns the new text. None of the listed records may lie inside another of them. */
export function reorderFields({ source: { text } }: Document, reorderings: readonly Reordering[]): string {
  let result = "";
  let position = 0;
  for (const { node, order } of reorderings.toSorted((a, b) => a.node.start - b.node.start)) {
    const body = bodyOf(text, node);
    result += text.slice(position, body.start) + reorderedBody(text, body, node, order);
    position = body.end;
  }
  return result + text.slice(position);
}

export function encloses(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** The span between a record's braces. */
function bodyOf(text: string, { start, end, fields }: RecordNode): Span {
  const head = text.slice(start, known(fields[0]).start).replace(COMMENT, (comment) => " ".repeat(comment.length));
  return { start: start + head.lastIndexOf("{") + 1, end: end - 1 };
}

function reorderedBody(text: string, body: Span, { fields }: RecordNode, order: readonly number[]): string {
  const texts = fields.map(({ start, end }) => text.slice(start, end));
  const gaps = [...fields, { start: body.end }].map(({ start }, index) =>
    text.slice(fields[index - 1]?.end ?? body.start, start),
  );
  if (!gaps.some((gap) => gap.includes("//"))) {
    return gaps.map((gap, slot) => gap + (texts[order[slot] ?? -1] ?? "")).join("");
  }
  const columns = fields.map(({ end }) => columnAt(text, end));
  const lineEnd = LINE_END.exec(text.slice(body.start, body.end))?.[0] ?? "\n";
  return oneFieldPerLine(texts, gaps, columns, order).join(lineEnd);
}

function columnAt(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && text[start - 1] !== "\n" && text[start - 1] !== "\r") start--;
  return offset - start;
}

/** Reorders fields that have lines of their own. `gaps` holds the text before each field, and then that after the last. */
function oneFieldPerLine(texts: string[], gaps: string[], endColumns: number[], order: readonly number[]): string[] {
  const entries: CommentedField[] = [];
  // Blank lines belong to the record's shape, not to a field, so they stay where they are.
  const blanksBefore: string[][] = [];
  let opening = "";
  let closing: string[] = [];
  for (const [index, gap] of gaps.entries()) {
    const [sameLine = "", ...lines] = gap.split(LINE_END);
    const last = lines.pop();
    const between = lines.filter((line) => line.trim() !== ",").map(withoutComma);
    const previous = entries.at(-1);
    if (previous === undefined) opening = sameLine.includes("//") ? sameLine : "";
    else if (sameLine.includes("//")) {
      previous.beside = withoutComma(sameLine);
      const column = known(endColumns[index - 1]) + sameLine.indexOf("//");
      while (between[0]?.indexOf("//") === column) previous.below.push(known(between.shift()));
    }
    const indent = last?.replace(",", " ") ?? null;
    const text = texts[index];
    if (text === undefined) closing = [...between, indent ?? ""];
    else {
      const firstComment = between.findIndex((line) => line.includes("//"));
      blanksBefore.push(between.splice(0, firstComment < 0 ? between.length : firstComment));
      entries.push({ above: between, indent, text, beside: "", below: [] });
    }
  }
  const usualIndent = entries.find(({ indent }) => indent !== null)?.indent ?? "    ";
  const endsWithComma = known(gaps.at(-1)).replace(COMMENT, "").includes(",");
  const lines = order.flatMap((index, slot) => {
    const { above, indent, text, beside, below } = known(entries[index]);
    const comma = slot < order.length - 1 || endsWithComma ? "," : "";
    // The comment keeps its column whether or not a comma stands before it.
    const comment = comma === "" ? beside : beside.replace(/^ (?=\s)/, "");
    return [...known(blanksBefore[slot]), ...above, `${indent ?? usualIndent}${text}${comma}${comment}`, ...below];
  });
  return [opening, ...lines, ...closing];
}

/** Replaces the comma in front of a line's comment with a space. */
function withoutComma(line: string): string {
  return line.replace(/^(\s*),/, "$1 ");
}
