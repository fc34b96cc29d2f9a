import test from "ava";
import { calculate } from "../../../dist/index.js";

const calc = (text, target = "x86_64-unknown-linux-gnu") => calculate(text, { target });
const valueOfConstant = (expression) => /^const X = \{(-?\d+)\}/.exec(calc(`const X = 0 + (${expression})`))[1];
const INT = "{ size: 32, alignment: 32 }";

test("figures go where the language's description puts them", (t) => {
  t.is(
    calc("Wide = @align(8) typedef int", "x86_64-pc-windows-msvc"),
    `Wide = { size: 32, field_alignment: 64, pointer_alignment: 32, required_alignment: 64 }@align(8) typedef ${INT}int`,
  );
  t.is(
    calc("Pair = struct {\n  a int:2+2, // four\n  _ int:(0),\n  b [2]int,\n}\n"),
    `Pair = { size: 96, alignment: 32 }struct {\n  { offset: 0, size: 4 }a ${INT}int:{4}2+2, // four\n  _ ${INT}int:(0),\n` +
      `  { offset: 32, size: 64 }b { size: 64, alignment: 32 }[2]${INT}int,\n}\n`,
  );
});

test("nothing is inserted inside sizeof, offsetof or opaque", (t) => {
  t.is(calc("const A = sizeof([1+1]int)"), "const A = {8}sizeof([1+1]int)");
  t.is(
    calc("const A = offsetof([3]struct { a int, b int }, [1+1].b)"),
    "const A = {20}offsetof([3]struct { a int, b int }, [1+1].b)",
  );
  t.is(
    calc("A = opaque { size: 8*3, field_alignment: 32, pointer_alignment: 8, required_alignment: 16, }").split(
      "opaque",
    )[0],
    "A = { size: 24, field_alignment: 32, pointer_alignment: 8, required_alignment: 16 }",
  );
});

test("figures in the input are replaced", (t) => {
  t.is(
    calc("A = { size: 1, alignment: 2 }struct { { offset: 9, size: 9 }a {size: 0}int:{-7}3 }"),
    `A = ${INT}struct { { offset: 0, size: 3 }a ${INT}int:3 }`,
  );
});

for (const [expression, value] of [
  ["1 == 2 < 3", "1"],
  ["1 + 2 * 3 - 4", "3"],
  ["-7 / 2", "-3"],
  ["-7 % 2", "-1"],
  ["100 / 10 / 5", "2"],
  ["!5 + !0 + --2", "3"],
  ["0 && 0 || 7", "1"],
  ["0 && 1 / 0", "0"],
  ["010 + 0o10 + 0b1_0 + 0xfF", "275"],
  ["BITS_PER_BYTE * sizeof(long) == sizeof_bits(ptr)", "1"],
  ["offsetof_bits(struct { a char:3, b char:2 }, b)", "3"],
  ["-0x7fff_ffff_ffff_ffff_ffff_ffff_ffff_ffff - 1", String(-(2n ** 127n))],
]) {
  test(`${expression} is ${value}`, (t) => t.is(valueOfConstant(expression), value));
}

test("the least value survives being read back as a figure", (t) => {
  const once = calc("const A = -0x7fff_ffff_ffff_ffff_ffff_ffff_ffff_ffff - 1");
  t.is(calc(once), once);
});

test("an error shows file, line, column, the line and a caret, and the near name", (t) => {
  const error = t.throws(() => calc("Packet = int\n\tA = struct { p Pakcet }\n"));
  t.is(
    error.message,
    [
      "<input>:2:17: unknown type 'Pakcet'. Did you mean 'Packet'?",
      " 2 |     A = struct { p Pakcet }",
      `   | ${" ".repeat(19)}^^^^^^`,
    ].join("\n"),
  );
});

for (const [text, problem] of [
  ["A = int\nA = char", /2:1: 'A' is already declared, on line 1/],
  ["A = struct { b B }\nB = [sizeof(A)]char", /'A' depends on itself: A -> B -> A/],
  ["const A = 1 B = A", /'A' is a constant, not a type/],
  ["A = strcut { a int }", /Did you mean 'struct'/],
  ["A = @packed struct {}", /Did you mean 'attr_packed'/],
  ["A = struct { a int; }", /unexpected character ';'/],
  ["A = struct { int a }", /name comes before its type/],
  ["A = struct { a int, a char }", /already has a field 'a'/],
  ["A = struct { _ int }", /only a bit-field may be unnamed/],
  ["A = struct { a int:0 }", /width 0 must be unnamed/],
  ["A = struct { a int:33 }", /33 is more than the type's 32 bits/],
  ["A = struct { a int:-1 }", /cannot be negative/],
  ["A = struct { a float:3 }", /integer or enum type/],
  ["A = struct { @pragma_pack(1) a int }", /field cannot take @pragma_pack/],
  ["A = @pragma_pack(1) @pragma_pack(2) struct {}", /only once/],
  ["A = @align(4) int", /Put 'typedef' before/],
  ["A = @align(3) typedef int", /power of two, not 3/],
  ["A = [-1]int", /cannot be negative/],
  ["A = unsigned float", /cannot be unsigned/],
  ["A = opaque { size: 8 }", /needs either 'alignment'/],
  ["A = opaque { size: 4, alignment: 8 }", /multiple of 8/],
  ["A = enum { 0x1_0000_0000_0000_0000 }", /wider than 64 bits/],
  ["A = struct { a int", /1:19: expected ',' or '}', found the end of the file/],
  ["const A = 1 % (2 - 2)", /1:13: division by zero/],
  ["const A = 0x7fff_ffff_ffff_ffff_ffff_ffff_ffff_ffff + 1", /overflow/],
  ["const A = 0x8000_0000_0000_0000_0000_0000_0000_0000", /does not fit/],
  ["const A = 12u", /not a number/],
  ["const A = offsetof(struct { a int:1 }, a)", /bit-field/],
  ["const A = offsetof(struct { first int }, frist)", /Did you mean 'first'/],
  ["const A = offsetof([2]int, [3])", /outside the array/],
  ["sizeof = int", /reserved/],
]) {
  test(`refuses ${JSON.stringify(text)}`, (t) =>
    t.regex(t.throws(() => calc(text), { name: "TruelayoutError" }).message, problem));
}

test("a type that the target lacks is an error, not a guess", (t) => {
  t.throws(() => calc("A = i128", "i686-unknown-linux-gnu"), { message: /no C type for 'i128'/ });
  t.throws(() => calc("A = f64", "avr-unknown-unknown"), { message: /no C type for 'f64'/ });
  t.throws(() => calc("A = [70000]char", "avr-unknown-unknown"), { message: /too large for the target/ });
});
