// Joins the items of a declaration that act as one: a qualified name with its template arguments, an operator's name,
// an attribute with its arguments.

import { type Item, isWord, merged } from "./tree.js";

/** The texts of joined items that are not names. No token has such a text. */
export const ATTRIBUTE = "@attribute";
export const ASM_LABEL = "@asm";
/** `decltype(x)` and its like. */
export const COMPUTED_TYPE = "@type";

const keywords = (words: string, phrase: string) => words.split(/\s+/).map((word) => [word, phrase] as const);
const C_KEYWORDS_WITH_ARGUMENTS: ReadonlyMap<string, string> = new Map([
  ...keywords("__attribute__ __attribute __declspec _Alignas alignas __pragma", ATTRIBUTE),
  ...keywords("asm __asm __asm__", ASM_LABEL),
  ...keywords("typeof __typeof __typeof__ typeof_unqual __typeof_unqual__ _Atomic _BitInt _ExtInt", COMPUTED_TYPE),
]);
const CPP_KEYWORDS_WITH_ARGUMENTS: ReadonlyMap<string, string> = new Map([
  ...C_KEYWORDS_WITH_ARGUMENTS,
  ...keywords("explicit noexcept throw", ATTRIBUTE),
  ...keywords("decltype __decltype __underlying_type __remove_cv __remove_reference_t __decay", COMPUTED_TYPE),
]);

/** Keywords that may stand before `::name` without being its scope. */
const NEVER_A_SCOPE = new Set(
  `const volatile static extern inline constexpr consteval constinit virtual friend typedef typename struct class union
  enum mutable explicit thread_local void bool char wchar_t char8_t char16_t char32_t short int long unsigned signed float
  double auto public protected private using requires __extension__`.split(/\s+/),
);
/** What can follow braces that are part of an expression or of a constructor's initializers, and cannot follow a body. */
const AFTER_BRACES_IN_EXPRESSION = /^([,{>.(?:=&|+*/%^<-]|\.\.\.|->|&&|\|\||[=!<>]=|<<)$/;

/** The kind of phrase that a keyword such as `__attribute__` makes with the parentheses after it. */
export function phraseOfKeyword(word: string | undefined, isCpp: boolean): string | undefined {
  return (isCpp ? CPP_KEYWORDS_WITH_ARGUMENTS : C_KEYWORDS_WITH_ARGUMENTS).get(word ?? "");
}

export function phrasesOf(items: readonly Item[], isCpp: boolean): Item[] {
  const phrases: Item[] = [];
  for (let index = 0, item = items[0]; item !== undefined; item = items[index]) {
    const kind = items[index + 1]?.text === "(" ? phraseOfKeyword(item.text, isCpp) : undefined;
    const startsName = item.text === "::" || item.text === "~" || (isWord(item) && !NEVER_A_SCOPE.has(item.text));
    let end = index + 1;
    if (kind !== undefined) {
      // As in `decltype(x)::value_type`.
      end = kind === COMPUTED_TYPE && items[index + 2]?.text === "::" ? endOfName(items, index + 2) : index + 2;
      phrases.push(merged(items.slice(index, end), kind, "punctuator"));
    } else if (item.text === "[" && item.children?.[0]?.text === "[") {
      phrases.push(merged([item], ATTRIBUTE, "punctuator"));
    } else if (isCpp && startsName) {
      end = endOfName(items, index);
      const parts = items.slice(index, end);
      phrases.push(parts.length === 1 ? item : merged(parts, spelling(parts), "word"));
    } else phrases.push(item);
    index = end;
  }
  return phrases;
}

const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };
const MAX_SPELLED_DEPTH = 64;

/** The items as text, with a space only between two words. Equal texts mean equal tokens. */
export function spelling(items: readonly Item[], depth = 0): string {
  const isWordLike = (item: Item | undefined) => item !== undefined && item.kind !== "punctuator";
  const texts = items.map((item, index) => {
    const { text, children } = item;
    if (children === null || isWord(item)) return isWordLike(item) && isWordLike(items[index - 1]) ? ` ${text}` : text;
    const inner = depth < MAX_SPELLED_DEPTH ? spelling(children, depth + 1) : `@${item.start}`;
    return text in CLOSERS ? `${text}${inner}${CLOSERS[text]}` : ` ${inner}`;
  });
  return texts.join("");
}

/** The parts of a name between its `::`, each with its template arguments. A name that starts with `::` has "" first. */
export function componentsOf({ text, children }: Item): string[] {
  if (children === null) return [text];
  const components: string[] = [];
  let start = 0;
  for (let index = 0; index < children.length && children[index]?.text !== "operator"; ) {
    if (children[index]?.text === "::") {
      components.push(spelling(children.slice(start, index)));
      start = index + 1;
    }
    index = Math.max(index + 1, endOfArguments(children, index));
  }
  return [...components, spelling(children.slice(start))];
}

/** `vector`, for the component `vector<int>`. */
export function withoutArguments(component: string): string {
  return /^operator\b/.test(component) ? component : component.replace(/<.*/s, "");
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

/** An operator's name runs up to its parameters. That of a conversion is a type, which may hold parentheses itself. */
export function endOfOperator(items: readonly Item[], start: number): number {
  let index = Math.min(start + 1, items.length);
  for (; index < items.length && items[index]?.text !== ";"; index++) {
    const [before, text] = [items[index - 1], items[index]?.text];
    if (text === "(" && phraseOfKeyword(before?.text, true) === undefined) break;
    if (isWord(before)) index = Math.max(index, endOfArguments(items, index) - 1);
  }
  return index;
}

/** Returns `start` where no list of template arguments starts. */
export function endOfArguments(items: readonly Item[], start: number): number {
  if (items[start]?.text !== "<") return start;
  for (let index = start, depth = 0; index < items.length && items[index]?.text !== ";"; index++) {
    const text = items[index]?.text;
    if (text === "<" && (index === start || isWord(items[index - 1]))) depth++;
    else if (text === ">" && --depth === 0) return index + 1;
    // A `<` that was a comparison must not take a `>` from beyond the end of the declaration.
    else if (text === "{" && !continuesExpression(items[index + 1])) break;
  }
  return start;
}

export function continuesExpression(afterBraces: Item | undefined): boolean {
  return AFTER_BRACES_IN_EXPRESSION.test(afterBraces?.text ?? "");
}
