// The functions and variables that BTF lists.

import type { EntityDraft } from "../exports/api-drafts.js";
import type { SymbolMatcher } from "../exports/matcher.js";
import { type BtfFile, type BtfType, Kind } from "./btf-file.js";
import type { BtfDrafter } from "./drafter.js";
import { nameOf, parametersOf } from "./parts.js";

const STATIC = 0;
const EXTERN = 2;

export function offerEntities(file: BtfFile, drafter: BtfDrafter, matcher: SymbolMatcher): void {
  const functions = file.ownTypes(Kind.Function);
  // pahole calls every function static, so the linkage tells something only if some function has another.
  const statesLinkage = functions.some(({ count }) => count !== STATIC);
  const ambiguous = statesLinkage ? new Set() : namesWithSeveralTypes(functions);
  for (const type of file.ownTypes(Kind.Function, Kind.Variable)) {
    const isFunction = type.kind === Kind.Function;
    const name = isFunction || type.kind === Kind.Variable ? nameOf(type) : null;
    if (name === null || (isFunction && ambiguous.has(name))) continue;
    const linkage = isFunction ? type.count : file.details(type).u32();
    const external = linkage !== STATIC || (isFunction && !statesLinkage);
    const kind = isFunction ? "function" : "variable";
    const sighting = { linkageName: name, address: null, threadLocal: false, external, defined: linkage !== EXTERN };
    matcher.offer({ kind, ...sighting }, (asResolver) => (asResolver ? null : draftEntity(type, name, drafter)));
  }
}

/** Static functions of different sources may share a name, and nothing tells which of them a symbol stands for. */
function namesWithSeveralTypes(functions: readonly BtfType[]): Set<string | null> {
  const lastTypes = new Map(functions.map((type) => [nameOf(type), type.sizeOrType]));
  return new Set(functions.filter((type) => lastTypes.get(nameOf(type)) !== type.sizeOrType).map(nameOf));
}

function draftEntity({ file, kind, sizeOrType }: BtfType, name: string, drafter: BtfDrafter): EntityDraft {
  const common = { name, type: drafter.add(sizeOrType), location: null };
  const prototype = kind === Kind.Function ? file.type(sizeOrType) : undefined;
  if (!prototype) return { kind: "variable", ...common, threadLocal: false };
  const parameterNames = parametersOf(prototype)
    .filter(({ typeId }, index) => typeId !== 0 || index < prototype.count - 1)
    .map(({ nameOffset }) => file.string(nameOffset) || null);
  return { kind: "function", ...common, parameterNames, thisType: null };
}
