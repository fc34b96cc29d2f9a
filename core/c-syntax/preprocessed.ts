// The definitions of types in a source as the compiler saw it, with all macros expanded. Debug info leaves out packing,
// most attributes and unnamed bit-fields, and they can be read here.

import { isRecord, type SourceLocation, type Type } from "../layout/model.js";
import { groupBy } from "../support/group.js";
import { memoized } from "../support/memoized.js";
import { attributePhrasesIn, type LayoutAttributes, layoutAttributesOf } from "./attributes.js";
import { PackStack, type PackState } from "./pack-stack.js";
import { ATTRIBUTE, phraseOfKeyword } from "./phrases.js";
import { isTagKeyword } from "./statements.js";
import { descendants, type Item, parseTree } from "./tree.js";

/** The text of one struct, union, class or enum. */
export interface DefinitionText {
  file: string;
  firstLine: number;
  lastLine: number;
  /** From the keyword up to the opening brace. */
  head: Item[];
  braces: Item;
  /** What the braces hold. */
  body: Item[];
  /** Those in the head, and those that directly follow the closing brace. */
  attributes: LayoutAttributes;
  /** What follows those attributes, up to the semicolon. */
  declarators: Item[];
  /** The pragmas in force at the opening brace, which is where clang looks, and at the closing one, where gcc does. */
  pragmas: { atStart: PackState; atEnd: PackState };
}

export class Preprocessed {
  /** Each change of the pragmas, with the offset from which it holds. */
  private readonly pragmaChanges: { from: number; state: PackState }[] = [];
  private readonly definitions: Map<string, DefinitionText[]>;
  private readonly identityOf: (path: string) => string;
  private readonly all: Item[];
  private byOffset: Map<number, DefinitionText> | undefined;
  private byLine: Map<number, Item[]> | undefined;

  /** `text` is the output of `-E -dD`. `identityOf` gives a file one name, by whichever path it was reached. */
  constructor(
    private readonly text: string,
    identityOf: (path: string) => string,
  ) {
    this.identityOf = memoized(identityOf);
    const { items, directives } = parseTree(text, "preprocessed");
    const pragmas = new PackStack();
    for (const directive of directives) {
      if (pragmas.read(directive)) this.pragmaChanges.push({ from: directive.token.start, state: pragmas.state });
    }
    this.all = descendants(items);
    const definitions = [items, ...this.all.flatMap(({ children }) => (children ? [children] : []))].flatMap(
      (siblings) => siblings.flatMap((item, index) => (isTagKeyword(item) && this.definitionAt(siblings, index)) || []),
    );
    this.definitions = groupBy(definitions, ({ file }) => file);
  }

  /** Null for a type that is not a record or an enum, and when no text fits it. */
  definitionOf(type: Type): DefinitionText | null {
    if (!(isRecord(type) || type.kind === "enum") || type.location === null) return null;
    const { file, line } = type.location;
    const parts = isRecord(type) ? type.members.filter(({ artificial }) => !artificial) : type.enumerators;
    // One line may hold several definitions, as when a macro makes them.
    const fitting = (this.definitions.get(this.identityOf(file)) ?? []).filter(({ firstLine, head, braces, body }) => {
      if (line === null || line < firstLine || line > braces.line) return false;
      if ((head[0]?.text === "enum") !== (type.kind === "enum")) return false;
      if ((head[0]?.text === "union") !== (type.kind === "union")) return false;
      const words = new Set(descendants(body).map(({ text }) => text));
      return parts.every(({ name }) => name === null || words.has(name));
    });
    const ownName = type.name?.replace(/<.*/s, "").split("::").at(-1);
    // A type without a tag has the name of its typedef.
    const tagged = fitting.filter(({ head, declarators }) =>
      (type.tagged === false ? declarators : head).some(({ text }) => text === ownName),
    );
    const lengthOf = ({ braces }: DefinitionText) => braces.end - braces.start;
    return (tagged.length > 0 ? tagged : fitting).sort((a, b) => lengthOf(a) - lengthOf(b))[0] ?? null;
  }

  /** The definition whose opening brace is at this offset in the text. */
  definitionFrom(offset: number): DefinitionText | undefined {
    this.byOffset ??= new Map([...this.definitions.values()].flat().map((each) => [each.braces.start, each]));
    return this.byOffset.get(offset);
  }

  /** The text of adjacent items on one line, without the line markers that may stand between them. */
  sourceOf(items: readonly Item[]): string {
    return this.text.slice(items[0]?.start ?? 0, items.at(-1)?.end ?? 0).replace(/\r?\n(#.*)?/g, " ");
  }

  /** The outermost items that start on a line. */
  itemsAt({ file, line }: Pick<SourceLocation, "file" | "line">): Item[] {
    this.byLine ??= groupBy(this.all, (item) => item.line);
    const identity = this.identityOf(file);
    let end = 0;
    return (this.byLine.get(line ?? 0) ?? []).filter((item) => {
      const isOutermost = item.start >= end && this.identityOf(item.file.path) === identity;
      if (isOutermost) end = item.end;
      return isOutermost;
    });
  }

  /** Null when the keyword at `start` only refers to a type. */
  private definitionAt(siblings: readonly Item[], start: number): DefinitionText | null {
    const open = indexOfBraces(siblings, start);
    const [keyword, braces] = [siblings[start], siblings[open]];
    if (keyword === undefined || braces === undefined || siblings[start - 1]?.text === "enum") return null;
    let end = open + 1;
    while (phraseOfKeyword(siblings[end]?.text, false) === ATTRIBUTE) end += 2;
    // The definition counts as ending with its declarators, since an attribute that is out of place stands among those.
    let last = end;
    while (last < siblings.length && siblings[last]?.text !== ";") last++;
    const { endFile, endLine } = siblings[last] ?? braces;
    const head = siblings.slice(start, open);
    return {
      file: this.identityOf(keyword.file.path),
      firstLine: keyword.line,
      lastLine: endFile.path === keyword.file.path ? Math.max(keyword.line, endLine) : keyword.line,
      head,
      braces,
      body: braces.children ?? [],
      attributes: layoutAttributesOf(attributePhrasesIn([...head, ...siblings.slice(open + 1, end)])),
      declarators: siblings.slice(end, last),
      pragmas: { atStart: this.pragmasAt(braces.start), atEnd: this.pragmasAt(braces.end) },
    };
  }

  private pragmasAt(offset: number): PackState {
    return this.pragmaChanges.findLast(({ from }) => from < offset)?.state ?? PackStack.INITIAL;
  }
}

/** It is -1 when the keyword at `start` has no braces of its own. */
function indexOfBraces(siblings: readonly Item[], start: number): number {
  let hasBasesOrArguments = false;
  for (let index = start + 1; index < siblings.length; index++) {
    const text = siblings[index]?.text ?? "";
    if (text === "{") return index;
    if (phraseOfKeyword(text, false) === ATTRIBUTE) index++;
    else if (text === ":" || text === "<") hasBasesOrArguments = true;
    else if (text === ";" || (!hasBasesOrArguments && /^([(*&,=>]|&&)$/.test(text))) break;
  }
  return -1;
}
