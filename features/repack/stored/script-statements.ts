// Reduces generated Python and TypeScript to their statements. It knows only as much of each language as we write.

import { grammarOf, joinTokens, withoutNeedlessParentheses, withoutTrailingCommas } from "./tokens.js";

const QUOTED = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/.source;
const WORD = /[\p{ID_Continue}$]+/u.source;

const PYTHON_TOKEN = new RegExp(
  `#.*|"""[^]*?"""|'''[^]*?'''|f?(?:${QUOTED})|\\\\\\r?\\n|\\n[ \\t]*|${WORD}|<<|>>|->|[-+*&|^<>=!]=|\\S`,
  "gu",
);
const PYTHON = grammarOf(
  [
    "unary:lambda",
    "if else for",
    "or",
    "and",
    "unary:not",
    "in is not < <= > >= == !=",
    "|",
    "^",
    "&",
    "<< >>",
    "+ -",
    "* / %",
    "unary:- unary:~",
  ],
  "return raise if elif else while for in is from",
);

const TYPESCRIPT_TOKEN = new RegExp(
  `//.*|/\\*[^]*?\\*/|${QUOTED}|\`[^\`]*\`|${WORD}|=>|[=!]==|<<|>>>?|&&|\\|\\||\\?[?.]|\\+\\+|--|[-+<>]=|\\S`,
  "gu",
);
const TYPESCRIPT = grammarOf(
  [
    "? :",
    "|| ??",
    "&&",
    "|",
    "^",
    "&",
    "=== !==",
    "< <= > >= as",
    "<< >> >>>",
    "+ -",
    "* / %",
    "unary:- unary:~ unary:! unary:typeof",
  ],
  "return throw else of",
);

/** One spelling for each string and each hexadecimal number. */
function normalized(token: string): string {
  if (/^0x/i.test(token)) return token.toLowerCase();
  const [, prefix, body] = /^(f?)["'](.*)["']$/s.exec(token) ?? [];
  return body === undefined ? token : `${prefix}"${body.replace(/\\(["'])/g, "$1")}"`;
}

/** Each statement starts with a space for each level of its indentation. Docstrings count as comments. */
export function pythonStatements(text: string): string[] {
  const statements: string[] = [];
  const indents = [0];
  let tokens: string[] = [];
  let [depth, indent] = [0, 0];
  for (const [token] of `${text}\n`.matchAll(PYTHON_TOKEN)) {
    if (/^(#|"""|'''|\\)/.test(token)) continue;
    if (!token.startsWith("\n")) {
      depth += Number("([{".includes(token)) - Number(")]}".includes(token));
      tokens.push(normalized(token));
    } else if (depth <= 0) {
      if (tokens.length > 0) {
        while (indent < (indents.at(-1) ?? 0)) indents.pop();
        if (indent > (indents.at(-1) ?? 0)) indents.push(indent);
        const code = joinTokens(withoutNeedlessParentheses(withoutTrailingCommas(tokens), PYTHON));
        statements.push(" ".repeat(indents.length - 1) + code);
      }
      [tokens, indent] = [[], token.length - 1];
    }
  }
  return tokens.length > 0 ? [...statements, joinTokens(tokens)] : statements;
}

/** A formatter may leave semicolons out, so a statement here is all that lies between two braces. */
export function typeScriptStatements(text: string): string[] {
  const tokens: string[] = [];
  for (const [token] of text.matchAll(TYPESCRIPT_TOKEN)) {
    // A union type that is broken over lines gets a bar before its first part too.
    const isLeadingBar = token === "|" && tokens.at(-1) === ":";
    if (token !== ";" && !isLeadingBar && !/^\/[/*]/.test(token)) tokens.push(normalized(token));
  }
  const statements: string[][] = [[]];
  for (const token of withoutNeedlessParentheses(withoutTrailingCommas(tokens), TYPESCRIPT)) {
    if (token === "export") statements.push([]);
    statements.at(-1)?.push(token);
    if (token === "{" || token === "}") statements.push([]);
  }
  return statements.filter(({ length }) => length > 0).map(joinTokens);
}
