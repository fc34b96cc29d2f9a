// C and C++ text as a tree, in which a pair of brackets with all that it holds is one item.

import { type Directive, type LineMarker, lineMarkerOf, readDirective } from "./directives.js";
import { Lexer, type Token } from "./lexer.js";

/** What a line marker says, as in `# 12 "api.h" 3`. */
export interface FileMark {
  path: string;
  /** The file that the preprocessor was reading. It differs from `path` after a `#line` that names another. */
  includedPath: string;
  quotedPath: string;
  /** The flags that mark a system header, ready to be written in another marker. */
  systemFlags: string;
}

/** For a pair of brackets, `text` is the opening one and `end` is the end of the closing one. */
export interface Item extends Token {
  file: FileMark;
  /** The file and line where the item ends. */
  endFile: FileMark;
  endLine: number;
  children: Item[] | null;
}

export interface Tree {
  items: Item[];
  /** All but the line markers that were followed. */
  directives: (Directive & { file: FileMark; line: number })[];
}

const NO_FILE: FileMark = { path: "", includedPath: "", quotedPath: '""', systemFlags: "" };

/** In preprocessed text, items have the file and line that the markers give. Otherwise they have their own line. */
export function parseTree(text: string, form: "preprocessed" | "unexpanded"): Tree {
  const tree: Tree = { items: [], directives: [] };
  const open: Item[] = [];
  const files = new IncludeStack();
  let siblings = tree.items;
  const lexer = new Lexer(text);
  for (let token = lexer.next(); token !== null; token = lexer.next()) {
    const { kind, text, start, end, column } = token;
    const { file } = files;
    const line = token.line + files.lineShift;
    if (kind === "directive") {
      const directive = readDirective(token);
      const marker = form === "preprocessed" ? lineMarkerOf(directive) : null;
      if (marker === null) tree.directives.push({ ...directive, file, line });
      else files.follow(marker, token.line + 1);
    } else if (text === ")" || text === "]" || text === "}") {
      Object.assign(open.pop() ?? {}, { end, endFile: file, endLine: line });
      siblings = open.at(-1)?.children ?? tree.items;
    } else if (kind !== "comment") {
      const children = text === "(" || text === "[" || text === "{" ? [] : null;
      const item = { kind, text, start, end, line, column, file, endFile: file, endLine: line, children };
      siblings.push(item);
      if (children === null) continue;
      open.push(item);
      siblings = children;
    }
  }
  return tree;
}

class IncludeStack {
  file = NO_FILE;
  /** What to add to a line of the text, to get the line in `file`. */
  lineShift = 0;
  private readonly included: string[] = [];

  follow({ line, path, quotedPath, flags }: LineMarker, nextLine: number): void {
    this.lineShift = line - nextLine;
    if (path === null || quotedPath === null) return;
    if (flags.includes(1)) this.included.push(path);
    if (flags.includes(2)) this.included.pop();
    const systemFlags = flags.flatMap((flag) => (flag > 2 ? ` ${flag}` : [])).join("");
    this.file = { path, includedPath: this.included.at(-1) ?? path, quotedPath, systemFlags };
  }
}

export function isWord(item: Item | undefined): item is Item & { kind: "word" } {
  return item?.kind === "word";
}

/** One item that covers a run of them. */
export function merged(items: readonly Item[], text: string, kind: Item["kind"]): Item {
  const [first, last] = [items[0], items.at(-1)];
  if (!first || !last) throw new Error("there are no items to merge");
  return { ...first, kind, text, end: last.end, endFile: last.endFile, endLine: last.endLine, children: [...items] };
}

/** The items and all that they hold, in the order of the text. `enters` can leave out what some of them hold. */
export function descendants(items: readonly Item[], enters: (item: Item) => boolean = () => true): Item[] {
  const all: Item[] = [];
  const pending = items.toReversed();
  for (let item = pending.pop(); item !== undefined; item = pending.pop()) {
    all.push(item);
    if (item.children !== null && enters(item)) for (const child of item.children.toReversed()) pending.push(child);
  }
  return all;
}

/** The source of an item on one line, without the line markers in it. */
export function sourceOf({ start, end }: Item, source: string): string {
  return source.slice(start, end).replace(/\n[ \t]*#.*|\n/g, " ");
}

export function splitAt(items: readonly Item[], separator: string): Item[][] {
  const parts: Item[][] = [[]];
  for (const item of items) {
    if (item.text === separator) parts.push([]);
    else parts.at(-1)?.push(item);
  }
  return parts;
}
