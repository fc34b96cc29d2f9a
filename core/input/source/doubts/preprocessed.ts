// The source as the compiler saw it, with all macros expanded. Debug info leaves out packing, most attributes and unnamed
// bit-fields, and they can be read here.

import { PackStack, type PackState } from "../../../c-syntax/pack-stack.js";
import { closerOf, isAttributeKeyword, type Token, withoutAttributes } from "../../../c-syntax/tokens.js";
import { isRecord, type SourceLocation, type Type } from "../../../layout/model.js";
import { groupBy } from "../../../support/group.js";
import { memoized } from "../../../support/memoized.js";
import { fileIdentity } from "../compile/own-files.js";

/** The text of one struct, union, class or enum. */
export interface DefinitionText {
  file: string;
  firstLine: number;
  lastLine: number;
  /** From the keyword to the opening brace. */
  head: Token[];
  body: Token[];
  /** The attributes that directly follow the closing brace. */
  tail: Token[];
  /** The pragmas in force at the opening brace, which is where clang looks, and at the closing one, where gcc does. */
  pragmas: { atStart: PackState; atEnd: PackState };
}

const LEXEME = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[\p{ID_Continue}$]+|::|<<|\S/gu;
const LINE_MARKER = /^#(?:line)? (\d+) "((?:\\.|[^"\\])*)"/;
const DEFINING_KEYWORDS = new Set(["struct", "union", "class", "enum"]);

export class Preprocessed {
  private readonly tokens: Token[] = [];
  /** Each change of the pragmas, with the index of the first token that it holds for. */
  private readonly pragmaChanges: { from: number; state: PackState }[] = [];
  private readonly lines = new Map<string, Map<number, Token[]>>();
  private readonly definitions: Map<string, DefinitionText[]>;
  private readonly identityOf = memoized(fileIdentity);

  constructor(text: string) {
    this.readTokens(text);
    const definitions = this.tokens.flatMap(({ text }, index) =>
      DEFINING_KEYWORDS.has(text) ? (this.definitionAt(index) ?? []) : [],
    );
    this.definitions = groupBy(definitions, ({ file }) => file);
  }

  /** Null for a type that is not a record or an enum, and when no text fits it. */
  definitionOf(type: Type): DefinitionText | null {
    if (!(isRecord(type) || type.kind === "enum") || type.location === null) return null;
    const { file, line } = type.location;
    const parts = isRecord(type) ? type.members.filter(({ artificial }) => !artificial) : type.enumerators;
    // One line may hold several definitions, as when a macro makes them.
    const fitting = (this.definitions.get(this.identityOf(file)) ?? []).filter(({ firstLine, head, body }) => {
      if (line === null || line < firstLine || line > (head.at(-1)?.line ?? 0)) return false;
      if ((head[0]?.text === "enum") !== (type.kind === "enum")) return false;
      if ((head[0]?.text === "union") !== (type.kind === "union")) return false;
      const words = new Set(body.map(({ text }) => text));
      return parts.every(({ name }) => name === null || words.has(name));
    });
    const tag = type.tagged === false ? undefined : type.name?.replace(/<.*/s, "").split("::").at(-1);
    const tagged = fitting.filter(({ head }) => withoutAttributes(head).some(({ text }) => text === tag));
    return (tagged.length > 0 ? tagged : fitting).sort((a, b) => a.body.length - b.body.length)[0] ?? null;
  }

  /** The tokens from the line of `location` to `lastLine`. */
  tokensAt({ file, line }: Pick<SourceLocation, "file" | "line">, lastLine = line): Token[] {
    const lines = this.lines.get(this.identityOf(file));
    if (line === null || lastLine === null) return [];
    return Array.from({ length: lastLine - line + 1 }, (_, offset) => lines?.get(line + offset) ?? []).flat();
  }

  private readTokens(text: string): void {
    const pragmas = new PackStack();
    let file = "";
    let line = 0;
    for (const written of text.split("\n")) {
      line++;
      if (written.startsWith("#")) {
        const [, number, path] = LINE_MARKER.exec(written) ?? [];
        if (path !== undefined) [file, line] = [this.identityOf(path.replace(/\\(.)/g, "$1")), Number(number) - 1];
        else if (pragmas.read(written)) this.pragmaChanges.push({ from: this.tokens.length, state: pragmas.state });
        continue;
      }
      const lexemes = written.match(LEXEME);
      if (lexemes === null) continue;
      const lines = this.lines.get(file) ?? new Map<number, Token[]>();
      const onLine = lines.get(line) ?? [];
      this.lines.set(file, lines.set(line, onLine));
      for (const lexeme of lexemes) {
        const token = { text: lexeme, file, line };
        this.tokens.push(token);
        onLine.push(token);
      }
    }
  }

  /** Null when the keyword at `start` only refers to a type. */
  private definitionAt(start: number): DefinitionText | null {
    const { tokens } = this;
    if (tokens[start - 1]?.text === "enum") return null;
    const open = this.openingBraceAfter(start);
    if (open === null) return null;
    const close = closerOf(tokens, open);
    let end = close + 1;
    while (isAttributeKeyword(tokens[end]?.text)) end = closerOf(tokens, end + 1) + 1;
    const { file = "", line = 0 } = tokens[start] ?? {};
    // The definition counts as ending with its declarators, since an attribute that is out of place stands among those.
    let last = end;
    while (last < tokens.length - 1 && tokens[last]?.text !== ";") last++;
    return {
      file,
      firstLine: line,
      lastLine: tokens[last]?.file === file ? Math.max(line, tokens[last]?.line ?? 0) : line,
      head: tokens.slice(start, open + 1),
      body: tokens.slice(open + 1, close),
      tail: tokens.slice(close + 1, end),
      pragmas: { atStart: this.pragmasAt(open), atEnd: this.pragmasAt(close) },
    };
  }

  private openingBraceAfter(start: number): number | null {
    let hasBasesOrArguments = false;
    for (let index = start + 1; index < this.tokens.length; index++) {
      const text = this.tokens[index]?.text ?? "";
      if (text === "{") return index;
      if (isAttributeKeyword(text)) index = closerOf(this.tokens, index + 1);
      else if (text === "[") index = closerOf(this.tokens, index);
      else if (text === ":" || text === "<") hasBasesOrArguments = true;
      else if (text === ";" || text === "}" || (!hasBasesOrArguments && /^[()*&,=>]$/.test(text))) return null;
    }
    return null;
  }

  private pragmasAt(index: number): PackState {
    return this.pragmaChanges.findLast(({ from }) => from <= index)?.state ?? PackStack.INITIAL;
  }
}
