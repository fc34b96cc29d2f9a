// Finds the structs, unions and enums that a file defines, from its text as it is written. A macro can mislead it, so the
// result serves only as a guess that a compiler then checks.

import type { Directive } from "./directives.js";
import { type Item, isWord, parseTree, splitAt } from "./tree.js";

export interface TagDefinition {
  keyword: "struct" | "union" | "enum";
  /** The tag, or else the name that a typedef gives to the untagged type. */
  name: string;
  isTagged: boolean;
  /** Whether it is under an `#if` other than the include guard. */
  isConditional: boolean;
}

const KEYWORDS = ["struct", "union", "enum"] as const;

/** Those at file scope, which in C includes the ones inside a record. */
export function tagDefinitionsIn(text: string): TagDefinition[] {
  const { items, directives } = parseTree(text, "unexpanded");
  const definitions: TagDefinition[] = [];
  const lists = [items];
  for (const list of lists) {
    for (const statement of statementsOf(list)) {
      const start = statement.findIndex((item) => KEYWORDS.some((keyword) => keyword === item.text));
      const keyword = KEYWORDS.find((each) => each === statement[start]?.text);
      const open = statement.findIndex((item, index) => index > start && !isWord(item));
      const body = statement[open];
      if (keyword === undefined || body?.text !== "{") continue;
      lists.push(body.children ?? []);
      const isTagged = open > start + 1;
      const [declarator = []] = splitAt(statement.slice(open + 1), ",");
      const isAliased = statement[0]?.text === "typedef" && declarator.every(isWord);
      const name = isTagged ? statement[open - 1] : isAliased ? declarator.at(-1) : undefined;
      if (!isWord(name)) continue;
      definitions.push({ keyword, name: name.text, isTagged, isConditional: depthAt(body.start, directives) > 0 });
    }
    // The declarations in `extern "C" { ... }` are at file scope too.
    for (const [index, item] of list.entries()) if (list[index - 1]?.text === '"C"') lists.push(item.children ?? []);
  }
  return definitions;
}

/** Splits at semicolons and after function bodies, and leaves out GNU attributes. */
function statementsOf(items: readonly Item[]): Item[][] {
  const statements: Item[][] = [[]];
  const isAttribute = (item?: Item): boolean => item?.text === "__attribute__";
  for (const [index, item] of items.entries()) {
    if (isAttribute(item) || isAttribute(items[index - 1])) continue;
    const statement = statements.at(-1) ?? [];
    if (item.text === ";" || (item.text === "{" && statement.at(-1)?.text === "(")) statements.push([]);
    else statement.push(item);
  }
  return statements;
}

/** How many conditionals are open at `offset`, without the include guard. */
function depthAt(offset: number, directives: readonly Directive[]): number {
  const hasGuard = directives[0]?.name === "ifndef" && directives[1]?.name === "define";
  const earlier = directives.filter(({ token }) => token.start < offset);
  const count = (pattern: RegExp): number => earlier.filter(({ name }) => pattern.test(name)).length;
  return count(/^if/) - count(/^endif$/) - Number(hasGuard);
}
