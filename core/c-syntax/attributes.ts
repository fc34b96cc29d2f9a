// Reads GNU, Microsoft and standard attributes, and the small constant expressions that they and bit-fields take.

import { ATTRIBUTE, phrasesOf } from "./phrases.js";
import { descendants, type Item, isWord } from "./tree.js";

export interface Attribute {
  /** Without a namespace, and without the underscores that may be around it: `aligned`, `stdcall`, `Alignas`. */
  name: string;
  /** What its parentheses hold. Null when it has none. */
  argument: Item[] | null;
}

/** What the attributes of a type or a member say about layout. */
export interface LayoutAttributes {
  packed: boolean;
  /** Each alignment in bytes. `most` stands for a bare `aligned`, and `unknown` for an expression that is beyond us. */
  alignments: (number | "most" | "unknown")[];
  bitFields: "microsoft" | "gcc" | null;
}

/** `phrases` are a declarator's or a definition's `attributes`. A keyword such as `__stdcall` counts as one. */
export function readAttributes(phrases: readonly Item[]): Attribute[] {
  return phrases.flatMap((phrase) => {
    const list = listIn(phrase);
    return list.flatMap((item, index) => {
      const next = list[index + 1];
      if (!isWord(item) || next?.text === "::") return [];
      return { name: item.text.replace(/^_+|_+$/g, ""), argument: next?.text === "(" ? next.children : null };
    });
  });
}

/** The items inside `__attribute__((...))`, `[[...]]` or `__declspec(...)`. `alignas(8)` is its own list. */
function listIn(phrase: Item): readonly Item[] {
  const [keyword, parentheses] = phrase.children ?? [];
  if (keyword === undefined) return [phrase];
  if (keyword.text === "[") return keyword.children?.[0]?.children ?? [];
  if (keyword.text.startsWith("__attribute")) return parentheses?.children?.[0]?.children ?? [];
  return (keyword.text === "__declspec" ? parentheses?.children : phrase.children) ?? [];
}

/** The attribute phrases among some items, outside any brackets. */
export function attributePhrasesIn(items: readonly Item[]): Item[] {
  return phrasesOf(items, false).filter(({ text }) => text === ATTRIBUTE);
}

export function layoutAttributesOf(phrases: readonly Item[]): LayoutAttributes {
  const found: LayoutAttributes = { packed: false, alignments: [], bitFields: null };
  for (const { name, argument } of readAttributes(phrases)) {
    if (name === "packed") found.packed = true;
    else if (name === "ms_struct") found.bitFields = "microsoft";
    else if (name === "gcc_struct") found.bitFields = "gcc";
    else if (/^(aligned|align|[Aa]lignas)$/.test(name)) {
      found.alignments.push(argument?.length ? (constantValue(argument) ?? "unknown") : "most");
    }
  }
  return found;
}

/** From the operators that bind least to those that bind most. */
const OPERATORS: readonly Readonly<Record<string, (left: number, right: number) => number>>[] = [
  { "<<": (left, right) => left * 2 ** right },
  { "+": (left, right) => left + right, "-": (left, right) => left - right },
  { "*": (left, right) => left * right, "/": (left, right) => Math.trunc(left / right) },
];
const MAX_EXPRESSION_TOKENS = 256;

/** The value of an expression of numbers and simple arithmetic, or null for any other. */
export function constantValue(items: readonly Item[]): number | null {
  return descendants(items).length > MAX_EXPRESSION_TOKENS ? null : evaluate(items);
}

function evaluate(items: readonly Item[]): number | null {
  for (const operators of OPERATORS) {
    const index = items.findLastIndex(({ text }) => Object.hasOwn(operators, text));
    const operate = index < 0 ? undefined : operators[items[index]?.text ?? ""];
    if (operate === undefined) continue;
    const [left, right] = [evaluate(items.slice(0, index)), evaluate(items.slice(index + 1))];
    return left === null || right === null ? null : operate(left, right);
  }
  const [only] = items;
  if (only === undefined || items.length > 1) return null;
  if (only.text === "(") return evaluate(only.children ?? []);
  const digits = /^(0x[\da-f]+|0b[01]+|\d+)[ul]*$/i.exec(only.text.replaceAll("'", ""))?.[1];
  return digits === undefined ? null : Number(digits.replace(/^0(?=\d)/, "0o"));
}
