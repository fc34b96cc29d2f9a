import type { Api, Declaration, ExportedSymbol, Type } from "../../layout/model.js";
import { demangle } from "../demangle/demangle.js";
import type { Key } from "../drafts.js";
import type { ApiDraft, EntityDraft, MatchedSymbol } from "../exports/api-drafts.js";
import { withoutQualifiers } from "./signature.js";

type TypeOf = (key: Key) => Type;

/** Turns the symbols, and the drafts that were matched to them, into the model. */
export function linkApi(draft: ApiDraft, typeOf: TypeOf, hasTypes: boolean): Api {
  const symbols = draft.symbols && distinct(draft.symbols).map((matched) => linkSymbol(matched, typeOf));
  symbols?.sort((a, b) => order(a.name, b.name) || order(a.version ?? "", b.version ?? ""));
  const declarations = [
    ...(symbols ?? []).map(({ declaration }) => declaration),
    ...[...draft.unlisted, ...draft.declared].map(([name, entity]) =>
      declare(entity, namesOf(name, entity.name), name, typeOf),
    ),
  ].filter((each) => each !== null);
  declarations.sort((a, b) => order(a.linkageName, b.linkageName));
  return {
    functions: declarations.filter((each) => each.kind === "function"),
    variables: declarations.filter((each) => each.kind === "variable"),
    symbols,
    versions: [...new Set(draft.versions)],
    soname: draft.soname,
    ...(draft.isSymbolic !== undefined && { isSymbolic: draft.isSymbolic }),
    ...(draft.abiVariant && { abiVariant: draft.abiVariant }),
    dependencies: draft.dependencies,
    hasDebugInfo: hasTypes || declarations.length > 0,
  };
}

/** Not localeCompare: the order must be the same on every machine. */
function order(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}

/** Many members of an archive may define one weak symbol. A linker takes a global definition, or else the first. */
function distinct(all: readonly MatchedSymbol[]): MatchedSymbol[] {
  const worth = ({ symbol, entity }: MatchedSymbol) => (symbol.binding === "global" ? 2 : 0) + (entity ? 1 : 0);
  const best = new Map<string, MatchedSymbol>();
  for (const each of all) {
    const key = `${each.symbol.name}@${each.symbol.version ?? ""}`;
    const earlier = best.get(key);
    if (!earlier || worth(each) > worth(earlier)) best.set(key, each);
  }
  return [...best.values()];
}

type DeclarationNames = Pick<Declaration, "name" | "displayName">;

/** The mangled name is the same from every compiler, and the debug info's spelling of a C++ name is not. */
function namesOf(linkageName: string, plainName: string): DeclarationNames {
  return demangle(linkageName) ?? { name: plainName, displayName: plainName };
}

function linkSymbol({ symbol, entity, byOwnName }: MatchedSymbol, typeOf: TypeOf): ExportedSymbol {
  const { name, version, isDefaultVersion, binding, visibility, ordinal, sizeBits } = symbol;
  const demangled = demangle(name);
  const plainName = entity && (byOwnName || name.startsWith("#")) ? entity.name : name;
  const linkageName = isDefaultVersion ? name : `${name}@${version}`;
  const names = demangled ?? { name: plainName, displayName: plainName };
  let declaration = entity && declare(entity, names, linkageName, typeOf);
  if (declaration?.kind === "variable") {
    declaration.threadLocal ||= symbol.threadLocal;
    // A label at the start of a variable is not that variable.
    if (!byOwnName && sizeBits !== null && sizeBits !== declaration.type.sizeBits) declaration = null;
  }
  return {
    name,
    displayName: demangled?.displayName ?? name,
    kind: declaration?.kind ?? symbol.kind,
    version,
    isDefaultVersion,
    binding,
    visibility,
    ordinal,
    sizeBits,
    threadLocal: declaration?.kind === "variable" ? declaration.threadLocal : symbol.threadLocal,
    ...(symbol.decoratedName !== undefined && { decoratedName: symbol.decoratedName }),
    readOnly: symbol.readOnly,
    usedByLibrary: symbol.usedByLibrary,
    declaration,
  };
}

function declare(
  entity: EntityDraft,
  names: DeclarationNames,
  linkageName: string,
  typeOf: TypeOf,
): Declaration | null {
  const { name, displayName } = names;
  const common = { name, displayName, linkageName, linkage: "external" as const, location: entity.location };
  const type = typeOf(entity.type);
  if (entity.kind === "variable") return { kind: "variable", ...common, type, threadLocal: entity.threadLocal };
  if (type.kind !== "function") return null;
  // gcc does not always mark the hidden parameter of a destructor as its own.
  const count = /::~[^:()]*$/.test(name) ? 0 : type.parameters.length;
  return {
    kind: "function",
    ...common,
    type: { ...type, parameters: type.parameters.slice(0, count).map(withoutQualifiers) },
    parameterNames: entity.parameterNames.slice(0, count),
    thisType: entity.thisType === null ? null : withoutQualifiers(typeOf(entity.thisType)),
  };
}
