// Small readers for the tokens of preprocessed C and C++.

export interface Token {
  text: string;
  file: string;
  line: number;
}

/** What the attributes among some tokens say about layout. */
export interface LayoutAttributes {
  packed: boolean;
  /** Each alignment in bytes. `most` stands for a bare `aligned`, and `unknown` for an expression that is beyond us. */
  alignments: (number | "most" | "unknown")[];
  bitFields: "microsoft" | "gcc" | null;
}

const ATTRIBUTE_KEYWORDS = new Set(["__attribute__", "__attribute", "__declspec", "_Alignas", "alignas"]);
const OPENERS = new Set(["(", "[", "{"]);
const CLOSERS = new Set([")", "]", "}"]);

export function isAttributeKeyword(text: string | undefined): boolean {
  return ATTRIBUTE_KEYWORDS.has(text ?? "");
}

/** The index of the bracket that closes the one at `open`. For any other token it is `open` itself. */
export function closerOf(tokens: readonly Token[], open: number): number {
  let depth = 0;
  for (let index = open; index < tokens.length; index++) {
    const text = tokens[index]?.text ?? "";
    if (OPENERS.has(text)) depth++;
    else if (CLOSERS.has(text)) depth--;
    if (depth <= 0) return index;
  }
  return tokens.length;
}

/** Groups tokens so that a bracket with all it holds is one item, and so is an attribute with its arguments. */
export function itemsOf(tokens: readonly Token[]): Token[][] {
  const items: Token[][] = [];
  for (let index = 0; index < tokens.length; ) {
    const end = closerOf(tokens, isAttributeKeyword(tokens[index]?.text) ? index + 1 : index) + 1;
    items.push(tokens.slice(index, end));
    index = end;
  }
  return items;
}

export function isAttribute([first, second]: readonly Token[]): boolean {
  return isAttributeKeyword(first?.text) || (first?.text === "[" && second?.text === "[");
}

export function withoutAttributes(tokens: readonly Token[]): Token[] {
  return itemsOf(tokens)
    .filter((item) => !isAttribute(item))
    .flat();
}

export function layoutAttributesIn(tokens: readonly Token[]): LayoutAttributes {
  const found: LayoutAttributes = { packed: false, alignments: [], bitFields: null };
  for (const attribute of itemsOf(tokens).filter(isAttribute)) {
    for (const [index, { text }] of attribute.entries()) {
      const name = text.replace(/^_+|_+$/g, "").toLowerCase();
      if (name === "packed") found.packed = true;
      else if (name === "ms_struct") found.bitFields = "microsoft";
      else if (name === "gcc_struct") found.bitFields = "gcc";
      else if (name === "aligned" || name === "align" || name === "alignas") {
        const hasArgument = attribute[index + 1]?.text === "(";
        const argument = attribute.slice(index + 1, closerOf(attribute, index + 1) + 1);
        found.alignments.push(hasArgument ? (constantValue(argument) ?? "unknown") : "most");
      }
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

/** The value of an expression of numbers and simple arithmetic, or null for any other. */
export function constantValue(tokens: readonly Token[]): number | null {
  const items = itemsOf(tokens);
  for (const operators of OPERATORS) {
    const index = items.findLastIndex(([first]) => Object.hasOwn(operators, first?.text ?? ""));
    const operate = operators[items[index]?.[0]?.text ?? ""];
    if (operate === undefined) continue;
    const [left, right] = [constantValue(items.slice(0, index).flat()), constantValue(items.slice(index + 1).flat())];
    return left === null || right === null ? null : operate(left, right);
  }
  if (items.length !== 1) return null;
  if (tokens[0]?.text === "(") return constantValue(tokens.slice(1, -1));
  const digits = /^(0x[\da-f]+|\d+)[ul]*$/i.exec(tokens[0]?.text ?? "")?.[1];
  return digits === undefined ? null : Number(digits.replace(/^0(?=\d)/, "0o"));
}
