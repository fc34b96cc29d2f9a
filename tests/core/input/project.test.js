// Whole projects: a compilation database with no input. Each size and alignment here is gcc's, for x86-64.
import { join } from "node:path";
import { compare, inspect, lint } from "../../../dist/index.js";
import { scratch, truelayout } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";
import { HOST_HEADERS, I686, X64 } from "../../helpers/sources.js";

const test = testWith("gcc", "g++", HOST_HEADERS);

/** A folder with these files, and a database with an entry for each command. */
function project(t, files, commands) {
  const entries = commands.map((command) => ({ directory: ".", file: command.split(" ").at(-1), command }));
  return scratch(t, { ...files, "compile_commands.json": JSON.stringify(entries) });
}

const names = ({ types }) => types.map(({ name }) => name);

const C_FILES = {
  "include/shared.h": `#include <stdio.h>
typedef struct hidden hidden_t;
struct shared { char a; double b; char c; hidden_t *hidden; FILE *log; };`,
  "src/a.c": '#include "shared.h"\nstruct local { char a; }; struct in_a { struct shared shared; };',
  "src/b.c": '#include "shared.h"\nstruct local { long a; }; struct hidden { long value; };',
  "start.S": "",
};
const C_COMMANDS = ["gcc -Iinclude -c src/a.c", "gcc -c start.S", "gcc -Iinclude -DB -c src/b.c"];

test("each of a project's types is listed once, in the database's order, without the system's", async (t) => {
  const buildDir = project(t, C_FILES, C_COMMANDS);
  const document = await inspect([], { buildDir });
  t.deepEqual(
    document.types.map(({ name, sizeBits, alignBits, alignInferred }) => [name, sizeBits, alignBits, !alignInferred]),
    [
      ["shared", 320, 64, true],
      ["local", 8, 8, true],
      ["in_a", 320, 64, true],
      ["hidden", 64, 64, true],
      ["local", 64, 64, true],
    ],
  );
  t.like(document.typedefs, [{ name: "hidden_t", sizeBits: 64 }]);
  t.is(document.typedefs.length, 1);
  t.deepEqual(document.warnings, []);
});

test("options choose among a project's types", async (t) => {
  const buildDir = project(t, C_FILES, C_COMMANDS);
  t.deepEqual(names(await inspect([], { buildDir, within: join(buildDir, "include") })), ["shared"]);
  t.deepEqual(names(await inspect([], { buildDir, type: ["in_*", "_IO_FILE"] })), ["in_a", "_IO_FILE"]);
  t.true(names(await inspect([], { buildDir, systemTypes: true })).includes("_IO_FILE"));
  await t.throwsAsync(inspect([], { buildDir, type: "shard" }), { message: /Did you mean 'shared'/ });
  t.like((await inspect([], { buildDir, within: "nowhere" })).warnings, [{ code: "nothing-within" }]);
});

test("a project is compared between targets", async (t) => {
  const files = { "a.c": "struct same { int a; };", "b.c": "struct wide { char a; long long b; };" };
  const buildDir = project(t, files, ["gcc -c a.c", "gcc -c b.c"]);
  const { types } = await compare([], { buildDir, from: X64, to: I686 });
  t.deepEqual(Object.fromEntries(types.map(({ name, verdict }) => [name, verdict])), {
    same: "compatible",
    wide: "repackable",
  });
  // A baseline tells the project which target to compile for.
  const baseline = Buffer.from(JSON.stringify(await inspect([], { buildDir, target: I686 })));
  const again = await compare([baseline, join(buildDir, "compile_commands.json")]);
  t.deepEqual(
    again.types.map(({ verdict }) => verdict),
    ["compatible", "compatible"],
  );
});

testWith("gcc", "/usr/include/zlib.h")("an installed library's types are not the project's", async (t) => {
  const buildDir = project(t, { "a.c": "#include <zlib.h>\nstruct own { z_stream stream; };" }, ["gcc -c a.c"]);
  t.deepEqual(names(await inspect([], { buildDir })), ["own"]);
  t.true(names(await inspect([], { buildDir, withIncludes: true })).includes("z_stream_s"));
});

test("lint puts the largest saving first, and reports a template once", async (t) => {
  const files = {
    "box.h": "template <class T> struct Box { char a; T b; char c; };\nstruct Base { long id = 0; char tag; };",
    "a.cpp": '#include "box.h"\nstruct Small { char a; short b; char c; }; Box<int> ints;',
    "b.cpp": `#include "box.h"
Box<long double> wide; Box<int> more;
struct Timer : Base { long due; char armed; };`,
  };
  const { findings } = await lint([], { buildDir: project(t, files, ["g++ -c a.cpp", "g++ -c b.cpp"]) });
  t.deepEqual(
    findings.map(({ type, savedBits, instances }) => [type, savedBits / 8, instances]),
    [
      ["Box<long double>", 16, ["Box<long double>", "Box<int>"]],
      ["Timer", 8, undefined],
      ["Small", 2, undefined],
    ],
  );
});

test("lint measures the alignments of a project that packs its types", async (t) => {
  const files = {
    "wire.h": "#define WIRE __attribute__((packed))",
    // `pair` looks like a struct that is aligned to 4 bytes. It is not, so `holder` has nothing out of line.
    "a.c": `#include "wire.h"
struct WIRE pair { int a, b; };
struct holder { char tag; struct pair pair; };
struct WIRE frame { char tag; int length; };`,
  };
  const { findings } = await lint([], { buildDir: project(t, files, ["gcc -c a.c"]) });
  t.deepEqual(
    findings.map(({ check, type }) => [check, type]),
    [["packed-misaligned", "frame"]],
  );
});

test("a source that fails is named, and the rest go on", async (t) => {
  const files = { "good.c": "struct loose { char a; double b; char c; };", "bad.c": "#error no good" };
  const cwd = project(t, files, ["gcc -c bad.c", "gcc -c generated.c", "gcc @lost.rsp -c good.c", "gcc -c good.c"]);
  const { exitCode, stdout, stderr } = await truelayout(["lint", "-p", "."], { cwd });
  t.is(exitCode, 1);
  t.regex(stdout, /^good\.c:1:8: warning: 'loose' would save 8 bytes/);
  t.regex(stderr, /bad\.c is left out: .*error: #error no good/);
  t.regex(stderr, /generated\.c is left out/);
  t.regex(stderr, /good\.c is left out: .*lost\.rsp/);
  const unchecked = ["lint", "-p", ".", "--checks=-padding-reorder"];
  t.is((await truelayout(unchecked, { cwd })).exitCode, 2);
  t.is((await truelayout([...unchecked, "--keep-going"], { cwd })).exitCode, 0);
});

test("a project without a source that compiles is an error", async (t) => {
  const failing = project(t, { "bad.c": "#error no good" }, ["gcc -c bad.c"]);
  await t.throwsAsync(inspect([], { buildDir: failing }), { code: "compile-failed", message: /no good/ });
  await t.throwsAsync(inspect([], { buildDir: project(t, {}, []) }), { code: "invalid-database" });
});
