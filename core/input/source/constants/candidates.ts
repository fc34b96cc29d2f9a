// Finds what may be an integer constant. Only the compiler can tell for sure, but each error costs it time, so what is
// plainly something else is left out here.

import { entitiesOf, pathOf, qualifiedName } from "../../../c-syntax/entities.js";
import type { Declared } from "../../../c-syntax/scan.js";
import { descendants, type Item, isWord, merged, parseTree, sourceOf } from "../../../c-syntax/tree.js";
import type { IntegerConstant } from "../../../layout/model.js";

export interface Candidate extends Pick<IntegerConstant, "name" | "kind" | "location"> {
  /** Preprocessed text on one line, which is valid at the end of the source. */
  expression: string;
}

/** No expression starts with one of these. In C++ a type may start one, as in `int(3)`, so types are not listed. */
const STARTS_NO_EXPRESSION =
  /^(extern|static|typedef|struct|union|enum|class|namespace|using|template|const|volatile|_*inline_*|_*restrict_*|__attribute(__)?|__declspec|_*asm_*|do|if|else|for|while|return|goto|break|continue|[{[.,=*&/<>|?:]|->)$/;
const BASIC_TYPE = /^(void|bool|_Bool|char|short|int|long|unsigned|signed|float|double)$/;
/** The words that an expression can use although the source never mentions them. */
const BUILT_IN_WORD =
  /^(_[_A-Z]\w*|sizeof|alignof|typeof|decltype|noexcept|true|false|nullptr|const|volatile|(static|reinterpret|const)_cast|w?char(\d+)?_t|and|or|not|xor|bitand|bitor|compl|not_eq|[uUL]|u8)$/;

/** The `const` and `constexpr` variables that have an initializer, at the level of files, namespaces and classes. */
export function constantVariables(declarations: readonly Declared[], source: string, isCpp: boolean): Candidate[] {
  return entitiesOf(declarations, isCpp).flatMap((entity): Candidate[] => {
    const defining = entity.find(
      ({ isFunction, keywords, suffix }) =>
        !isFunction && (keywords.has("const") || keywords.has("constexpr")) && /^[={]$/.test(suffix[0]?.text ?? ""),
    );
    if (defining === undefined) return [];
    const [first] = entity;
    const { text, file, line } = first.name;
    const common = { kind: "variable", location: { file: file.path, line, column: null } } as const;
    if (isCpp) {
      const path = [...pathOf(first).filter((part) => part !== null), text];
      return [{ ...common, name: qualifiedName(first), expression: `::${path.join("::")}` }];
    }
    // In C a const variable is no constant expression, and gcc before 8 refuses it as one. Its initializer is one.
    const initializer = defining.suffix.slice(1);
    const isBraced = (initializer[0]?.text ?? "{") === "{";
    const expression = isBraced
      ? text
      : `(__typeof__(${text}))(${sourceOf(merged(initializer, "", "punctuator"), source)})`;
    return [{ ...common, name: text, expression }];
  });
}

/** Judges what macros expand to, by the words and the declarations of the source that they follow. */
export class ExpansionFilter {
  private readonly words = new Set<string>();
  private readonly functionsAndTypes: Set<string>;

  constructor(items: readonly Item[], declarations: readonly Declared[]) {
    for (const { text } of descendants(items)) this.words.add(text);
    this.functionsAndTypes = new Set(
      declarations
        .filter(({ scope, isFunction, keywords }) => scope.path.length === 0 && (isFunction || keywords.has("typedef")))
        .map(({ name }) => name.text),
    );
  }

  /** The expansion on one line, or null when it cannot be an integer constant expression. */
  expressionIn(expansion: string): string | null {
    const source = `(${expansion}\n)`;
    const [whole] = parseTree(source, "preprocessed").items;
    if (whole?.end !== source.length || !whole.children) return null;
    const tokens = descendants(whole.children);
    const isBroken = ({ text, children, end }: Item): boolean =>
      children ? source[end - 1] !== { "(": ")", "[": "]", "{": "}" }[text] : /^[;#@`\\'"]$/.test(text);
    if (tokens.some((token) => isBroken(token) || this.isUnknownWord(token))) return null;
    let outermost = whole.children;
    while (outermost.length === 1 && outermost[0]?.text === "(") outermost = outermost[0].children ?? [];
    return this.mayBeInteger(outermost) ? sourceOf(whole, source) : null;
  }

  private isUnknownWord(token: Item): boolean {
    const { text } = token;
    return isWord(token) && !this.words.has(text) && !BUILT_IN_WORD.test(text) && !BASIC_TYPE.test(text);
  }

  private mayBeInteger(items: readonly Item[]): boolean {
    const [first] = items;
    if (first === undefined || STARTS_NO_EXPRESSION.test(first.text)) return false;
    // A comma outside brackets makes a list, unless it parts the arguments of a template.
    if (items.some(({ text }) => text === ",") && !items.some(({ text }) => text === "<")) return false;
    return !items.every(
      ({ text }) => text.endsWith('"') || text === "*" || BASIC_TYPE.test(text) || this.functionsAndTypes.has(text),
    );
  }
}
