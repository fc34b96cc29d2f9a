// Gathers the declarations of each function or variable, and says what they mean together.
//
// Two declarations count as one entity only where their text proves it. So one function may be two entities, when a
// typedef spells a parameter differently. The compiler settles those.

import type { Declaration } from "../layout/model.js";
import { groupBy } from "../support/group.js";
import { readAttributes } from "./attributes.js";
import { isBuiltInType, parametersIn, readDeclarator } from "./declarator.js";
import { ASM_LABEL, ATTRIBUTE, componentsOf, spelling, withoutArguments } from "./phrases.js";
import type { Declared } from "./scan.js";
import type { Item } from "./tree.js";

/** All the declarations of one function or variable, in order. */
export type Entity = [Declared, ...Declared[]];

/** Members of class templates are left out. */
export function entitiesOf(declarations: readonly Declared[], isCpp: boolean): Entity[] {
  const named = declarations.filter((each) => each.scope.template === null && hasLinkage(each, isCpp));
  const byName = [...groupBy(named, (each) => (isCpp ? qualifiedName(each) : each.name.text)).values()];
  return isCpp ? byName.flatMap(overloadsIn) : byName;
}

export function hasLinkage(declared: Declared, isCpp: boolean): boolean {
  const { keywords, scope, isFunction, name, parameters, head } = declared;
  if (keywords.has("typedef")) return false;
  if (!isCpp) return scope.classEnd === null;
  // A parameter of type `auto` makes a template.
  const isAuto = (phrases: Item[]) =>
    phrases.some(({ text }) => text === "auto") && !phrases.some(({ text }) => text === "->");
  if (isFunction && head === null && parametersIn(parameters, true).some(isAuto)) return false;
  if (scope.classEnd === null) return true;
  if (scope.path.slice(scope.namespaceDepth).includes(null)) return false;
  // A friend with a qualified name or with template arguments has been declared before.
  if (keywords.has("friend"))
    return isFunction && !isQualified(declared) && !/^(operator\W.*|(?!operator\b)\w+)<.*>$/s.test(name.text);
  return isFunction || keywords.has("static") || mayBeMethod(declared);
}

/** The member `Handler run;` is a method if `Handler` is a typedef of a function type. Otherwise it is a data member. */
export function mayBeMethod(declared: Declared): boolean {
  const { parameters, keywords, statement, name, suffix } = declared;
  if (!isMember(declared) || parameters !== null || keywords.has("static") || /^[[:{]$/.test(suffix[0]?.text ?? ""))
    return false;
  const before = statement[statement.indexOf(name) - 1];
  if (before === undefined || /^([*&}{]|&&)$/.test(before.text)) return false;
  return !statement.some((each) => isBuiltInType(each) && each.kind === "word");
}

export function isQualified({ name }: Declared): boolean {
  return componentsOf(name).length > 1;
}

export function isMember({ scope, keywords }: Declared): boolean {
  return scope.classEnd !== null && !keywords.has("friend");
}

export function isConstructorOrDestructor(declared: Declared): boolean {
  const outer = isMember(declared) ? declared.scope.path.slice(-1) : [];
  const [last, className] = [...outer, ...componentsOf(declared.name)]
    .map((each) => withoutArguments(each ?? ""))
    .reverse();
  return declared.isFunction && last?.replace("~", "") === className;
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

function overloadsIn(sameName: Entity): Entity[] {
  if (sameName.length === 1) return [sameName];
  const overloads: Entity[] = [];
  const bySpelling = new Map<string, Entity>();
  for (const declared of sameName) {
    const key = `${outline(declared)} ${lookupScopeOf(declared)} ${parameterTypesText(declared)}`;
    const same = bySpelling.get(key) ?? onlyCandidate(declared, overloads);
    if (same !== undefined) same.push(declared);
    else {
      const entity: Entity = [declared];
      overloads.push(entity);
      bySpelling.set(key, entity);
    }
  }
  return overloads;
}

/** A definition such as `Motor::start(int)` must be of a declared overload, and C linkage allows only one. */
function onlyCandidate(declared: Declared, overloads: readonly Entity[]): Entity | undefined {
  if (declared.scope.isExternC && !declared.keywords.has("static"))
    return overloads.find(([first]) => first.scope.isExternC && !first.keywords.has("static"));
  if (!isQualified(declared) || declared.head !== null) return undefined;
  const alike = overloads.filter(([first]) => outline(first) === outline(declared));
  return alike.length === 1 ? alike[0] : undefined;
}

/** The same words may name different types in two classes that each declare a friend, or in a specialization. */
function lookupScopeOf({ keywords, scope, head, statement, name }: Declared): string {
  if (head !== null)
    return spelling(
      statement.filter(
        (each) => each.start < name.start && each.text !== ATTRIBUTE && !/^(inline|constexpr)$/.test(each.text),
      ),
    );
  return keywords.has("friend") ? scope.path.join("::") : "-";
}

/** The number of parameters, and a method's qualifiers. */
export function outline({ isFunction, parameters, suffix }: Declared): string {
  if (!isFunction) return "";
  const words = suffix.map(({ text }) => text).filter((text) => text !== ATTRIBUTE);
  const isVariadic = parameters?.children?.at(-1)?.text === "...";
  return `${parametersIn(parameters, true).length}${isVariadic ? "+" : ""} ${/^(const|volatile|&)*/.exec(words.join(""))?.[0]}`;
}

/** The parameters as they are spelled, without their names. */
export function parameterTypesText({ isFunction, parameters }: Declared): string {
  const withoutName = (phrases: Item[]) => {
    const { name } = readDeclarator(phrases, { isCpp: true });
    return spelling(phrases.filter((each) => each !== name));
  };
  return isFunction ? parametersIn(parameters, true).map(withoutName).join() : "";
}

/** What follows the `=` of a function: `0`, `default` or `delete`. */
export function functionInitializer({ isFunction, suffix }: Declared): string | undefined {
  const index = isFunction ? suffix.findIndex(({ text }) => text === "=") : -1;
  return index < 0 ? undefined : suffix[index + 1]?.text;
}

/** Whether it has a function's body, `= default`, or a variable's initializer. */
export function hasDefinition(declared: Declared): boolean {
  if (declared.isFunction) return declared.hasBody || functionInitializer(declared) === "default";
  return (
    declared.parameters?.children?.[0]?.kind === "number" ||
    declared.suffix.some(({ text }) => text === "=" || text === "{")
  );
}

/** A deleted or `consteval` function has no symbol, and nor has a pure virtual one unless it is a destructor or is defined. */
export function hasSymbol(entity: Entity): boolean {
  const [first] = entity;
  const initializer = functionInitializer(first);
  if (initializer === "delete" || first.keywords.has("consteval")) return false;
  return initializer !== "0" || entity.length > 1 || first.name.text.startsWith("~");
}

const INLINE_KEYWORDS = ["inline", "__inline", "__inline__", "__forceinline"];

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
  if (entity.some(({ head }) => head?.kind === "extern-instantiation")) return "external";
  // So does GNU's way of writing `extern inline`.
  const isInline = (each: Declared) => saysInline(each) && !hasAttribute(each, "gnu_inline");
  if (entity.some((each) => isInline(each) || each.head?.kind === "instantiation")) return "inline";
  if (kind === "variable" && !isMember(first) && !isQualified(first))
    return isConstant && !says("extern") ? "static" : "external";
  const isDefinedInClass = entity.some((each) => each.scope.classEnd !== null && hasDefinition(each));
  return says("constexpr") || isDefinedInClass ? "inline" : "external";
}

export function hasAttribute({ attributes }: Pick<Declared, "attributes">, name: string): boolean {
  return readAttributes(attributes).some((each) => each.name === name);
}

export function isThreadLocal(entity: Entity): boolean {
  return entity.some(
    (each) =>
      ["__thread", "_Thread_local", "thread_local"].some((keyword) => each.keywords.has(keyword)) ||
      hasAttribute(each, "thread"),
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
    const names = lists.map((list) => readDeclarator(list[index] ?? [], { isCpp }).name);
    return names.find((name) => name !== null)?.text ?? null;
  });
}
