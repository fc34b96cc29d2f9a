import { readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { execa } from "execa";
import { resolveTarget } from "../../../dist/core/targets/target-names.js";
import { ALL_TARGETS } from "../../../dist/core/targets/targets.js";
import { findCompiler } from "../../../dist/core/toolchain/find-compiler.js";
import { findProgram } from "../../../dist/core/toolchain/find-program.js";
import { RUST_CONDITIONS } from "../../../dist/features/emit/rust-conditions.js";
import { ZIG } from "../../helpers/binaries.js";
import { scratch, truelayout, writeFiles } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";
import { ARM64, BIG64, EMBEDDED_HEADERS, HOST_HEADERS, I686, targetFlags, X64 } from "../../helpers/sources.js";

const HEADER = `typedef struct {
  struct Inner { int x; long y; } inner;
  union { long long q; struct { short lo, hi; }; };
  enum Colour { RED } colour;
  struct { int first; int second; } unnamed[2];
} Outer;
struct Words { int type, self, gen, u8; void *match; char rest[]; };
struct __attribute__((packed)) Packed { char a; int b; };
struct Bits { unsigned left : 3; unsigned right : 3; int : 5; const int fixed : 9; };
struct Holder { struct Bits bits[2]; };
struct Aligned { int a __attribute__((aligned(16))); };
#define inner inner.x
`;

function project(t, files = { "api.h": HEADER }) {
  const cwd = scratch(t, files);
  const read = (name) => readFileSync(join(cwd, name), "utf8");
  const emit = async (...args) => {
    const result = await truelayout(["emit", ...args], { cwd });
    t.is(result.exitCode, 0, result.stderr);
    return result.stdout;
  };
  const run = (command, env) => {
    const [program, ...args] = Array.isArray(command) ? command : command.split(" ");
    return execa(program, args, { cwd, env, reject: false });
  };
  const passes = async (command, env) => {
    const result = await run(command, env);
    t.is(result.exitCode, 0, `${command}: ${result.stderr}`);
    return result;
  };
  const edit = (name, from, to) => {
    t.true(read(name).includes(from));
    writeFiles(cwd, { [name]: read(name).replace(from, to) });
  };
  return { cwd, read, emit, run, passes, edit };
}

const clangFor = (target) => [ZIG, "clang", "-target", target, "-resource-dir", EMBEDDED_HEADERS, "-fsyntax-only"];

testWith(
  ZIG,
  EMBEDDED_HEADERS,
  HOST_HEADERS,
  "g++",
  "aarch64-linux-gnu-gcc",
  "powerpc64-linux-gnu-gcc",
)(
  "C compiles with gcc, g++ and clang on each target, and stops when members swap or the target is another",
  async (t) => {
    const { emit, run, passes, edit, read } = project(t, { "include/api.h": HEADER, "tests/.keep": "" });
    const targets = [X64, I686, ARM64, BIG64, "x86_64-pc-windows-msvc"];
    await emit("include/api.h", "--lang", "c", "-o", "tests/t.c", ...targetFlags(...targets));
    t.is(read("tests/t.c").match(/TRUELAYOUT_TYPE\(struct Packed/g).length, 1);
    t.is(read("tests/t.c").match(/the C environment/g).length, 1);
    const gccs = [
      "gcc",
      "gcc -m32",
      "g++ -x c++",
      "g++ -m32 -x c++",
      "aarch64-linux-gnu-gcc",
      "powerpc64-linux-gnu-gcc",
    ];
    const compilers = [
      ...gccs.map((gcc) => `${gcc} -fsyntax-only`.split(" ")),
      ...targets.map(clangFor),
      [...clangFor(ARM64), "-xc++"],
    ];
    for (const compiler of compilers) await passes([...compiler, "-Wall", "-Wextra", "-Werror", "tests/t.c"]);
    t.regex((await run([...clangFor("riscv64-linux-gnu"), "tests/t.c"])).stderr, /do not cover this target/);
    t.regex((await run([...clangFor("x86_64-freebsd"), "tests/t.c"])).stderr, /do not cover this target/);
    edit("include/api.h", "int first; int second;", "int second; int first;");
    for (const compiler of compilers)
      t.regex((await run([...compiler, "tests/t.c"])).stderr, /offset of Outer\.unnamed\[0\]\.first/);
  },
);

testWith(ZIG, EMBEDDED_HEADERS)("every target's compiler takes its own branch", async (t) => {
  const { emit, passes } = project(t, {
    "a.cly": "S = struct { c char, l long, d double }",
    "a.h": "typedef struct { char c; long l; double d; } S;",
  });
  await emit(
    "a.cly",
    "--lang",
    "c",
    "--include",
    "a.h",
    "-o",
    "t.c",
    ...ALL_TARGETS.flatMap(({ name }) => ["--target", name]),
  );
  // One target of each architecture, width, byte order and system.
  const kindOf = ({ name, architecture, pointerBits, byteOrder }) =>
    [architecture, pointerBits, byteOrder, name.replace(/^[^-]*|gnu.*|musl|eabi.*/g, "")].join();
  for (const target of new Map(ALL_TARGETS.map((each) => [kindOf(each), each])).values()) {
    // The embedded clang cannot stand in there, so there may be no compiler at all.
    if (target.architecture === "m68k" && findProgram("m68k-linux-gnu-gcc") === null) continue;
    const { family, command } = findCompiler(target, target.systemCompiler === "gcc" ? "gcc" : "clang");
    if (family === "clang" && target.systemCompiler === "gcc") continue;
    await passes([
      ...command,
      ...(family === "clang" ? ["-resource-dir", EMBEDDED_HEADERS] : []),
      "-fsyntax-only",
      "t.c",
    ]);
  }
});

testWith(HOST_HEADERS, "g++")("bit-fields are checked at run time", async (t) => {
  const { emit, run, passes, edit } = project(t);
  await emit("api.h", "--lang", "c", "-o", "t.c");
  const exitCode = async (compiler) => {
    await passes(`${compiler} -O2 -DTRUELAYOUT_MAIN t.c -o t`);
    return (await run("./t")).exitCode;
  };
  t.deepEqual([await exitCode("gcc"), await exitCode("g++ -x c++")], [0, 0]);
  edit("api.h", "fixed : 9", "fixed : 10");
  t.is(await exitCode("gcc"), 1);
  edit("api.h", "fixed : 10", "fixed : 9");
  edit("api.h", "left : 3; unsigned right : 3", "right : 3; unsigned left : 3");
  t.is(await exitCode("gcc"), 1);
});

testWith(
  ZIG,
  EMBEDDED_HEADERS,
  "qemu-ppc64",
  "powerpc64-linux-gnu-gcc",
)("bit-fields are checked on a big-endian machine too", async (t) => {
  // There is no C library to link with, so the program makes the exit call itself.
  const main = `#include "t.c"
    void start(void) {
      long failed = truelayout_check_api_bit_fields() != 0;
      register long call __asm__("r0") = 1, code __asm__("r3") = failed;
      __asm__ volatile("sc" :: "r"(call), "r"(code));
    }`;
  const { emit, run, passes, edit } = project(t, { "api.h": HEADER, "main.c": main });
  await emit("api.h", "--lang", "c", "-o", "t.c", "--target", BIG64);
  const exitCode = async () => {
    await passes("powerpc64-linux-gnu-gcc -static -nostdlib -e start main.c -o t");
    return (await run("qemu-ppc64 t")).exitCode;
  };
  t.is(await exitCode(), 0);
  edit("api.h", "left : 3; unsigned right : 3", "right : 3; unsigned left : 3");
  t.is(await exitCode(), 1);
});

testWith(HOST_HEADERS, "g++")("C++ names are qualified, private ones left out, and bases pinned", async (t) => {
  const header = `namespace a { namespace b { struct Left { int l; }; struct Right { int r; };
    class Both : public Left, public Right { struct Secret { int s; } secret; public: virtual void f(); long own; int &ref; };
    template <class T, int N> struct Row { T a[N]; }; } } typedef a::b::Row<char, 3> Three; struct stat { int i; }; int stat();`;
  const { emit, run, passes, edit, read } = project(t, { "api.hpp": header });
  await emit("api.hpp", "--lang", "c", "-o", "t.cpp");
  t.regex(read("t.cpp"), /class a::b::Both, own[\s\S]*struct a::b::Row<char, 3>/);
  await passes("g++ -Werror -fsyntax-only t.cpp");
  edit("api.hpp", "public Left, public Right", "public Right, public Left");
  t.regex((await run("g++ -fsyntax-only t.cpp")).stderr, /offset of class a::b::Both\.l/);
});

// Debian's bindgen does not understand what later releases of libclang call anonymous types.
const LIBCLANG = "/usr/lib/llvm-14/lib";
const RUST = [HOST_HEADERS, EMBEDDED_HEADERS, "rustc", "bindgen", LIBCLANG];
const RUSTC = "rustc --crate-type lib --emit metadata lib.rs";
const CRATE = "#![deny(warnings)]\n#[allow(warnings)]\npub mod ffi;\nmod layout;\n";

for (const [title, files, header, before, after, complaint] of [
  [
    "zlib.h",
    () =>
      Object.fromEntries(
        ["zlib.h", "zconf.h"].map((name) => [
          name,
          readFileSync(`/usr/include/${name}`, "utf8")
            .replace(/\/\*[\s\S]*?\*\//g, "")
            .replace(/\s+(?=\w+;|uLong +(adler|reserved))/g, " "),
        ]),
      ),
    "zlib.h",
    "uLong adler; uLong reserved;",
    "uLong reserved; uLong adler;",
    /offset of crate::ffi::z_stream_s\.adler/,
  ],
  [
    "keywords, nested and anonymous types",
    () => ({ "api.h": HEADER }),
    "api.h",
    "short lo, hi;",
    "short hi, lo;",
    /offset of crate::ffi::Outer\.__bindgen_anon_1\.__bindgen_anon_1\.lo/,
  ],
]) {
  testWith(...RUST, "/usr/include/zlib.h")(
    `Rust compiles against bindgen's output until members swap: ${title}`,
    async (t) => {
      const { emit, run, passes, edit } = project(t, { ...files(), "lib.rs": CRATE });
      const bind = () => passes(`bindgen ${header} --no-layout-tests -o ffi.rs`, { LIBCLANG_PATH: LIBCLANG });
      await emit(
        header,
        "--lang",
        "rust",
        "--bindings",
        "crate::ffi",
        "-o",
        "layout.rs",
        ...targetFlags(X64, I686, ARM64),
      );
      await bind();
      await passes(RUSTC);
      await passes(`${RUSTC} --edition 2021`);
      edit(header, before, after);
      await bind();
      t.regex((await run(RUSTC)).stderr, complaint);
    },
  );
}

testWith(HOST_HEADERS, "rustc")(
  "Rust fits hand-written bindings, checks members' sizes, and refuses another target",
  async (t) => {
    const bindings = '#[repr(C)] pub struct Renamed { pub big: u64, pub r#type: u32 }\ninclude!("layout.rs");';
    const { emit, run, passes, edit } = project(t, { "a.cly": "S = struct { big u64, type u32 }", "lib.rs": bindings });
    const flags = ["a.cly", "--lang", "rust", "--raw-identifiers", "--rename", "S=Renamed", "-o", "layout.rs"];
    await emit(...flags);
    await passes(RUSTC);
    edit("lib.rs", "u32", "u64");
    t.regex((await run(RUSTC)).stderr, /size of crate::Renamed\.r#type/);
    await emit(...flags, "--target", ARM64);
    t.regex((await run(RUSTC)).stderr, /do not cover this target/);
  },
);

testWith("rustc")("each cfg condition is one that rustc sets for that target", async (t) => {
  const names = `aarch64-apple-darwin aarch64-apple-ios aarch64-linux-android armv7-unknown-linux-gnueabihf thumbv7em-none-eabihf
    i686-pc-windows-msvc x86_64-pc-windows-gnullvm x86_64-unknown-linux-gnux32 x86_64-unknown-illumos x86_64-unknown-uefi
    mipsisa64r6el-unknown-linux-gnuabi64 powerpc64le-unknown-linux-musl riscv32imc-unknown-none-elf s390x-unknown-linux-gnu
    sparc64-unknown-netbsd wasm32-unknown-unknown wasm32-wasip1 loongarch64-unknown-linux-gnu bpfeb-unknown-none`;
  for (const name of names.split(/\s+/)) {
    const settings = (await execa("rustc", ["--print", "cfg", "--target", name])).stdout.split("\n");
    for (const term of RUST_CONDITIONS.of(resolveTarget(name))) {
      t.true(
        term.match(/\w+ = "\w+"/g).some((test) => settings.includes(test.replace(" = ", "="))),
        `${name}: ${term}`,
      );
    }
  }
});

testWith(ZIG)("options keep only sizes, or only the types that need tests", async (t) => {
  const { emit } = project(t);
  const flags = ["api.h", "--lang", "rust", "--target", "aarch64-unknown-none"];
  const tested = (text) => [...text.matchAll(/layout!\(crate::(\w+)/g)].map(([, name]) => name);
  const sizes = await emit(...flags, "--sizes-only");
  t.deepEqual(tested(sizes), ["Aligned", "Bits", "Outer_Colour", "Holder", "Outer_Inner", "Outer", "Packed", "Words"]);
  t.notRegex(sizes, /offset/);
  t.deepEqual(tested(await emit(...flags, "--only-tricky")), ["Aligned", "Bits", "Holder", "Packed"]);
});

test("--check exits with 1, and writes nothing, when the file is missing or outdated", async (t) => {
  const { cwd, emit, edit, read } = project(t, { "a.cly": "S = struct { a int, b char }" });
  const flags = ["a.cly", "--lang", "c", "-o", "t.c"];
  const check = () => truelayout(["emit", ...flags, "--check"], { cwd });
  t.like(await check(), { exitCode: 1, stderr: "t.c is missing. Run the same command without --check to write it.\n" });
  await emit(...flags);
  const written = read("t.c");
  t.is((await check()).exitCode, 0);
  edit("a.cly", "a int, b char", "b char, a int");
  const { exitCode, stdout } = await check();
  t.is(exitCode, 1);
  t.regex(stdout, /^-TRUELAYOUT_MEMBER\(S, a, 0, 4\);$/m);
  t.is(read("t.c"), written);
});

test("users' text stays text in the emitted file, and the input is never overwritten", async (t) => {
  const { cwd, emit } = project(t, { "a.cly": "Name = struct { field int } Other = struct { field int, ok int }" });
  const { stdout } = await truelayout(["inspect", "a.cly", "--format", "json"], { cwd });
  const hostile = JSON.stringify("x*/);\nINJECTED(\\");
  writeFiles(cwd, { "a.json": stdout.replaceAll('"Name"', hostile).replaceAll('"field"', hostile) });
  for (const lang of ["c", "rust"]) {
    const text = await emit("a.json", "--lang", lang);
    t.notRegex(text, /x\*\/|^INJECTED/m);
    t.regex(text, /Other, ok/);
  }
  const refusal = async (...args) => (await truelayout(["emit", "a.cly", "--lang", "rust", ...args], { cwd })).stderr;
  t.regex(await refusal("--bindings", "a; fn b() {}"), /is not a Rust path/);
  t.regex(await refusal("-o", "./a.cly"), /would overwrite the input/);
});

for (const compiler of ["gcc", "clang"]) {
  testWith(
    ZIG,
    HOST_HEADERS,
    "g++",
  )(`bit-fields of an enum class are checked, from ${compiler}`, async (t) => {
    const header = "enum class Mode : unsigned char { A, B }; struct Reg { Mode a:2; Mode b:2; private: int c:3; };";
    const { cwd, run, passes, edit } = project(t, { "e.hpp": header });
    const { stderr } = await truelayout(["emit", "e.hpp", "--lang", "c", "-o", "e.cpp", "--compiler", compiler], {
      cwd,
    });
    t.regex(stderr, /cannot be used in tests: Reg\.c\.\n/);
    const build = "g++ -std=c++11 -Wall -Wextra -Werror -DTRUELAYOUT_MAIN e.cpp -o e";
    await passes(build);
    await passes("./e");
    edit("e.hpp", "Mode a:2; Mode b:2;", "Mode b:2; Mode a:2;");
    await passes(build);
    t.is((await run("./e")).exitCode, 1);
  });
}

testWith(HOST_HEADERS, "g++")("the tests of a header that _GNU_SOURCE changes compile as C and as C++", async (t) => {
  const { emit, passes, read } = project(t, { "w.h": "#include <sys/select.h>\n#include <sys/utsname.h>\n" });
  await emit("w.h", "--lang", "c", "-o", "w.c");
  t.regex(read("w.c"), /TRUELAYOUT_MEMBER\(fd_set, __fds_bits, 0, 128\)/);
  await passes("gcc -fsyntax-only w.c");
  await passes("g++ -xc++ -fsyntax-only w.c");
});

testWith(...RUST)("Rust fits bindgen for tags declared early, and a typedef aligned beyond its size", async (t) => {
  const header = `struct early;
typedef struct named named_t;
struct user { struct used *first; };
/* struct late is new below */
struct list {
  struct early { int v; } a;
  struct named { int v; } b;
  struct used { int v; } c;
  struct late { int v; } d;
};
typedef struct { char c; } Odd __attribute__((aligned(8)));
`;
  const { emit, passes, read } = project(t, { "a.h": header, "lib.rs": CRATE });
  await passes("bindgen a.h --no-layout-tests -o ffi.rs", { LIBCLANG_PATH: LIBCLANG });
  await emit("a.h", "--lang", "rust", "--bindings", "crate::ffi", "-o", "layout.rs");
  t.is(read("layout.rs").match(/layout!\(crate/g).length, 7);
  await passes(RUSTC);
});

testWith(HOST_HEADERS, "gcc")("the C file has a main without bit-fields too", async (t) => {
  const { emit, passes } = project(t, { "api.h": "struct point { int x, y; };" });
  await emit("api.h", "--lang", "c", "-o", "t.c");
  await passes("gcc -Wall -Wextra -Werror -DTRUELAYOUT_MAIN t.c -o t");
  await passes("./t");
});

testWith(
  ZIG,
  "bindgen",
  "rustc",
)("Rust leaves out inline namespaces, as bindgen does", async (t) => {
  const cwd = scratch(t, { "a.hpp": "namespace lib { inline namespace v2 { struct Item { char c; long l; }; } }" });
  const { stdout: bindings } = await execa("bindgen", ["a.hpp", "--no-layout-tests"], { cwd });
  const { stdout: tests } = await truelayout(["emit", "a.hpp", "--lang", "rust"], { cwd });
  t.regex(tests, /lib_Item/);
  await t.notThrowsAsync(
    execa("rustc", ["--crate-type=lib", "--emit=metadata", "-"], {
      cwd,
      input: bindings + tests.replace(/^\/\/!.*/gm, ""),
    }),
  );
});
