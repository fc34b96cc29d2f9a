// Each adapter against the real library. What docs/adapters.md says of a library is also shown here without the adapter.
import { join } from "node:path";
import test from "ava";
import { execa } from "execa";
import { fuzz, generate, testSuite } from "../../dist/index.js";
import { scratch, truelayout } from "../helpers/cli.js";
import { readPage } from "../helpers/manual.js";
import { testWith } from "../helpers/needs.js";
import { LINUX, MAC, makeSuite } from "../helpers/suite.js";

// The faults below are those of Debian 12's Python 3.11 and LuaJIT, so its own programs go first on the PATH.
const DEBIAN = ["x86_64-linux-gnu-gcc", "/usr/bin/python3.11"];
process.env.PATH = `/usr/bin:${process.env.PATH}`;
process.env.NODE_PATH = join(process.env.TRUELAYOUT_KOFFI ?? "", "node_modules");

const NEEDS = {
  ctypes: DEBIAN,
  cffi: [...DEBIAN, "/usr/lib/python3/dist-packages/cffi"],
  luajit: [...DEBIAN, "luajit"],
  koffi: [...DEBIAN, "$TRUELAYOUT_KOFFI"],
};

const PLAIN = `#include <stdint.h>
  enum Kind { NONE, SOME = 7 };
  typedef struct { int16_t x, y; } Point;
  struct Shape { char tag; enum Kind kind; Point corners[2][3]; union { double area; struct { char c; void *p; }; }; };
  struct __attribute__((packed)) Wire { char tag; uint64_t stamp; };
  struct Wide { __int128 value; };
  struct HoldsWide { struct Wide wide; };`;

for (const [adapter, needs] of Object.entries(NEEDS)) {
  testWith(...needs)(
    `${adapter} agrees on plain C, declines the rest, and is asked only about this machine`,
    async (t) => {
      const { folder } = makeSuite(t, {
        cases: {},
        config: `adapter = "${adapter}"`,
        files: { "testfiles/c/input.h": PLAIN },
      });
      await generate(folder, { target: LINUX });
      const report = await testSuite(folder, { target: [LINUX, MAC] });
      t.like(report, { outcome: "passed", passed: 1, skipped: 1, types: { disagreed: 0, unsupported: 2 } });
      t.true(report.types.agreed >= 8);
      t.regex(report.library, new RegExp(`^${adapter}.* \\d`, "i"));
      t.like(await testSuite(folder, { target: MAC }), { outcome: "incomplete" });
      const [random] = await fuzz({ suite: folder, count: 200, maxFindings: 0 });
      t.like(random, { target: LINUX, unanswered: 0 });
      t.true(random.agreed > 20);
    },
  );
}

testWith(...NEEDS.ctypes)(
  "with no other flag, fuzz finds the bit-field bugs of ctypes, each as one record",
  async (t) => {
    const { stdout, exitCode } = await truelayout(["fuzz", "--adapter", "ctypes", "--seed", "1"], { cwd: scratch(t) });
    t.is(exitCode, 1);
    t.true(stdout.includes("    struct A { char a; int b:1; };\n\n  A: size expected 32, got 64 (8 bytes for 4)\n"));
    t.notRegex(stdout, /\bB\b/);
  },
);

testWith(...NEEDS.luajit)("and that LuaJIT lets a zero-width bit-field align its struct", async (t) => {
  const { stdout } = await truelayout(["fuzz", "--adapter", "luajit", "--seed", "1"], { cwd: scratch(t) });
  t.true(
    stdout.includes("    struct A { char a; int :0; char b; };\n\n  A: size expected 40, got 64 (8 bytes for 5)\n"),
  );
});

test("a missing interpreter or library is an error that says what to install", async (t) => {
  const cwd = scratch(t, { "bin/python3": "#!/bin/sh\necho \"No module named 'cffi'\" >&2; exit 1\n" });
  const env = { PATH: join(cwd, "bin"), NODE_PATH: "" };
  for (const [adapter, advice] of Object.entries({
    luajit: /needs luajit on the PATH. Install LuaJIT/,
    cffi: /pip install cffi[\s\S]*No module named 'cffi'/,
    koffi: /npm install koffi[\s\S]*Cannot find module 'koffi'/,
  })) {
    const { exitCode, stderr } = await truelayout(["fuzz", "--adapter", adapter], { cwd, env });
    t.is(exitCode, 2);
    t.regex(stderr, advice);
  }
  const { stderr } = await truelayout(["fuzz", "--adapter", "ctypes", "--target", "avr"], { cwd });
  t.regex(stderr, /only for this machine's target/);
});

/** Each program prints the size of A, its alignment, and the first bit that setting `member` to -1 changes. */
const PROGRAMS = {
  gcc: ({ c, type, member }) => `#include <stdio.h>
    ${c}
    union { ${type} value; unsigned char bytes[64]; } u;
    int main(void) {
      int bit = 0;
      ${member ? `u.value.${member} = -1; while (!(u.bytes[bit / 8] >> bit % 8 & 1)) bit++;` : ""}
      printf("%zu %zu %d", sizeof u.value, _Alignof(${type}), bit);
    }`,
  ctypes: ({ python, member }) => `from ctypes import *\n${python}
memory = bytearray(64)
A.from_buffer(memory, 16).${member} = -1
bits = int.from_bytes(memory, "little")
print(sizeof(A), alignment(A), (bits & -bits).bit_length() - 1 - 128)`,
  cffi: ({ python, type, member }) => `import cffi\nffi = cffi.FFI()\n${python}
value = ffi.new("${type} *")
${member ? `value.${member} = b"\\xff" if isinstance(value.${member}, bytes) else -1` : ""}
bits = int.from_bytes(ffi.buffer(value), "little") or 1
print(ffi.sizeof("${type}"), ffi.alignof("${type}"), (bits & -bits).bit_length() - 1)`,
  luajit: ({ c, type, member }) => `local ffi, first = require("ffi"), 0
    ffi.cdef[[${c}]]
    local bytes = ffi.new("unsigned char[64]")
    ${
      member
        ? `ffi.cast("${type} *", bytes).${member} = -1
    while bit.band(bytes[math.floor(first / 8)], 2 ^ (first % 8)) == 0 do first = first + 1 end`
        : ""
    }
    io.write(ffi.sizeof("${type}"), " ", ffi.alignof("${type}"), " ", first)`,
};

const ctypesRecord = (fields, base = "Structure", more = "") => `class A(${base}):\n  ${more}_fields_ = [${fields}]`;

/** The library, the C, the member to set, what gcc prints, what the library prints, and the Python that declares it. */
const FAULTS = [
  ["ctypes", "struct A { char a; int b:1; };", "b", "4 4 8", "8 4 32", ctypesRecord('("a", c_byte), ("b", c_int, 1)')],
  ["ctypes", "struct A { int a:1; char b; };", "b", "4 4 8", "8 4 32", ctypesRecord('("a", c_int, 1), ("b", c_byte)')],
  [
    "ctypes",
    "struct A { char a:1; int b:1; };",
    "b",
    "4 4 1",
    "4 1 1",
    ctypesRecord('("a", c_byte, 1), ("b", c_int, 1)'),
  ],
  [
    "ctypes",
    "union A { int a:1; int b:1; };",
    "b",
    "4 4 0",
    "4 4 -31",
    ctypesRecord('("a", c_int, 1), ("b", c_int, 1)', "Union"),
  ],
  [
    "ctypes",
    "#pragma pack(1)\nstruct A { int a:1; };",
    "a",
    "1 1 0",
    "4 1 0",
    ctypesRecord('("a", c_int, 1)', "Structure", "_pack_ = 1; "),
  ],
  ["cffi", "struct A { };", null, "0 1 0", "1 1 0", 'ffi.cdef("struct A { };")'],
  [
    "cffi",
    "#pragma pack(2)\nstruct A { char a; int b:25; char c; };",
    "b",
    "6 2 8",
    "8 2 16",
    'ffi.cdef("struct A { char a; int b:25; char c; };", pack=2)',
  ],
  [
    "cffi",
    "struct __attribute__((packed)) A { char a; int :0; char b; };",
    "b",
    "5 1 32",
    "2 1 8",
    'ffi.cdef("struct A { char a; int :0; char b; };", packed=True)',
  ],
  ["luajit", "struct A { char a; int :0; char b; };", "b", "5 1 32", "8 4 32"],
  ["luajit", "enum A { A_0 = -1, A_1 = 2147483648 };", null, "8 8 0", "4 4 0"],
  ["luajit", "enum __attribute__((packed)) A { A_0 = 0 };", null, "1 1 0", "4 4 0"],
  ["luajit", "#pragma pack(2)\nstruct A { char a; int b:25; char c; };", "c", "6 2 40", "8 2 48"],
  ["luajit", "typedef char T __attribute__((aligned(2))); struct A { T a:1; T b:1; };", "b", "4 2 16", "2 2 1"],
];

for (const [library, c, member, right, wrong, python] of FAULTS) {
  const title = c.replace("\n", " ");
  testWith(...NEEDS[library])(`${library} itself differs from gcc on ${title}`, async (t) => {
    const fault = { c, member, python, type: `${/(struct|union|enum)[^;{]* A /.exec(c)[1]} A` };
    const cwd = scratch(t, { "a.c": PROGRAMS.gcc(fault), program: PROGRAMS[library](fault) });
    await execa("x86_64-linux-gnu-gcc", ["-w", "a.c"], { cwd });
    t.is((await execa("./a.out", { cwd })).stdout, right);
    t.is((await execa(library === "luajit" ? "luajit" : "python3", ["program"], { cwd })).stdout, wrong);
    t.true(readPage("docs/adapters.md").includes(`\`${c.split("\n").at(-1)}\``));
  });
}
