// Gathers the declarations of each function or variable, and says what they mean together.

import type { Declaration } from "../layout/model.js";
import { groupBy } from "../support/group.js";
import { parametersIn, readDeclarator } from "./declarator.js";
import type { Item } from "./items.js";
import { ASM_LABEL, ATTRIBUTE } from "./phrases.js";
import type { Declared } from "./scan.js";

/** All the declarations of one function or variable, in order. */
export type Entity = [Declared, ...Declared[]];

export function entitiesOf(declarations: readonly Declared[], isCpp: boolean): Entity[] {
  const named = declarations.filter((each) => hasLinkage(each, isCpp));
  const byName = [...groupBy(named, (each) => (isCpp ? qualifiedName(each) : each.name.text)).values()];
  // A name like `Motor::start` only defines what was declared elsewhere, so alone it is a member of a template.
  return isCpp ? byName.flatMap(overloadsIn).filter(([first]) => !isQualified(first)) : byName;
}

function hasLinkage({ keywords, scope, isFunction, name, hasBody }: Declared, isCpp: boolean): boolean {
  if (keywords.has("typedef")) return false;
  if (scope.classEnd === null) return true;
  if (!isCpp || scope.path.slice(scope.namespaceDepth).includes(null)) return false;
  // A friend that is defined in its class has no name outside it.
  if (keywords.has("friend"))
    return isFunction && !hasBody && (name.text.startsWith("operator") || !name.text.includes("<"));
  return isFunction || keywords.has("static");
}

export function isQualified({ name }: Declared): boolean {
  return name.text.replace(/\boperator\b.*/, "").includes("::");
}

export function isMember({ scope, keywords }: Declared): boolean {
  return scope.classEnd !== null && !keywords.has("friend");
}

/** The namespaces, and for a member the classes, that the name belongs to. */
export function pathOf(declared: Declared): readonly (string | null)[] {
  const { path, namespaceDepth } = declared.scope;
  return isMember(declared) ? path : path.slice(0, namespaceDepth);
}

export function qualifiedName(declared: Declared): string {
  const { text } = declared.name;
  if (text.startsWith("::")) return text.slice(2);
  return [...pathOf(declared).map((name) => name ?? "(anonymous namespace)"), text].join("::");
}

/** Two declarations are of one overload if they spell its parameters alike, or if no other overload could be meant. */
function overloadsIn(sameName: Entity): Entity[] {
  if (sameName.length === 1) return [sameName];
  const overloads: Entity[] = [];
  for (const group of groupBy(sameName, (each) => `${outline(each)} ${spelledParameters(each)}`).values()) {
    const alike = isQualified(group[0]) ? overloads.filter(([first]) => outline(first) === outline(group[0])) : [];
    if (alike.length === 1) alike[0]?.push(...group);
    else overloads.push(group);
  }
  return overloads;
}

function outline({ isFunction, parameters, suffix }: Declared): string {
  if (!isFunction) return "";
  const words = suffix.map(({ text }) => text).filter((text) => text !== ATTRIBUTE);
  return `${parametersIn(parameters, true).length} ${/^(const|volatile|&)*/.exec(words.join(""))?.[0]}`;
}

/** Scopes are left out, since a definition outside a class may have to write more of them than the declaration in it. */
function spelledParameters({ isFunction, parameters }: Declared): string {
  const spell = (phrases: Item[]) => {
    const { name } = readDeclarator(phrases, { isCpp: true, hasType: false });
    const words = phrases.filter((each) => each !== name && each.text !== ATTRIBUTE).map(spelledDeeply);
    return words.sort().join(" ");
  };
  return isFunction ? parametersIn(parameters, true).map(spell).join() : "";
}

function spelledDeeply({ text, children }: Item): string {
  return /^[([@]/.test(text) ? `${text}${children?.map(spelledDeeply)}` : text.replace(/\w*::/g, "");
}

/** What follows the `=` of a function: `0`, `default` or `delete`. */
export function functionInitializer({ isFunction, suffix }: Declared): string | undefined {
  const index = isFunction ? suffix.findIndex(({ text }) => text === "=") : -1;
  return index < 0 ? undefined : suffix[index + 1]?.text;
}

/** A deleted function has no symbol, and nor has a pure virtual one unless it is a destructor or is defined. */
export function hasSymbol(entity: Entity): boolean {
  const [first] = entity;
  const initializer = functionInitializer(first);
  return initializer !== "delete" && (initializer !== "0" || entity.length > 1 || first.name.text.startsWith("~"));
}

const INLINE_KEYWORDS = ["inline", "__inline", "__inline__", "__forceinline", "consteval"];

export function linkageOf(
  entity: Entity,
  kind: Declaration["kind"],
  isCpp: boolean,
  isConstant: boolean,
): Declaration["linkage"] {
  const [first] = entity;
  const says = (keyword: string) => entity.some(({ keywords }) => keywords.has(keyword));
  const saysInline = ({ keywords }: Declared) => INLINE_KEYWORDS.some((keyword) => keywords.has(keyword));
  if (pathOf(first).includes(null) || (says("static") && !isMember(first))) return "static";
  // In C, one declaration with `extern` or without `inline` means that the library has the function too.
  if (!isCpp) return entity.every((each) => saysInline(each) && !each.keywords.has("extern")) ? "inline" : "external";
  // So does GNU's way of writing `extern inline`.
  const isInline = (each: Declared) => saysInline(each) && !attributeWords(each).includes("gnu_inline");
  if (entity.some(isInline)) return "inline";
  if (kind === "variable" && !isMember(first)) return isConstant && !says("extern") ? "static" : "external";
  const isDefinedInClass =
    isMember(first) && (first.hasBody || first.suffix.some(({ text }) => text === "=" || text === "{"));
  return says("constexpr") || (isDefinedInClass && functionInitializer(first) !== "0") ? "inline" : "external";
}

/** The words in a declarator's attributes, without the underscores that may be around them. */
export function attributeWords({ attributes }: Pick<Declared, "attributes">): string[] {
  const wordsIn = ({ text, children }: Item): string[] => children?.flatMap(wordsIn) ?? [text.replace(/^_+|_+$/g, "")];
  return attributes.flatMap(wordsIn);
}

export function isThreadLocal(entity: Entity): boolean {
  return entity.some(
    (each) =>
      ["__thread", "_Thread_local", "thread_local"].some((keyword) => each.keywords.has(keyword)) ||
      attributeWords(each).includes("thread"),
  );
}

export function asmLabelOf(entity: Entity): string | null {
  const label = entity.flatMap(({ suffix }) => suffix).find(({ text }) => text === ASM_LABEL);
  return label?.children?.[1]?.children?.map(({ text }) => text.slice(1, -1)).join("") ?? null;
}

/** From the first declaration that names each. */
export function parameterNamesOf(entity: Entity, count: number, isCpp: boolean): (string | null)[] {
  const lists = entity
    .map(({ parameters }) => parametersIn(parameters, isCpp))
    .filter(({ length }) => length === count);
  return Array.from({ length: count }, (_, index) => {
    const names = lists.map((list) => readDeclarator(list[index] ?? [], { isCpp, hasType: false }).name);
    return names.find((name) => name !== null)?.text ?? null;
  });
}
