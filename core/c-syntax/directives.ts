// Reads preprocessor directives, in a file as it is written or in the output of `-E`, `-dD` and `-dM`. Conditions are
// not evaluated, so a file's directives include those that an `#if` turns off.

import { codeTokens, Lexer, type Token } from "./lexer.js";

export interface Directive {
  /** The word after the `#`. A line marker such as `# 12 "api.h"` has the name `line`. */
  name: string;
  /** What follows the name, without comments. Their offsets count from the start of the directive. */
  operands: Token[];
  /** The whole directive. */
  token: Token;
}

export interface Include {
  name: string;
  /** True for `<name>`, and false for `"name"`. */
  isAngled: boolean;
}

export interface MacroDefinition {
  name: string;
  isFunctionLike: boolean;
  replacement: Token[];
}

export interface LineMarker {
  /** The number of the line that follows. */
  line: number;
  /** Null when the file stays the same. */
  path: string | null;
  /** The path as it is written, with its quotes. */
  quotedPath: string | null;
  /** 1 enters an included file, 2 returns from one, and 3 and 4 mark a system header. A `#line` has neither 1 nor 2. */
  flags: number[];
}

export function directivesIn(text: string): Directive[] {
  const directives: Directive[] = [];
  const lexer = new Lexer(text);
  for (let token = lexer.next(); token !== null; token = lexer.next()) {
    if (token.kind === "directive") directives.push(readDirective(token));
  }
  return directives;
}

export function readDirective(token: Token): Directive {
  const operands: Token[] = [];
  const lexer = new Lexer(` ${token.text.slice(1)}`, { joinsDirectives: false });
  for (let each = lexer.next(); each !== null; each = lexer.next()) if (each.kind !== "comment") operands.push(each);
  const name = operands[0]?.kind === "number" ? "line" : (operands.shift()?.text ?? "");
  return { name, operands, token };
}

/** The operands on one line, with one space where they were apart. */
export function operandText(operands: readonly Token[]): string {
  return operands
    .map(({ text, start }, index) => (start > (operands[index - 1]?.end ?? start) ? ` ${text}` : text))
    .join("");
}

/** The headers that a text names. An `#include` of a macro is left out. */
export function includesIn(text: string): Include[] {
  return directivesIn(text).flatMap((directive) => includeOf(directive) ?? []);
}

function includeOf({ name, operands: [first], token }: Directive): Include | null {
  if (first === undefined || !/^(include(_next)?|import)$/.test(name)) return null;
  const [, angled, quoted] = /^(?:<([^>\n]+)>|"([^"\n]+)")/.exec(token.text.slice(first.start)) ?? [];
  const header = angled ?? quoted;
  return header === undefined ? null : { name: header, isAngled: angled !== undefined };
}

export function macroOf({ name, operands: [macro, ...rest] }: Directive): MacroDefinition | null {
  if (name !== "define" || macro?.kind !== "word") return null;
  const isFunctionLike = rest[0]?.text === "(" && rest[0].start === macro.end;
  const replacement = isFunctionLike ? rest.slice(rest.findIndex(({ text }) => text === ")") + 1) : rest;
  return { name: macro.text, isFunctionLike, replacement };
}

export interface Pragma {
  /** Its first word. */
  name: string;
  /** All that follows the word `pragma`. */
  text: string;
  line: number;
  /** True for one in the replacement of a macro. */
  isInMacro: boolean;
}

/** Each `#pragma ...`, `_Pragma("...")` and `__pragma(...)` of a text. */
export function pragmasIn(text: string): Pragma[] {
  const pragma = (words: string, line: number, isInMacro: boolean): Pragma[] => [
    { name: /^\w*/.exec(words.trim())?.[0] ?? "", text: words.trim(), line, isInMacro },
  ];
  const operatorsIn = (tokens: readonly Token[], lineShift: number, isInMacro: boolean) =>
    tokens.flatMap(({ text, line }, index) => {
      if ((text !== "_Pragma" && text !== "__pragma") || tokens[index + 1]?.text !== "(") return [];
      const operands = tokens.slice(index + 2, closerAfter(tokens, index + 1));
      const words = operands[0]?.kind === "string" ? unquoted(operands[0].text) : operandText(operands);
      return pragma(words, line + lineShift, isInMacro);
    });
  const inDirectives = directivesIn(text).flatMap(({ name, operands, token: { line } }) =>
    name === "pragma" ? pragma(operandText(operands), line, false) : operatorsIn(operands, line - 1, true),
  );
  return [...inDirectives, ...operatorsIn(codeTokens(text), 0, false)].sort((a, b) => a.line - b.line);
}

/** The index of the `)` that closes the `(` at `open`. */
export function closerAfter(tokens: readonly Token[], open: number): number {
  for (let index = open, depth = 0; index < tokens.length; index++) {
    depth += Number(tokens[index]?.text === "(") - Number(tokens[index]?.text === ")");
    if (depth === 0) return index;
  }
  return tokens.length;
}

export function lineMarkerOf({ name, operands: [number, file, ...flags] }: Directive): LineMarker | null {
  if (name !== "line" || !/^\d+$/.test(number?.text ?? "")) return null;
  const quotedPath = file?.kind === "string" ? file.text : null;
  return {
    line: Number(number?.text),
    path: quotedPath === null ? null : unquoted(quotedPath),
    quotedPath,
    flags: flags.map(({ text }) => Number(text)),
  };
}

/** The files that a generated file says that it was made from. */
export function namesGivenByLineDirectives(text: string): string[] {
  // Few files have any, and this test is much quicker than reading them all.
  if (!/#[ \t]*(line\b|\d)/.test(text)) return [];
  return directivesIn(text).flatMap((directive) => lineMarkerOf(directive)?.path ?? []);
}

/** A marker escapes backslashes and quotes, and may write other bytes in octal. */
function unquoted(quoted: string): string {
  const inner = quoted.slice(1, -1);
  if (!inner.includes("\\")) return inner;
  const bytes = Buffer.from(inner)
    .toString("latin1")
    .replace(/\\([0-7]{3}|.)/g, (_, code: string) =>
      code.length === 3 ? String.fromCharCode(Number.parseInt(code, 8)) : code,
    );
  return Buffer.from(bytes, "latin1").toString();
}
