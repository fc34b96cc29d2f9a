// Turns the sections of libabigail's suppression files into tests of a library, a symbol or a type. A section applies when
// all its properties hold, so one with a property that is not known here is not applied at all.

import { type ExportedSymbol, isRecord, type Type } from "../../../core/layout/model.js";
import { didYouMean } from "../../../core/support/suggest.js";
import type { Warn } from "../../../core/support/warnings.js";
import { fileNameOf, nameOfType } from "../surface.js";
import { listIn, posixRegExp, readSections, type Section } from "./ini.js";
import { enumeratorTest, insertionTest } from "./insertions.js";

/** What a section is tested on. A section of one kind looks only at the parts for that kind. */
export interface Candidate {
  libraries: readonly { name: string; soname: string | null }[];
  symbol?: ExportedSymbol;
  /** Whether the new side lacks the symbol. */
  isRemoved?: boolean;
  types?: readonly [from: Type, to: Type];
}

type Test = (candidate: Candidate) => boolean;

export interface Suppression {
  of: "file" | "type" | "function" | "variable";
  /** Its label, or else its file and line. */
  reason: string;
  matches: Test;
}

/** Makes the test for a property's value, or returns null for a value that is not known. */
type Property = (value: string, place: string) => Test | null;
type Properties = Readonly<Record<string, Property>>;

/** The properties `key`, `key_regexp` and `key_not_regexp`, of which `forms` names the endings that exist. */
function textProperties(
  key: string,
  textsOf: (candidate: Candidate) => (string | null | undefined)[],
  forms = ["", "_regexp", "_not_regexp"],
): Properties {
  const property =
    (form: string): Property =>
    (value, place) => {
      const pattern = form === "" ? null : posixRegExp(value, place);
      const fits = (text: string): boolean =>
        pattern === null ? text === value : pattern.test(text) === (form === "_regexp");
      return (candidate) => textsOf(candidate).some((text) => typeof text === "string" && fits(text));
    };
  return Object.fromEntries(forms.map((form) => [key + form, property(form)]));
}

function choice(tests: Readonly<Record<string, Test>>): Property {
  return (value) => (Object.hasOwn(tests, value) ? (tests[value] ?? null) : null);
}

function ofTypes(test: ((from: Type, to: Type) => boolean) | null): Test | null {
  return test && (({ types }) => types !== undefined && test(...types));
}

function fileOf({ types }: Candidate): string | undefined {
  return types && "location" in types[0] ? types[0].location?.file : undefined;
}

const ALWAYS: Test = () => true;
const PATTERNS = ["_regexp", "_not_regexp"];
/** These narrow nothing, so a section needs some other property. */
const REMARKS: Properties = { label: () => ALWAYS, drop: () => ALWAYS };

const OF_FILE: Properties = {
  ...textProperties("file_name", ({ libraries }) => libraries.map(({ name }) => fileNameOf(name)), PATTERNS),
  ...textProperties("soname", ({ libraries }) => libraries.map(({ soname }) => soname), PATTERNS),
};

function ofSymbol(kind: string): Properties {
  return {
    ...OF_FILE,
    ...textProperties("name", ({ symbol }) => [symbol?.declaration?.name ?? symbol?.name]),
    ...textProperties("symbol_name", ({ symbol }) => [symbol?.name]),
    ...textProperties("symbol_version", ({ symbol }) => [symbol?.version], ["", "_regexp"]),
    change_kind: choice({
      all: ALWAYS,
      // An addition is never a break here.
      [`added-${kind}`]: () => false,
      [`deleted-${kind}`]: ({ isRemoved }) => isRemoved === true,
      [`${kind}-subtype-change`]: ({ isRemoved }) => isRemoved === false,
    }),
  };
}

const isKind =
  (...kinds: Type["kind"][]): Test =>
  ({ types }) =>
    types !== undefined && kinds.includes(types[0].kind);

const PROPERTIES: Readonly<Record<Suppression["of"], Properties>> = {
  file: OF_FILE,
  function: ofSymbol("function"),
  variable: ofSymbol("variable"),
  type: {
    ...OF_FILE,
    ...textProperties("name", ({ types }) => [
      types && (isRecord(types[0]) || "location" in types[0] ? nameOfType(types[0]) : null),
    ]),
    ...textProperties("source_location", (candidate) => [fileOf(candidate)], ["_not_regexp"]),
    source_location_not_in: (value) => (candidate) =>
      listIn(value).every((ending) => fileOf(candidate)?.endsWith(ending) === false),
    type_kind: choice({
      class: isKind("class", "struct"),
      struct: isKind("struct"),
      union: isKind("union"),
      enum: isKind("enum"),
      typedef: isKind("typedef"),
    }),
    changed_enumerators: (value) => ofTypes(enumeratorTest(value)),
    has_data_member_inserted_at: (value) => ofTypes(insertionTest(value, false)),
    has_data_member_inserted_between: (value) => ofTypes(insertionTest(value, true)),
    has_data_members_inserted_between: (value) => ofTypes(insertionTest(value, true)),
  },
};

export function readSuppressions(text: string, file: string, warn: Warn): Suppression[] {
  return readSections(text, file).flatMap((section) => {
    const result = suppressionOf(section);
    if (typeof result !== "string") return result;
    warn({
      code: "unapplied-suppression",
      text: `${section.place}: [${section.name}] is not applied, since ${result}`,
    });
    return [];
  });
}

/** Or else the reason why it cannot be applied. */
function suppressionOf({ name, place, properties }: Section): Suppression | string {
  const of = (["file", "type", "function", "variable"] as const).find((each) => name === `suppress_${each}`);
  if (of === undefined) return "that kind of section is not supported.";
  const known: Properties = { ...PROPERTIES[of], ...REMARKS };
  const tests: Test[] = [];
  for (const [key, value] of properties) {
    if (!Object.hasOwn(known, key))
      return `the property '${key}' is not supported.${didYouMean(key, Object.keys(known))}`;
    const test = known[key]?.(value, place);
    if (!test) return `'${key} = ${value}' is not supported.`;
    tests.push(test);
  }
  const isNarrowing = (key: string): boolean => !/^(label|drop|change_kind|changed_enumerators|has_data_.*)$/.test(key);
  if (![...properties.keys()].some(isNarrowing)) return "it does not say what it is for, by a name, a kind or a file.";
  return {
    of,
    reason: properties.get("label") || `suppressed by ${place}`,
    matches: (candidate) => tests.every((test) => test(candidate)),
  };
}
