// Comparing records by their leaves. The layouts are the calculator's, for x86-64.
import test from "ava";
import { loadInput } from "../../../dist/core/input/load.js";
import { findTarget } from "../../../dist/core/targets/target-names.js";
import { NO_OVERRIDES } from "../../../dist/features/compare/diff/context.js";
import { diffPair } from "../../../dist/features/compare/diff/diff.js";
import { isReservedName } from "../../../dist/features/compare/diff/reserved.js";
import { X64 } from "../../helpers/sources.js";

async function differences(before, after) {
  const [from, to] = await Promise.all(
    [before, after].map(async (members) => {
      const input = { name: "t.cly", text: `T = struct { ${members} }`, language: "cly" };
      return (await loadInput(input, { targets: [findTarget(X64)] }))[0].layouts;
    }),
  );
  const context = { from, to, overrides: NO_OVERRIDES, acrossVersions: true, byLeaves: true };
  const [a, b] = [from, to].map(({ types }) => types.find(({ name }) => name === "T"));
  return diffPair(a, b, context).flatMap(({ difference }) => difference?.kind ?? []);
}

for (const [title, before, after, kind] of [
  ["an array becomes a struct", "a [2]int", "a struct { x int, y int }", "regrouped"],
  ["members become an array", "x int, y int, z char", "all [2]int, z char", "regrouped"],
  ["an array gains a dimension", "a [6]short", "a [2][3]short", "regrouped"],
  ["a long array is wrapped", "a [1000000]char", "w struct { a [1000000]char }", "regrouped"],
  ["a member goes into a union", "a int", "u union { a int, f float }", "regrouped"],
  ["padding is put to use", "a int, padding [28]char", "a int, b float, padding [24]char", "reserved-used"],
  ["reserved members are renumbered", "spare1 int, spare2 int", "b int, spare1 int", "reserved-used"],
]) {
  test(`the leaves agree when ${title}`, async (t) => t.deepEqual(await differences(before, after), [kind]));
}

for (const [title, before, after] of [
  ["a leaf changes its kind", "a [2]int", "a struct { x int, y float }"],
  ["leaves change places", "x int, y int", "p struct { y int, x int }"],
  ["leaves change places between two wrappers", "x int, y int", "p struct { y int }, q struct { x int }"],
  ["an array grows into a hole", "a [2]char, b int", "a [3]char, b int"],
  ["a union loses a member", "u union { a int, f float }", "a int"],
  ["reserved members change places", "unused int, spare int", "spare int, unused int"],
  ["a reserved member grows", "reserved [2]int", "b int, reserved [2]int"],
  ["a member named padding changes its kind", "padding int", "padding float"],
]) {
  test(`the leaves do not agree when ${title}`, async (t) => {
    const kinds = await differences(before, after);
    t.true(kinds.length > 0 && !kinds.includes("regrouped") && !kinds.includes("reserved-used"), String(kinds));
  });
}

test("a name is reserved only when it says nothing else", (t) => {
  const reserved = ["reserved", "__pad0", "dwReserved1", "_gtk_reserved4", "m_spare", "RESERVED_2", "padding_dummy"];
  t.deepEqual([...reserved, "bytes_reserved", "pad_left", "keypad", "unused_count"].filter(isReservedName), reserved);
});
