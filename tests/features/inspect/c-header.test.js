import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { loadInput } from "../../../dist/core/input/load.js";
import { CWriter } from "../../../dist/core/render/c/writer.js";
import { resolveTarget } from "../../../dist/core/targets/target-names.js";
import { cHeader } from "../../../dist/index.js";
import { build, runIn, ZIG } from "../../helpers/binaries.js";
import { readBack, writeAll } from "../../helpers/c-round-trip.js";
import { ROOT, scratch, truelayout } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";
import { I686, X64 } from "../../helpers/sources.js";

const CLANG = `clang --target=${X64}`;

/** Writes the header of `a.o`, and has gcc and clang compile it together with `program`. */
async function headerOf(t, built, flags, program = "") {
  const { stdout, stderr, exitCode } = await truelayout(["inspect", built.path("a.o"), "--format", "c", ...flags]);
  t.is(exitCode, 0, stderr);
  writeFileSync(built.path("a.h"), stdout);
  writeFileSync(built.path("use.c"), `#include "a.h"\n#include "a.h"\n${program}\n`);
  await built.run("gcc -Wall -Werror -fsyntax-only use.c", `${CLANG} -Wall -Werror -fsyntax-only use.c`);
  return { text: stdout, stderr };
}

const same = (expression, type) =>
  `_Static_assert(__builtin_types_compatible_p(__typeof__(${expression}), ${type}), "");`;

testWith(ZIG, "gcc")("a plain record is written plainly, with its declarators, and only what it needs", async (t) => {
  const source = `struct far { int hidden; };
    typedef struct { short x, y; } point;
    typedef struct node *link;
    struct node { char kind; link next; struct far *far; point at[2][3]; const char *const *names;
      int (*(*make)(struct node, ...))[4]; enum { OFF, ON } state; unsigned flags : 3; double tail[]; } n;
    struct far f;`;
  const built = await build(t, { "a.c": source }, "gcc -g -c a.c");
  const program = `extern struct node n; int on = ON; ${same("n.make", "int (*(*)(struct node, ...))[4]")}
    ${same("n.at", "point[2][3]")} ${same("n.names", "const char *const *")} ${same("n.next", "struct node *")}`;
  const { text } = await headerOf(t, built, ["--type", "node"], program);
  t.notRegex(text, /packed|aligned|pragma pack|_pad|hidden/);
  t.regex(text, /^struct far;$/m);
  t.regex(text, /double tail\[\];/);
});

testWith(ZIG, "gcc")("types and enumerators of one name stay apart", async (t) => {
  const files = {
    "one.c": "struct s { char c; }; enum e { A = 1 }; typedef int t; struct first { struct s s; enum e e; t t; } f;",
    "two.c": "struct s { long l; }; enum e { A = 2 }; typedef char t; struct second { struct s s; enum e e; t t; } g;",
  };
  const built = await build(t, files, "gcc -g -c one.c two.c", "gcc -r -nostdlib one.o two.o -o a.o");
  const program = `extern struct first f; extern struct second g; ${same("f.s.c", "char")} ${same("g.s.l", "long")}
    ${same("f.t", "int")} ${same("g.t", "char")} _Static_assert(A == 1 && A___2 == 2, "");`;
  await headerOf(t, built, [], program);
});

testWith(
  ZIG,
  "gcc",
  "g++",
)("names that C or its compilers have taken, and cycles that C cannot have", async (t) => {
  const source = `#undef unix
    namespace a { struct b { int restrict, restrict_, unix, _pad0; int : 32; int _Bool; b (*children)[2]; } v; }
    struct a__b { __builtin_va_list list; __int128_t wide; } w;
    template <class T> struct Box { T value; }; Box<char *> x; Box<char> y;
    enum class Wide : unsigned short { Low = 1 } z; enum class Huge : __int128 { Top = (__int128)1 << 100 } h;`;
  const built = await build(t, { "a.cpp": source }, "g++ -g -c a.cpp");
  const program = `struct Box_char_ptr box; ${same("box.value", "char *")}
    _Static_assert(sizeof(Wide) == 2 && Low == 1 && sizeof(Huge) == 16, "");`;
  const { text } = await headerOf(t, built, [], program);
  t.regex(text, /void \*children;/);
  t.regex(text, /int unix;/);
});

testWith(
  ZIG,
  "gcc",
  "g++",
)("a member whose class is only declared keeps its name and its bytes", async (t) => {
  const source =
    "struct Far { virtual ~Far(); long a[3]; }; struct Near { char c; Far far; int after; }; int f(Near *n) { return n->after; }";
  const built = await build(t, { "a.cpp": source }, "g++ -g -c a.cpp");
  const program = `_Static_assert(__builtin_offsetof(struct Near, far) == 8 && __builtin_offsetof(struct Near, after) == 40, "");`;
  await headerOf(t, built, ["--type", "Near"], program);
});

testWith(ZIG, "gcc")("a name from a file cannot become code", async (t) => {
  const built = await build(
    t,
    { "a.c": "struct AAAAAAAAAAAAAAAAAAAAAA { int BBBBBBBBBBBBBBBBBBBBBB; } v;" },
    "gcc -g -c a.c",
  );
  const text = built.bytes("a.o").toString("latin1");
  const edited = text.replace(/A{22}/, "*/\n#error from a tag\n\\").replace(/B{22}/, "x;\n#error member\n??/ \\");
  writeFileSync(built.path("a.o"), edited, "latin1");
  t.notRegex((await headerOf(t, built, [])).text, /^#error/m);
});

testWith("gcc")("what the header cannot reproduce is a warning", async (t) => {
  const source = `struct __attribute__((scalar_storage_order("big-endian"))) wire { int a; } w;
    void f(int n) { struct sized { char a[n]; int after; } s; s.after = 0; }`;
  const built = await build(t, { "a.c": source }, "gcc -g -c a.c");
  const { warnings } = await cHeader(built.path("a.o"));
  t.deepEqual(
    warnings.map(({ code, types }) => [code, types]),
    [
      ["c-record-not-defined", ["sized"]],
      ["c-byte-order", ["wire"]],
    ],
  );
});

test("a header is for one target", async (t) => {
  const input = { source: "A = struct { a long }", language: "cly" };
  await t.throwsAsync(cHeader(input, { target: [X64, I686] }), { code: "invalid-option", message: /one target/ });
  t.regex((await cHeader(input, { target: I686 })).text, /sizeof\(struct A\) == 4/);
});

for (const target of [X64, "armv7-unknown-linux-gnueabihf", "x86_64-pc-windows-msvc"]) {
  testWith(ZIG)(`the suite's cly cases keep their layouts on ${target}`, async (t) => {
    const sets = [];
    for (const name of readdirSync(join(ROOT, "testfiles"))) {
      const options = { targets: [resolveTarget(target)], language: "cly", compiler: "clang" };
      // Some cases have no layout on some targets.
      const loaded = await loadInput(join(ROOT, "testfiles", name, "input.txt"), options).catch(() => []);
      sets.push(...loaded.map(({ layouts }) => layouts));
    }
    t.true(sets.length > 20);
    const all = { ...sets[0], types: sets.flatMap((set) => set.types), typedefs: sets.flatMap((set) => set.typedefs) };
    const command = [ZIG, "clang", `--target=${target}`];
    t.deepEqual((await readBack(writeAll(all, resolveTarget(target)), command, scratch(t))).differences, []);
  });
}

testWith(ZIG, "gcc")("a prototype is passed as the original is, or says why it may not be", async (t) => {
  const source = `struct pair { float x, y; }; struct spaced { float x; _Alignas(8) float y; };
    struct gap { float x; int : 32; float y; }; struct holder { struct gap g; };
    struct pair f(struct pair a, struct spaced b, struct holder c, _Decimal64 d, struct gap *e) { return a; }`;
  const built = await build(t, { "a.c": source }, "gcc -g -c a.c");
  const [declared] = (await built.read("a.o", { withFunctions: true })).api.functions;
  const writer = new CWriter(resolveTarget(X64));
  const { text, doubts } = writer.prototype(declared.type, "g");
  t.deepEqual(doubts, [
    null,
    null,
    null,
    { kind: "padding", type: "gap" },
    { kind: "stand-in", type: "_Decimal64" },
    null,
  ]);
  // The caller is compiled from the written C, and the callee from the original source.
  const exact = writer.prototype({ ...declared.type, parameters: declared.type.parameters.slice(0, 2) }, "sum").text;
  const main =
    "int main(void) { struct pair r = sum((struct pair){1, 2}, (struct spaced){10, 20}); return r.x != 11 || r.y != 22; }";
  writeFileSync(built.path("caller.c"), `${writer.text()}${text};\n${exact};\n${main}`);
  writeFileSync(
    built.path("callee.c"),
    `${source} struct pair sum(struct pair a, struct spaced b) { return (struct pair){a.x + b.x, a.y + b.y}; }`,
  );
  await runIn(built.folder, "gcc caller.c callee.c -o run", "./run");
});

testWith(ZIG, "i686-w64-mingw32-gcc")(
  "a function pointer keeps its calling convention, or the header warns",
  async (t) => {
    const target = "i686-pc-windows-gnu";
    const source = "struct s { int (__stdcall *(*f)(int))(char); } v;";
    const commands = [`clang --target=${target} -g -c a.c -o clang.o`, "i686-w64-mingw32-gcc -g -c a.c -o gcc.o"];
    const built = await build(t, { "a.c": source }, ...commands);
    const { text, warnings } = await cHeader(built.path("clang.o"), { target });
    t.deepEqual(warnings, []);
    writeFileSync(built.path("use.c"), `${text} extern struct s v; ${same("v.f", "int (__stdcall *(*)(int))(char)")}`);
    await built.run("i686-w64-mingw32-gcc -fsyntax-only use.c", `clang --target=${target} -fsyntax-only use.c`);
    t.like((await cHeader(built.path("gcc.o"))).warnings, [{ code: "c-convention-unknown" }]);
  },
);
