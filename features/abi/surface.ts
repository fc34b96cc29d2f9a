// One side of the check, on one machine: what a library or its headers offer to programs.

import type { SourceLanguage } from "../../core/c-syntax/language.js";
import type { LoadedSource } from "../../core/input/loaded.js";
import type {
  Api,
  Declaration,
  ExportedSymbol,
  IntegerConstant,
  LayoutSet,
  Type,
  TypedefType,
} from "../../core/layout/model.js";
import type { NamedType } from "../../core/layout/selection.js";
import type { Target } from "../../core/targets/targets.js";

export interface Surface {
  /** The input, as the user spelled it. */
  name: string;
  /** Null for a binary, which tells its machine but not its system. */
  target: Target | null;
  set: LayoutSet;
  api: Api;
  /** The types that count even when no symbol leads to them: all that headers define. */
  declaredTypes: readonly NamedType[];
  declaredTypedefs: readonly TypedefType[];
  /** Null for a library that was given without its headers. */
  headers: HeaderFacts | null;
  /** The language that the input was compiled as, when it is headers. */
  language: SourceLanguage | null;
  /** When the input is headers, this can compile more code after them. */
  source: LoadedSource | null;
}

/** What a library's public headers tell. */
export interface HeaderFacts {
  /** Whether programs cannot see the type's definition, so that behind a pointer it may change freely. */
  isPrivate(type: Type): boolean;
  /** The header's definition of a type that the binary only declares. */
  definitionOf(name: string): NamedType | undefined;
}

/** The symbols of a side that has no symbol table are the functions and variables that it declares as exported. */
export function symbolsOf({ symbols, functions, variables }: Api): readonly ExportedSymbol[] {
  if (symbols !== null) return symbols;
  const external = [...functions, ...variables].filter(({ linkage }) => linkage === "external");
  // Where nothing is marked, a .def file or a macro that only the library's build defines must do the exporting.
  const usesMarks = external.some(({ visibility }) => visibility === "exported");
  const isHidden = ({ visibility }: Declaration) =>
    visibility === "hidden" || (usesMarks && visibility === "hidden-by-default");
  return external.filter((each) => !isHidden(each)).map(symbolFor);
}

function symbolFor(declaration: Declaration): ExportedSymbol {
  return {
    name: declaration.linkageName,
    displayName: declaration.displayName,
    kind: declaration.kind,
    version: null,
    isDefaultVersion: true,
    binding: "global",
    visibility: declaration.visibility === "protected" ? "protected" : "default",
    ordinal: null,
    sizeBits: null,
    threadLocal: declaration.kind === "variable" && declaration.threadLocal,
    declaration,
  };
}

export function declarationsOf(api: Api | undefined): Declaration[] {
  return [...(api?.functions ?? []), ...(api?.variables ?? [])];
}

/** What headers list in their own right. */
export type Listed = NamedType | TypedefType | Declaration | IntegerConstant;

export function keptWhere(set: LayoutSet, isKept: (item: Listed) => boolean): LayoutSet {
  const { types, typedefs, api, constants } = set;
  return {
    ...set,
    types: types.filter(isKept),
    typedefs: typedefs.filter(isKept),
    api: api && { ...api, functions: api.functions.filter(isKept), variables: api.variables.filter(isKept) },
    constants: constants?.filter(isKept),
  };
}

export function isMangled(symbol: string): boolean {
  return /^(_Z|\?)/.test(symbol);
}

/** It goes up when saved files gain a fact that the check needs. */
export const SAVED_REVISION = 2;

export function isOutdated({ api }: Surface): boolean {
  return api.saved !== undefined && api.saved.revision < SAVED_REVISION;
}

export function isHeadersOnly({ api, set }: Pick<Surface, "api" | "set">): boolean {
  return api.symbols === null && set.provenance !== null;
}

export function nameOfType(type: Type): string | null {
  return "name" in type ? type.name : null;
}

/** The file is one that is compiled, so that programs do not see what it defines. */
export function isSourceFile(file: string): boolean {
  return /\.(c|cc|cp|cpp|cxx|c\+\+|m|mm)$/i.test(file);
}

export function fileNameOf(path: string): string {
  return path.replace(/^.*[\\/]/s, "");
}

/** Without the size of the parameters, which Windows adds to the name of a stdcall or fastcall function. */
export function undecorated(symbol: string): string {
  return symbol.startsWith("?") ? symbol : symbol.replace(/^@|@+\d+$/g, "");
}
