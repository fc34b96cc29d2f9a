// Many units in one file: duplicates, declarations, references between units, and threads.

import { writeFileSync } from "node:fs";
import { execa } from "execa";
import { layoutDocument } from "../../../dist/core/layout/json/write.js";
import { underlying } from "../../../dist/core/layout/model.js";
import { select } from "../../../dist/core/layout/selection.js";
import { TruelayoutError } from "../../../dist/core/support/errors.js";
import { build, only, ZIG } from "../../helpers/binaries.js";
import { mutate } from "../../helpers/mutations.js";
import { testWith } from "../../helpers/needs.js";
import { namesIn } from "./subject.js";

const GCC = "x86_64-linux-gnu-gcc";
const CLANG = "clang -target x86_64-linux-gnu -g -fPIC -c";

async function library(t, files, compile = CLANG) {
  const sources = Object.keys(files).filter((name) => !name.endsWith(".h"));
  return build(
    t,
    files,
    `${compile} ${sources.join(" ")}`,
    `ld.lld -shared -o out ${sources.map((name) => name.replace(/\.\w+$/, ".o")).join(" ")}`,
  );
}

const targetOf = (record, index = 0) => underlying(record.members[index].type.target);

testWith(ZIG)("two definitions of a name are both listed, and each unit's pointers lead to its own", async (t) => {
  const unit = (letter, member) =>
    `struct node { struct node *next; ${member}; }; struct list_${letter} { struct node *head; } ${letter};`;
  const files = {
    "a.c": unit("a", "int x"),
    "b.c": unit("b", "float x"),
    "c.c": unit("c", "int x"),
    "d.c": "struct list_d { struct node *head; } d;",
  };
  const set = await (await library(t, files)).read("out");
  const nodes = set.types.filter(({ name }) => name === "node");
  t.deepEqual(
    nodes.map(({ unit }) => unit),
    ["a.c", "b.c"],
  );
  for (const node of nodes) t.is(targetOf(node), node);
  t.deepEqual(
    ["a", "b", "c"].map((letter) => nodes.indexOf(targetOf(only(set, `list_${letter}`)))),
    [0, 1, 0],
  );
  t.is(targetOf(only(set, "list_d")).kind, "incomplete");
});

testWith(ZIG)("a difference deep inside a member makes two definitions", async (t) => {
  const unit = (name, members) => `struct inner { ${members} }; struct outer { struct inner in[2]; } ${name};`;
  const set = await (await library(t, { "a.c": unit("a", "int x, y;"), "b.c": unit("b", "int y, x;") })).read("out");
  t.deepEqual(namesIn(set), ["inner", "inner", "outer", "outer"]);
});

testWith(ZIG)("a declaration resolves to another unit's definition, but not to a local one", async (t) => {
  const files = {
    "a.c": "struct user { struct far *far; struct local *local; } a;",
    "b.c":
      "struct far { int x; } far; struct user { struct far *far; struct local *local; } b; int f(void) { struct local { int y; } l = {1}; return l.y; }",
  };
  const set = await (await library(t, files)).read("out");
  t.deepEqual(namesIn(set), ["far", "local", "user"]);
  t.is(targetOf(only(set, "user")), only(set, "far"));
  t.is(targetOf(only(set, "user"), 1).kind, "incomplete");
});

const KEYED = {
  "k.h": "struct Keyed { virtual void key(); int x; }; struct Holder { char c; Keyed keyed; };",
  "a.cpp": '#include "k.h"\nint a(Holder *h) { Holder copy = *h; return copy.c; }',
  "b.cpp": '#include "k.h"\nvoid Keyed::key() {} Holder b;',
};

testWith(ZIG)("a member whose class another unit defines gets its size from there", async (t) => {
  const built = await library(t, KEYED, `${CLANG} -fno-standalone-debug`);
  t.like(only(await built.read("a.o"), "Holder").members[1], { sizeBits: null, type: { kind: "incomplete" } });
  for (const options of [{}, { stopAfter: ["Holder"] }]) {
    const set = await built.read("out", options);
    t.is(only(set, "Holder").members[1].type, only(set, "Keyed"));
  }
});

testWith(ZIG)("a declaration with no template arguments in its name is not taken for another instance", async (t) => {
  const files = {
    "a.cpp":
      "template <class T> struct Box { virtual void key(); T item; }; extern template struct Box<double>; struct Holder { Box<double> box; } *a; int f() { return sizeof *a + a->box.item; }",
    "b.cpp": "template <class T> struct Box { T item; }; Box<char> b;",
  };
  const set = await (await library(t, files, `${CLANG} -gsimple-template-names -fno-standalone-debug`)).read("out");
  t.is(only(set, "Box<...>").sizeBits, 8);
  t.is(only(set, "Holder").members[0].sizeBits, null);
});

for (const compile of [`${GCC} -gdwarf-4 -fPIC -c`, `${CLANG} -gdwarf-5`]) {
  testWith(
    ZIG,
    GCC,
    "g++",
  )(`a type unit has the place and the name of its compilation: ${compile}`, async (t) => {
    const built = await library(
      t,
      { "a.cpp": "struct A { int x; } a;", "b.cpp": "\nstruct B { int y; } b;" },
      `${compile} -fdebug-types-section`,
    );
    t.like(only(await built.read("out"), "B"), { unit: "b.cpp", location: { file: built.path("b.cpp"), line: 2 } });
  });
}

testWith(ZIG)("a definition that cannot fit does not give a declared member its size", async (t) => {
  const files = { ...KEYED, "b.cpp": "struct Keyed { char other[100]; } b;" };
  const set = await (await library(t, files, `${CLANG} -fno-standalone-debug`)).read("out");
  t.is(only(set, "Holder").members[1].sizeBits, null);
});

testWith(ZIG)("stopAfter reads no later unit", async (t) => {
  const built = await library(t, {
    "a.c": "struct a { int x; } a;",
    "b.c": "struct b { int x; } b;",
    "c.c": "struct c { int x; } c;",
  });
  t.deepEqual(namesIn(await built.read("out", { stopAfter: ["b"] })), ["a", "b"]);
});

testWith(ZIG, GCC)("gcc's and clang's accounts of one record are one definition", async (t) => {
  const source =
    "typedef unsigned long word; static struct s { word w; short *p; unsigned b : 3; } s; void *NAME = &s;";
  const built = await build(
    t,
    { "a.c": source },
    `${CLANG} -DNAME=a a.c`,
    `${GCC} -gdwarf-4 -fPIC -DNAME=b -c a.c -o b.o`,
    "ld.lld -shared a.o b.o -o out",
  );
  t.deepEqual(namesIn(await built.read("out")), ["s"]);
});

testWith(ZIG)("untagged records that are alike keep their own names", async (t) => {
  const source =
    "typedef struct { int x; } A; typedef struct { int x; } B, *PB; typedef const struct { int x; } C; A a; B b; PB p; C c;";
  const set = await (await library(t, { "a.c": source })).read("out");
  t.deepEqual(namesIn(set), ["A", "B", "C"]);
  t.is(set.typedefs.find(({ name }) => name === "PB").target.target, only(set, "B"));
  t.false(only(set, "A").tagged);
});

const SHARING = {
  "s.h": "namespace n { struct Shared { long a; char b; }; }",
  "a.cpp": '#include "s.h"\nstruct A { char c; n::Shared s; } a;',
  "b.cpp": '#include "s.h"\nstruct B { n::Shared s[2]; } b;',
};

testWith(ZIG, "readelf")("link-time optimisation's references between units", async (t) => {
  const built = await library(t, SHARING, `${CLANG} -flto`);
  t.regex((await execa("readelf", ["--debug-dump=abbrev", built.path("out")])).stdout, /DW_AT_type +DW_FORM_ref_addr/);
  const set = await built.read("out");
  t.is(only(set, "B").members[0].type.element, only(set, "n::Shared"));
  await t.throwsAsync(built.read("a.o"), { message: /LLVM bitcode/ });
});

testWith(GCC, "g++")("gcc's link-time optimisation, linked and not", async (t) => {
  const built = await build(
    t,
    SHARING,
    `${GCC} -g -flto -O1 -fPIC -c a.cpp b.cpp`,
    `${GCC} -g -flto -shared -nostdlib a.o b.o -o out`,
  );
  t.deepEqual(namesIn(await built.read("out")), ["A", "B", "n::Shared"]);
  t.deepEqual(namesIn(await built.read("a.o")), ["A", "n::Shared"]);
});

testWith(ZIG)("several threads give what one does, and skip the same unit", async (t) => {
  const common = Array.from(
    { length: 150 },
    (_, n) => `typedef struct c${n} { struct c${(n * 7) % 150} *p; union { int i; char c[${n + 1}]; }; } t${n};`,
  );
  const files = {
    "common.h": common.join("\n"),
    "a.c": `#include "common.h"\nstruct odd { char size[N % 3 + 1]; t3 *p; }; struct NAME { struct odd odd; t149 last; };`,
  };
  const compiles = [0, 1, 2, 3].map(
    (n) => `${CLANG} -fno-eliminate-unused-debug-types -DN=${n} -DNAME=own${n} a.c -o ${n}.o`,
  );
  // Long enough for the workers to start while units are left.
  const objects = [0, 1, 2, 3].flatMap((n) => Array(400).fill(`${n}.o`));
  const built = await build(t, files, ...compiles, `ld.lld -shared -o out ${objects.join(" ")}`);
  // The commands pass functions among their options, and those cannot be sent to a thread.
  const read = async (threads) =>
    layoutDocument(select([{ title: "out", set: await built.read("out", { threads, withProgress() {} }) }], {}));
  const alone = await read(1);
  t.is(alone.types.length, 150 + 3 + 4);
  t.deepEqual(await read(3), alone);

  const bytes = built.bytes("out");
  writeFileSync(built.path("out"), bytes.fill(0x7f, bytes.length >> 1, (bytes.length >> 1) + 40));
  const damaged = await read(1);
  t.regex(damaged.inputs[0].warnings.join(), /\.debug_info at offset.* skipped/);
  t.deepEqual(damaged.types, alone.types);
  t.deepEqual(await read(3), damaged);
});

for (const target of ["x86_64", "powerpc"]) {
  testWith(ZIG)(`the quick path for large files misses no difference, and survives damage: ${target}`, async (t) => {
    // It is taken for DWARF 4's names, in a merged string table of some size.
    const filler = `enum filler { ${Array.from({ length: 3000 }, (_, n) => `a_name_that_takes_up_room_${n}`)} } filler;`;
    const unit = (
      members,
      value,
    ) => `static struct s { char pad[300]; ${members}; } s; static enum e { ONLY = ${value} } e;
      __attribute__((used)) static void *uses[] = { &s, &e };`;
    const files = {
      "a.c": filler + unit("char first, second; int last", 1),
      "b.c": unit("char second, first; int last", 2),
      "c.c": unit("char first, : 8, second; int last", 1),
      "d.c": unit("char first, second; float last", 1),
      "e.c": unit("char first, second; int last", 1),
    };
    const built = await library(t, files, `clang -target ${target} -gdwarf-4 -fPIC -c`);
    t.deepEqual(namesIn(await built.read("out")), ["e", "e", "filler", "s", "s", "s", "s"]);

    const bytes = built.bytes("out");
    for (let seed = 0; seed < 40; seed++) {
      writeFileSync(built.path("mutated"), mutate(bytes, seed));
      await built
        .read("mutated")
        .catch((error) => t.true(error instanceof TruelayoutError, `seed ${seed}: ${error.stack}`));
    }
  });
}
