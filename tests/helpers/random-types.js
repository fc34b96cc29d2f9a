// Seeded sources that are hard to declare again: they use what debug info hides, and what C does not have.

import { seededRandom } from "./random-records.js";

const INTEGERS = { "unsigned char": 8, "signed char": 8, short: 16, unsigned: 16, long: 32, "long long": 64 };
const SCALARS = [
  ...Object.keys(INTEGERS),
  ...["float", "double", "long double", "_Complex float", "_Complex double", "void *", "enum small", "enum wide"],
  ...["over_aligned", "under_aligned", "vector", "callback"],
];
const PRELUDE = `
enum __attribute__((packed)) small { TINY = 200 };
enum wide { NEGATIVE = -1, HUGE_VALUE = 0x7fffffff };
typedef struct { char c[16]; } over_aligned __attribute__((aligned(16)));
typedef long long under_aligned __attribute__((aligned(2)));
typedef float vector __attribute__((vector_size(16)));
typedef int (*(*callback)(const char *, ...))[3];
`;

/** C with nested anonymous records, bit-fields, packing, alignment and flexible arrays. Each record has a variable. */
export function randomC(seed, count) {
  const random = seededRandom(seed);
  const pick = (items) => items[random(items.length)];
  const aligned = () => (random(14) === 0 ? ` __attribute__((aligned(${1 << random(6)})))` : "");
  const packed = (odds) => (random(odds) === 0 ? " __attribute__((packed))" : "");
  const holdable = [];
  const lines = [PRELUDE];
  for (let index = 0; index < count; index++) {
    let members = 0;
    const body = (depth) => `{ ${Array.from({ length: 1 + random(depth ? 3 : 6) }, () => member(depth)).join(" ")} }`;
    const member = (depth) => {
      const name = `m${members++}`;
      const dimensions = random(5) === 0 ? `[${1 + random(3)}]` : "";
      const choice = random(12);
      if (choice < 2 && depth < 3) {
        return `${pick(["struct", "union"])} ${body(depth + 1)}${packed(8)} ${choice ? "" : name + dimensions};`;
      }
      if (choice > 7) {
        const integer = pick(Object.keys(INTEGERS));
        const unnamed = random(4) === 0 ? `${integer} : ${random(2) * random(INTEGERS[integer])}; ` : "";
        return `${unnamed}${integer} ${name} : ${1 + random(INTEGERS[integer] - 1)};`;
      }
      if (choice === 2) return `struct r${random(count)}_later *${name};`;
      const type = choice === 3 && holdable.length > 0 ? pick(holdable.slice(0, 15)) : pick(SCALARS);
      return `${type} ${name}${dimensions}${aligned()}${packed(25)};`;
    };
    const type = `${random(6) === 0 ? "union" : "struct"} r${index}`;
    const isFlexible = type.startsWith("struct") && random(12) === 0;
    const text = isFlexible ? body(0).replace(/}$/, `${pick(["char", "int", "double"])} tail[]; }`) : body(0);
    const definition = `${type} ${text}${packed(8)}${aligned()};`;
    lines.push(random(7) === 0 ? `#pragma pack(${1 << random(4)})\n${definition}\n#pragma pack()` : definition);
    lines.push(`${type} v${index};`);
    if (!isFlexible) holdable.push(type);
  }
  return `${lines.join("\n")}\n`;
}

/** C++ with empty, virtual and repeated bases, reused tail padding, member pointers, and names that clash in C. */
export function randomClasses(seed, count) {
  const random = seededRandom(seed);
  const pick = (items) => items[random(items.length)];
  const names = [];
  const lines = ["enum class Byte : unsigned char { A }; enum class Long : long long { A }; struct Holder { int i; };"];
  for (let index = 0; index < count; index++) {
    const earlier = () => pick(names.slice(0, 25));
    const baseNames = new Set(Array.from({ length: index === 0 ? 0 : random(3) }, earlier));
    const bases = [...baseNames].map((base) => `${random(6) === 0 ? "virtual " : ""}${base}`);
    const members = Array.from({ length: random(4) }, (_, position) => {
      const name = ["a", "restrict", "unix"][position];
      const choice = random(10);
      if (choice === 0) return `${pick(["bool", "Byte", "int"])} ${name} : ${1 + random(7)};`;
      if (choice < 3 && index > 0) return `${choice === 1 ? "[[no_unique_address]] " : ""}${earlier()} ${name};`;
      if (choice === 3) return pick([`int Holder::*${name};`, `void (Holder::*${name})();`, `C (*${name})[2];`]);
      return `${pick(["char", "char", "short", "int", "double", "Byte", "Long", "wchar_t", "decltype(nullptr)"])} ${name};`;
    });
    const extras = [random(2) ? "C() {}" : "", random(5) === 0 ? `virtual void f${index}() {}` : ""];
    const head = `struct ${random(12) === 0 ? "alignas(64) " : ""}C${bases.length > 0 ? ` : ${bases.join(", ")}` : ""}`;
    lines.push(`namespace n${index} { ${head} { ${[...extras, ...members].join(" ")} }; }`);
    names.push(`::n${index}::C`);
  }
  return `#undef unix\n${lines.join("\n")}\n`;
}
