// Splits the items of a file, a namespace or a class into its declarations. Each is called a statement here, since one
// may declare several names.

import { continuesExpression, endOfArguments, endOfOperator, phraseOfKeyword } from "./phrases.js";
import { type Item, isWord } from "./tree.js";

export interface Statement {
  /** All but `end`. */
  items: Item[];
  /** The semicolon, or the braces of a function, a namespace or an `extern "C"`. */
  end: Item;
}

const TAG_KEYWORDS = new Set(["struct", "class", "union", "enum"]);
const ACCESS_KEYWORDS = new Set(["public", "protected", "private"]);

export function isTagKeyword(item: Item | undefined): boolean {
  return TAG_KEYWORDS.has(item?.text ?? "");
}

export function statementsIn(items: readonly Item[], isCpp: boolean): Statement[] {
  const statements: Statement[] = [];
  for (let start = 0; start < items.length; start++) {
    if (/^([;{]|__extension__)$/.test(items[start]?.text ?? "")) continue;
    const index = indexOfEnd(items, start, isCpp);
    const end = items[index];
    if (end === undefined) {
      // Unexpanded text may end in a macro that brings its own semicolon.
      const last = items.at(-1);
      if (last)
        statements.push({ items: items.slice(start), end: { ...last, text: ";", start: last.end, children: null } });
    } else if (end.text !== ":") statements.push({ items: items.slice(start, index), end });
    start = index;
  }
  return statements;
}

/** The index of what ends the statement at `start`. The colon of an access label counts as an end. */
function indexOfEnd(items: readonly Item[], start: number, isCpp: boolean): number {
  const textAt = (index: number) => (index < start ? undefined : items[index]?.text);
  let endsWithBraces = false;
  let hasInitializer = false;
  let hasRequiresClause = false;
  // An `=` among the parameters of a template gives a default. It is met only where their end was not found.
  let mayBeInTemplateHead = false;
  for (let index = start; index < items.length; index++) {
    const [before, text] = [textAt(index - 1), textAt(index)];
    if (text === ";") return index;
    if (text === "{") {
      if (before?.[0] === '"' && textAt(index - 2) === "extern") return index;
      const next = items[index + 1];
      if (endsWithBraces && !hasInitializer && !continuesExpression(next) && next?.text !== "catch") return index;
    } else if (text === "(") {
      endsWithBraces ||= phraseOfKeyword(before, isCpp) === undefined;
      const body = isCpp || hasInitializer ? null : bodyAfterOldStyleParameters(items, index);
      if (body !== null) return body;
    } else if (text === "=") hasInitializer ||= !mayBeInTemplateHead;
    else if (isTagKeyword(items[index]) && (isCpp || text !== "class"))
      endsWithBraces &&= before === "->" || before === "const";
    else if (!isCpp || hasInitializer) continue;
    else if (text === "namespace") endsWithBraces = true;
    else if (text === "operator") index = endOfOperator(items, index + 1) - 1;
    // Before it is expanded, Qt's label is `public slots:`.
    else if (text === ":" && [before, textAt(index - 2)].some((word) => ACCESS_KEYWORDS.has(word ?? ""))) return index;
    else if (text === "<") {
      const end = endOfArguments(items, index);
      mayBeInTemplateHead ||= before === "template" && end === index;
      index = Math.max(index, end - 1);
    } else if (text === "requires") {
      // The first is the keyword of the clause. One that stands where an operand belongs has braces of its own.
      const isExpression = hasRequiresClause && /^(requires|&&|\|\||and|or)$/.test(before ?? "");
      const braces = textAt(index + 1) === "(" ? index + 2 : index + 1;
      if (isExpression && textAt(braces) === "{") index = braces;
      hasRequiresClause = true;
    }
  }
  return items.length;
}

/** In `int sum(a, b) int a; long b; { ... }` the semicolons belong to the function. Returns the index of its body. */
function bodyAfterOldStyleParameters(items: readonly Item[], list: number): number | null {
  const inner = items[list]?.children ?? [];
  const isListOfNames = inner.every((item, index) => (index % 2 === 0 ? isWord(item) : item.text === ","));
  if (inner.length === 0 || !isListOfNames || !isWord(items[list - 1]) || !isWord(items[list + 1])) return null;
  if (phraseOfKeyword(items[list - 1]?.text, false) !== undefined) return null;
  // Each of those declarations is for at least one of the names.
  for (let index = list + 1, left = (inner.length + 1) / 2; index < items.length && left > 0; index++) {
    if (items[index]?.text === "{") return null;
    if (items[index]?.text !== ";") continue;
    if (items[index + 1]?.text === "{") return index + 1;
    left--;
  }
  return null;
}
