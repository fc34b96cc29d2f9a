import test from "ava";
import { calculate, compare, fuzz, inspect, TruelayoutError } from "../../dist/index.js";

const CLY = { source: "A = struct { a int }", language: "cly" };
const refusal = (message) => ({ instanceOf: TruelayoutError, message });

test("arguments of the wrong kind are refused by name", async (t) => {
  await t.throwsAsync(inspect(CLY, { compiler: "icc" }), refusal(/unknown compiler 'icc'/));
  t.throws(() => calculate("A = int", { compiler: "constructor" }), refusal(/unknown compiler/));
  await t.throwsAsync(inspect(new URL("file:///a.o")), refusal(/an input is a path/));
  await t.throwsAsync(inspect(CLY, { types: "A" }), refusal(/'types' takes a list/));
  await t.throwsAsync(inspect(CLY, { flags: "-DX" }), refusal(/'flags' takes a list/));
  await t.throwsAsync(compare([CLY]), refusal(/a list of two/));
});

test("a fuzz run that would test nothing is refused", async (t) => {
  for (const count of [Number.NaN, -1, 0])
    await t.throwsAsync(fuzz({ count }), refusal(/'count' takes a whole number/));
  await t.throwsAsync(fuzz({ without: ["foo"] }), refusal(/there is no 'foo'/));
  t.throws(() => calculate("A = int", { target: ["avr"] }), refusal(/one target/));
});
