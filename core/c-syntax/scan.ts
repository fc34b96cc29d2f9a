// Lists what preprocessed C or C++ declares at the level of namespaces and classes. Debug info leaves out the functions
// and variables that a header only declares, and never says which are inline, so their names are found here.

import { type Declarator, isTagKeyword, readDeclarator } from "./declarator.js";
import { type Item, isWord, merged, splitAt } from "./items.js";
import { ATTRIBUTE, COMPUTED_TYPE, endOfArguments, phrasesOf } from "./phrases.js";

export interface Scope {
  /** The namespaces and classes around a declaration. An anonymous one is null. */
  path: readonly (string | null)[];
  /** For a class, the last item of the statement that defines it or the outermost class around it. */
  classEnd: Item | null;
  /** How many names of `path` are those of namespaces. */
  namespaceDepth: number;
  isExternC: boolean;
}

export interface Declared extends Declarator {
  name: Item;
  scope: Scope;
  /** The keywords outside any brackets, such as `static`, `inline` and `typedef`. */
  keywords: ReadonlySet<string>;
  /** The phrases of the whole statement, without the body of a function. */
  statement: readonly Item[];
  /** The semicolon or body that ends the statement. */
  end: Item;
  hasBody: boolean;
}

const GLOBAL: Scope = { path: [], classEnd: null, namespaceDepth: 0, isExternC: false };
const MAX_DEPTH = 256;

export function scanDeclarations(items: readonly Item[], isCpp: boolean): Declared[] {
  const scanner = new Scanner(isCpp);
  scanner.scan(items, GLOBAL);
  return scanner.found;
}

class Scanner {
  readonly found: Declared[] = [];

  constructor(private readonly isCpp: boolean) {}

  scan(items: readonly Item[], scope: Scope): void {
    for (let start = 0; start < items.length && scope.path.length < MAX_DEPTH; ) {
      const [text, next] = [items[start]?.text ?? "", items[start + 1]?.text];
      if (text === ";" || text === "{" || text === "__extension__") start++;
      else if (this.isCpp && next === ":" && /^(public|protected|private)$/.test(text)) start += 2;
      else {
        const end = this.endOfStatement(items, start);
        this.statement(items.slice(start, end + 1), scope);
        start = end + 1;
      }
    }
  }

  /** The index of the semicolon or the braces that end the statement at `start`. */
  private endOfStatement(items: readonly Item[], start: number): number {
    let endsWithBraces = false;
    let hasInitializer = false;
    let isOperator = false;
    for (let index = start; index < items.length; index++) {
      const [before, text] = [items[index - 1]?.text ?? "", items[index]?.text];
      if (text === ";") return index;
      if (text === "{") {
        if (before[0] === '"' && items[index - 2]?.text === "extern") return index;
        if (endsWithBraces && !hasInitializer && !continuesAfterBraces(items, index)) return index;
      } else if (this.isCpp && (text === "namespace" || text === "template")) {
        endsWithBraces = true;
        index = Math.max(index, endOfArguments(items, index + 1) - 1);
      } else if (text === "(")
        endsWithBraces ||= !/^(__attribute(__)?|__declspec|_Alignas|alignas|decltype|_*typeof_*)$/.test(before);
      else if (this.isCpp && text === "operator") isOperator = true;
      else if (text === "=") hasInitializer ||= !isOperator && items[start]?.text !== "template";
      else if (this.isCpp && text === "<" && !isOperator && !hasInitializer)
        index = Math.max(index, endOfArguments(items, index) - 1);
    }
    return items.length - 1;
  }

  private statement(items: readonly Item[], outer: Scope): void {
    const end = items.at(-1);
    if (end === undefined) return;
    const language = items[0]?.text === "extern" && items[1]?.text[0] === '"' ? items[1].text : null;
    const scope = language === null ? outer : { ...outer, isExternC: language === '"C"' };
    if (language !== null && items[2] === end) {
      this.scan(end.children ?? [], scope);
      return;
    }
    if (
      this.isCpp &&
      items.slice(0, 3).some(({ text }, index) => text === "template" && items[index - 1]?.text !== "::")
    )
      return;
    const phrases = phrasesOf(items.slice(0, -1), this.isCpp);
    const keywords = new Set(phrases.map(({ text }) => text));
    const [first, second, third] = phrases;
    if (this.isCpp && keywords.has("namespace")) {
      const name = phrases.find((each) => isWord(each) && !/^(inline|namespace)$/.test(each.text));
      const path = [...scope.path, ...(name?.text.replace(/\binline /g, "").split("::") ?? [null])];
      if (end.text === "{") this.scan(end.children ?? [], { ...scope, path, namespaceDepth: path.length });
    } else if (this.isCpp && first?.text === "using") {
      if (second === undefined || third?.text !== "=") return;
      const declarator = readDeclarator(phrases.slice(3), { isCpp: true, hasType: false });
      this.found.push({
        ...declarator,
        name: second,
        scope,
        keywords: new Set(["typedef"]),
        statement: phrases,
        end,
        hasBody: false,
      });
    } else if (!/^(_Static_assert|static_assert|@asm)$/.test(first?.text ?? "")) {
      this.declarators(this.withoutDefinitions(phrases, scope, end), scope, end);
    }
  }

  /** Scans the body of a class that the statement defines, and leaves one item in place of the whole definition. */
  private withoutDefinitions(phrases: readonly Item[], scope: Scope, end: Item): readonly Item[] {
    const start = phrases.findIndex((each) => isTagKeyword(each) || each.text === "=" || each.text === "(");
    const open = phrases.findIndex(({ text }, index) => index > start && /^[{(=*&]$/.test(text));
    const body = phrases[open];
    if (!isTagKeyword(phrases[start]) || body?.text !== "{") return phrases;
    if (phrases[start]?.text !== "enum") {
      const head = phrases.slice(start + 1, open).find(({ text }) => text !== ATTRIBUTE);
      const path = [...scope.path, ...(isWord(head) ? head.text.split("::") : [null])];
      this.scan(body.children ?? [], { ...scope, path, classEnd: scope.classEnd ?? end, isExternC: false });
    }
    return [
      ...phrases.slice(0, start),
      merged(phrases.slice(start, open + 1), COMPUTED_TYPE),
      ...phrases.slice(open + 1),
    ];
  }

  private declarators(statement: readonly Item[], scope: Scope, end: Item): void {
    const hasBody = end.text === "{";
    const parts = hasBody ? [statement] : splitAt(statement, ",");
    const className = (scope.classEnd && scope.path.at(-1)) ?? undefined;
    let keywords: Set<string> | undefined;
    let shared: Item[] = [];
    for (const [index, part] of parts.entries()) {
      const declarator = readDeclarator(part, { isCpp: this.isCpp, hasType: index > 0, className });
      const { name, attributes } = declarator;
      if (name === null) continue;
      const before = part.filter(({ start }) => start < name.start);
      keywords ??= new Set(before.map(({ text }) => text));
      this.found.push({
        ...declarator,
        name,
        attributes: [...shared, ...attributes],
        scope,
        keywords,
        statement,
        end,
        hasBody,
      });
      if (index === 0) shared = attributes.filter((each) => before.includes(each));
    }
  }
}

/** Braces in a constructor's initializers, in a template's arguments or in a constraint do not end the declaration. */
function continuesAfterBraces(items: readonly Item[], index: number): boolean {
  const isConstraint =
    items[index - 1]?.text === "requires" ||
    (items[index - 2]?.text === "requires" && items[index - 3]?.text === "requires");
  return isConstraint || /^([,{>.(?=&|+*-]|\.\.\.|catch)$/.test(items[index + 1]?.text ?? "");
}
