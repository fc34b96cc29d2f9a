// The functions, variables, symbols and constants of a file from `abi --save`, in both directions.

import {
  ABI_VARIANTS,
  type Api,
  type Declaration,
  type ExportedSymbol,
  type IntegerConstant,
  type LayoutSet,
  type Type,
  UNREAD_HEADER_CAUSES,
} from "../model.js";
import { type JsonApi, type JsonConstant, type JsonDeclaration, type JsonSymbol, jsonInteger } from "./document.js";
import type { Fields } from "./fields.js";

export interface SavedApi {
  facts: JsonApi;
  declarations: JsonDeclaration[];
  symbols: JsonSymbol[];
  constants: JsonConstant[];
}

/** Null for an API that was not made for saving. */
export function describeApi(
  { api, constants }: LayoutSet,
  input: number,
  idOf: (type: Type) => string,
): SavedApi | null {
  if (api?.saved === undefined) return null;
  const { versions, soname, hasDebugInfo, saved, symbols } = api;
  const declarations = [...api.functions, ...api.variables].map((each) => describeDeclaration(each, input, idOf));
  const elementTypes = saved.elementTypes.map(idOf);
  return {
    facts: {
      soname,
      abiVariant: api.abiVariant,
      versions,
      isSymbolic: api.isSymbolic,
      hasSymbols: symbols !== null,
      hasDebugInfo,
      ...saved,
      elementTypes,
      hasConstants: constants !== undefined,
      unreadHeaders: api.unreadHeaders,
      unreadDeclarations: api.unreadDeclarations,
    },
    declarations,
    symbols: (symbols ?? []).map((symbol) => describeSymbol(symbol, input)),
    constants: (constants ?? []).map(({ name, kind, value, sizeBits, location }) => ({
      name,
      kind,
      value: jsonInteger(value),
      sizeBits,
      file: location?.file,
      input,
    })),
  };
}

function unless<Value>(usual: Value, value: Value): NonNullable<Value> | undefined {
  return value === usual ? undefined : (value ?? undefined);
}

function describeDeclaration(declaration: Declaration, input: number, idOf: (type: Type) => string): JsonDeclaration {
  const { kind, name, displayName, linkageName, linkage, visibility, location, type } = declaration;
  const own =
    declaration.kind === "function"
      ? {
          thisType: declaration.thisType ? idOf(declaration.thisType) : undefined,
          parameterNames: declaration.parameterNames,
        }
      : { threadLocal: declaration.threadLocal || undefined };
  return {
    ...{ linkageName, name: unless(linkageName, name), displayName: unless(name, displayName), kind },
    ...{
      linkage: unless("external", linkage),
      visibility,
      isPrivate: declaration.isPrivate,
      type: idOf(type),
      ...own,
      file: location?.file,
      input,
    },
  };
}

function describeSymbol(symbol: ExportedSymbol, input: number): JsonSymbol {
  const { name, kind, readOnly, usedByLibrary } = symbol;
  return {
    name,
    displayName: unless(name, symbol.displayName),
    kind,
    version: unless(null, symbol.version),
    isDefaultVersion: unless(true, symbol.isDefaultVersion),
    binding: unless("global", symbol.binding),
    visibility: unless("default", symbol.visibility),
    ordinal: unless(null, symbol.ordinal),
    sizeBits: unless(null, symbol.sizeBits),
    threadLocal: unless(false, symbol.threadLocal),
    readOnly,
    // The check looks at this only for a weak symbol. For the others it would change with every new call.
    usedByLibrary: symbol.binding === "global" ? undefined : usedByLibrary,
    decoratedName: symbol.decoratedName,
    undeclared: symbol.undeclared,
    declaration: symbol.declaration?.linkageName,
    input,
  };
}

/** Returns the type whose id is under `key` in `entry`. */
type TypeReader = (entry: Fields, key: string, id?: string) => Type;

export function readApi(
  facts: Fields,
  declared: readonly Fields[],
  listed: readonly Fields[],
  typeAt: TypeReader,
): Api {
  const declarations = declared.map((entry) => readDeclaration(entry, typeAt));
  const byName = new Map(declarations.map((each) => [each.linkageName, each]));
  return {
    functions: declarations.filter((each) => each.kind === "function"),
    variables: declarations.filter((each) => each.kind === "variable"),
    symbols: facts.flag("hasSymbols") || listed.length > 0 ? listed.map((entry) => readSymbol(entry, byName)) : null,
    versions: facts.strings("versions"),
    soname: facts.stringOrNull("soname"),
    isSymbolic: facts.flagOrAbsent("isSymbolic"),
    ...(facts.has("abiVariant") && { abiVariant: facts.oneOf("abiVariant", ABI_VARIANTS) }),
    hasDebugInfo: facts.flag("hasDebugInfo"),
    unreadHeaders: facts.objects("unreadHeaders").map((entry) => ({
      name: entry.string("name"),
      cause: entry.oneOf("cause", UNREAD_HEADER_CAUSES),
      detail: entry.stringOrNull("detail"),
    })),
    unreadDeclarations: facts.strings("unreadDeclarations"),
    saved: {
      revision: facts.count("revision") ?? 1,
      hasHeaders: facts.flag("hasHeaders"),
      language: facts.oneOfOrNull("language", ["c", "c++"]),
      privateTypes: facts.strings("privateTypes"),
      elementTypes: facts.strings("elementTypes").map((id) => typeAt(facts, "elementTypes", id)),
    },
  };
}

function readDeclaration(entry: Fields, typeAt: TypeReader): Declaration {
  const linkageName = entry.string("linkageName");
  const name = entry.stringOrNull("name") ?? linkageName;
  const visibility = entry.oneOfOrNull("visibility", [
    "exported",
    "protected",
    "hidden",
    "exported-by-default",
    "hidden-by-default",
  ]);
  const common = {
    ...{ name, linkageName, displayName: entry.stringOrNull("displayName") ?? name },
    linkage: entry.oneOfOrNull("linkage", ["external", "inline", "static"]) ?? "external",
    ...(visibility && { visibility }),
    ...(entry.flag("isPrivate") && { isPrivate: true as const }),
    location: entry.has("file") ? { file: entry.string("file"), line: null, column: null } : null,
  } as const;
  const type = typeAt(entry, "type");
  if (entry.oneOf("kind", ["function", "variable"]) === "variable") {
    return { kind: "variable", ...common, type, threadLocal: entry.flag("threadLocal") };
  }
  if (type.kind !== "function") throw entry.wrong("type", "the id of a function type");
  const thisType = entry.has("thisType") ? typeAt(entry, "thisType") : null;
  return { kind: "function", ...common, type, thisType, parameterNames: entry.stringsOrNulls("parameterNames") };
}

function readSymbol(entry: Fields, declarations: ReadonlyMap<string, Declaration>): ExportedSymbol {
  const name = entry.string("name");
  const declaration = entry.has("declaration") ? declarations.get(entry.string("declaration")) : null;
  if (declaration === undefined) throw entry.wrong("declaration", "the linkageName of a declaration in the document");
  return {
    name,
    displayName: entry.stringOrNull("displayName") ?? name,
    kind: entry.oneOf("kind", ["function", "variable", "unknown"]),
    version: entry.stringOrNull("version"),
    isDefaultVersion: entry.flag("isDefaultVersion", true),
    binding: entry.oneOfOrNull("binding", ["global", "weak", "unique"]) ?? "global",
    visibility: entry.oneOfOrNull("visibility", ["default", "protected", "hidden"]) ?? "default",
    ordinal: entry.count("ordinal"),
    sizeBits: entry.count("sizeBits"),
    threadLocal: entry.flag("threadLocal"),
    readOnly: entry.flagOrAbsent("readOnly"),
    usedByLibrary: entry.flagOrAbsent("usedByLibrary"),
    ...(entry.has("decoratedName") && { decoratedName: entry.string("decoratedName") }),
    ...(entry.flag("undeclared") && { undeclared: true }),
    declaration,
  };
}

export function readConstant(entry: Fields): IntegerConstant {
  return {
    name: entry.string("name"),
    kind: entry.oneOf("kind", ["macro", "variable"]),
    value: entry.integer("value"),
    sizeBits: entry.count("sizeBits") ?? 0,
    location: entry.has("file") ? { file: entry.string("file"), line: null, column: null } : null,
  };
}
