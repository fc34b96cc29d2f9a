// The rules in docs/compare.md, row by row, on what real compilers make of each type.
import test from "ava";
import { compare } from "../../../dist/index.js";
import { build, ZIG } from "../../helpers/binaries.js";
import { testWith } from "../../helpers/needs.js";
import { ARM64, BIG64, I686, verdictsOf, X64 } from "../../helpers/sources.js";

const [C, R, I] = ["compatible", "repackable", "incompatible"];
const PARTS = `struct Same { int a; }; struct Wide { long a; }; struct Hopeless { void *p; }; struct Hidden;
  typedef long word; enum Small { ONE };`;

// Members, then the verdicts from i686 to AArch64, from x86-64 to AArch64, and from x86-64 to big-endian PowerPC 64.
const ACROSS_TARGETS = [
  ["short a; int b;", C, C, R],
  ["int a; long long b;", R, C, R],
  ["int *p;", R, C, I],
  ["long *p;", I, C, I],
  ["void *p;", I, C, I],
  ["struct SELF *next;", I, C, I],
  ["char a[3]; signed char b;", C, C, C],
  ["unsigned char a : 3;", C, C, R],
  ["double d;", R, C, R],
  ["word w;", R, C, R],
  ["enum Small e;", C, C, R],
  ["long double d;", R, R, R],
  ["long double *d;", I, I, I],
  ["struct Same s;", C, C, R],
  ["struct Wide s[2][2];", R, C, R],
  ["struct Hopeless s[2];", I, C, I],
  ["char a[sizeof(long)];", I, C, C],
  ["int n; long rest[];", R, C, R],
  ["union { int i; float f; } u;", C, C, I],
  ["union { int i; long l; } u;", I, C, I],
  ["union { int i; long l; };", I, C, I],
  ["union { long long q; char c[8]; };", R, C, I],
  ["long before; union { int i; float f; };", R, C, I],
  ["char *p;", R, C, R],
  ["struct Same *p;", R, C, I],
  ["struct Hidden *p;", R, C, R],
  ["struct Wide *p;", I, C, I],
  ["char **p;", I, C, I],
  ["long long *p;", I, C, I],
  ["int (*call)(int);", I, C, I],
];

let acrossTargets;
function compareAcrossTargets() {
  const records = ACROSS_TARGETS.map(
    ([members], index) => `struct T${index} { ${members.replace("SELF", `T${index}`)} };`,
  );
  const cycle =
    "struct Ping { struct Pong *p; }; struct Pong { struct Ping *p; long double d; }; struct Ring { struct Ring *r; };";
  const source = [PARTS, cycle, ...records].join("\n");
  const between = (from, to) => compare({ source }, { from, to });
  acrossTargets ??= Promise.all([between(I686, ARM64), between(X64, ARM64), between(X64, BIG64)]);
  return acrossTargets;
}

for (const [index, [members, ...expected]] of ACROSS_TARGETS.entries()) {
  testWith(ZIG)(`{ ${members} } is ${expected.join(", ")}`, async (t) => {
    t.deepEqual(
      (await compareAcrossTargets()).map((document) => verdictsOf(document)[`T${index}`]),
      expected,
    );
  });
}

testWith(ZIG)("types that point to each other share the fate of the one that differs", async (t) => {
  const [, { types }] = await compareAcrossTargets();
  const { Ping, Pong, Ring } = Object.fromEntries(types.map((type) => [type.name, type]));
  t.deepEqual([Ping.verdict, Pong.verdict, Ring.verdict], [I, I, C]);
  t.regex(Ping.reasons[0], /^Ping\.p: points to Pong, which is incompatible/);
  t.true(Pong.reasons.includes("Pong.d: float format x87 → binary128"));
});

// The old members, the new ones, the verdict, and one of its reasons.
const ACROSS_VERSIONS = [
  ["int a; char b;", "int a; char b;", C],
  ["int a; int b;", "int b; int a;", R, ".a: offset 0 → 4"],
  ["int a;", "_Alignas(8) int a;", R, ": alignment 4 → 8"],
  ["int a; int b;", "int a; int : 32; int b;", R, ": size 8 → 12"],
  ["long a;", "int a;", R, ".a: size 8 → 4 (narrows)"],
  ["int a;", "long a;", R, ".a: size 4 → 8"],
  ["int a : 5;", "int a : 3;", R, ".a: width 5 → 3 bits (narrows)"],
  ["int a;", "int a; int b;", I, ".b: member added"],
  ["int a; char b; char c;", "int a; char b;", I, ".c: member removed"],
  ["int a;", "float a;", I, ".a: changes kind, integer → float"],
  ["long a;", "char *a;", I, ".a: changes kind, integer → pointer"],
  ["int a;", "struct Same a;", I, ".a: changes kind, integer → record"],
  ["int a[2];", "int a[3];", I, ".a: array length 2 → 3"],
  ["word a;", "unsigned long a;", C],
  ["enum Small a;", "const volatile int a;", C],
  ["int *p;", "float *p;", I, ".p: pointee changes kind, integer → float"],
  ["void *p;", "int *p;", I, ".p: pointee changes kind, void → integer"],
  ["struct Hidden *p;", "struct Wide *p;", C],
  ["void (*f)(int);", "int (*f)(long);", C],
  ["struct { int a; }; int b;", "int a; int b;", C],
  [
    "struct { char k; int max; } limits[2];",
    "struct { char k; long max; } limits[2];",
    R,
    ".limits[].max: offset 4 → 8",
  ],
];

let acrossVersions;
for (const [index, [before, after, verdict, reason]] of ACROSS_VERSIONS.entries()) {
  testWith(ZIG)(`{ ${before} } to { ${after} } is ${verdict}`, async (t) => {
    const version = (column) => ({
      source: PARTS + ACROSS_VERSIONS.map((row, n) => `struct T${n} { ${row[column]} };`).join("\n"),
    });
    acrossVersions ??= compare([version(0), version(1)], { target: X64 });
    const found = (await acrossVersions).types.find(({ name }) => name === `T${index}`);
    t.is(found.verdict, verdict);
    if (reason === undefined) t.deepEqual(found.reasons, []);
    else t.true(found.reasons.includes(`T${index}${reason}`), found.reasons.join("\n"));
  });
}

testWith(ZIG)("the user can overrule, by a tag or a typedef", async (t) => {
  const source = `typedef struct Inner { long l; } Alias; struct Holds { struct Inner i; }; struct Points { Alias *p; };
    struct Callback { void (*f)(void); int n; };`;
  const judge = async (overrides) => verdictsOf(await compare({ source }, { from: I686, to: ARM64, ...overrides }));
  const plain = { Inner: R, Holds: R, Points: I, Callback: I };
  t.deepEqual(await judge({}), plain);
  t.deepEqual(await judge({ assumeCompatible: ["Callback", "Inner"] }), { Inner: C, Holds: R, Points: R, Callback: C });
  t.deepEqual(await judge({ opaque: ["Alias"], customRepack: ["Callback.f"] }), {
    ...plain,
    Inner: C,
    Points: R,
    Callback: R,
  });
  await t.throwsAsync(judge({ customRepack: ["Callback.g"] }), { message: /no member 'g'.*Did you mean 'f'/ });
});

testWith(ZIG)("C++ bases, vtables and templates match across targets that name them differently", async (t) => {
  const source = `#include <stdint.h>
    namespace n { template <class T> struct Box { T v; }; struct Empty {}; struct Base { int id; };
    struct Derived : Empty, Base { char c; }; struct Boxed : Box<int64_t> { char c; }; class Shape { virtual void f(); int x; }; }`;
  const judge = async (from, to) => verdictsOf(await compare({ source, language: "c++" }, { from, to }));
  t.like(await judge("x86_64-apple-macosx", "aarch64-unknown-none"), { "n::Derived": C, "n::Boxed": C, "n::Shape": C });
  t.like(await judge("thumbv7m-none-eabi", "aarch64-unknown-none"), { "n::Derived": C, "n::Boxed": C, "n::Shape": I });
});

testWith(ZIG)("a PDB and DWARF agree, though CodeView flattens anonymous unions", async (t) => {
  const files = {
    "a.cpp": `struct V { virtual void f() {} int i; }; template <class T> struct Box { T v; };
      struct S : V { char tag; union { int i; struct { short lo; WIDE hi; }; }; unsigned b : 3; Box<unsigned long long> box; } s;`,
  };
  const compile = (flags) => `clang -target x86_64-pc-windows-msvc -fstandalone-debug -c a.cpp ${flags}`;
  const built = await build(
    t,
    files,
    compile("-DWIDE=short -gdwarf -o dwarf.o"),
    compile("-DWIDE=short -g -gcodeview -o a.obj"),
    "lld-link -debug -dll -noentry -nodefaultlib -force:unresolved -out:a.dll a.obj",
    compile("-DWIDE=char -g -gcodeview -o b.obj"),
  );
  const same = await compare([built.path("dwarf.o"), built.path("a.pdb")]);
  t.deepEqual(verdictsOf(same), { V: C, S: C, "Box<unsigned long long>": C });
  const changed = await compare([built.path("a.pdb"), built.path("b.obj")], { types: ["S"] });
  t.regex(changed.types[0].reasons[0], /^S: the union of .*hi is not compatible/);
});

testWith(ZIG)("an alignment that a binary does not state is noted, and never taken for a difference", async (t) => {
  const built = await build(
    t,
    { "a.c": "struct S { long long q; } s; struct P { double *d; } p;" },
    "clang -target i686-linux-gnu -g -c a.c",
  );
  const { types } = await compare([built.path("a.o"), built.path("a.c")], { target: I686, types: ["S"] });
  t.like(types, [{ verdict: C, notes: ["S: not checked: its alignment is not stated"] }]);
  const [pointing] = (await compare([built.path("a.o"), built.path("a.c")], { to: "thumbv7m-none-eabi", types: ["P"] }))
    .types;
  t.deepEqual(pointing.notes, ["P.d: not checked: its pointee's alignment is not stated"]);
});

test("cly's ptr is a void pointer, and an opaque type that differs needs a person", async (t) => {
  const source =
    "P = struct { p ptr } L = struct { l long, _ int:0 } O = struct { o opaque { size: sizeof_bits(long), alignment: 8 } }";
  const judge = async (from) => verdictsOf(await compare({ source, language: "cly" }, { from, to: ARM64 }));
  t.deepEqual(await judge(I686), { P: I, L: R, O: I });
  t.deepEqual(await judge(X64), { P: C, L: C, O: C });
});

test("a difference at the end of 20,000 nested records reaches the first", async (t) => {
  const chain = Array.from({ length: 20000 }, (_, n) => `T${n} = struct { next T${n + 1} }`);
  const source = `${chain.join("\n")}\nT20000 = struct { end long }`;
  const { types } = await compare({ source, language: "cly" }, { from: I686, to: ARM64, types: ["T0"] });
  t.is(types[0].verdict, R);
});

testWith(ZIG)("a difference at the end of 20,000 pointers reaches the first", async (t) => {
  const chain = Array.from({ length: 20000 }, (_, n) => `struct T${n} { struct T${n + 1} *next; };`).join("\n");
  const compile = (type) =>
    `clang -target x86_64 -g -fno-eliminate-unused-debug-types -DEND=${type} -c a.c -o ${type}.o`;
  const reversed = chain.split("\n").reverse().join("\n");
  const built = await build(t, { "a.c": `struct T20000 { END end; };\n${reversed}` }, compile("int"), compile("short"));
  const [first] = (await compare([built.path("int.o"), built.path("short.o")], { types: ["T0"] })).types;
  t.is(first.verdict, I);
  t.regex(first.reasons[0], /^T0\.next: points to T1, .*->end: size 4 → 2|pointee size 4 → 2/);
  t.true(first.reasons[0].length < 400);
});
