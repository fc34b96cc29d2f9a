// Applies a library's public headers to its binary: they tell which types are private, fill gaps in the debug info, and
// add the types and constants that no symbol leads to.

import { withoutComments } from "../../../core/c-syntax/lexer.js";
import { demangle } from "../../../core/debuginfo/demangle/demangle.js";
import { isSystemType } from "../../../core/input/scope/system-types.js";
import { fileIdentity } from "../../../core/input/source/compile/own-files.js";
import { couldBe, isKnownToFit, machineName } from "../../../core/input/targets.js";
import { canonicalName } from "../../../core/layout/canonical-name.js";
import { mergedApi } from "../../../core/layout/merged-api.js";
import {
  type Declaration,
  type EnumType,
  type ExportedSymbol,
  isRecord,
  type LayoutSet,
  type RecordType,
  type Type,
} from "../../../core/layout/model.js";
import { reachableTypes, rootsOf } from "../../../core/layout/reachable.js";
import type { NamedType } from "../../../core/layout/selection.js";
import { userError } from "../../../core/support/errors.js";
import { groupBy } from "../../../core/support/group.js";
import { memoized } from "../../../core/support/memoized.js";
import { message, option } from "../../../core/support/message.js";
import { readIfPresent } from "../../../core/support/text-file.js";
import { hostTarget } from "../../../core/targets/target-names.js";
import { ALL_TARGETS, type Target } from "../../../core/targets/targets.js";
import {
  declarationsOf,
  fileNameOf,
  type HeaderFacts,
  isMangled,
  isSourceFile,
  type Surface,
  symbolsOf,
  undecorated,
} from "../surface.js";
import { agreementTest } from "./agreement.js";
import type { HeaderFiles } from "./headers/files.js";

const IDENTIFIER = /[A-Za-z_$][\w$]*/g;

/** The target to compile a library's headers for: the first that fits its machine. */
export function targetForHeaders({ name, target, set }: Surface, chosen: readonly Target[]): Target {
  const usual = ALL_TARGETS.filter((each) =>
    set.machine.container === "pdb" ? each.systemCompiler === "msvc" : each.system === "linux",
  );
  const found =
    target ??
    chosen.find((each) => couldBe(set.machine, each)) ??
    [hostTarget(), ...usual, ...ALL_TARGETS].find((each) => isKnownToFit(set.machine, each));
  if (found !== undefined) return found;
  throw userError(
    "unknown-target",
    message`${name} is for ${machineName(set.machine)}, and no known target fits it, so its headers cannot be compiled. Name one with ${option("target")}.`,
  );
}

/** Whether the library exports, under a C++ name, a function that the headers gave a C name because they were read as C. */
export function needsCppHeaders(library: Surface, headers: LayoutSet): boolean {
  const exported = new Set(symbolsOf(library.api).map(({ name }) => name));
  const absent = new Set(
    declarationsOf(headers.api)
      .map(({ linkageName }) => linkageName)
      .filter((name) => !exported.has(name)),
  );
  return [...exported].some((name) => isMangled(name) && absent.has(demangle(name)?.name ?? ""));
}

export function withPublicHeaders(library: Surface, headers: LayoutSet, files: HeaderFiles): Surface {
  const facts = factsOf(headers, library.set, files);
  const declared = declarationsOf(headers.api);
  const byName = new Map(declared.map((each) => [each.linkageName, each]));
  // A constructor or destructor has several symbols, which differ only in their mangled names.
  const byDisplayName = new Map(
    declared.filter((each) => isMangled(each.linkageName)).map((each) => [each.displayName, each]),
  );
  const agrees = agreementTest(library, facts);
  const mayBeDeclared = mentionTest(files, facts);
  const symbols =
    library.api.symbols?.map((symbol): ExportedSymbol => {
      const { name, displayName } = symbol;
      const header = byName.get(name) ?? byName.get(undecorated(name)) ?? byDisplayName.get(displayName);
      if (header !== undefined) return withDeclaration(symbol, header, agrees);
      return mayBeDeclared(symbol) ? symbol : { ...symbol, undeclared: true };
    }) ?? null;
  const { unreadHeaders, unreadDeclarations } = headers.api ?? {};
  const api = { ...library.api, symbols, unreadHeaders, unreadDeclarations };
  const set = {
    ...library.set,
    types: [...headers.types, ...library.set.types],
    typedefs: [...headers.typedefs, ...library.set.typedefs],
    api: mergedApi(api, [headers, library.set]),
    constants: headers.constants,
  };
  return { ...library, set, api, declaredTypes: headers.types, declaredTypedefs: headers.typedefs, headers: facts };
}

/**
 * A header describes the default version of a symbol. Where the debug info agrees with it, the header's types are taken.
 * They are the ones that are compared in their own right too, and they state alignments and calling conventions.
 */
function withDeclaration(
  symbol: ExportedSymbol,
  header: Declaration,
  agrees: (own: Declaration, header: Declaration) => boolean,
): ExportedSymbol {
  const own = symbol.declaration;
  if (!symbol.isDefaultVersion) return symbol;
  if (own === null) return { ...symbol, declaration: header };
  const declaration = {
    ...(agrees(own, header) ? header : own),
    linkageName: own.linkageName,
    linkage: header.linkage,
  };
  if (declaration.kind === "function" && header.kind === "function" && own.kind === "function") {
    declaration.type = { ...declaration.type, convention: own.type.convention ?? header.type.convention };
    declaration.parameterNames = own.parameterNames;
  }
  return { ...symbol, declaration };
}

/**
 * For a symbol that no compiled declaration matches. A header may still declare it: under a condition that was false, in a
 * file that did not compile, or as a template or an implicit member. So it is enough that the headers have its words.
 */
function mentionTest(files: HeaderFiles, facts: HeaderFacts): (symbol: ExportedSymbol) => boolean {
  let words: Set<string> | undefined;
  let pastesTokens = false;
  const isMentioned = (word: string): boolean => {
    if (words === undefined) {
      const texts = [...files.all, ...files.excluded].map((file) => withoutComments(files.textOf(file)));
      words = new Set(texts.flatMap((text) => text.match(/[\w$]+/g) ?? []));
      pastesTokens = texts.some((text) => text.includes("##"));
    }
    if (words.has(word)) return true;
    // A macro may join two words, as PCRE2's makes pcre2_compile_8.
    const isPiece = (piece: string): boolean => words?.has(piece) === true || /^\d+$/.test(piece);
    const isJoinedAt = (at: number): boolean =>
      isPiece(word.slice(0, at)) && (isPiece(word.slice(at)) || (word[at] === "_" && /^\d+$/.test(word.slice(at + 1))));
    return pastesTokens && [...word].some((_, at) => at > 0 && isJoinedAt(at));
  };
  return ({ name, displayName }) => {
    // An export by ordinal has no name to look for.
    if (name.startsWith("#")) return true;
    const qualified = (isMangled(name) ? (demangle(name)?.name ?? displayName) : undecorated(name)).replace(
      /^.* (for|to) /s,
      "",
    );
    const plain = qualified.replace(/\[abi:\w+\]|[<(].*|\boperator\b.*/gs, "");
    const owners = [plain, plain.replace(/::[^:]*$/, "")];
    // A namespace's name may come from a macro.
    const parts = owners.some((owner) => facts.definitionOf(owner))
      ? plain.split("::").slice(-1)
      : plain.split("::").slice(-2);
    return parts.flatMap((part) => part.match(IDENTIFIER) ?? []).every(isMentioned);
  };
}

function factsOf(headers: LayoutSet, library: LayoutSet, files: HeaderFiles): HeaderFacts {
  const definitions = new Map<string, NamedType>();
  const mentioned = new Set<string>();
  const paths = new Set([...files.all, ...declarationsOf(headers.api).flatMap(({ location }) => location?.file ?? [])]);
  for (const type of reachableTypes(rootsOf(headers))) {
    if (type.kind === "incomplete") mentioned.add(canonicalName(type.name));
    if ((isRecord(type) || type.kind === "enum") && type.name !== null) definitions.set(canonicalName(type.name), type);
    if ("location" in type && type.location !== null) paths.add(type.location.file);
  }
  const byFileName = groupBy(paths, fileNameOf);
  const textOf = memoized((path: string) => withoutComments(readIfPresent(path)?.toString() ?? ""));
  // A macro that the library was built with, or an error, may have hidden a public header's definition from us.
  const isInPublicHeader = memoized((type: RecordType | EnumType): boolean =>
    (byFileName.get(fileNameOf(type.location?.file ?? "")) ?? []).some(
      (path) => fileIdentity(path) === fileIdentity(type.location?.file ?? "") || showsDefinition(textOf(path), type),
    ),
  );
  const isPrivate = (type: Type): boolean => {
    if (!("name" in type) || type.name === null || definitions.has(canonicalName(type.name))) return false;
    // A header that only names an instance of a template does not instantiate it, and yet programs can.
    const isNamedInstance = type.name.endsWith(">") && mentioned.has(canonicalName(type.name));
    if (!isRecord(type) && type.kind !== "enum") return !isNamedInstance;
    if (isNamedInstance) return isSourceFile(type.location?.file ?? "");
    return !isSystemType(type, library) && !isInPublicHeader(type);
  };
  return { isPrivate, definitionOf: (name) => definitions.get(canonicalName(name)) };
}

/** The paths in debug info are those of the build, and a private header may have the name of a public one. The text tells. */
function showsDefinition(text: string, type: RecordType | EnumType): boolean {
  const name = (type.name ?? "").replace(/<.*>/s, "").match(IDENTIFIER)?.at(-1)?.replaceAll("$", "\\$");
  if (name === undefined) return true;
  const asTag = new RegExp(`\\b${name}\\s*(<[^;{]*>\\s*)?(final\\s*)?(:[^;{]*)?\\{`);
  const asTypedef = new RegExp(`\\}[^;{}]*\\b${name}\\b`);
  const byMacro = new RegExp(`^\\s*[A-Z_\\d]+\\s*\\([^)]*\\b${name}\\b`);
  const line = text.split("\n")[(type.location?.line ?? 0) - 1] ?? "";
  return (type.tagged === false ? asTypedef : asTag).test(text) || byMacro.test(line);
}
