// Parses a command. An expression looks like JavaScript, but it is only ever read as calls, names and literals.

import { didYouMean } from "../../core/support/suggest.js";
import { queryError, type Span } from "./query-error.js";
import { type Token, tokenize } from "./tokens.js";

export type Expression = Span &
  (
    | { kind: "call"; callee: Token; args: Expression[] }
    | { kind: "name"; name: string }
    | { kind: "string"; value: string }
    | { kind: "number"; value: number }
    | { kind: "object"; entries: { key: Token; value: Expression }[] }
  );

export type Command =
  | { kind: "match"; expression: Expression }
  | { kind: "let"; name: Token; expression: Expression }
  | { kind: "help" | "quit" };

export const COMMAND_NAMES = ["match", "let", "help", "quit"] as const;
/** The short forms are clang-query's. */
const COMMAND_ALIASES = new Map(Object.entries({ m: "match", l: "let", q: "quit", exit: "quit" }));

/** Parsing and matching both recurse, so this keeps them within the stack. */
export const MAX_DEPTH = 200;

export function parseCommand(text: string): Command {
  return new Parser(text).command();
}

class Parser {
  private readonly tokens: Token[];
  private readonly end: Token;
  private index = 0;

  constructor(private readonly text: string) {
    this.tokens = tokenize(text);
    const end = this.tokens.at(-1)?.end ?? 0;
    this.end = { kind: "end", word: "", text, start: end, end };
  }

  command(): Command {
    const command = this.commandStartingWith(this.next());
    this.accept(";");
    if (this.peek().kind !== "end") throw this.expected("the end of the command");
    return command;
  }

  private commandStartingWith(first: Token): Command {
    const kind = COMMAND_ALIASES.get(first.word) ?? first.word;
    if (kind === "help" || kind === "quit") return { kind };
    if (kind === "match") return { kind, expression: this.expression(0) };
    if (kind === "let") {
      if (this.peek().kind !== "name") throw this.expected("a name");
      const name = this.next();
      this.accept("=");
      return { kind, name, expression: this.expression(0) };
    }
    const advice = this.peek().word === "(" ? " Put 'match' before a matcher." : didYouMean(kind, COMMAND_NAMES);
    throw queryError(first, `a command starts with match, let, help or quit.${advice}`);
  }

  private expression(depth: number): Expression {
    const first = this.peek();
    if (depth > MAX_DEPTH) throw queryError(first, `matchers may nest only ${MAX_DEPTH} deep.`);
    if (first.kind === "unterminated-string") throw queryError(first, "this string has no closing quote.");
    if (first.kind === "number") return { kind: "number", value: this.product(), ...this.spanFrom(first) };
    if (this.accept("{")) {
      return { kind: "object", entries: this.list("}", () => this.entry(depth)), ...this.spanFrom(first) };
    }
    if (first.kind !== "string" && first.kind !== "name") throw this.expected("a matcher or a value");
    this.next();
    if (first.kind === "string") {
      return { kind: "string", value: first.word.slice(1, -1).replace(/\\(.)/g, "$1"), ...this.spanFrom(first) };
    }
    if (!this.accept("(")) return { kind: "name", name: first.word, ...this.spanFrom(first) };
    // Its argument would be JavaScript, and a syntax error would not tell the user what is wrong.
    if (first.word === "where") throw queryError(first, "where() runs JavaScript, so only a plug-in can use it.");
    const args = this.list(")", () => this.expression(depth + 1));
    return { kind: "call", callee: first, args, ...this.spanFrom(first) };
  }

  /** Sizes are in bits, so `64 * 8` is allowed. */
  private product(): number {
    let product = 1;
    do {
      if (this.peek().kind !== "number") throw this.expected("a number");
      const token = this.next();
      product *= Number(token.word.replaceAll("_", ""));
      if (!Number.isSafeInteger(product)) throw queryError(token, "this is not a whole number below 2^53.");
    } while (this.accept("*"));
    return product;
  }

  private entry(depth: number): { key: Token; value: Expression } {
    if (this.peek().kind !== "name") throw this.expected("atLeast or atMost");
    const key = this.next();
    if (!this.accept(":")) throw this.expected("':'");
    return { key, value: this.expression(depth + 1) };
  }

  private list<Item>(closing: string, item: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.accept(closing)) {
      items.push(item());
      if (!this.accept(",") && this.peek().word !== closing) throw this.expected(`',' or '${closing}'`);
    }
    return items;
  }

  private peek(): Token {
    return this.tokens[this.index] ?? this.end;
  }

  private next(): Token {
    return this.tokens[this.index++] ?? this.end;
  }

  private accept(punctuation: string): boolean {
    const matches = this.peek().word === punctuation;
    if (matches) this.index++;
    return matches;
  }

  private spanFrom({ start }: Token): Span {
    return { text: this.text, start, end: this.tokens[this.index - 1]?.end ?? start };
  }

  private expected(wanted: string): Error {
    const found = this.peek();
    return queryError(found, `expected ${wanted}${found.kind === "end" ? ", but the command ends" : " here"}.`);
  }
}
