import test from "ava";
import fc from "fast-check";
import { format } from "../../../dist/core/cly/format.js";
import { parse } from "../../../dist/core/cly/parse.js";
import { ALL_TARGETS, abiOf } from "../../../dist/core/targets/targets.js";
import { Random } from "../../../dist/generator/fuzz/random.js";
import { randomFile } from "../../../dist/generator/fuzz/random-file.js";
import { calculate } from "../../../dist/index.js";

const SETTINGS = { seed: 1, numRuns: 150 };
const parsed = (text) => parse({ name: "input", text }).declarations;

const file = fc.tuple(fc.nat(), fc.constantFrom(...ALL_TARGETS)).map(([seed, target]) => ({
  target: target.name,
  text: randomFile(new Random(String(seed)), abiOf(target), 15, []),
}));

const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 4 },
    fc.bigInt(0n, 2n ** 127n - 1n).map(String),
    fc.constant("offsetof_bits(opaque { size: 8, alignment: 8 }, [1].a.b[2])"),
    fc.tuple(fc.constantFrom("-", "!"), tie("expression")).map((parts) => parts.join("")),
    tie("expression").map((inner) => `(${inner})`),
    fc
      .tuple(tie("expression"), fc.constantFrom(..."* / % + - == != < <= > >= && ||".split(" ")), tie("expression"))
      .map((parts) => parts.join(" ")),
  ),
}));

function withoutPlaces(declarations) {
  const keep = (key, value) =>
    ["start", "end", "id"].includes(key) ? undefined : typeof value === "bigint" ? `${value}n` : value;
  return JSON.stringify(declarations, keep);
}

function holds(t, arbitrary, predicate) {
  t.notThrows(() => fc.assert(fc.property(arbitrary, predicate), SETTINGS));
}

test("printing then parsing loses nothing", (t) => {
  const texts = fc.oneof(
    file.map(({ text }) => text),
    expression.map((text) => `const A = ${text}`),
  );
  holds(t, texts, (text) => withoutPlaces(parsed(format(parsed(text)))) === withoutPlaces(parsed(text)));
});

test("annotating twice changes nothing", (t) => {
  holds(
    t,
    file,
    ({ target, text }) => calculate(calculate(text, { target }), { target }) === calculate(text, { target }),
  );
});

test("annotating keeps every byte of the input", (t) => {
  holds(t, fc.tuple(file, fc.constantFrom(" ", "\r\n", "\t", " // é {}\n")), ([{ target, text }, gap]) => {
    const spaced = text.replaceAll(", ", `,${gap}`);
    return calculate(spaced, { target }).replace(/\{ (size|offset): [^}]*\}|\{-?\d+\}/g, "") === spaced;
  });
});

test("damaged input gives a result or one of our errors, and nothing else", (t) => {
  holds(t, fc.tuple(file, fc.nat(), fc.nat(8), fc.string({ maxLength: 3 })), ([{ target, text }, at, cut, insert]) => {
    const place = at % text.length;
    try {
      return typeof calculate(text.slice(0, place) + insert + text.slice(place + cut), { target }) === "string";
    } catch (error) {
      return error.name === "TruelayoutError";
    }
  });
});
