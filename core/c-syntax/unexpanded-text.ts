// Reads a file as it is written, where no compiler is at hand to expand its macros. Debug info leaves out unnamed
// bit-fields, so reserved bits look like padding, and only the text tells them apart.

import type { RecordType } from "../layout/model.js";
import { type Directive, macroOf } from "./directives.js";
import { statementsIn } from "./statements.js";
import { descendants, type Item, isWord, parseTree } from "./tree.js";

/** A pair of braces, with the list that holds it. */
interface Braces {
  item: Item;
  siblings: readonly Item[];
  index: number;
}

const NO_MACRO =
  /^(_*(attribute|declspec|typeof|extension)_*|_?[Aa]lignas|_?[Ss]tatic_assert|_Atomic|decltype|explicit)$/;
const ALIGNMENT = /^_*([Aa]lignas|aligned|align)_*$/;
const UNSEEN_RULE = /^_*(packed|ms_struct|gcc_struct|no_unique_address)_*$/;

export class UnexpandedText {
  /** In text order. */
  private readonly braces: Braces[];
  /** Macros of this file that may expand to a bit-field. */
  private readonly suspectMacros = new Set<string>();
  /** The offset of each `#include`, whose text we cannot see. */
  private readonly includes: number[];
  private readonly fileScope: Item[];
  private tags: Map<string, Item> | undefined;

  constructor(text: string) {
    const { items, directives } = parseTree(text, "unexpanded");
    this.fileScope = items;
    this.includes = directives.filter(({ name }) => name === "include").map(({ token }) => token.start);
    for (const directive of directives) this.noteMacro(directive);
    this.braces = [items, ...descendants(items).map(({ children }) => children ?? [])]
      .flatMap((siblings) => siblings.flatMap((item, index) => (item.text === "{" ? { item, siblings, index } : [])))
      .sort((a, b) => a.item.start - b.item.start);
  }

  /** Whether the record's text may declare more than its members. Null when that text is not found. */
  hidesMembers(record: RecordType): boolean | null {
    const names = record.members.flatMap(({ name, artificial }) => (name === null || artificial ? [] : [name]));
    const bodies = this.bracesFrom(record.location?.line ?? Number.POSITIVE_INFINITY).filter(({ item }) => {
      const words = new Set(wordsIn(item.children ?? []));
      return names.every((name) => words.has(name));
    });
    if (bodies.length === 0) return null;
    return bodies.some((braces) => {
      const { start, end } = braces.item;
      const body = braces.item.children ?? [];
      return (
        this.includes.some((offset) => offset > start && offset < end) ||
        hasUnseenAttribute([...wordsIn(around(braces)), ...wordsIn(body)], record) ||
        statementsIn(body, true).some(({ items, end }) =>
          this.mayHide(end.text === "{" ? [...items, end] : items, record),
        )
      );
    });
  }

  /** Where a tag such as `struct node` first stands outside all records and parameter lists. */
  firstAtFileScope(tag: string): Pick<Item, "line" | "column"> | undefined {
    this.tags ??= firstTags(this.fileScope);
    const first = this.tags.get(tag);
    return first && { line: first.line, column: first.column };
  }

  private noteMacro(directive: Directive): void {
    const macro = macroOf(directive);
    if (macro === null) return;
    const words = macro.replacement.map(({ text }) => text);
    const count = (mark: string) => words.filter((word) => word === mark).length;
    // Each `?` accounts for one colon.
    if (count(":") > count("?") || words.some((word) => this.suspectMacros.has(word)))
      this.suspectMacros.add(macro.name);
  }

  /** The opening braces of the first line, at or after `line`, that has one. */
  private bracesFrom(line: number): Braces[] {
    const lineAt = (index: number) => this.braces[index]?.item.line ?? 0;
    let low = 0;
    for (let high = this.braces.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (lineAt(middle) < line) low = middle + 1;
      else high = middle;
    }
    let end = low;
    while (end < this.braces.length && lineAt(end) === lineAt(low)) end++;
    return this.braces.slice(low, end);
  }

  private mayHide(statement: readonly Item[], record: RecordType): boolean {
    if (wordsIn(statement).some((word) => this.suspectMacros.has(word))) return true;
    return [hasUnnamedBitField, isMacroUse, hasMacroForDeclarator].some((holds) => holds(statement, record));
  }
}

function firstTags(fileScope: readonly Item[]): Map<string, Item> {
  const items = fileScope.flatMap((item, index) =>
    fileScope[index - 1]?.text === '"C"' && item.text === "{" ? (item.children ?? []) : item,
  );
  const tags = new Map<string, Item>();
  for (const [index, item] of items.entries()) {
    const tag = `${item.text} ${items[index + 1]?.text}`;
    if (/^(struct|union|enum)$/.test(item.text) && !tags.has(tag)) tags.set(tag, item);
  }
  return tags;
}

/** The items' texts. Those inside parentheses are included, since a function pointer's name stands there. */
function wordsIn(items: readonly Item[]): string[] {
  return descendants(items, ({ text }) => text !== "{").map(({ text }) => text);
}

/** The items before and after a record's body in the same statement, where its attributes may stand. */
function around({ siblings, index }: Braces): Item[] {
  const items: Item[] = [];
  for (const step of [-1, 1]) {
    for (let at = index + step, item = siblings[at]; item && !";{".includes(item.text); item = siblings[at]) {
      items.push(item);
      at += step;
    }
  }
  return items;
}

/** CodeView and strict DWARF 4 state no alignment, even one that was asked for. */
function hasUnseenAttribute(words: readonly string[], { alignBits, alignInferred, members }: RecordType): boolean {
  const statesAlignment = (alignBits !== null && !alignInferred) || members.some((each) => each.alignBits !== null);
  return words.some((word) => UNSEEN_RULE.test(word) || (!statesAlignment && ALIGNMENT.test(word)));
}

function hasUnnamedBitField(statement: readonly Item[], { members }: RecordType): boolean {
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
function isMacroUse([first, second, ...rest]: readonly Item[], { name, members }: RecordType): boolean {
  if (!isWord(first) || NO_MACRO.test(first.text)) return false;
  if (second === undefined) return true;
  if (second.text !== "(" || name?.replace(/<.*/s, "").split("::").at(-1) === first.text) return false;
  if (second.children?.some(({ text }) => text === "*") && /^[([]$/.test(rest[0]?.text ?? "")) return false;
  const declared = rest.find(({ text }) => text !== "*")?.text;
  return !members.some((member) => member.name === declared);
}

/** Whether a statement is like `unsigned RESERVED(24);`. Only the capitals tell that from a member function. */
function hasMacroForDeclarator(statement: readonly Item[], { members }: RecordType): boolean {
  const [name, last] = statement.slice(-2);
  if (statement.length < 3 || last?.text !== "(" || !/^[A-Z_][A-Z\d_]+$/.test(name?.text ?? "")) return false;
  const words = wordsIn(statement.slice(0, -1));
  return !members.some((member) => member.name !== null && words.includes(member.name));
}
