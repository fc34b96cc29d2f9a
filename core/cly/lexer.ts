// Splits cly text into words, numbers and punctuators.

import { ClyError } from "./errors.js";
import type { Source, Span } from "./syntax.js";

const TWO_CHARACTER_PUNCTUATORS = new Set(["==", "!=", "<=", ">=", "&&", "||"]);
const PUNCTUATORS = "{}[]()=,:.@+-*/%<>!";
const SLASH = 0x2f;

function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39;
}

function isWordCharacter(code: number): boolean {
  return (code >= 0x61 && code <= 0x7a) || (code >= 0x41 && code <= 0x5a) || code === 0x5f || isDigit(code);
}

function isSpace(code: number): boolean {
  return code === 0x20 || (code >= 9 && code <= 13) || (code > 0x7f && /\s/.test(String.fromCharCode(code)));
}

/** A cursor over the tokens of a file. Its `start` and `end` are those of the current token. */
export class Lexer implements Span {
  kind: "word" | "number" | "mark" | "end" = "end";
  text = "";
  start = 0;
  end = 0;
  /** The offset at which the previous token ended. */
  previousEnd = 0;

  constructor(readonly source: Source) {
    this.advance();
  }

  advance(): void {
    const { text } = this.source;
    this.previousEnd = this.end;
    const start = skipSpacesAndComments(text, this.end);
    let end = start;
    while (end < text.length && isWordCharacter(text.charCodeAt(end))) end++;
    this.start = start;
    if (end > start) {
      this.kind = isDigit(text.charCodeAt(start)) ? "number" : "word";
    } else if (start === text.length) {
      this.kind = "end";
    } else {
      this.kind = "mark";
      end = start + this.punctuatorLength();
    }
    this.end = end;
    this.text = text.slice(start, end);
  }

  private punctuatorLength(): number {
    const { text } = this.source;
    const pair = text.slice(this.start, this.start + 2);
    if (TWO_CHARACTER_PUNCTUATORS.has(pair)) return 2;
    if (pair !== "/*" && PUNCTUATORS.includes(text.charAt(this.start))) return 1;
    const character = String.fromCodePoint(text.codePointAt(this.start) ?? 0);
    const problem =
      pair === "/*"
        ? "cly has only '//' comments."
        : `unexpected character '${character}'.${character === ";" ? " Commas separate fields, and nothing separates declarations." : ""}`;
    throw new ClyError(this.source, { start: this.start, end: this.start + 1 }, problem);
  }

  at(text: string): boolean {
    return this.text === text;
  }

  /** Consumes the current token if it is `text`. */
  accept(text: string): boolean {
    if (this.text !== text) return false;
    this.advance();
    return true;
  }

  expect(text: string, hint = ""): void {
    if (!this.accept(text)) throw this.unexpected(`'${text}'`, hint);
  }

  unexpected(wanted: string, hint = ""): ClyError {
    if (this.kind !== "end") return this.error(`expected ${wanted}, found '${this.text.slice(0, 60)}'.${hint}`);
    const span = { start: this.previousEnd, end: this.previousEnd };
    return this.error(`expected ${wanted}, found the end of the file.${hint}`, span);
  }

  error(problem: string, span: Span = this): ClyError {
    return new ClyError(this.source, span, problem);
  }
}

function skipSpacesAndComments(text: string, from: number): number {
  let position = from;
  while (position < text.length) {
    const code = text.charCodeAt(position);
    if (isSpace(code)) position++;
    else if (code !== SLASH || text.charCodeAt(position + 1) !== SLASH) break;
    else while (position < text.length && text[position] !== "\n" && text[position] !== "\r") position++;
  }
  return position;
}
