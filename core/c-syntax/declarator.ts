// Finds the name, the parameters and the attributes in one declarator. It needs no table of types, since it only looks
// for the name: the compiler is asked for the type.

import { type Item, splitAt } from "./items.js";
import { ASM_LABEL, ATTRIBUTE, COMPUTED_TYPE, phrasesOf } from "./phrases.js";

export interface Declarator {
  /** Null for a parameter that has none. */
  name: Item | null;
  /** The parameter list that is nearest to the name. It may be that of a function that the name points to. */
  parameters: Item | null;
  /** True when the parameter list follows the name itself. */
  isFunction: boolean;
  /** The attributes outside the parameter lists. */
  attributes: Item[];
  /** What follows the name and its parameters, such as `const`, an asm label or `= 0`. */
  suffix: Item[];
}

const NOT_A_TYPE =
  /^(const|volatile|restrict|static|extern|inline|constexpr|consteval|constinit|virtual|friend|typedef|typename|mutable|explicit|register|thread_local|_Thread_local|_Noreturn|_Atomic|_Nullable|_Nonnull|_Null_unspecified|__(const|volatile|restrict|inline|extension|thread|forceinline|unaligned|ptr32|ptr64|w64|sptr|uptr)(__)?|_?_(cdecl|stdcall|fastcall|thiscall|vectorcall|regcall))$/;
const BUILT_IN_TYPE =
  /^(void|bool|_Bool|char|short|int|long|unsigned|signed|__signed__|float|double|auto|_Complex|__complex__|__int\d+|@type)$/;
const TAG_KEYWORD = /^(struct|class|union|enum)$/;

export function isTagKeyword(item: Item | undefined): boolean {
  return TAG_KEYWORD.test(item?.text ?? "");
}

function isName({ text }: Item): boolean {
  return (
    /^(::|~)?[A-Za-z_$\\\u0080-\uffff]/.test(text) &&
    !isPointerMark(text) &&
    !NOT_A_TYPE.test(text) &&
    !TAG_KEYWORD.test(text)
  );
}

function isPointerMark(text: string): boolean {
  return text === "*" || text === "&" || text === "^" || (text.endsWith("::*") && !/\boperator\b/.test(text));
}

export interface DeclaratorContext {
  isCpp: boolean;
  /** True when the type was given earlier, as for the `b` of `int a, b`. */
  hasType: boolean;
  /** The class whose constructor a name may be. */
  className?: string;
}

/** `phrases` may start with the specifiers of the declaration. */
export function readDeclarator(phrases: readonly Item[], context: DeclaratorContext): Declarator {
  const attributes = phrases.filter(({ text }) => text === ATTRIBUTE || /^_?_\w+call$|^_?_cdecl$/.test(text));
  let { hasType } = context;
  let name: Item | null = null;
  for (const [index, item] of phrases.entries()) {
    const { text } = item;
    if (text === "(") {
      const inner = phrasesOf(item.children ?? [], context.isCpp);
      const next = phrases[index + 1];
      const startsWithPointer = isPointerMark(
        inner.find((each) => each.text !== ATTRIBUTE && !NOT_A_TYPE.test(each.text))?.text ?? "",
      );
      const holdsName = inner.length > 0 && inner.every((each) => !BUILT_IN_TYPE.test(each.text) && each.text !== ",");
      if (name !== null || !(startsWithPointer || holdsName))
        return { name, parameters: item, isFunction: true, attributes, suffix: phrases.slice(index + 1) };
      const nested = readDeclarator(inner, { ...context, hasType: true });
      const follows = nested.parameters === null && next?.text === "(" ? next : null;
      return {
        name: nested.name,
        parameters: follows ?? nested.parameters,
        isFunction: follows ? !startsWithPointer : nested.isFunction,
        attributes: [...attributes, ...nested.attributes],
        suffix: phrases.slice(index + (follows ? 2 : 1)),
      };
    }
    if (/^[[={:]$/.test(text) || text === ASM_LABEL)
      return { name, parameters: null, isFunction: false, attributes, suffix: phrases.slice(index) };
    if (text === COMPUTED_TYPE || BUILT_IN_TYPE.test(text) || isPointerMark(text)) [hasType, name] = [true, null];
    else if (!isName(item)) continue;
    else if (hasType || needsNoType(text, phrases[index + 1], phrases[index + 2], context)) name = item;
    else hasType = true;
  }
  return { name, parameters: null, isFunction: false, attributes, suffix: [] };
}

/** Constructors, destructors and conversions are declared without a type. */
function needsNoType(
  text: string,
  next: Item | undefined,
  afterNext: Item | undefined,
  { isCpp, className }: DeclaratorContext,
): boolean {
  if (!isCpp || next?.text !== "(" || afterNext?.text === "(") return false;
  return text === className || /(^|::)(~|operator\b)/.test(text) || /(?:^|::)([^:]+)::\1$/.test(text);
}

/** The phrases of each parameter, without its default value. `(void)` has none. */
export function parametersIn(list: Item | null, isCpp: boolean): Item[][] {
  const parameters = splitAt(phrasesOf(list?.children ?? [], isCpp), ",")
    .map((parameter) => splitAt(parameter, "=")[0] ?? [])
    .filter((parameter) => parameter.length > 0 && parameter[0]?.text !== "...");
  return parameters.length === 1 && parameters[0]?.length === 1 && parameters[0][0]?.text === "void" ? [] : parameters;
}
