// Applies a library's public headers to its binary: they tell which types are private, and fill gaps in the debug info.

import { isSystemType } from "../../../core/input/scope/system-types.js";
import { couldBe, machineName } from "../../../core/input/targets.js";
import { canonicalName } from "../../../core/layout/canonical-name.js";
import {
  type Declaration,
  type ExportedSymbol,
  isRecord,
  type LayoutSet,
  type Type,
} from "../../../core/layout/model.js";
import { reachableTypes, rootsOf } from "../../../core/layout/reachable.js";
import type { NamedType } from "../../../core/layout/selection.js";
import { userError } from "../../../core/support/errors.js";
import { message, option } from "../../../core/support/message.js";
import { hostTarget } from "../../../core/targets/target-names.js";
import { ALL_TARGETS, type Target } from "../../../core/targets/targets.js";
import { fileNameOf, type HeaderFacts, isSourceFile, type Surface, undecorated } from "../surface.js";

/** The target to compile a library's headers for: the first that fits its machine. */
export function targetForHeaders({ name, target, set }: Surface, chosen: readonly Target[]): Target {
  const usual = ALL_TARGETS.filter((each) =>
    set.machine.container === "pdb" ? each.systemCompiler === "msvc" : each.system === "linux",
  );
  const found =
    target ?? [...chosen, hostTarget(), ...usual, ...ALL_TARGETS].find((each) => couldBe(set.machine, each));
  if (found !== undefined) return found;
  throw userError(
    "unknown-target",
    message`${name} is for ${machineName(set.machine)}, and no known target fits it, so its headers cannot be compiled. Name one with ${option("target")}.`,
  );
}

export function withPublicHeaders(library: Surface, headers: LayoutSet): Surface {
  const { api } = library;
  const declared = [...(headers.api?.functions ?? []), ...(headers.api?.variables ?? [])];
  const byName = new Map(declared.map((each) => [each.linkageName, each]));
  const symbols =
    api.symbols?.map((symbol) =>
      withDeclaration(symbol, byName.get(symbol.name) ?? byName.get(undecorated(symbol.name))),
    ) ?? null;
  return {
    ...library,
    api: { ...api, symbols },
    declaredTypes: headers.types.filter(({ kind }) => kind === "enum"),
    headers: factsOf(headers, library.set),
  };
}

/** A header describes the default version of a symbol. It also states the calling convention, which gcc's debug info omits. */
function withDeclaration(symbol: ExportedSymbol, header: Declaration | undefined): ExportedSymbol {
  const own = symbol.declaration;
  if (header === undefined || !symbol.isDefaultVersion) return symbol;
  if (own === null) return { ...symbol, declaration: header };
  const declaration = { ...own, linkage: header.linkage };
  if (declaration.kind === "function" && header.kind === "function" && declaration.type.convention === undefined) {
    declaration.type = { ...declaration.type, convention: header.type.convention };
  }
  return { ...symbol, declaration };
}

function factsOf(headers: LayoutSet, library: LayoutSet): HeaderFacts {
  const definitions = new Map<string, NamedType>();
  const mentioned = new Set<string>();
  const declarations = [...(headers.api?.functions ?? []), ...(headers.api?.variables ?? [])];
  const files = new Set(declarations.map(({ location }) => fileNameOf(location?.file ?? "")));
  for (const type of reachableTypes(rootsOf(headers))) {
    if (type.kind === "incomplete") mentioned.add(canonicalName(type.name));
    if ((isRecord(type) || type.kind === "enum") && type.name !== null) definitions.set(canonicalName(type.name), type);
    if ("location" in type && type.location !== null) files.add(fileNameOf(type.location.file));
  }
  const isPrivate = (type: Type): boolean => {
    if (!("name" in type) || type.name === null || definitions.has(canonicalName(type.name))) return false;
    // A header that only names an instance of a template does not instantiate it, and yet programs can.
    const isNamedInstance = type.name.endsWith(">") && mentioned.has(canonicalName(type.name));
    if (!isRecord(type) && type.kind !== "enum") return !isNamedInstance;
    if (isNamedInstance) return isSourceFile(type.location?.file ?? "");
    // The place counts too, since a macro that the library was built with may have hidden the definition from us.
    return !isSystemType(type, library) && !(type.location !== null && files.has(fileNameOf(type.location.file)));
  };
  return { isPrivate, definitionOf: (name) => definitions.get(canonicalName(name)) };
}
