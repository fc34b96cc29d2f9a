// The types that take something from a C or C++ library which is not the target's own.

import { directivesIn, macroOf } from "../../../c-syntax/directives.js";
import { codeTokens, type Token } from "../../../c-syntax/lexer.js";
import { isRecord, type Type } from "../../../layout/model.js";
import { reachableTypes } from "../../../layout/reachable.js";
import { abridged } from "../../../support/abridge.js";
import { memoized } from "../../../support/memoized.js";
import { compilerFlag, message } from "../../../support/message.js";
import type { Warning } from "../../../support/warnings.js";
import type { Compilation } from "../compile/compilation.js";
import { areFastIntegersKnown } from "../compile/fast-integers.js";
import { pathInside } from "../compile/shown-paths.js";
import { type Doubt, heldParts, heldTypes, warningsFrom } from "../doubt.js";
import type { SourceText } from "./source-text.js";

const CODE = "substituted-library";

/** The types whose layout the machine settles, so that all C libraries agree on it. */
const SAME_EVERYWHERE =
  /^_*((u_?)?int(_least)?\d+_t|u?int(ptr|max)_t|s?size_t|ptrdiff_t|w(char|int)_t|char\d+_t|max_align_t|(gnuc_|isoc_)?va_list|u_?(char|short|int|long)|in_(addr|port)_t)$/;
const FAST_INTEGER = /^u?int_fast(8|16|32)_t$/;

/** The constants that each C library chooses for itself, and that may give an array its length. */
const LIBRARY_CONSTANTS =
  "BUFSIZ FILENAME_MAX FOPEN_MAX L_tmpnam L_ctermid TMP_MAX PATH_MAX MAXPATHLEN NAME_MAX MAXNAMLEN MAXHOSTNAMELEN NSIG _NSIG FD_SETSIZE NOFILE NGROUPS RAND_MAX HOST_NAME_MAX LOGIN_NAME_MAX TTY_NAME_MAX LINE_MAX PIPE_BUF IOV_MAX NGROUPS_MAX PAGESIZE PAGE_SIZE NCCS IFNAMSIZ IF_NAMESIZE NI_MAXHOST NI_MAXSERV SOMAXCONN PTHREAD_STACK_MIN PTHREAD_KEYS_MAX CPU_SETSIZE AF_MAX PF_MAX";

export function libraryDoubts(compilation: Compilation, held: readonly Type[], text: SourceText): Doubt[] {
  return [...substituteDoubts(compilation, held, text), ...fastIntegerDoubts(compilation, held)];
}

function substituteDoubts({ toolchain }: Compilation, held: readonly Type[], text: SourceText): Doubt[] {
  const { substituteFolders = [], library } = toolchain;
  if (substituteFolders.length === 0) return [];
  const placeOf = (type: Type): string | undefined => ("location" in type ? type.location?.file : undefined);
  const isLibrarys = (type: Type): boolean => {
    const file = placeOf(type);
    return file !== undefined && substituteFolders.some((folder) => pathInside(folder, file) !== null);
  };
  const nameOf = (type: Type): string => ("name" in type && type.name) || "";
  const borrowed = new Set(held.filter((type) => isLibrarys(type) && !SAME_EVERYWHERE.test(nameOf(type))));
  const directly = held.filter((type) => !isLibrarys(type)).flatMap(heldParts);
  const sized = typesSizedByLibrary(
    held.filter((type) => !isLibrarys(type)),
    text,
  );
  const names = [...directly.filter((type) => borrowed.has(type)).map(nameOf), ...sized.values()].filter(Boolean);
  const subject = names.length === 0 ? "some types" : abridged([...new Set(names)]);
  const reason = message`the target's C library is not installed, so ${library ?? "another"} stands in for it and defines ${subject}. Install the target's gcc with its library, or give the headers with ${compilerFlag("--sysroot=FOLDER")}.`;
  return [...borrowed, ...sized.keys()].map((type) => ({ type, code: CODE, reason }));
}

/** The types with an array whose length comes from a library's constant, each with that constant's name. */
function typesSizedByLibrary(types: readonly Type[], text: SourceText): Map<Type, string> {
  const files = text.projectFiles();
  const origins = new Map(LIBRARY_CONSTANTS.split(" ").map((name) => [name, name]));
  const originIn = (tokens: readonly Token[]): string | undefined =>
    tokens.map(({ text }) => origins.get(text)).find(Boolean);
  const sized = new Map<Type, string>();
  if (!files.some((file) => [...origins.keys()].some((name) => file.includes(name)))) return sized;
  // The constant may reach the array through the project's own macros and enumerators, in any order.
  const definitions = files.flatMap(namedValuesIn);
  for (let known = 0; known !== origins.size; ) {
    known = origins.size;
    for (const { name, value } of definitions) {
      const origin = originIn(value);
      if (origin !== undefined && !origins.has(name)) origins.set(name, origin);
    }
  }
  const tokensOf = memoized((path: string) => codeTokens(text.written(path)));
  for (const type of types) {
    const declarations = isRecord(type)
      ? type.members
      : type.kind === "typedef"
        ? [{ ...type, type: type.target }]
        : [];
    for (const { location, type: declared } of declarations) {
      if (declared.kind !== "array" || !location?.line) continue;
      const origin = originIn(declarationAt(tokensOf(location.file), location.line));
      if (origin !== undefined) sized.set(type, origin);
    }
  }
  return sized;
}

/** Each macro of a file with its replacement, and each name that an `=` follows with its value. */
function namedValuesIn(file: string): { name: string; value: Token[] }[] {
  const macros = directivesIn(file).flatMap((directive) => macroOf(directive) ?? []);
  const values = macros.map(({ name, replacement }) => ({ name, value: replacement }));
  let value: Token[] | null = null;
  const tokens = codeTokens(file);
  for (const [index, token] of tokens.entries()) {
    if (token.text === "=") {
      value = [];
      values.push({ name: tokens[index - 1]?.text ?? "", value });
    } else if (/^[,;}]$/.test(token.text)) value = null;
    else value?.push(token);
  }
  return values;
}

/** The tokens of a line, and those of the next one if the declaration does not end on it. */
function declarationAt(tokens: readonly Token[], line: number): Token[] {
  const own = tokens.filter((token) => token.line === line);
  return own.some(({ text }) => text === ";") ? own : [...own, ...tokens.filter((token) => token.line === line + 1)];
}

function fastIntegerDoubts({ settings, toolchain }: Compilation, held: readonly Type[]): Doubt[] {
  if (areFastIntegersKnown(settings, toolchain)) return [];
  return held.flatMap((type) => {
    if (type.kind !== "typedef" || !FAST_INTEGER.test(type.name)) return [];
    const reason = message`its C library may make ${type.name} wider than the freestanding headers do. Give its headers with ${compilerFlag("--sysroot=FOLDER")}.`;
    return { type, code: CODE, reason };
  });
}

/** This warning covers what `roots` point to as well, since `compare` follows pointers. Its `types` are only the holders. */
export function cppLibraryWarnings({ toolchain, settings }: Compilation, roots: readonly Type[]): Warning[] {
  if (!toolchain.systemFolders.some((folder) => folder.includes("libcxx"))) return [];
  const standard = [...reachableTypes(roots)].filter((type) => isRecord(type) && type.name?.startsWith("std::"));
  if (standard.length === 0) return [];
  const reason = "types from std:: are laid out as in libc++. libstdc++ and Microsoft's library differ.";
  const doubts = standard.map((type) => ({ type, code: CODE, reason }));
  const [named] = warningsFrom(doubts, roots, heldTypes(roots), settings.target.name);
  return [named ?? { code: CODE, text: reason }];
}
