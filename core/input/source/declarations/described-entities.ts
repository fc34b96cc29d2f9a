// Matches what the compiler described on each line of the marked file with the entity that has that line.

import {
  type Entity,
  hasDefinition,
  isQualified,
  isThreadLocal,
  linkageOf,
  mayBeMethod,
  parameterNamesOf,
  qualifiedName,
} from "../../../c-syntax/entities.js";
import { demangle } from "../../../debuginfo/demangle/demangle.js";
import { signatureOf, withoutQualifiers } from "../../../debuginfo/link/signature.js";
import { type Declaration, type Type, underlying } from "../../../layout/model.js";
import { groupBy } from "../../../support/group.js";
import { probeName } from "./marked-text.js";
import type { Probe } from "./probe-plan.js";
import type { SymbolNames } from "./symbol-names.js";

export interface DescribedEntity {
  entity: Entity;
  /** As the debug info has it. */
  stated: Declaration;
  symbol: string;
  /** Set where the entity's own text does not settle it. */
  linkage?: Declaration["linkage"];
}

export interface Matches {
  found: DescribedEntity[];
  /** The names of what the compiler refused, or left out. */
  unread: string[];
}

/** The functions and variables of the debug info, by their lines in the marked file. */
export type Descriptions = ReadonlyMap<number, readonly Declaration[]>;

export function isTwin({ name }: Declaration, line: number): boolean {
  return name.endsWith(probeName(line));
}

export function matchDescriptions(
  probes: ReadonlyMap<number, Probe>,
  descriptions: Descriptions,
  symbols: SymbolNames,
  isCpp: boolean,
): Matches {
  const found = new Map<string, DescribedEntity>();
  const undescribed: { entity: Entity; twin: Declaration | undefined }[] = [];
  for (const [line, { entity, isForInstantiation }] of probes) {
    if (isForInstantiation) continue;
    const described = descriptions.get(line) ?? [];
    const twin = described.find((each) => isTwin(each, line));
    // An entity that is emitted is described twice. Its definition comes last, and only that may have a symbol.
    // Where there is a twin, a symbol may be that of Microsoft's deleting destructor.
    const own = described.filter((each) => !isTwin(each, line));
    const stated = isCpp
      ? (own.findLast(({ linkageName }) => !twin && symbols.isMangled(linkageName)) ?? own.at(-1))
      : fromPointer(described[0]);
    const symbol = stated && (symbols.of(entity, stated, twin) ?? nameWithoutSymbol(entity, stated));
    if (stated === undefined || !symbol) {
      if (stated || !mayBeMethod(entity[0])) undescribed.push({ entity, twin });
      continue;
    }
    // Two entities with one symbol are one, unless an asm label joins different names.
    const key = `${symbol} ${isCpp && symbols.isMangled(symbol) ? "" : qualifiedName(entity[0])}`;
    const same = found.get(key);
    if (same === undefined || !isSameEntity(same, entity, stated))
      found.set(same ? `${key} ${line}` : key, { entity, stated, symbol });
    else same.entity = joined(same.entity, entity);
  }
  const byName = groupBy([...found.values()], ({ entity }) => qualifiedName(entity[0]));
  const unread = undescribed.flatMap(({ entity, twin }) => {
    // The compiler gives a function one line, so an entity has no answer if it is another spelling of one that has.
    const same =
      twin && byName.get(qualifiedName(entity[0]))?.find(({ stated }) => parametersOf(stated) === parametersOf(twin));
    if (same) same.entity = joined(same.entity, entity);
    // A qualified name without a definition declares nothing new.
    const isNew = !isQualified(entity[0]) || entity[0].head !== null || entity.some(hasDefinition);
    return same || !isNew ? [] : qualifiedName(entity[0]);
  });
  return { found: [...found.values()], unread };
}

/** No program needs a library's symbol for what it has a copy of, so a name will do. */
function nameWithoutSymbol(entity: Entity, { kind, type }: Declaration): string | null {
  if (linkageOf(entity, kind, true, isConstant(type)) === "external") return null;
  const name = qualifiedName(entity[0]);
  return type.kind === "function" ? signatureOf(name, type, "") : name;
}

/** gcc gives no symbol for what other units cannot see, so overloads of those differ only in their types. */
function isSameEntity(known: DescribedEntity, entity: Entity, stated: Declaration): boolean {
  return isQualified(entity[0]) || parametersOf(known.stated) === parametersOf(stated);
}

function parametersOf({ type }: Declaration): string {
  return type.kind === "function" ? signatureOf("", type, "") : "";
}

function joined(a: Entity, b: Entity): Entity {
  return a[0].name.start < b[0].name.start ? [...a, ...b] : [...b, ...a];
}

export function declarationOf({ entity, stated, symbol, ...given }: DescribedEntity, isCpp: boolean): Declaration {
  const { type, kind } = stated;
  const linkage = given.linkage ?? linkageOf(entity, kind, isCpp, isConstant(type));
  const plain = isCpp ? qualifiedName(entity[0]) : entity[0].name.text;
  let names = demangle(symbol) ?? { name: plain, displayName: plain };
  let linkageName = symbol;
  if (isCpp && linkage === "static") {
    // Compilers disagree on the symbols of what no other unit can see.
    linkageName = type.kind === "function" ? signatureOf(plain, type, "") : plain;
    names = { name: plain, displayName: linkageName };
  }
  const common = { ...names, linkageName, linkage };
  if (stated.kind === "variable") return { ...stated, ...common, threadLocal: isThreadLocal(entity) };
  return { ...stated, ...common, parameterNames: parameterNamesOf(entity, stated.type.parameters.length, isCpp) };
}

/** In C the probe is a pointer, and what it points to has the type of the function or variable. */
function fromPointer(probe: Declaration | undefined): Declaration | undefined {
  if (probe?.kind !== "variable" || probe.type.kind !== "pointer") return undefined;
  const { name, displayName, linkageName, linkage, location } = probe;
  const type = underlying(probe.type.target);
  if (type.kind !== "function") return { ...probe, type: probe.type.target };
  const parameters = type.parameters.map(withoutQualifiers);
  const common = { name, displayName, linkageName, linkage, location };
  return { kind: "function", ...common, type: { ...type, parameters }, parameterNames: [], thisType: null };
}

function isConstant(type: Type): boolean {
  if (type.kind === "qualified") return type.qualifier === "const" || isConstant(type.target);
  return type.kind === "array" ? isConstant(type.element) : type.kind === "typedef" && isConstant(type.target);
}
