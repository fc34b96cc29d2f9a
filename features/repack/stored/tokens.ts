// What the readers of stored files do with a list of tokens, in any language.

/** For each operator, how tightly it binds. All are above `SEPARATOR`, and below `POSTFIX`. */
export interface Grammar {
  binary: ReadonlyMap<string, number>;
  prefix: ReadonlyMap<string, number>;
  /** The words after which a parenthesis opens a group and not a call. */
  keywords: ReadonlySet<string>;
}

/** The precedence of the edge of a statement, of a comma or a bracket, and of a call, an index or a member access. */
const [EDGE, SEPARATOR, POSTFIX] = [0, 1, 100];
const OPENERS = new Set(["(", "[", "{"]);
const CLOSERS = new Set([")", "]", "}"]);

/** Numbers rows of operators, from those that bind most loosely. Unary operators have `unary:` before them. */
export function grammarOf(rows: readonly string[], keywords: string): Grammar {
  const [binary, prefix] = [new Map<string, number>(), new Map<string, number>()];
  for (const [index, row] of rows.entries()) {
    for (const operator of row.split(" ")) {
      (operator.startsWith("unary:") ? prefix : binary).set(operator.replace("unary:", ""), SEPARATOR + 1 + index);
    }
  }
  return { binary, prefix, keywords: new Set(keywords.split(" ")) };
}

export function withoutTrailingCommas(tokens: readonly string[]): string[] {
  return tokens.filter((token, index) => token !== "," || !/^[)\]}>]$/.test(tokens[index + 1] ?? ""));
}

/** Puts a space only where two tokens would otherwise read as one, and after a comma. */
export function joinTokens(tokens: readonly string[]): string {
  const isWord = (character: string | undefined): boolean => /[\p{ID_Continue}$"]/u.test(character ?? "");
  const needsSpace = (before = "", after = ""): boolean =>
    before === "," || (isWord(before.at(-1)) && isWord(after[0])) || (/^[-+&|]$/.test(before) && before === after);
  return tokens.map((token, index) => (needsSpace(tokens[index - 1], token) ? ` ${token}` : token)).join("");
}

/** A bracket that is still open. */
interface Group {
  /** Where it is in the result. */
  start: number;
  /** Whether it is a parenthesis that only groups. */
  isGrouping: boolean;
  /** The precedence of the operator before it. */
  left: number;
  /** The lowest precedence among the operators directly inside it. */
  loosest: number;
}

/** Drops each pair of parentheses that precedence makes needless. Formatters add some for clarity, and remove others. */
export function withoutNeedlessParentheses(tokens: readonly string[], { binary, prefix, keywords }: Grammar): string[] {
  const result: (string | null)[] = [];
  const groups: Group[] = [];
  let left = EDGE;
  let followsOperand = false;
  const noteOperator = (precedence: number): void => {
    const group = groups.at(-1);
    if (group !== undefined) group.loosest = Math.min(group.loosest, precedence);
  };
  const precedenceAfter = (next = ""): number => {
    if (next === "(" || next === "[" || next === ".") return POSTFIX;
    return binary.get(next) ?? (next === "," || CLOSERS.has(next) ? SEPARATOR : EDGE);
  };
  for (const [index, token] of tokens.entries()) {
    result.push(token);
    if (OPENERS.has(token)) {
      groups.push({ start: index, isGrouping: token === "(" && !followsOperand, left, loosest: POSTFIX + 1 });
      [left, followsOperand] = [SEPARATOR, false];
    } else if (CLOSERS.has(token)) {
      const group = groups.pop();
      followsOperand = true;
      if (!group?.isGrouping || group.start === index - 1) continue;
      const isNeeded = group.loosest <= group.left || group.loosest < precedenceAfter(tokens[index + 1]);
      // The variables of a Python loop are no operand of its `in`.
      if (isNeeded && !(tokens[group.start - 1] === "for" && tokens[index + 1] === "in")) continue;
      result[group.start] = result[index] = null;
      noteOperator(group.loosest);
    } else {
      const precedence: number | undefined = token === "," ? SEPARATOR : (followsOperand ? binary : prefix).get(token);
      if (precedence !== undefined) noteOperator(precedence);
      // An assignment, a colon or a keyword starts a new expression, which may be a tuple outside any bracket.
      left = precedence ?? (groups.length > 0 ? SEPARATOR : EDGE);
      followsOperand = precedence === undefined && /^[\p{ID_Continue}$"`!]/u.test(token) && !keywords.has(token);
    }
  }
  return result.filter((token) => token !== null);
}
