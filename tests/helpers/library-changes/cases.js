// Makes random changes to a library, and writes many of them as one pair of libraries and one old program.
//
// A case is an edit to a type, up to two holders around that type, and a route by which the outermost reaches programs.
// Or it is an edit to a symbol. All names in case 12 start with `c12_`, which ties a report's entries to their cases.

import { seededRandom } from "../random-records.js";
import { EDITS, NEIGHBOUR_COUNT } from "./edits.js";
import { CONTAINERS, HOLDERS } from "./holders.js";
import { ROUTES, SYMBOL_EDITS } from "./routes.js";

const ALL_HOLDERS = { ...HOLDERS, ...CONTAINERS };
const SIMPLEST_ROUTE = "a pointer parameter";

/** The table entries that a case is made of. */
export function partsOf({ edit, holders, route }) {
  return route === null
    ? [SYMBOL_EDITS[edit]]
    : [EDITS[edit], ...holders.map((name) => ALL_HOLDERS[name]), ROUTES[route]];
}

function isValid(each) {
  const [edit, ...others] = partsOf(each);
  if (each.language === "c" && [edit, ...others].some(({ cpp }) => cpp)) return false;
  if (each.route === null) return true;
  // Nothing in the interface would show the change of a bare `int` that goes through a void pointer.
  if (edit.mayBeNameless && !each.isTypedef && each.holders.length === 0 && others.at(-1).isUntyped) return false;
  // Many cases may share `std::vector<int>`, and only a symbol that leads to it tells them apart in a report.
  if (edit.mayBeNameless && others.some(({ include }) => include) && others.at(-1).isUntyped) return false;
  let [isClass, isPlain] = [edit.make(each).isClass, !edit.cpp];
  for (const part of others) {
    if ((part.needsClass && !isClass) || (part.needsPlain && !isPlain)) return false;
    isClass = part.isClass;
    isPlain &&= part.isPlain !== false && !part.include;
  }
  return true;
}

/** The standard library is slow to compile, so its containers have batches of their own, in which each case has one. */
export function randomCases(seed, count, language, { withContainers = false } = {}) {
  const random = seededRandom(seed);
  const pick = (table) => Object.keys(table)[random(Object.keys(table).length)];
  const several = (most, make) => Array.from({ length: random(most + 1) }, make);
  const holders = () =>
    withContainers
      ? several(1, () => pick(HOLDERS)).toSpliced(random(2), 0, pick(CONTAINERS))
      : several(2, () => pick(HOLDERS));
  const cases = [];
  while (cases.length < count) {
    const isSymbol = !withContainers && random(14) === 0;
    const each = {
      language,
      edit: pick(isSymbol ? SYMBOL_EDITS : EDITS),
      holders: isSymbol ? [] : holders(),
      route: isSymbol ? null : pick(ROUTES),
      before: isSymbol ? [] : several(2, () => random(NEIGHBOUR_COUNT)),
      after: isSymbol ? [] : several(2, () => random(NEIGHBOUR_COUNT)),
      isTypedef: random(2) === 0,
    };
    if (isValid(each)) cases.push(each);
  }
  return cases;
}

/** The cases that are one step simpler, with the largest steps first. */
export function simplerCases(each) {
  if (each.route === null) return [];
  const steps = [
    { holders: [], before: [], after: [] },
    ...each.holders.map((_, index) => ({ holders: each.holders.toSpliced(index, 1) })),
    { route: SIMPLEST_ROUTE },
    { before: [] },
    { after: [] },
  ];
  return steps
    .map((step) => ({ ...each, ...step }))
    .filter((other) => JSON.stringify(other) !== JSON.stringify(each) && isValid(other));
}

export function describeCase({ language, edit, holders, route }) {
  return `${language}: ${[edit, ...holders.map((name) => `in ${name}`), ...(route ? [`through ${route}`] : [])].join(", ")}`;
}

/** Puts a type and its two functions in the places of `T`, `FILL` and `DIGEST`. */
function about(type, level, text = "") {
  const words = { T: type, CLASS: type.replace("struct ", ""), FILL: `@fill${level}`, DIGEST: `@digest${level}` };
  return text.replace(/\b(T|CLASS|FILL|DIGEST)\b/g, (word) => words[word]).replace(/\bW(?=_|\b)/g, `@w${level + 1}`);
}

/**
 * Whatever the route, a program may also allocate the edited type, derive from it, and give it to the library through a
 * void pointer. This does all that, in both directions, so that no harmful edit passes by luck.
 */
function roundTrip({ isClass }, { isDynamic }, language) {
  const derives = isClass && language === "c++";
  const own = `struct Own : CLASS { char mine; ${isDynamic ? "virtual int extra() { return -1; }" : ""} };`;
  return {
    header: "API Sum @read(void *v); API void @write(void *v); API Sum @shape(void);",
    source: `Sum @read(void *v) { return DIGEST((T *)v); } void @write(void *v) { FILL((T *)v); }
Sum @shape(void) { return sizeof(T) * 1000 + __alignof__(T); }`,
    program: `EXPECT(@shape() == sizeof(T) * 1000 + __alignof__(T));
for (background = 0; background < 256; background += 255) {
  T *v = NEW(T); Sum want = DIGEST(FILL(NEW(T)));
  EXPECT(@read(FILL(NEW(T))) == want); @write(v); EXPECT(DIGEST(v) == want);
  ${derives ? `${own} Own *d = NEW(Own); d->mine = 5; @write((T *)d); EXPECT(d->mine == 5 && @read((T *)d) == want);` : ""}
}`,
  };
}

/** The case's text for the header, the library and the program, still with both versions in it. */
function textsOf(each) {
  const [edit, ...others] = partsOf(each);
  if (each.route === null) return { ...edit, local: "", program: `int n = 0; return ${edit.program};` };
  const texts = { header: "", source: "", local: "", program: "" };
  const add = (part, spell) => {
    for (const key of Object.keys(texts)) if (part[key]) texts[key] += `${spell(part[key])}\n`;
  };
  const subject = edit.make(each);
  let type = "";
  for (const [level, part] of [subject, ...others.slice(0, -1)].entries()) {
    const inner = type;
    const spell = (text) => about(inner, level - 1, text);
    type = spell(part.type);
    add(part, spell);
    texts.local += `static ${type} *@fill${level}(${type} *p) { ${spell(part.fill)} return p; }
static Sum @digest${level}(${type} *p) { Sum sum = 0; ${spell(part.digest)} return sum; }\n`;
  }
  add(roundTrip(subject, edit, each.language), (text) => about(subject.type, 0, text));
  const route = others.at(-1);
  const program = `Sum got = 0; { ${route.program} } return got == DIGEST(FILL(NEW(T)));`;
  add({ ...route, program }, (text) => about(type, each.holders.length, text));
  return texts;
}

function inVersion(text, side, index) {
  return text.replace(/«([^|»]*)\|([^»]*)»/g, side === "old" ? "$1" : "$2").replaceAll("@", `c${index}_`);
}

export function headerOf(each, side, index = 0) {
  return inVersion(textsOf(each).header, side, index);
}

const HEADER_START = `#if !defined _WIN32
#define API
#define OTHER_CONVENTION __attribute__((ms_abi))
#else
#define OTHER_CONVENTION __vectorcall
#if defined PROGRAM
#define API __declspec(dllimport)
#else
#define API __declspec(dllexport)
#endif
#endif
typedef unsigned long long Sum;`;

/** The files of both libraries and of the old program, which has a function `run_case` that takes a case's index. */
export function filesOf(cases, extension) {
  const texts = cases.map(textsOf);
  const all = (side, textOf) => texts.map((each, index) => inVersion(textOf(each), side, index)).join("\n");
  const includes = [...new Set(cases.flatMap(partsOf).flatMap(({ include }) => include ?? []))];
  const start = '#include "include/lib.h"\n#include "../support.h"\n';
  const files = {};
  for (const side of ["old", "new"]) {
    const lines = [...includes.map((name) => `#include <${name}>`), HEADER_START, all(side, ({ header }) => header)];
    files[`${side}/include/lib.h`] = `${lines.join("\n")}\n`;
    files[`${side}/lib.${extension}`] = `${start}${all(side, ({ local, source }) => `${local}\n${source}`)}\n`;
  }
  files[`old/program.${extension}`] = `#define PROGRAM\n${start}
${all("old", ({ local, program }) => `${local}\nstatic Sum @run(void) { ${program} }`)}
ENTRY Sum run_case(int index) {
  switch (index) { ${cases.map((_, index) => `case ${index}: return c${index}_run();`).join("\n")} }
  return 0;
}\n`;
  return files;
}
