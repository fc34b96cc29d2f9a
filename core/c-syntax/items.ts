// Preprocessed C and C++ as a tree, in which a pair of brackets with all that it holds is one item.

/** What a line marker says, as in `# 12 "api.h" 3`. */
export interface FileMark {
  path: string;
  /** The quoted path and the flags that mark a system header, ready to be written in another marker. */
  written: string;
}

export interface Item {
  /** For a pair of brackets, the opening one. */
  text: string;
  /** Offsets in the preprocessed text. */
  start: number;
  end: number;
  file: FileMark;
  line: number;
  /** The place where the item ends. */
  last: { file: FileMark; line: number };
  children: Item[] | null;
}

const LEXEME =
  /^[ \t]*#.*|\n|\/\/.*|\/\*[\s\S]*?\*\/|(?:u8|[uUL])?R"([^(\s]*)\([\s\S]*?\)\1"|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\d(?:'?[\w.])*|[\w$\\\u0080-\uffff]+|::|->|\.\.\.|\S/gm;
const LINE_MARKER = /^\s*#(?:line)? (\d+) ("(?:\\.|[^"\\])*")(.*)/;

export interface ParsedText {
  items: Item[];
  pragmas: string[];
}

export function parseItems(source: string): ParsedText {
  const top: Item[] = [];
  const pragmas: string[] = [];
  const open: Item[] = [];
  let siblings = top;
  let place = { file: { path: "", written: '""' }, line: 1 };
  for (const { 0: text, index: start } of source.matchAll(LEXEME)) {
    const [first] = text;
    if (first === "\n") place = { file: place.file, line: place.line + 1 };
    else if (first === "#" || first === " " || first === "\t") {
      const [, line, quoted, flags = ""] = LINE_MARKER.exec(text) ?? [];
      if (quoted === undefined) pragmas.push(text);
      else
        place = {
          file: { path: unquoted(quoted), written: quoted + flags.replace(/ [12]/, "") },
          line: Number(line) - 1,
        };
    } else if (first === ")" || first === "]" || first === "}") {
      Object.assign(open.pop() ?? {}, { end: start + 1, last: place });
      siblings = open.at(-1)?.children ?? top;
    } else {
      const children = first === "(" || first === "[" || first === "{" ? [] : null;
      const item = { text, start, end: start + text.length, file: place.file, line: place.line, last: place, children };
      if (first !== "/" || text.length === 1) siblings.push(item);
      if (text.includes("\n")) place = { file: place.file, line: place.line + text.split("\n").length - 1 };
      if (children === null) continue;
      open.push(item);
      siblings = children;
    }
  }
  return { items: top, pragmas };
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

export function isWord(item: Item | undefined): item is Item {
  return item !== undefined && /^[A-Za-z_$\\\u0080-\uffff][^"']*$/.test(item.text);
}

/** One item that covers a run of them. */
export function merged(items: readonly Item[], text: string): Item {
  const [first, last] = [items[0], items.at(-1)];
  if (!first || !last) throw new Error("there are no items to merge");
  return { ...first, text, end: last.end, last: last.last, children: [...items] };
}

/** The items on one line, with one space between any two. */
export function textOf(items: readonly Item[], source: string): string {
  return items.map(({ start, end }) => source.slice(start, end).replace(/\n[ \t]*#.*|\n/g, " ")).join(" ");
}

export function splitAt(items: readonly Item[], separator: string): Item[][] {
  const parts: Item[][] = [[]];
  for (const item of items) {
    if (item.text === separator) parts.push([]);
    else parts.at(-1)?.push(item);
  }
  return parts;
}
