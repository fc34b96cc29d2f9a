// Reduces generated C to its statements and directives. clang-format splits long strings and sorts includes.

import { codeTokens, Lexer } from "../../../core/c-syntax/lexer.js";
import { joinTokens, withoutTrailingCommas } from "./tokens.js";

export function cStatements(text: string): string[] {
  const statements: string[] = [];
  let tokens: string[] = [];
  const includes: string[] = [];
  const finish = (): void => {
    if (tokens.length > 0) statements.push(...includes.splice(0).sort(), statementOf(tokens));
    tokens = [];
  };
  const lexer = new Lexer(text);
  for (let token = lexer.next(); token !== null; token = lexer.next()) {
    if (token.kind === "comment") continue;
    if (token.kind !== "directive") {
      tokens.push(token.text);
      if (token.kind === "punctuator" && ";{}".includes(token.text)) finish();
      continue;
    }
    finish();
    const directive = ["#", ...codeTokens(token.text.slice(1)).map((each) => each.text)];
    if (directive[1] === "include") includes.push(statementOf(directive));
    else {
      tokens = directive;
      finish();
    }
  }
  finish();
  return [...statements, ...includes.sort()];
}

function statementOf(tokens: readonly string[]): string {
  const merged: string[] = [];
  for (const token of withoutTrailingCommas(tokens)) {
    const last = merged.at(-1);
    if (token.startsWith('"') && last?.startsWith('"')) merged[merged.length - 1] = last.slice(0, -1) + token.slice(1);
    else merged.push(token);
  }
  return joinTokens(merged);
}
