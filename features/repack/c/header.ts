// Prints the conversions as a C header.

import { Lexer } from "../../../core/c-syntax/lexer.js";
import type { Loaded } from "../../../core/input/loaded.js";
import type { RecordType } from "../../../core/layout/model.js";
import { reachableTypes } from "../../../core/layout/reachable.js";
import { sanitize } from "../../../core/render/source-text.js";
import { memoized } from "../../../core/support/memoized.js";
import { cTypeName } from "../../emit/c-names.js";
import { type FileInfo, Helpers, indented, type SkippedType } from "../code.js";
import { bannerLines } from "../comments.js";
import { identifierFrom, NameAllocator, wordSet } from "../names.js";
import type { RecordConversion } from "./conversion.js";
import { INDENT } from "./function-body.js";
import { defineCHelper } from "./helpers.js";
import { RecordPrinter, type SharedContext, withSuffix } from "./record-code.js";

export interface HeaderRequest extends FileInfo {
  /** The input on the side that compiles the file. */
  native: Loaded;
  nativeMachine: string;
  includes: readonly string[];
  /** Each record to convert, with the name that its functions get. */
  records: ReadonlyMap<RecordConversion, string>;
  /** The other names of the native side's records. */
  typedefNames: ReadonlyMap<RecordType, ReadonlySet<string>>;
  skippedTypes: readonly SkippedType[];
}

/** Questions about the user's header that only a compiler can answer. */
export interface CompilerQueries {
  macros: ReadonlySet<string>;
  /** Whether the header has left this name free. */
  isFree(name: string): boolean;
  /** Whether code outside any class can use this type, or with `member`, that member of it. */
  canUse(type: string, member?: string): boolean;
  /** Whether a `constexpr` variable may have this type, so that constructing and destroying one has no side effects. */
  hasConstexprLifetime(type: string): boolean;
}

export interface Header {
  text: string;
  /** The names that the file would have defined, if the user's header had not. */
  takenNames: string[];
  /** The records that get no code because C has no name for them. */
  unnameable: SkippedType[];
  untranslated: string[];
}

/** Standard names that the file uses, and that a C library may define as macros. They must not be undefined. */
const STANDARD_NAMES = wordSet("const inline memcpy memset offsetof static_assert FLT_MAX DBL_MAX LDBL_MAX");

const WARNINGS_OFF = `#if defined(__GNUC__) || defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
#pragma GCC diagnostic ignored "-Wunused-function"
#ifdef __cplusplus
#pragma GCC diagnostic ignored "-Winvalid-offsetof"
#endif
#endif`;

const WARNINGS_ON = "#if defined(__GNUC__) || defined(__clang__)\n#pragma GCC diagnostic pop\n#endif";

export function printHeader(request: HeaderRequest, queries: CompilerQueries): Header {
  const { native, origin, machine, records } = request;
  const order = native.layouts.machine.byteOrder;
  // Firmware and bare wasm may have no <string.h>.
  const hasLibrary = native.target?.cLibrary !== null;
  const library = (name: string): string => (hasLibrary ? name : `__builtin_${name}`);
  const helpers = new Helpers((name, use) => defineCHelper(name, use, { order, memcpy: library("memcpy") }));
  const takenNames = new Set<string>();
  const scope = new NameAllocator((name) => {
    if (queries.macros.has(name) || !queries.isFree(name)) takenNames.add(name);
    return takenNames.has(name);
  });
  const printer = new RecordPrinter(
    contextFor(request, queries, { use: helpers.use, library }),
    scope,
    records,
    request.doubts,
  );
  const unnameable = [...records].flatMap(([record, name]) =>
    printer.print(record) === null ? { name, reason: "code outside its class or function cannot name it" } : [],
  );
  const stem = identifierFrom(origin.replace(/^<|>$|\.\w+>?$/g, ""));
  const sections = [...printer.sections, memberNames(printer, scope.take(`${stem}_repack_error_member`))];
  sections.push(
    ...typedefAliases(printer, request, (name) =>
      !queries.macros.has(name) && queries.isFree(name) && scope.isFree(name) ? scope.take(name) : null,
    ),
  );
  const code = [...helpers.all().map(([, text]) => text), ...sections.map((lines) => lines.join("\n"))].join("\n\n");
  const macros = conflictingMacros(code, queries.macros);
  const guard = identifierFrom(`TRUELAYOUT_REPACK_${stem}_${machine}_${[...records.values()][0] ?? ""}`).toUpperCase();
  const standardHeaders = [
    ...(code.includes("LDBL_MAX") ? ["float"] : []),
    "stddef",
    "stdint",
    ...(hasLibrary ? ["string"] : []),
  ];
  const opening = bannerLines(request, [...request.skippedTypes, ...unnameable]);
  opening.splice(
    1,
    0,
    `It is to be compiled for ${sanitize(request.nativeMachine)}. A function returns 0, or the code of a member that does not fit.`,
  );
  const text = [
    ["/*", ...opening.map((line) => ` * ${line}`.trimEnd()), " */"].join("\n"),
    `#ifndef ${guard}\n#define ${guard}`,
    [
      ...(request.includes.length > 0
        ? request.includes.map((header) => `#include ${header}`)
        : ["/* Include this file after the types that it converts. */"]),
      ...standardHeaders.map((name) => `#include <${name}.h>`),
    ].join("\n"),
    `#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_${order.toUpperCase()}_ENDIAN__
#error "this file is for a ${order}-endian machine: run 'truelayout repack' again, with the right --to"
#endif`,
    WARNINGS_OFF,
    macros.length > 0 &&
      [
        "/* The header's macros would hide these names. */",
        ...macros.map((name) => `#pragma push_macro("${name}")\n#undef ${name}`),
      ].join("\n"),
    code,
    macros.map((name) => `#pragma pop_macro("${name}")`).join("\n"),
    WARNINGS_ON,
    "#endif",
  ];
  return {
    text: `${text.filter(Boolean).join("\n\n")}\n`,
    takenNames: [...takenNames],
    unnameable,
    untranslated: printer.untranslated,
  };
}

function contextFor(
  { native, records, format }: HeaderRequest,
  queries: CompilerQueries,
  own: Pick<SharedContext, "use" | "library">,
): SharedContext {
  const isCpp = native.kind === "source" && native.language === "c++";
  const reached = reachableTypes([...records.keys()].map((record) => record.native.type));
  const typeNames = new Set(
    [...reached].flatMap((type) => ("name" in type && (isCpp || !("tagged" in type && type.tagged)) ? type.name : [])),
  );
  const locals = new NameAllocator((name) => typeNames.has(name));
  return {
    ...own,
    isCpp,
    format,
    hasConstexprLifetime: queries.hasConstexprLifetime,
    local: memoized((name) => locals.take(name)),
    isTypeAccessible: (type) => !isCpp || queries.canUse(type),
    isAccessible(record, { name }) {
      const type = cTypeName(record.type);
      return !isCpp || (type !== null && queries.canUse(type, name));
    },
  };
}

/** Gives each record's functions and constants the names of its typedefs too. `claim` returns null for a name in use. */
function typedefAliases(
  { identifiers }: RecordPrinter,
  { typedefNames }: HeaderRequest,
  claim: (name: string) => string | null,
): string[][] {
  return [...identifiers].flatMap(([{ native }, { name, bySuffix }]) => {
    const aliases = native.inheritedOrder === null ? [...(typedefNames.get(native.type) ?? [])] : [];
    return aliases
      .filter((alias) => alias !== name)
      .map((alias) => [
        `/* ${sanitize(alias)} is another name for ${sanitize(name)}. */`,
        ...[...bySuffix].flatMap(([suffix, identifier]) => {
          const macro = claim(identifierFrom(withSuffix(alias, suffix)));
          return macro === null ? [] : `#define ${macro} ${identifier}`;
        }),
      ]);
  });
}

function memberNames({ codes }: RecordPrinter, name: string): string[] {
  const cases = codes.map(({ constant, member }) => `case ${constant}: return "${member}";`);
  return [
    "/* Names the member that an error code stands for. */",
    `static inline const char *${name}(int code) {`,
    ...indented(["switch (code) {", ...cases, 'default: return "";', "}"], INDENT),
    "}",
  ];
}

/** The header's macros that have the name of a member, a type or a variable in the code. */
function conflictingMacros(code: string, macros: ReadonlySet<string>): string[] {
  const words = new Set<string>();
  const lexer = new Lexer(code);
  for (let token = lexer.next(); token !== null; token = lexer.next()) if (token.kind === "word") words.add(token.text);
  return [...words]
    .filter((word) => macros.has(word) && !STANDARD_NAMES.has(word) && !/^(TRUELAYOUT_|u?int\d+_t$)/.test(word))
    .sort();
}
