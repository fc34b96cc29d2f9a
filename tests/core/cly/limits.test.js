import test from "ava";
import { calculate, compare } from "../../../dist/index.js";
import { scratch, truelayout } from "../../helpers/cli.js";
import { makeSuite } from "../../helpers/suite.js";

const calc = (text) => calculate(text, { target: "x86_64-unknown-linux-gnu" });
const repeated = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join("\n");

test("a chain of 100,000 declarations works, in the order that needs the deepest search", (t) => {
  const types = `${repeated(100_000, (n) => `T${n} = struct { a char, b T${n + 1} }`)}\nT100000 = char`;
  t.true(calc(types).startsWith("T0 = { size: 800008, alignment: 8 }"));
  const constants = `${repeated(100_000, (n) => `const C${n} = C${n + 1} + 1`)}\nconst C100000 = 0`;
  t.true(calc(constants).startsWith("const C0 = {100000}"));
  const aliases = `const X = offsetof(A0, b)\n${repeated(100_000, (n) => `A${n} = typedef A${n + 1}`)}\nA100000 = struct { a int, b int }`;
  t.true(calc(aliases).startsWith("const X = {4}"));
});

test("compare takes a chain of 100,000 typedefs", async (t) => {
  const source = `${repeated(100_000, (n) => `T${n} = typedef T${n + 1}`)}\nT100000 = long`;
  const { types } = await compare({ source, language: "cly" }, { from: "i686-linux-gnu", to: "x86_64-linux-gnu" });
  t.is(types.filter(({ verdict }) => verdict === "repackable").length, 100_001);
});

test("a cycle of 100,000 declarations gets a short message", (t) => {
  const { message } = t.throws(() => calc(repeated(100_000, (n) => `T${n} = T${(n + 1) % 100_000}`)));
  t.regex(message, /depends on itself/);
  t.true(message.length < 400);
});

test("long sums, records and enums are not nesting", (t) => {
  t.true(calc(`const A = 0${" + 1".repeat(200_000)}`).startsWith("const A = {200000}"));
  t.true(calc(`A = struct { ${repeated(200_000, (n) => `m${n} char,`)} }`).startsWith("A = { size: 1600000,"));
  t.true(calc(`A = enum { ${repeated(200_000, (n) => `${n},`)} }`).startsWith("A = { size: 32,"));
});

test("nesting works up to the limit, and is refused beyond it", (t) => {
  const nestings = [
    (depth) => `A = ${"struct { a ".repeat(depth)}int${" }".repeat(depth)}`,
    (depth) => `A = ${"[1]".repeat(depth)}int`,
    (depth) => `const A = ${"(".repeat(depth)}1${")".repeat(depth)}`,
    (depth) => `const A = ${"-".repeat(depth)}1`,
    (depth) => `const A = ${"sizeof([".repeat(depth / 2)}1${"]char)".repeat(depth / 2)}`,
  ];
  for (const nested of nestings) {
    t.notThrows(() => calc(nested(250)));
    const { message } = t.throws(() => calc(nested(100_000)), { message: /deeper than the limit of 256/ });
    t.true(message.length < 600);
  }
});

test("sizes are exact up to the limit, and refused beyond it", (t) => {
  t.true(calc("A = [0x1_ffff_ffff_ffff]char").startsWith(`A = { size: ${(2n ** 49n - 1n) * 8n},`));
  for (const text of [
    "A = [0x20_0000_0000_0001]char",
    "A = [0x1_0000_0000][0x1_0000_0000]long",
    "B = [0x1_ffff_ffff_ffff]char A = struct { a B, b B, c B, d char }",
    "A = opaque { size: 0x100_0000_0000_0008, alignment: 8 }",
    "const A = offsetof([]long, [0x20_0000_0000_0001])",
    "A = @align(0x1_0000_0000) typedef int",
  ]) {
    t.throws(() => calc(text), { message: /limit of 2\^/ }, text);
  }
});

test("a file above the size limit is refused, from a path or a pipe", async (t) => {
  const huge = Buffer.alloc(17 * 2 ** 20, " ");
  const cwd = scratch(t, { "huge.txt": huge });
  for (const result of [await truelayout(["calc", "huge.txt"], { cwd }), await truelayout(["calc"], { input: huge })]) {
    t.is(result.exitCode, 2);
    t.regex(result.stderr, /larger than the limit of 16 MiB/);
  }
});

test("__proto__ and constructor are just names, for types, fields and cases", async (t) => {
  const input =
    "__proto__ = struct { constructor int, __proto__ toString }\ntoString = short\nconst constructor = offsetof(__proto__, __proto__)\n";
  t.regex(calc(input), /const constructor = \{4\}/);
  t.throws(() => calc("A = hasOwnProperty"), { message: /unknown type/ });
  const suite = makeSuite(t, { cases: Object.fromEntries([["__proto__", input]]) });
  t.is((await suite.generate()).exitCode, 0);
  t.is((await suite.test()).stdout, "1 passed, 0 failed, 0 skipped\n");
});
