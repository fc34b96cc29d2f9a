import { writeFileSync } from "node:fs";
import test from "ava";
import { inspectInputs } from "../../../dist/features/inspect/inspect.js";
import { lookUpOffset } from "../../../dist/features/inspect/member-at.js";
import { inspect } from "../../../dist/index.js";
import { build } from "../../helpers/binaries.js";
import { truelayout } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";
import { randomC } from "../../helpers/random-types.js";
import { X64 } from "../../helpers/sources.js";

const at = async (input, type, offset) => (await inspect(input, { type, at: offset })).at[0].matches;
const paths = (matches) => matches.map(({ kind, path }) => (kind === "member" ? path : `${kind} ${path}`.trim()));

testWith("gcc")("every byte of random records has an answer, and gcc agrees with each path", async (t) => {
  const source = randomC(7, 60);
  const built = await build(t, { "a.c": source }, "gcc -g -w -c a.c");
  const [all] = await inspectInputs({ inputs: [built.path("a.o")], options: { types: ["r*"] } }, {}, () => {});
  const assertions = new Set();
  for (const record of all.types) {
    for (let offset = 0; offset < record.sizeBits / 8; offset++) {
      const [{ type, matches }] = lookUpOffset([{ types: [record], askedTypedefs: [] }], offset);
      for (const { path } of matches.filter(({ kind, type }) => kind === "member" && type !== "float")) {
        const [start, size] = [`__builtin_offsetof(${type}, ${path})`, `sizeof(((${type} *)0)->${path})`];
        assertions.add(`_Static_assert(${start} <= ${offset} && ${offset} < ${start} + ${size}, "");`);
      }
    }
  }
  t.true(assertions.size > 1000);
  writeFileSync(built.path("check.c"), source + [...assertions].join("\n"));
  await built.run("gcc -w -fsyntax-only check.c");
});

testWith("gcc")("arms of a union, bit-fields, gaps and flexible arrays", async (t) => {
  const source = `struct item { char tag; int id; };
    struct s { union { long whole; struct item items[2]; char small; }; unsigned a : 3, b : 7; char marker[0]; int n; struct item rest[]; } v;
    typedef struct item table[3]; table w;`;
  const object = (await build(t, { "a.c": source }, "gcc -g -c a.c")).path("a.o");
  t.deepEqual(paths(await at(object, "s", 0)), ["whole", "items[0].tag", "small"]);
  t.deepEqual(paths(await at(object, "s", 9)), ["hole items[1]"]);
  t.deepEqual(paths(await at(object, "s", 16)), ["bit-field a", "bit-field b"]);
  t.deepEqual(paths(await at(object, "s", 17)), ["bit-field b", "hole"]);
  t.deepEqual(paths(await at(object, "s", 20)), ["n"]);
  t.deepEqual(paths(await at(object, "s", 24 + 8 * 100 + 5)), ["rest[100].id"]);
  t.deepEqual(paths(await at(object, "table", 20)), ["[2].id"]);
  const { stdout } = await truelayout(["inspect", object, "--type", "struct s", "--at", "0x6"]);
  t.is(
    stdout,
    "struct s at 6 (0x6):\n    whole + 6  (long int, 8 bytes at 0)\n    items[0].id + 2  (int, 4 bytes at 4)\n",
  );
  const json = await truelayout(["inspect", object, "--type", "s", "--at", "6", "--format", "json"]);
  t.deepEqual(JSON.parse(json.stdout).at[0].matches, await at(object, "s", 6));
});

testWith("g++")("bases, reused tail padding, and a virtual base whose place is unknown", async (t) => {
  const source = "struct A { A() {} int a; char b; }; struct B : A { char c; } b; struct V : virtual A { long v; } v;";
  const object = (await build(t, { "a.cpp": source }, "g++ -g -c a.cpp")).path("a.o");
  t.deepEqual(paths(await at(object, "B", 4)), ["A::b"]);
  t.deepEqual(paths(await at(object, "B", 5)), ["c"]);
  t.deepEqual(paths(await at(object, "B", 6)), ["tail"]);
  t.deepEqual(paths(await at(object, "V", 16)), ["unknown"]);
});

test("an offset that cannot be looked up is an error", async (t) => {
  const run = (...flags) =>
    truelayout(["inspect", "-", "--language", "cly", "--target", X64, ...flags], { input: "A = struct { a int }" });
  for (const [flags, expected] of [
    [["--type", "A", "--at", "4"], /past the end of A, which has 4 bytes/],
    [["--at", "0"], /needs the type/],
    [["--type", "A", "--at", "00000018"], /0x/],
    [["--type", "A", "--at", "0", "--format", "c"], /text or json/],
  ]) {
    const { exitCode, stderr } = await run(...flags);
    t.is(exitCode, 2);
    t.regex(stderr, expected);
  }
});
