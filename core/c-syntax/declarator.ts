// Reads one declaration: the type that it defines, and the name, parameters and attributes of each declarator. It needs
// no table of types, since it only looks for names: the compiler is asked for their types.

import { ASM_LABEL, ATTRIBUTE, COMPUTED_TYPE, componentsOf, phrasesOf, withoutArguments } from "./phrases.js";
import { isTagKeyword } from "./statements.js";
import { type Item, isWord, merged, splitAt } from "./tree.js";

export interface Declarator {
  /** Null for a parameter or a bit-field that has none. */
  name: Item | null;
  /** The parameter list that is nearest to the name. It may be that of a function that the name points to. */
  parameters: Item | null;
  /** True when the parameter list follows the name itself. */
  isFunction: boolean;
  /** The attributes outside the parameter lists. */
  attributes: Item[];
  /** What follows the name and its parameters, such as `const`, an asm label, a bit-field's width or `= 0`. */
  suffix: Item[];
}

/** A struct, union, class or enum with its braces. */
export interface TagDefinition {
  keyword: Item;
  name: Item | null;
  body: Item;
  /** Those after the keyword, and those after the closing brace. */
  attributes: Item[];
}

export interface Declaration {
  definition: TagDefinition | null;
  /** What stands before the first name. A definition is one phrase among them. */
  specifiers: Item[];
  /** Each has the attributes of the specifiers too. A declaration of no name, such as `struct a;`, has one. */
  declarators: Declarator[];
}

export interface DeclaratorContext {
  isCpp: boolean;
  /** The class whose constructor a name may be. */
  className?: string;
}

const QUALIFIER =
  /^(const|volatile|restrict|static|extern|inline|typedef|register|_Thread_local|_Noreturn|_Atomic|_Nullable|_Nonnull|_Null_unspecified|__(const|volatile|restrict|inline|extension|thread|forceinline|unaligned|ptr32|ptr64|w64|sptr|uptr)(__)?|__?(cdecl|stdcall|fastcall|thiscall|vectorcall|regcall))$/;
/** In C before C23, each of these may be a name. */
const CPP_QUALIFIER = /^(constexpr|consteval|constinit|virtual|friend|typename|mutable|explicit|thread_local)$/;
const BUILT_IN_TYPE =
  /^(void|_Bool|char|short|int|long|unsigned|signed|__signed__|float|double|auto|_Complex|__complex__|__int\d+|@type)$/;
const CONVENTION = /^__?(cdecl|(std|fast|this|vector|reg)call)$/;
const MAX_DEPTH = 256;

export function isBuiltInType({ text }: Item): boolean {
  return BUILT_IN_TYPE.test(text);
}

/** `phrases` are those of a statement. A function that has a body is its only declarator. */
export function readDeclaration(phrases: readonly Item[], hasBody: boolean, context: DeclaratorContext): Declaration {
  const { definition, rest } = withoutDefinition(phrases, context.isCpp);
  const [firstPart = [], ...otherParts] = hasBody ? [rest] : splitAt(rest, ",");
  const first = readDeclarator(firstPart, context);
  const specifiersEnd = (first.name ?? first.suffix[0])?.start ?? Number.POSITIVE_INFINITY;
  const specifiers = firstPart.filter(({ start }) => start < specifiersEnd);
  const shared = first.attributes.filter((each) => specifiers.includes(each));
  const others = otherParts.map((part) => readDeclarator(part, context, true));
  const declarators = [first, ...others.map((each) => ({ ...each, attributes: [...shared, ...each.attributes] }))];
  return { definition, specifiers, declarators };
}

/** Leaves one phrase in place of a definition, so that its attributes are not taken for a declarator's. */
function withoutDefinition(
  phrases: readonly Item[],
  isCpp: boolean,
): { definition: TagDefinition | null; rest: readonly Item[] } {
  const start = phrases.findIndex((each) => isTag(each, isCpp) || each.text === "=" || each.text === "(");
  const open = phrases.findIndex(({ text }, index) => index > start && /^([{(=*&]|&&)$/.test(text));
  const [keyword, body] = [phrases[start], phrases[open]];
  if (keyword === undefined || !isTag(keyword, isCpp) || body?.text !== "{") return { definition: null, rest: phrases };
  let end = open + 1;
  while (phrases[end]?.text === ATTRIBUTE && phrases[end]?.children?.[0]?.text.startsWith("__attribute")) end++;
  const whole = phrases.slice(start, end);
  const name = whole.find((each) => each.text !== ATTRIBUTE && !isTag(each, isCpp));
  const attributes = whole.filter(({ text }) => text === ATTRIBUTE);
  return {
    definition: { keyword, name: isWord(name) ? name : null, body, attributes },
    rest: [...phrases.slice(0, start), merged(whole, COMPUTED_TYPE, "punctuator"), ...phrases.slice(end)],
  };
}

function isTag(item: Item, isCpp: boolean): boolean {
  return isTagKeyword(item) && (isCpp || item.text !== "class");
}

/** `typeIsGiven` is true for the `b` of `int a, b`. Otherwise `phrases` start with the specifiers. */
export function readDeclarator(
  phrases: readonly Item[],
  context: DeclaratorContext,
  typeIsGiven = false,
  depth = 0,
): Declarator {
  const attributes = phrases.filter(({ text }) => text === ATTRIBUTE || CONVENTION.test(text));
  let hasType = typeIsGiven;
  let name: Item | null = null;
  for (const [index, item] of phrases.entries()) {
    const { text } = item;
    const next = phrases[index + 1];
    if (text === "(") {
      const inner = phrasesOf(item.children ?? [], context.isCpp);
      const opener = inner.find((each) => each.text !== ATTRIBUTE && !QUALIFIER.test(each.text));
      const startsWithPointer = isPointerMark(opener);
      const holdsName = inner.length > 0 && inner.every((each) => !isBuiltInType(each) && each.text !== ",");
      if (name !== null || !(startsWithPointer || holdsName) || depth >= MAX_DEPTH) {
        const suffix = phrases.slice(index + 1);
        return { name, parameters: item, isFunction: !startsWithValue(item), attributes, suffix };
      }
      const nested = readDeclarator(inner, context, true, depth + 1);
      const follows = nested.parameters === null && next?.text === "(" ? next : null;
      return {
        name: nested.name,
        parameters: follows ?? nested.parameters,
        isFunction: follows ? !startsWithPointer : nested.isFunction,
        attributes: [...attributes, ...nested.attributes],
        suffix: phrases.slice(index + (follows ? 2 : 1)),
      };
    }
    if (/^[[={:]$/.test(text) || text === ASM_LABEL) {
      return { name, parameters: null, isFunction: false, attributes, suffix: phrases.slice(index) };
    }
    if (isBuiltInType(item) || isPointerMark(item)) [hasType, name] = [true, null];
    else if (!isWord(item) || QUALIFIER.test(text) || isTag(item, context.isCpp)) continue;
    else if (context.isCpp ? CPP_QUALIFIER.test(text) : !hasType && /^(constexpr|thread_local)$/.test(text)) continue;
    else if (hasType || needsNoType(item, phrases.slice(index + 1, index + 4), context)) name = item;
    else hasType = true;
  }
  return { name, parameters: null, isFunction: false, attributes, suffix: [] };
}

function isPointerMark(item: Item | undefined): boolean {
  const text = item?.text ?? "";
  return /^([*&^]|&&)$/.test(text) || (text.endsWith("::*") && !/\boperator\b/.test(text));
}

/** The parentheses of `const Size none(0, 0)` hold an initializer. */
function startsWithValue({ children }: Item): boolean {
  return /^(number|string|character)$/.test(children?.[0]?.kind ?? "");
}

/** Constructors, destructors and conversions are declared without a type. So is a function in C89, where it is `int`. */
function needsNoType(name: Item, following: readonly Item[], { isCpp, className }: DeclaratorContext): boolean {
  const [list, afterList] = following.filter(({ text }) => text !== ATTRIBUTE);
  if (list?.text !== "(" || afterList?.text === "(" || afterList?.text === "[") return false;
  if (isPointerMark(list.children?.[0])) return false;
  if (!isCpp) return afterList !== undefined && isWord(afterList);
  const [last = "", scope = className] = componentsOf(name).map(withoutArguments).reverse();
  return last === scope || /^(~|operator\b)/.test(last);
}

/** The phrases of each parameter, without its default value. `(void)` has none. */
export function parametersIn(list: Item | null, isCpp: boolean): Item[][] {
  const parameters = splitAt(phrasesOf(list?.children ?? [], isCpp), ",")
    .map((parameter) => splitAt(parameter, "=")[0] ?? [])
    .filter((parameter) => parameter.length > 0 && parameter[0]?.text !== "...");
  return parameters.length === 1 && parameters[0]?.length === 1 && parameters[0][0]?.text === "void" ? [] : parameters;
}
