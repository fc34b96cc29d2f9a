// Sources that were once read wrongly, or in part, without a warning.
import { join } from "node:path";
import { execa } from "execa";
import { abi, compare, emit, inspect } from "../../../dist/index.js";
import { ZIG } from "../../helpers/binaries.js";
import { scratch, truelayout } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";
import { ARM64, EMBEDDED_HEADERS, HOST_HEADERS, X64 } from "../../helpers/sources.js";

const test = testWith("gcc", "g++", HOST_HEADERS, ZIG, EMBEDDED_HEADERS);
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const breaks = ({ changes }) =>
  changes
    .filter(({ breaking }) => breaking)
    .map(({ subject }) => subject)
    .sort();

/** Runs `abi` on two folders of headers. `files` gives each file's text, in which `edit` makes the new version. */
function abiOfFolders(t, files, edit, { folder = "", ...options } = {}) {
  const versions = Object.entries(files).flatMap(([name, text]) => [
    [`old/${name}`, text],
    [`new/${name}`, edit(text)],
  ]);
  const root = scratch(t, Object.fromEntries(versions));
  return abi(join(root, "old", folder), join(root, "new", folder), options);
}

test("what follows a #line belongs to the file that holds it", async (t) => {
  const files = {
    "a.h": '#include "parser.h"\n',
    "parser.h": '#line 9 "grammar.y"\nstruct place { short line; };\nint parse(short);',
  };
  const folder = scratch(t, files);
  t.like(await inspect(join(folder, "a.h"), { within: folder }), { types: [{ name: "place" }] });
  t.true(breaks(await abiOfFolders(t, files, (text) => text.replace("(short)", "(double)"))).includes("parse"));
});

for (const folder of ["usr/include", "arm-none-eabi/include", "build-linux-x64/include"]) {
  test(`a project's headers under ${folder} are not the system's`, async (t) => {
    const files = {
      [`${folder}/lib/all.h`]: '#include "../sys/set.h"\n#include "../c++/more.h"\nint stays(void);',
      [`${folder}/sys/set.h`]: "int gone_set(void);",
      [`${folder}/c++/more.h`]: "int gone_more(void);",
    };
    t.deepEqual(breaks(await abiOfFolders(t, files, (text) => text.replace(/int gone.*/, ""), { folder })), [
      "gone_more",
      "gone_set",
    ]);
  });
}

test("a function that loses its export macro is gone where the default is hidden, and is to review elsewhere", async (t) => {
  const mark = (attribute) => ({
    "a.h": `#define API ${attribute}\nAPI int kept(void);\nAPI int dropped(void);\nint inner(int);`,
  });
  const drop = (text) => text.replace("API int dropped", "int dropped").replace("inner(int)", "inner(double)");
  const visible = mark('__attribute__((visibility("default")))');
  t.deepEqual(breaks(await abiOfFolders(t, visible, drop, { flags: ["-fvisibility=hidden"] })), ["dropped"]);
  t.deepEqual(
    breaks(await abiOfFolders(t, mark("__declspec(dllimport)"), drop, { target: "x86_64-pc-windows-msvc" })),
    ["dropped"],
  );
  const plain = await abiOfFolders(t, visible, drop);
  t.deepEqual(
    [breaks(plain), plain.changes.filter(({ review }) => review).map(({ subject }) => subject)],
    [["inner"], ["dropped"]],
  );
});

test("the members of an extern template are symbols of the library", async (t) => {
  const files = {
    "a.hpp":
      "template <class T> struct Box { T get(); };\nextern template struct Box<int>;\nextern template struct Box<char>;",
  };
  t.deepEqual(breaks(await abiOfFolders(t, files, (text) => text.replace(/.*<char>;/, ""))), ["Box<char>::get()"]);
});

test("a .h file with a constructor or default values is C++", async (t) => {
  for (const source of ["struct p { p() {} char c; int i; };", "struct p { char c = 0; int i = 0; };"]) {
    const folder = scratch(t, { "p.h": source });
    t.like(await inspect(join(folder, "p.h"), { target: X64 }), { types: [{ sizeBits: 64 }] });
  }
});

test("-x gives C only where it names C", async (t) => {
  // An empty struct has one byte in C++, and none in GNU C.
  const source = "struct none {}; struct cell { struct none state; int value; };";
  const sizes = {
    "g++ -x none": 64,
    "clang++ -x hip": 64,
    "nvcc -x cu": 64,
    "icpx -xHost": 64,
    "gcc -xc++-header": 64,
    "g++ -x c": 32,
  };
  for (const [command, sizeBits] of Object.entries(sizes)) {
    const entry = { directory: ".", file: "cell.cpp", command: `${command} -c cell.cpp` };
    const folder = scratch(t, { "cell.cpp": source, "compile_commands.json": JSON.stringify([entry]) });
    t.like(await inspect(join(folder, "cell.cpp"), { type: "cell" }), { types: [{ sizeBits }] }, command);
  }
});

test("Apple's simulators are targets of their own, under clang's names and Rust's", async (t) => {
  const source = "#ifdef __APPLE_EMBEDDED_SIMULATOR__\nstruct span { char unit; long double length; };\n#endif";
  for (const target of [
    "aarch64-apple-ios-sim",
    "arm64-apple-ios14.0-simulator",
    "aarch64-apple-tvos-sim",
    "aarch64-apple-watchos-sim",
  ]) {
    t.like(await inspect({ source }, { target }), { types: [{ sizeBits: 128 }] }, target);
  }
});

test("POSIX headers have a substitute on Android and iOS, and a type that takes from it is in doubt", async (t) => {
  const source = `#include <pthread.h>\n#include <netinet/in.h>\n#include <stdint.h>
    struct own { uint8_t state; uint64_t sent; void *owner; }; struct borrows { pthread_mutex_t lock; };`;
  for (const [target, sizeBits] of [
    ["i686-linux-android", 128],
    ["aarch64-apple-ios", 192],
  ]) {
    const own = await inspect({ source }, { target, type: "own" });
    t.deepEqual([own.types[0].sizeBits, codes(own)], [sizeBits, []]);
    t.deepEqual(codes(await inspect({ source }, { target, type: "borrows" })), ["substituted-library"]);
  }
});

test("the advice for a type that a source lacks does not speak of binaries", async (t) => {
  const error = await t.throwsAsync(inspect({ source: "extern int origin; struct v { int x; };" }, { type: "origin" }));
  t.notRegex(error.message, /binary|eliminate/);
});

test("a typedef of a system's struct is compared, and emit says that it left it out", async (t) => {
  const header = join(
    scratch(t, { "vfs.h": "#include <sys/stat.h>\ntypedef struct stat status;\nstruct range { int first; };" }),
    "vfs.h",
  );
  const { types } = await compare(header, { from: X64, to: ARM64 });
  t.not(types.find(({ name }) => name === "status").verdict, "compatible");
  t.true(codes(await emit(header, { lang: "rust", target: X64 })).includes("typedef-left-out"));
});

test("-funsigned-bitfields puts a type in doubt where clang stands in for gcc", async (t) => {
  const cwd = scratch(t, {
    "s.h": "struct status { int level : 3; };",
    "truth.c": '#include "s.h"\nint main(void) { struct status s = {7}; return s.level; }',
  });
  await execa("gcc", ["-w", "-funsigned-bitfields", "truth.c", "-o", "truth"], { cwd });
  t.is((await execa("./truth", { cwd, reject: false })).exitCode, 7);
  const args = ["inspect", "s.h", "--target", X64, "--", "-funsigned-bitfields"];
  t.regex(
    (await truelayout(args, { cwd, env: { TRUELAYOUT_NO_GCC: "1" } })).stderr,
    /status may be wrong.*-funsigned-bitfields/,
  );
});
