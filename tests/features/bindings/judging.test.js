// The rules of pairing and judging, on bindings in the JSON form. C's figures come from its compiler.
import { MISMATCH_KINDS } from "../../../dist/features/bindings/result.js";
import { ZIG } from "../../helpers/binaries.js";
import { checkFiles, LINUX, summaryOf, WINDOWS } from "../../helpers/bindings.js";
import { scratch, truelayout } from "../../helpers/cli.js";
import { readPage } from "../../helpers/manual.js";
import { testWith } from "../../helpers/needs.js";

const test = testWith(ZIG);
const ARRAYS = [3, 4, 8].map((length) => ({ name: `bytes${length}`, kind: "array", element: "uint8_t", length }));

const struct = (name, members) => ({
  name,
  kind: "struct",
  members: Object.entries(members).map(([name, type]) => ({ name, type })),
});
const check = (t, header, form, options) =>
  checkFiles(
    t,
    { "api.h": header, "api.json": JSON.stringify({ ...form, types: [...ARRAYS, ...(form.types ?? [])] }) },
    "api.json",
    options,
  );

test("what describes the same bytes agrees", async (t) => {
  const header = `struct time { int seconds, micros; };
struct flat { struct time at; }; struct padded { char tag; int count; }; struct bits { int id; unsigned a : 3, b : 9; };
struct hole { char a; unsigned char b : 4; int c; }; struct view { union { int i; double d; } u; }; struct big { union { int i; double d; }; };
struct tail { int length; char text[]; }; struct link { struct link *next; }; struct sign { unsigned n; }; struct hidden { long a, b; };
struct spare { int a; int f_flags; char f_spare[4]; };`;
  const types = [
    struct("Flat", { seconds: "int", micros: "int" }),
    struct("Padded", { a: "char", gap: "bytes3", b: "int" }),
    struct("Bits", { id: "int", flags: "uint32_t" }),
    struct("Hole", { a: "char", c: "int" }),
    struct("View", { u: "bytes8" }),
    struct("Big", { value: "double" }),
    struct("Tail", { length: "int" }),
    struct("Link", { next: "uintptr_t" }),
    struct("Sign", { n: "int" }),
    { name: "Hidden", kind: "opaque" },
    struct("Spare", { a: "int", f_spare: "bytes8" }),
  ];
  const result = await check(t, header, { types });
  t.deepEqual(summaryOf(result), []);
  t.is(result.counts.types.agree, types.length);
  t.true(["signedness", "alignment", "opaque"].every((kind) => result.notes.some((note) => note.kind === kind)));
});

test("each mismatch is given once, at its cause", async (t) => {
  const header = `typedef long ticks; struct inner { short a; int b; }; struct outer { struct inner in; int after; };
struct timer { ticks start; int id; ticks end; }; struct old { int a, b, c; }; struct newer { int a; };
struct mixed { int whole; }; struct pair { int low, high; }; ticks now(struct outer by_value);`;
  const types = [
    { name: "Ticks", kind: "typedef", type: "int" },
    struct("Inner", { a: "long", b: "int" }),
    struct("Outer", { in: "Inner", after: "int" }),
    struct("Timer", { start: "Ticks", id: "int", end: "Ticks" }),
    struct("Old", { a: "int" }),
    struct("Newer", { a: "int", b: "int" }),
    struct("Mixed", { other: "float" }),
    struct("Pair", { high: "int", low: "int" }),
  ];
  const result = await check(t, header, {
    types,
    functions: [{ name: "now", returns: "Ticks", parameters: ["Outer"] }],
  });
  t.deepEqual(summaryOf(result), [
    "inner a size",
    "mixed whole value-kind",
    "newer b member-extra",
    "old b member-missing",
    "pair low member-order",
    "ticks size",
  ]);
  t.like(result.counts, { types: { agree: 0, mismatch: 8 }, functions: { mismatch: 1 } });
});

test("names pair without their shared prefix, and a doubtful name gets no partner", async (t) => {
  const header = `#include <stdio.h>
typedef struct geo_point_s { int x; } geo_point_t; struct geo_line { int n; }; struct geo_odd { int n; };
enum geo_cap { GEO_LINE_CAP_ROUND, GEO_LINE_CAP_FLAT }; int geo_remove(int id);
#define GEO_KEY_a 1
#define GEO_KEY_A 2
#define GEO_MASK 0xFFFFFFFFu`;
  const form = {
    types: [
      struct("shapes.Point", { X: "int" }),
      struct("struct_geo_line", { n: "int" }),
      struct("Even", { n: "char" }),
    ],
    functions: [{ name: "remove", returns: "int", parameters: ["int"] }],
    constants: [
      { name: "Cap.Flat", enum: "Cap", value: 1 },
      { name: "KeyA", value: 7 },
      { name: "Mask", value: -1, bits: 32 },
    ],
  };
  const result = await check(t, header, form);
  t.deepEqual(summaryOf(result), []);
  t.deepEqual(result.unpaired, { types: ["Even"], functions: [], constants: ["KeyA"] });
  t.deepEqual(summaryOf(await check(t, header, form, { pair: "geo_odd=Even" })), ["geo_odd n size"]);
  await t.throwsAsync(check(t, header, form, { pair: "geo_odd=Evn" }), { code: "unknown-type", message: /Even/ });
});

test("a name that C has twice, but for case or underscores, goes to the likelier one", async (t) => {
  const header = `struct status { int __st_ino; int st_mode; long st_ino; };
#define SYS_seccomp 317
#define SYS_SECCOMP 1`;
  const types = [struct("Status", { _: "int", Mode: "int", Ino: "long" })];
  const result = await check(t, header, { types, constants: [{ name: "SYS_SECCOMP", value: 317 }] });
  t.like(result.counts, { types: { agree: 1 }, constants: { agree: 1 } });
});

test("the command gives SARIF, keeps names as text, and exits with 2 when nothing pairs or the JSON is wrong", async (t) => {
  const form = (types) => JSON.stringify({ types });
  const cwd = scratch(t, {
    "api.h": "struct point { long x; };",
    "wide.json": form([
      { ...struct("Point", { "\u001b[2J": "int64_t", "\u001b[3J": "int64_t" }), location: { file: "p.lua", line: 3 } },
    ]),
    "other.json": form([struct("Colour", { x: "int" })]),
    "cycle.json": form([struct("Point", { x: "Point" })]),
    "typo.json": form([struct("Point", { x: "lnog" })]),
  });
  const run = (...args) => truelayout(["bindings", "api.h", ...args, "--target", LINUX, "--target", WINDOWS], { cwd });
  const [sarif, text, other, cycle, typo] = await Promise.all([
    run("wide.json", "--format", "sarif"),
    ...["wide", "other", "cycle", "typo"].map((name) => run(`${name}.json`)),
  ]);
  const [{ physicalLocation }] = JSON.parse(sarif.stdout).runs[0].results[0].locations;
  t.like(physicalLocation, { artifactLocation: { uri: "p.lua" }, region: { startLine: 3 } });
  t.false(text.stdout.includes("\u001b"));
  t.deepEqual(
    [sarif, text, other, cycle, typo].map(({ exitCode }) => exitCode),
    [1, 1, 2, 2, 2],
  );
  t.regex(other.stderr, /nothing in other.json pairs.*point.*Colour.*--pair/);
  t.regex(cycle.stderr, /hold itself/);
  t.regex(typo.stderr, /types\[0\].members\[0\].type .*'lnog'/);
});

test("the manual explains every kind of mismatch, and its example of JSON does what it says", async (t) => {
  t.deepEqual(
    Object.keys(MISMATCH_KINDS).filter((kind) => !readPage("docs/bindings.md").includes(`\`${kind}\``)),
    [],
  );
  const [header, json] = [...readPage("docs/bindings-json.md").matchAll(/^```\w+\n([^`]*)/gm)].map(([, text]) => text);
  const result = await checkFiles(t, { "api.h": header, "api.json": json }, "api.json", { target: WINDOWS });
  t.deepEqual(summaryOf(result), ["point_move parameter by parameter"]);
});
