// Compares the stand-in with the real gcc, for the tests and for scripts/check-stand-in.js.
import { join } from "node:path";
import { loadInput } from "../../dist/core/input/load.js";
import { isRecord, underlying } from "../../dist/core/layout/model.js";
import { resolveInputTargets } from "../../dist/core/targets/target-names.js";
import { seededRandom } from "./random-records.js";

/** Sources with the types that are beyond the calculator: atomics, vectors, the compilers' own types, C++ classes. */
export const ODD_TYPES = ["odd-types.c", "odd-types.cpp"].map((name) =>
  join(import.meta.dirname, "../core/input/cases", name),
);

/** Runs `work` as on a machine with no gcc. Nothing else may load a source meanwhile. */
export async function withoutGcc(work) {
  process.env.TRUELAYOUT_NO_GCC = "1";
  try {
    return await work();
  } finally {
    delete process.env.TRUELAYOUT_NO_GCC;
  }
}

/** Every figure of a type and of all that it holds. Only a named record's alignment is measured, and so compared. */
function figuresOf(type) {
  const inner = underlying(type);
  if (inner.kind === "array") return `${inner.length ?? 0}x${figuresOf(inner.element)}`;
  if (!isRecord(inner)) return `${type.sizeBits}`;
  const bases = inner.bases.map(({ type: base, offsetBits }) => `@${offsetBits}:${figuresOf(base)}`);
  const members = inner.members.map(
    ({ type: held, offsetBits, sizeBits, bitField, byteOrder = "" }) =>
      `@${offsetBits}${byteOrder}:${bitField ? sizeBits : figuresOf(held)}`,
  );
  return `${inner.sizeBits}/${inner.name === null || inner.name.includes("va_list") ? "" : inner.alignBits}{${[...bases, ...members].join(" ")}}`;
}

/** For each named record and enum that both compilers see: whether they agree, and whether the stand-in warned. */
export async function compareWithGcc(input, target, flags = []) {
  const language = input.name.endsWith(".cpp") ? "c++" : "c";
  const options = { targets: resolveInputTargets([target]), flags, withIncludes: true, hostHeaders: false };
  const load = async () => (await loadInput({ ...input, language }, { ...options, compiler: "gcc" }))[0];
  const real = await load();
  if (real.family !== "gcc") return [];
  const { layouts } = await withoutGcc(load);
  const warned = new Set(layouts.warnings.flatMap(({ types = [] }) => types));
  const describe = (type) => `${figuresOf(type)}${type.kind === "enum" ? `/${type.alignBits}` : ""}`;
  const realFigures = new Map(real.layouts.types.map((type) => [type.name, describe(type)]));
  return layouts.types
    .filter(({ name }) => name !== null && realFigures.has(name))
    .map((type) => {
      const figures = { real: realFigures.get(type.name), standIn: describe(type) };
      return { name: type.name, ...figures, agrees: figures.real === figures.standIn, isWarned: warned.has(type.name) };
    });
}

const INTEGERS = { "unsigned char": 8, short: 16, unsigned: 16, long: 32, "long long": 64, _Bool: 1 };
const TYPEDEFS = { low_long: 32, high_short: 16, low_long_long: 64, "enum plain": 2, "enum small": 2 };
const OTHERS = ["float", "double", "long double", "void *", "most_int", "enum high"];
const PRELUDE = `typedef long low_long __attribute__((aligned(2)));
typedef long long __attribute__((aligned(4))) low_long_long;
typedef short high_short __attribute__((aligned(8)));
typedef int most_int __attribute__((aligned));
enum plain { PLAIN = 1 };
enum __attribute__((packed)) small { SMALL = 1 };
enum high { HIGH } __attribute__((aligned(8)));
#define PACKED __attribute__((__packed__))
#define TWO 2
`;

/** C source with `count` random records, full of what gcc and clang may disagree on, in the spellings that headers use. */
export function unusualRecords(seed, count) {
  const random = seededRandom(seed);
  const pick = (items) => items[random(items.length)];
  const oneIn = (odds, text) => (random(odds) === 0 ? text : "");
  const aligned = () =>
    ` __attribute__((aligned${pick(["", "(1)", "(TWO)", "(4)", "(2 * 4)", "(16)", "(sizeof(long))"])}))`;
  const names = [];
  const records = Array.from({ length: count }, (_, index) => {
    let members = 0;
    const attributes = () => oneIn(16, aligned()) + oneIn(16, " PACKED");
    const member = (depth) => {
      const choice = random(14);
      if (choice === 0 && depth === 0) {
        return `${pick(["struct", "union"])} { ${member(1)} ${member(1)} }${attributes()}${oneIn(2, ` m${members++}`)};`;
      }
      const widths = random(8) === 0 ? TYPEDEFS : INTEGERS;
      const integer = pick(Object.keys(widths));
      const width = () => Math.min(widths[integer], pick([1 + random(widths[integer]), 8 << random(4)]));
      if (choice > 7) {
        const unnamed = oneIn(5, `${integer} : ${random(2) * width()}; `);
        return `${unnamed}${integer} m${members++} : ${width()}${attributes()}${oneIn(5, `, m${members++} : ${width()}`)};`;
      }
      const type = choice === 1 && index > 0 ? pick(names.slice(0, 12)) : choice < 4 ? pick(OTHERS) : integer;
      const length = /high|most/.test(type) ? "" : oneIn(5, `[${1 + random(3)}]`);
      return `${type} m${members++}${length}${attributes()};`;
    };
    const body = Array.from({ length: 1 + random(5) }, () => member(0)).join(pick([" ", "\n"]));
    const keyword = random(6) === 0 ? "union" : "struct";
    const own =
      oneIn(6, " PACKED") + oneIn(16, aligned()) + oneIn(30, ` __attribute__((${pick(["ms", "gcc"])}_struct))`);
    names.push(`${keyword} r${index}`);
    const text = random(2) ? `${keyword}${own} r${index} { ${body} };` : `${keyword} r${index}\n{ ${body} }${own};`;
    return random(6) === 0 ? `#pragma pack(push, ${pick([1, 2, 4, 8, "TWO"])})\n${text}\n#pragma pack(pop)` : text;
  });
  return `${PRELUDE}${records.join("\n")}\n`;
}
