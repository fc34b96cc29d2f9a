import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { inspect } from "../../../dist/index.js";
import { build, ZIG } from "../../helpers/binaries.js";
import { scratch, truelayout } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";
import { probe } from "../../helpers/probe.js";
import { randomRecords } from "../../helpers/random-records.js";
import { ARM64, EMBEDDED_HEADERS, HOST_HEADERS, I686, runJson, targetFlags, X64 } from "../../helpers/sources.js";

const BARE = "thumbv7m-none-eabi";
const figures = ({ sizeBits, alignBits, alignInferred }) => ({ sizeBits, alignBits, alignInferred });
const namesIn = ({ types }) => types.map(({ name }) => name).sort();

for (const [target, need, compiler] of [
  [I686, "x86_64-linux-gnu-gcc", "x86_64-linux-gnu-gcc -m32"],
  ["m68k-unknown-linux-gnu", "m68k-linux-gnu-gcc", "m68k-linux-gnu-gcc"],
  ["armv7-apple-ios", ZIG, "clang -target armv7-apple-ios"],
  ["i686-pc-windows-msvc", ZIG, "clang -target i686-pc-windows-msvc"],
]) {
  testWith(need)(`unused types have the compiler's own sizes and alignments on ${target}`, async (t) => {
    const random = randomRecords(6, 60);
    const source = `${random.source} typedef float wide __attribute__((vector_size(32))); struct vector { wide v; };`;
    const asked = probe(
      Object.fromEntries([...Object.keys(random.records), "struct vector"].map((type) => [type, []])),
    );
    const built = await build(t, { "a.c": source + asked.source }, `${compiler} -w -c a.c -o a.o`);
    const { types } = await inspect({ source }, { target });
    for (const [spelling, { sizeBits, alignBits }] of Object.entries(asked.answers(built.bytes("a.o")))) {
      const found = types.find(({ kind, name }) => `${kind} ${name}` === spelling);
      t.deepEqual(figures(found), { sizeBits, alignBits, alignInferred: false }, spelling);
    }
  });
}

testWith(ZIG)(
  "probes reach private, templated and macro-hidden types; a binary's alignments are inferred",
  async (t) => {
    const source = `namespace n { class Outer { struct __attribute__((packed)) Secret { int a; } s; };
    template <class T, int N> struct __attribute__((packed)) Row { T a[N]; }; typedef Row<int, 2> Two; }
    struct hidden { int a; } h;
    #define hidden 1`;
    const { types } = await inspect({ source, language: "c++" }, { target: BARE });
    const alignments = Object.fromEntries(
      types.map(({ name, alignBits, alignInferred }) => [name, alignInferred ? null : alignBits]),
    );
    t.deepEqual(alignments, { "n::Outer": 8, "n::Outer::Secret": 8, "n::Row<int, 2>": 8, hidden: 32 });
    const built = await build(t, { "a.cpp": source }, `clang -target ${BARE} -g -c a.cpp`);
    t.like((await inspect(built.path("a.o"), { types: ["hidden"] })).types, [{ alignInferred: true }]);
  },
);

testWith("g++")("an alias or an instance that the compiler would leave out can be asked for by name", async (t) => {
  const source = "namespace n { template <class T> struct Box { T v[3]; }; using Small = Box<char>; }";
  const { types } = await inspect({ source, language: "c++" }, { types: ["n::Small", "n::Box<int>"] });
  t.deepEqual(types.map(figures), [
    { sizeBits: 24, alignBits: 8, alignInferred: false },
    { sizeBits: 96, alignBits: 32, alignInferred: false },
  ]);
});

testWith(ZIG, EMBEDDED_HEADERS)("only the named file's types show, unless more are asked for", async (t) => {
  const folder = scratch(t, {
    "a.h": '#include "b.h"\nstruct A { struct B b; };',
    "b.h": "struct B { int i; }; struct Unused { char c; };",
    "only.h": '#include "b.h"',
  });
  const names = async (file, options) => namesIn(await inspect(join(folder, file), { target: BARE, ...options }));
  t.deepEqual(await names("a.h"), ["A"]);
  t.deepEqual(await names("a.h", { types: ["Unused"] }), ["Unused"]);
  t.deepEqual(await names("a.h", { withIncludes: true }), ["A", "B", "Unused"]);
  t.deepEqual(await names("only.h"), ["B", "Unused"]);
});

// Each size is what 'zig cc -target' gives for sizeof(struct stat).
testWith(ZIG, EMBEDDED_HEADERS)("each system's own <sys/stat.h> is used, and the output says so", async (t) => {
  const expected = [
    [I686, 88, "glibc"],
    [ARM64, 128, "glibc"],
    ["i686-unknown-linux-musl", 144, "musl"],
    ["armv7-unknown-linux-musleabihf", 152, "musl"],
    ["x86_64-apple-darwin", 144, "macOS"],
    ["x86_64-pc-windows-gnu", 48, "MinGW"],
    ["x86_64-unknown-freebsd", 224, "FreeBSD"],
    ["wasm32-wasi", 144, "WASI"],
  ];
  const { types, inputs } = await inspect("<sys/stat.h>", {
    target: expected.map(([target]) => target),
    types: ["stat"],
  });
  const found = types.map(({ sizeBits, input }) => [sizeBits / 8, /embedded (\w+)/.exec(inputs[input].producer)[1]]);
  t.deepEqual(
    found,
    expected.map(([, ...rest]) => rest),
  );
});

testWith(ZIG, EMBEDDED_HEADERS)("freestanding headers work with and without a C library", async (t) => {
  const headers = ["float", "iso646", "limits", "stdalign", "stdarg", "stdbool", "stddef", "stdint", "stdnoreturn"];
  const source = `${headers.map((name) => `#include <${name}.h>\n`).join("")}struct S { uintptr_t p; char c[CHAR_BIT]; };`;
  const target = [
    "avr",
    "mipsisa32r6el-unknown-linux-gnu",
    "mips-unknown-linux-uclibc",
    "x86_64-pc-windows-msvc",
    "arm64-apple-ios",
  ];
  const { types, inputs } = await inspect({ source }, { target });
  t.deepEqual(
    types.map(({ sizeBits }) => sizeBits),
    inputs.map(({ machine }) => machine.pointerBits + 64),
  );
});

testWith(
  ZIG,
  EMBEDDED_HEADERS,
  HOST_HEADERS,
)("this machine's C library never serves another target", async (t) => {
  const cwd = scratch(t, { "a.h": "#include <sys/stat.h>\nstruct A { struct stat s; };" });
  const hostFolders = ["--", "-I/usr/include", "-I/usr/include/x86_64-linux-gnu"];
  const env = { CPATH: "/usr/include:/usr/include/x86_64-linux-gnu" };
  t.is((await runJson(["inspect", "a.h", "--target", ARM64, ...hostFolders], { cwd, env })).types.A.sizeBits, 128 * 8);
  t.is((await runJson(["inspect", HOST_HEADERS, "--target", ARM64])).types.stat.sizeBits, 128 * 8);
  const missing = await truelayout(["inspect", "a.h", "--target", "x86_64-elf"], { cwd, env });
  t.regex(missing.stderr, /sys\/stat.h' file not found[\s\S]*freestanding headers only/);
  const forced = await truelayout(["inspect", "a.h", "--target", "x86_64-elf", ...hostFolders], { cwd });
  t.regex(forced.stderr, /which is this machine's own/);
  t.deepEqual([missing.exitCode, forced.exitCode], [2, 2]);
  const some = await runJson(["inspect", "a.h", "--keep-going", ...targetFlags("x86_64-elf", X64)], { cwd });
  t.is(some.document.inputs.length, 1);
  t.regex(some.stderr, /left out: .* for x86_64-elf/);
});

testWith(ZIG)("the output names the compiler, and says when it stands in", async (t) => {
  const cwd = scratch(t, { "a.h": "struct A { int i; };" });
  const { stdout } = await truelayout(["inspect", "a.h", "--target", ARM64], { cwd, env: { TRUELAYOUT_NO_GCC: "1" } });
  t.regex(stdout, /^\/\* a\.h: clang [\d.]+ as a stand-in for gcc, for aarch64-unknown-linux-gnu/);
});

for (const target of [X64, BARE]) {
  testWith(ZIG)(`a compile error is shown against the user's file, for ${target}`, async (t) => {
    const cwd = scratch(t, { "it's/bad.h": "\nstruct A { nonsense n; };", "cut.h": "\n\nstruct A { int i; }" });
    for (const [file, place] of [
      ["it's/bad.h", /^it's\/bad\.h:2:12: error: unknown type name/m],
      ["cut.h", /^cut\.h:3:\d+: error/m],
    ]) {
      const { stdout, stderr, exitCode } = await truelayout(["inspect", file, "--target", target], { cwd });
      t.deepEqual([exitCode, stdout], [2, ""]);
      t.regex(stderr, place);
      t.notRegex(stderr, /truelayout|\/tmp/);
    }
  });
}

testWith(ZIG)("flags follow --, a .h file may be C++, and standard input needs a language", async (t) => {
  const cwd = scratch(t, {
    "a.h": "#include <n.h>\nnamespace x { struct A { char c[N + M]; }; }",
    "inc/n.h": "#define N 3",
    more: "-DM=4",
  });
  const flags = ["--", "-I", "inc", "@more", "-o", "stray.o", "-MD", "-Werror"];
  t.is((await runJson(["inspect", "a.h", "--target", BARE, ...flags], { cwd })).types["x::A"].sizeBits, 56);
  t.false(existsSync(join(cwd, "stray.o")));
  const input = readFileSync(join(cwd, "a.h"));
  t.is(
    (await runJson(["inspect", "-", "--language", "c++", "--target", BARE, ...flags], { cwd, input })).types["x::A"]
      .sizeBits,
    56,
  );
  t.regex((await truelayout(["inspect", "-"], { input })).stderr, /Add --language/);
});

testWith(ZIG)("flags or a binary for another machine than the target are refused", async (t) => {
  const built = await build(t, { "a.c": "struct A { long l; } a;" }, "clang -target x86_64 -g -c a.c");
  await t.throwsAsync(inspect(built.path("a.c"), { target: X64, flags: ["-m32"] }), {
    message: /compile for x86 .* not for x86_64/,
  });
  await t.throwsAsync(inspect(built.path("a.o"), { target: ARM64 }), { message: /is for x86_64 .* not for aarch64/ });
});

testWith(ZIG)("a source with no types is never an empty success", async (t) => {
  const cwd = scratch(t, { "a.h": "int f(void);" });
  for (const args of [["inspect"], ["compare", "a.h"], ["emit", "--lang", "c"]]) {
    const { exitCode, stderr } = await truelayout([...args, "a.h", "--target", BARE], { cwd });
    t.is(exitCode, 2);
    t.regex(stderr, /there are no .* in a\.h/);
  }
});

test("cly goes through the same loader, with no compiler", async (t) => {
  const cwd = scratch(t, { "a.cly": "A = struct { c char, l long }" });
  const { document } = await runJson(["inspect", "a.cly", ...targetFlags(I686, X64)], { cwd, env: { PATH: "" } });
  t.deepEqual(
    document.types.map(({ sizeBits }) => sizeBits),
    [64, 128],
  );
});

testWith(ZIG, EMBEDDED_HEADERS)("targets that are read together get the figures that each gets alone", async (t) => {
  const source = `#include <stdint.h>
    #ifdef __LP64__
    struct only_wide { __int128 a; };
    #endif
    typedef struct { char c; uint64_t big; struct { void *p; long double d; } inner; } all __attribute__((aligned(32)));`;
  const target = [
    "x86_64-unknown-freebsd",
    "i686-unknown-freebsd",
    "aarch64-apple-darwin",
    "wasm32-wasi",
    "x86_64-unknown-netbsd",
    "i686-pc-windows-msvc",
  ];
  const together = await inspect({ source }, { target });
  const typesOf = (document, index) =>
    [...document.types, ...document.referenced]
      .filter(({ input }) => input === index)
      .map((type) => ({ ...type, input: 0 }));
  for (const [index, each] of target.entries())
    t.deepEqual(typesOf(together, index), typesOf(await inspect({ source }, { target: each }), 0));
});
