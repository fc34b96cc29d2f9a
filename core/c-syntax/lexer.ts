// Splits C and C++ text into tokens. It takes text as it is written and text that has been preprocessed, and it never
// fails: a comment or raw string that is not closed runs to the end of the text, and a lone quote is a punctuator.
//
//     tokenize("int a[1'000]; // rows").map(({ text }) => text)   // int a [ 1'000 ] ; and the comment
//
// It departs from the standard in two ways. A whole directive is one token, which directives.ts reads. And `>>` is two
// tokens, since it may close two lists of template arguments.

export type TokenKind = "word" | "number" | "string" | "character" | "punctuator" | "comment" | "directive";

export interface Token {
  kind: TokenKind;
  /** A digraph such as `<%` has the text of the punctuator that it stands for. */
  text: string;
  /** Offsets in the text. */
  start: number;
  end: number;
  /** Where the token starts, counted from 1. Line markers have no effect on these. */
  line: number;
  column: number;
}

const WORD = /(?:[\w$\u0080-\ufefe\uff00-\uffff]+|\\(?=[uU])|\\\r?\n(?=[\w$]))+/y;
/** A preprocessing number, which takes in suffixes, exponents and digit separators. */
const NUMBER = /\.?\d(?:[eEpP][+-]|'\w|[\w.])*/y;
const LONG_PUNCTUATOR = /\.\.\.|->\*?|<=>|<<=?|::|##|&&|\|\||\+\+|--|[-+*/%&|^!=<>]=|<%|%>|:>|<:(?!:[^:>])/y;
const DIGRAPHS: Readonly<Record<string, string>> = { "<%": "{", "%>": "}", "<:": "[", ":>": "]" };
const LITERAL_PREFIX = /^(u8|[uUL])?R?$/;
const RAW_DELIMITER = /"([^\s()\\]{0,16})\(/y;
const LINE_SPLICE = /\\[ \t]*\r?\n/y;
const INCLUDE_START = /#[ \t]*(?:include(?:_next)?|import|embed)[ \t]*(?:<[^>\n]*>|"[^"\n]*")/y;

export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  const lexer = new Lexer(text);
  for (let token = lexer.next(); token !== null; token = lexer.next()) tokens.push(token);
  return tokens;
}

/** The tokens that a compiler would parse: no comments and no directives. */
export function codeTokens(text: string): Token[] {
  return tokenize(text).filter(({ kind }) => kind !== "comment" && kind !== "directive");
}

/** The text with blanks in place of its comments, also those in directives. Offsets and lines stay as they were. */
export function withoutComments(text: string): string {
  let result = "";
  for (const { start, end, text: comment } of commentsIn(text)) {
    result +=
      text.slice(result.length, start) +
      (comment.includes("\n") ? comment.replace(/[^\r\n]/g, " ") : " ".repeat(end - start));
  }
  return result + text.slice(result.length);
}

/** Every comment, also those in directives. */
export function commentsIn(text: string): Token[] {
  const comments: Token[] = [];
  const lexer = new Lexer(text, { joinsDirectives: false });
  for (let token = lexer.next(); token !== null; token = lexer.next()) {
    if (token.kind === "comment") comments.push(token);
  }
  return comments;
}

/** Gives one token at a time, so that a large text need not be held as a list. */
export class Lexer {
  private offset = 0;
  private line = 1;
  private lineStart = 0;
  private nextLineEnd: number;
  /** Whether only blanks and comments have come since the last line end. A `#` then starts a directive. */
  private isLineBlank = true;
  /** For each kind of quote, the offset up to which it is known to have no partner. */
  private readonly unclosedUntil: Record<string, number> = {};

  /** Without `joinsDirectives`, a directive comes as the tokens that it is made of. */
  constructor(
    private readonly text: string,
    private readonly options = { joinsDirectives: true },
  ) {
    this.nextLineEnd = text.indexOf("\n");
  }

  /** Null at the end of the text. */
  next(): Token | null {
    if (this.skipBlanks()) this.isLineBlank = true;
    const start = this.offset;
    if (start >= this.text.length) return null;
    const kind = this.isLineBlank && this.text[start] === "#" ? this.scanDirective() : this.scanToken();
    if (kind !== "comment") this.isLineBlank = false;
    for (; this.nextLineEnd >= 0 && this.nextLineEnd < start; this.line++) {
      this.lineStart = this.nextLineEnd + 1;
      this.nextLineEnd = this.text.indexOf("\n", this.lineStart);
    }
    let text = this.text.slice(start, this.offset);
    if (kind === "punctuator" && text.length === 2) text = DIGRAPHS[text] ?? text;
    else if (kind === "word" && text.includes("\n")) text = text.replace(/\\\r?\n/g, "");
    return { kind, text, start, end: this.offset, line: this.line, column: start - this.lineStart + 1 };
  }

  /** Returns whether it passed a line end. One that follows a backslash does not count. */
  private skipBlanks(): boolean {
    let passedLineEnd = false;
    for (;;) {
      const code = this.text.charCodeAt(this.offset);
      if (code === 0x0a) passedLineEnd = true;
      if (code <= 0x20 || code === 0xfeff) this.offset++;
      else if (code !== 0x5c || !this.take(LINE_SPLICE)) return passedLineEnd;
    }
  }

  private scanDirective(): TokenKind {
    // Between the brackets or quotes of a header's name, `//` starts no comment and a backslash escapes nothing.
    if (!this.take(INCLUDE_START)) this.offset++;
    if (!this.options.joinsDirectives) return "punctuator";
    for (let end = this.offset; ; end = this.offset) {
      if (this.skipBlanks() || this.offset >= this.text.length) {
        this.offset = end;
        return "directive";
      }
      this.scanToken();
    }
  }

  private scanToken(): TokenKind {
    const { text, offset: start } = this;
    const first = text[start] ?? "";
    if (first === "/" && this.scanComment()) return "comment";
    if (((first >= "0" && first <= "9") || first === ".") && this.take(NUMBER)) return "number";
    const isWord = this.take(WORD);
    const quote = text[this.offset];
    if ((quote === '"' || quote === "'") && LITERAL_PREFIX.test(text.slice(start, this.offset))) {
      const isRaw = isWord && text[this.offset - 1] === "R";
      if (isRaw ? this.scanRawString() : this.scanQuoted(quote)) return quote === '"' ? "string" : "character";
    }
    if (isWord) return "word";
    if (!this.take(LONG_PUNCTUATOR)) this.offset++;
    return "punctuator";
  }

  private scanComment(): boolean {
    const { text, offset } = this;
    if (text[offset + 1] === "*") this.skipPast("*/", offset + 2);
    else if (text[offset + 1] === "/") this.offset = this.endOfLogicalLine(offset);
    return this.offset > offset;
  }

  private endOfLogicalLine(from: number): number {
    const { text } = this;
    for (let end = text.indexOf("\n", from); end >= 0; end = text.indexOf("\n", end + 1)) {
      const lineEnd = text[end - 1] === "\r" ? end - 1 : end;
      if (text[lineEnd - 1] !== "\\") return lineEnd;
    }
    return text.length;
  }

  private scanQuoted(quote: string): boolean {
    const { text } = this;
    if (this.offset < (this.unclosedUntil[quote] ?? 0)) return false;
    let index = this.offset + 1;
    for (; index < text.length && text[index] !== "\n"; index++) {
      if (text[index] === "\\") index += text.startsWith("\r\n", index + 1) ? 2 : 1;
      else if (text[index] === quote) {
        this.offset = index + 1;
        return true;
      }
    }
    this.unclosedUntil[quote] = index;
    return false;
  }

  private scanRawString(): boolean {
    const start = this.offset;
    if (!this.take(RAW_DELIMITER)) return false;
    this.skipPast(`)${this.text.slice(start + 1, this.offset - 1)}"`, this.offset);
    return true;
  }

  private skipPast(closer: string, from: number): void {
    const index = this.text.indexOf(closer, from);
    this.offset = index < 0 ? this.text.length : index + closer.length;
  }

  private take(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset;
    if (!pattern.test(this.text)) return false;
    this.offset = pattern.lastIndex;
    return true;
  }
}
