// The state of the cly parser, and the parsing of the figures in an annotated file.

import { didYouMean } from "../support/suggest.js";
import { Lexer } from "./lexer.js";
import {
  OPAQUE_KEYS,
  type Reference,
  type Site,
  type Source,
  type Span,
  type Stated,
  type TypeNode,
} from "./syntax.js";
import { takeNumber } from "./words.js";

const MAX_NESTING = 256;

const FIGURE_KEYS: Readonly<Record<Site["kind"], readonly string[]>> = {
  type: OPAQUE_KEYS,
  field: ["offset", "size"],
  value: [],
};

/** The state that the type parser and the expression parser share. */
export class ParseState {
  readonly lexer: Lexer;
  readonly sites: Site[] = [];
  readonly oldFigures: Span[] = [];
  /** The names that the current declaration uses. */
  references: Reference[] = [];
  nodeCount = 0;
  private depth = 0;
  private sitelessDepth = 0;

  constructor(
    source: Source,
    private readonly typeRule: (state: ParseState) => TypeNode,
  ) {
    this.lexer = new Lexer(source);
  }

  /** A type holds expressions and `sizeof` holds a type. This lets the expression parser reach types with no import. */
  parseType(): TypeNode {
    return this.typeRule(this);
  }

  /** Every recursive rule calls `enter` and `leave`. Limiting the depth here protects every later walk of the tree too. */
  enter(): void {
    if (++this.depth <= MAX_NESTING) return;
    throw this.lexer.error(`nested deeper than the limit of ${MAX_NESTING}. Give the inner part a name of its own.`);
  }

  leave(): void {
    this.depth--;
  }

  /** Parses a part that gets no figures in the output, such as the operand of `sizeof`. */
  withoutSites<T>(parse: () => T): T {
    this.sitelessDepth++;
    const result = parse();
    this.sitelessDepth--;
    return result;
  }

  addSite(site: Site): void {
    if (this.sitelessDepth === 0) this.sites.push(site);
  }

  /** Parses a list in braces. Commas separate its items, and one may follow the last. */
  braced(parseItem: () => void): void {
    const { lexer } = this;
    lexer.expect("{");
    while (!lexer.accept("}")) {
      parseItem();
      if (!lexer.accept(",") && !lexer.at("}")) throw lexer.unexpected("',' or '}'");
    }
  }

  /** Parses `key:`, and refuses a key that is not allowed or was given before. */
  takeKey<Key extends string>(allowed: readonly Key[], isSeen: (key: Key) => boolean): Key {
    const { lexer } = this;
    const key = allowed.find((candidate) => lexer.at(candidate));
    if (key === undefined) throw lexer.unexpected(`one of ${allowed.join(", ")}`, didYouMean(lexer.text, allowed, 1));
    if (isSeen(key)) throw lexer.error(`'${key}' is given twice.`);
    lexer.advance();
    lexer.expect(":");
    return key;
  }

  /** Parses the figures in braces that an annotated file has in front of a type, a field or a value. */
  takeFigures(kind: Site["kind"]): Stated | null {
    const { lexer } = this;
    if (!lexer.at("{")) return null;
    const { start } = lexer;
    const stated = new Map<string, bigint>();
    this.braced(() => {
      const key = kind === "value" ? "value" : this.takeKey(FIGURE_KEYS[kind], (seen) => stated.has(seen));
      stated.set(key, lexer.accept("-") ? -takeNumber(lexer, true) : takeNumber(lexer));
    });
    this.oldFigures.push({ start, end: lexer.previousEnd });
    return stated;
  }
}
