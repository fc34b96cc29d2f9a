// Debug info leaves out unnamed bit-fields, so reserved bits look like padding. The source text tells them apart.
import type { RecordType } from "../layout/model.js";

/** A word or a punctuation mark. An opening bracket has the tokens up to its closing bracket in `inner`. */
interface Token {
  text: string;
  line: number;
  column: number;
  inner: Token[];
  /** The list that holds this token, and the token's index in it. */
  siblings: readonly Token[];
  index: number;
}

const LEXEME =
  /\/\*[\s\S]*?(?:\*\/|$(?![\s\S]))|\/\/.*|^[ \t]*#(?:.*\\\n)*.*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|[\p{ID_Continue}$]+|::|\S/gmu;
const NAME = /^[\p{ID_Start}_$]/u;
const ACCESS = /^(public|private|protected)$/;
const NO_MACRO =
  /^(_*(attribute|declspec|typeof|extension)_*|_?[Aa]lignas|_?[Ss]tatic_assert|_Atomic|decltype|explicit)$/;
const ALIGNMENT = /^_*([Aa]lignas|aligned|align)_*$/;
const UNSEEN_RULE = /^_*(packed|ms_struct|gcc_struct|no_unique_address)_*$/;

export class DeclaredText {
  /** Each `{`, in text order. */
  private readonly braces: Token[] = [];
  /** Macros of this file that may expand to a bit-field. */
  private readonly suspectMacros = new Set<string>();
  private readonly fileScope: Token[] = [];
  private tags: Map<string, Token> | undefined;

  constructor(text: string) {
    const open: Token[][] = [this.fileScope];
    let line = 1;
    let lineStart = 0;
    let nextLineEnd = text.indexOf("\n");
    for (const { 0: lexeme, index } of text.matchAll(LEXEME)) {
      for (; nextLineEnd >= 0 && nextLineEnd < index; line++) {
        lineStart = nextLineEnd + 1;
        nextLineEnd = text.indexOf("\n", lineStart);
      }
      if (/^\/[/*]/.test(lexeme) || (/^\s*#/.test(lexeme) && !this.noteDirective(lexeme))) continue;
      if (")]}".includes(lexeme)) {
        if (open.length > 1) open.pop();
        continue;
      }
      const siblings = open.at(-1) ?? [];
      const column = index - lineStart + 1;
      const token: Token = { text: lexeme, line, column, inner: [], siblings, index: siblings.length };
      siblings.push(token);
      if ("([{".includes(lexeme)) open.push(token.inner);
      if (lexeme === "{") this.braces.push(token);
    }
  }

  /** Whether the record's text may declare more than its members. Null when that text is not found. */
  hidesMembers(record: RecordType): boolean | null {
    const names = record.members.flatMap(({ name, artificial }) => (name === null || artificial ? [] : [name]));
    const bodies = this.bracesFrom(record.location?.line ?? Number.POSITIVE_INFINITY).filter(({ inner }) => {
      const words = new Set(wordsIn(inner));
      return names.every((name) => words.has(name));
    });
    if (bodies.length === 0) return null;
    return bodies.some(
      (body) =>
        hasUnseenAttribute([...wordsIn(around(body)), ...wordsIn(body.inner)], record) ||
        statementsOf(body.inner).some((statement) => this.mayHide(statement, record)),
    );
  }

  /** Where a tag such as `struct node` first stands outside all records and parameter lists. */
  firstAtFileScope(tag: string): Pick<Token, "line" | "column"> | undefined {
    this.tags ??= firstTags(this.fileScope);
    return this.tags.get(tag);
  }

  /** Notes a macro that may write a bit-field. Returns true for an `#include`, whose text we cannot see. */
  private noteDirective(directive: string): boolean {
    const [, name, body = ""] = /^\s*#\s*define\s+(\w+)([\s\S]*)/.exec(directive) ?? [];
    const code = body.replace(/\/\*[\s\S]*?\*\/|\/\/.*|::|\?[^:]*:/g, " ");
    const isSuspect = code.includes(":") || code.match(/\w+/g)?.some((word) => this.suspectMacros.has(word));
    if (name !== undefined && isSuspect) this.suspectMacros.add(name);
    return /^\s*#\s*include\b/.test(directive);
  }

  /** The opening braces of the first line, at or after `line`, that has one. */
  private bracesFrom(line: number): Token[] {
    let low = 0;
    for (let high = this.braces.length; low < high; ) {
      const middle = (low + high) >> 1;
      if ((this.braces[middle]?.line ?? 0) < line) low = middle + 1;
      else high = middle;
    }
    let end = low;
    while (end < this.braces.length && this.braces[end]?.line === this.braces[low]?.line) end++;
    return this.braces.slice(low, end);
  }

  private mayHide(statement: readonly Token[], record: RecordType): boolean {
    const isUnseen = (word: string) => this.suspectMacros.has(word) || /^\s*#/.test(word);
    if (wordsIn(statement).some(isUnseen)) return true;
    return [hasUnnamedBitField, isMacroUse, hasMacroForDeclarator].some((holds) => holds(statement, record));
  }
}

function firstTags(fileScope: readonly Token[]): Map<string, Token> {
  const opened = fileScope.flatMap((token, index) =>
    fileScope[index - 1]?.text === '"C"' && token.text === "{" ? token.inner : token,
  );
  const tags = new Map<string, Token>();
  for (const token of opened.filter(({ text }) => /^(struct|union|enum)$/.test(text)).reverse()) {
    tags.set(`${token.text} ${token.siblings[token.index + 1]?.text}`, token);
  }
  return tags;
}

/** The tokens' texts. Those inside parentheses are included, since a function pointer's name stands there. */
function wordsIn(tokens: readonly Token[]): string[] {
  const all = [...tokens];
  for (const { text, inner } of all) if (text !== "{") for (const token of inner) all.push(token);
  return all.map(({ text }) => text);
}

/** The tokens before and after a record's body in the same statement, where its attributes may stand. */
function around({ siblings, index }: Token): Token[] {
  const tokens: Token[] = [];
  for (const step of [-1, 1]) {
    for (let at = index + step, token = siblings[at]; token && !";{".includes(token.text); token = siblings[at]) {
      tokens.push(token);
      at += step;
    }
  }
  return tokens;
}

/** CodeView and strict DWARF 4 state no alignment, even one that was asked for. */
function hasUnseenAttribute(words: readonly string[], { alignBits, alignInferred, members }: RecordType): boolean {
  const statesAlignment = (alignBits !== null && !alignInferred) || members.some((each) => each.alignBits !== null);
  return words.some((word) => UNSEEN_RULE.test(word) || (!statesAlignment && ALIGNMENT.test(word)));
}

function statementsOf(body: readonly Token[]): Token[][] {
  const statements: Token[][] = [];
  let current: Token[] = [];
  for (const token of body) {
    const isLabel = token.text === ":" && current.some(({ text }) => ACCESS.test(text));
    const isFunctionBody =
      token.text === "{" && /^(\(|\{|const|noexcept|override|final)$/.test(current.at(-1)?.text ?? "");
    const definesType = isFunctionBody && current.some(({ text }) => /^(struct|class|union|enum)$/.test(text));
    if (token.text !== ";") current.push(token);
    if (token.text !== ";" && !isLabel && (!isFunctionBody || definesType)) continue;
    if (!isLabel) statements.push(current);
    current = [];
  }
  return [...statements, current];
}

function hasUnnamedBitField(statement: readonly Token[], { members }: RecordType): boolean {
  const lastBrace = statement.findLastIndex(({ text }) => text === "{");
  let inInitializer = false;
  return statement.some(({ text }, index) => {
    if (text === "=" || text === ",") inInitializer = text === "=";
    // Before a brace, a colon brings in bases or a constructor's initializers.
    if (text !== ":" || inInitializer || index < lastBrace) return false;
    return !members.some(({ name, bitField }) => bitField && name === statement[index - 1]?.text);
  });
}

/** Whether a statement is only a macro, like `RESERVED(24);`. `LIST_ENTRY(node) link;` and `int (*run)(void);` are not. */
function isMacroUse([first, second, ...rest]: readonly Token[], { name, members }: RecordType): boolean {
  if (first === undefined || !NAME.test(first.text) || NO_MACRO.test(first.text)) return false;
  if (second === undefined) return true;
  if (second.text !== "(" || name?.replace(/<.*/s, "").split("::").at(-1) === first.text) return false;
  if (second.inner.some(({ text }) => text === "*") && /^[([]$/.test(rest[0]?.text ?? "")) return false;
  const declared = rest.find(({ text }) => text !== "*")?.text;
  return !members.some((member) => member.name === declared);
}

/** Whether a statement is like `unsigned RESERVED(24);`. Only the capitals tell that from a member function. */
function hasMacroForDeclarator(statement: readonly Token[], { members }: RecordType): boolean {
  const [name, last] = statement.slice(-2);
  if (statement.length < 3 || last?.text !== "(" || !/^[A-Z_][A-Z\d_]+$/.test(name?.text ?? "")) return false;
  const words = wordsIn(statement.slice(0, -1));
  return !members.some((member) => member.name !== null && words.includes(member.name));
}
