// Which of the types that a compile brings are listed for the file that the user named.

import { dirname } from "node:path";
import { type LayoutSet, type Type, underlying } from "../../layout/model.js";
import { abridged } from "../../support/abridge.js";
import { groupBy } from "../../support/group.js";
import { message, option } from "../../support/message.js";
import type { Warning } from "../../support/warnings.js";
import type { LoadOptions } from "../loaded.js";
import { asksForSystemTypes, chooseWithin, definitionsIn, isTypedef, type TypeChoice } from "../scope/scope.js";
import { declaringFile, isSystemType, type NamedType } from "../scope/system-types.js";
import type { Compilation } from "./compile/compilation.js";
import { fileIdentity, type OwnFiles, ownFilesOf, realFilesOf } from "./compile/own-files.js";
import { shownPathsOf } from "./compile/shown-paths.js";
import { isProbe } from "./probes/probe-text.js";

/** Where a compiler says that the type behind `va_list` is defined. */
const COMPILERS_OWN_FILE = /(^|[\\/])(main|<built-in>)$/;

/** The types that the source or one of its includes declares. */
export function declaredTypes(layouts: LayoutSet): NamedType[] {
  return definitionsIn(layouts).filter((type) => {
    const file = declaringFile(type, layouts);
    return file !== null && !COMPILERS_OWN_FILE.test(file) && !isProbe(underlying(type));
  });
}

export function chooseListedTypes(compilation: Compilation, layouts: LayoutSet, options: LoadOptions): TypeChoice {
  const declared = declaredTypes(layouts);
  if (options.withFunctions || !options.withConstants) return chooseAmong(declared, compilation, layouts, options);
  // An enum without a name is here only for its constants, so it must not keep a header from counting as an umbrella.
  const named = declared.filter(({ name }) => name !== null);
  const { listed, warnings } = chooseAmong(named, compilation, layouts, options);
  const files = new Set(listed.map((type) => declaringFile(type, layouts)));
  const { isOwn } = ownFilesOf(compilation);
  const isInChosenFile = (file: string | null): boolean => files.has(file) || isOwn(file ?? "");
  const unnamed = declared.filter((type) => type.name === null && isInChosenFile(declaringFile(type, layouts)));
  return { listed: [...listed, ...unnamed], warnings };
}

function chooseAmong(all: NamedType[], compilation: Compilation, layouts: LayoutSet, options: LoadOptions): TypeChoice {
  const { name } = compilation.source;
  const { within = [], types = [], withIncludes, systemTypes } = options;
  if (within.length === 0 && (withIncludes || types.length > 0)) return { listed: all, warnings: [] };
  const files = ownFilesOf(compilation);
  const own = ownTypes(all, layouts, files);
  const isSystem = (type: NamedType): boolean => isSystemType(type, layouts);
  if (within.length > 0) {
    const leavesOutSystem = !asksForSystemTypes(options) && !files.isSystemHeader;
    return chooseWithin(name, all, layouts, { within, leavesOutSystem, realFileOf: realFilesOf(compilation) });
  }
  const included = all.filter((type) => !own.has(type) && !isSystem(type));
  if (own.size > 0) {
    const listed = all.filter((type) => own.has(type) || (systemTypes && isSystem(type)));
    return { listed, warnings: moreInIncludes(compilation, included, layouts, options) };
  }
  // The file is an umbrella header. One that gathers only system headers stands for those, unless it is being linted.
  const standsForSystem = files.isSystemHeader || (included.length === 0 && !options.onlyProjectTypes);
  const listed = systemTypes || standsForSystem ? all : included;
  if (listed.every(isTypedef)) return { listed, warnings: [] };
  const leavesOut = all.some((type) => !isTypedef(type) && isSystem(type)) && listed !== all;
  const rest = leavesOut ? message` The C library's and the compiler's need ${option("systemTypes")}.` : "";
  const text = message`${name} defines no types itself, so those of its includes are used.${rest}`;
  return { listed, warnings: [{ code: "types-from-includes", text }] };
}

function ownTypes(all: readonly NamedType[], layouts: LayoutSet, files: OwnFiles): Set<NamedType> {
  const fileOf = (type: NamedType): string => declaringFile(type, layouts) ?? "";
  const own = new Set(all.filter((type) => files.isOwn(fileOf(type))));
  // A header like <windows.h>, which defines nothing itself, stands for all its includes and not only the private ones.
  if (own.size === 0) return own;
  const isPublic = ({ name }: NamedType): boolean => !name?.startsWith("__");
  const inPrivateParts = all.filter((type) => files.isPrivatePart(fileOf(type)));
  // A type with a reserved name is listed where a public name stands for it, as sigset_t does for __sigset_t.
  const publiclyNamed = new Set<Type>([...own, ...inPrivateParts].filter(isPublic).map(underlying));
  for (const type of inPrivateParts) if (isPublic(type) || publiclyNamed.has(type)) own.add(type);
  return own;
}

function moreInIncludes(
  compilation: Compilation,
  included: readonly NamedType[],
  layouts: LayoutSet,
  { inputFiles = [] }: LoadOptions,
): Warning[] {
  const namedToo = new Set(inputFiles.map(fileIdentity));
  const byFile = groupBy(
    included.filter((type) => !isTypedef(type)),
    (type) => declaringFile(type, layouts) ?? "",
  );
  const files = [...byFile.keys()].filter((file) => !namedToo.has(fileIdentity(file))).map(shownPathsOf(compilation));
  const [first] = files;
  if (first === undefined) return [];
  const advice = message`${option("within")} chooses types by their path, such as ${dirname(first)}`;
  const text = message`the includes of ${compilation.source.name} hold more types, in ${abridged(files)}. ${advice}, and ${option("withIncludes")} adds all.`;
  return [{ code: "types-in-includes", text }];
}
