// Joins the items of a declaration that act as one: a qualified name with its template arguments, an operator's name,
// an attribute with its arguments.

import { type Item, isWord, merged } from "./items.js";

/** The texts of joined items that are not names. No token has such a text. */
export const ATTRIBUTE = "@attribute";
export const ASM_LABEL = "@asm";
/** `decltype(x)` and its like. */
export const COMPUTED_TYPE = "@type";

const WITH_ARGUMENTS: ReadonlyMap<string, string> = new Map([
  ...[
    "__attribute__",
    "__attribute",
    "__declspec",
    "_Alignas",
    "alignas",
    "__pragma",
    "explicit",
    "noexcept",
    "throw",
  ].map((word) => [word, ATTRIBUTE] as const),
  ...["asm", "__asm", "__asm__"].map((word) => [word, ASM_LABEL] as const),
  ...[
    "typeof",
    "__typeof",
    "__typeof__",
    "typeof_unqual",
    "__typeof_unqual__",
    "decltype",
    "__decltype",
    "_Atomic",
    "_BitInt",
    "__underlying_type",
  ].map((word) => [word, COMPUTED_TYPE] as const),
]);

/** Keywords that may stand before `::name` without being its scope. */
const NEVER_A_SCOPE =
  /^(const|volatile|static|extern|inline|constexpr|virtual|friend|typedef|typename|struct|class|union|enum|mutable|explicit|thread_local|void|bool|char|short|int|long|unsigned|signed|float|double|auto|public|protected|private|__extension__)$/;

export function phrasesOf(items: readonly Item[], isCpp: boolean): Item[] {
  const phrases: Item[] = [];
  for (let index = 0; index < items.length; ) {
    const item = items[index];
    if (item === undefined) break;
    const kind = items[index + 1]?.text === "(" ? WITH_ARGUMENTS.get(item.text) : undefined;
    const isKeywordHere = kind !== undefined && (isCpp || !/^(explicit|noexcept|throw|decltype)$/.test(item.text));
    let end = index + 1;
    if (isKeywordHere) phrases.push(merged(items.slice(index, ++end), kind));
    else if (item.text === "[" && item.children?.[0]?.text === "[") phrases.push(merged([item], ATTRIBUTE));
    else if (isCpp && (item.text === "::" || (isWord(item) && !NEVER_A_SCOPE.test(item.text)))) {
      end = endOfName(items, index);
      const parts = items.slice(index, end);
      phrases.push(parts.length === 1 ? item : merged(parts, nameText(parts)));
    } else if (item.text === "~" && isWord(items[end]))
      phrases.push(merged(items.slice(index, ++end), `~${items[end - 1]?.text}`));
    else phrases.push(item);
    index = end;
  }
  return phrases;
}

function nameText(parts: readonly Item[]): string {
  return parts
    .map(({ text }, index) =>
      isWord(parts[index]) && isWord(parts[index - 1]) ? ` ${text}` : ({ "(": "()", "[": "[]" }[text] ?? text),
    )
    .join("");
}

function endOfName(items: readonly Item[], start: number): number {
  let index = items[start]?.text === "::" ? start + 1 : start;
  for (;;) {
    if (items[index]?.text === "template") index++;
    if (items[index]?.text === "operator") return endOfOperator(items, index + 1);
    if (items[index]?.text === "~") index++;
    // A pointer to a member ends in `::*`.
    if (!isWord(items[index])) return items[index]?.text === "*" ? index + 1 : Math.max(index, start + 1);
    index = endOfArguments(items, index + 1);
    if (items[index]?.text !== "::") return index;
    index++;
  }
}

function endOfOperator(items: readonly Item[], start: number): number {
  let index = start + 1;
  while (index < items.length && items[index]?.text !== "(" && items[index]?.text !== ";") index++;
  return Math.min(index, items.length);
}

/** Returns `start` where no list of template arguments starts. */
export function endOfArguments(items: readonly Item[], start: number): number {
  if (items[start]?.text !== "<") return start;
  for (let index = start, depth = 0; index < items.length && items[index]?.text !== ";"; index++) {
    const text = items[index]?.text;
    if (text === "<" && (index === start || isWord(items[index - 1]))) depth++;
    else if (text === ">" && --depth === 0) return index + 1;
  }
  return start;
}
