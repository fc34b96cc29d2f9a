import { execa } from "execa";
import { underlying } from "../../../dist/core/layout/model.js";
import { gapsOf } from "../../../dist/core/layout/padding.js";
import { select } from "../../../dist/core/layout/selection.js";
import { declare } from "../../../dist/core/layout/spelling.js";
import { layoutText } from "../../../dist/features/inspect/text.js";
import { inspect } from "../../../dist/index.js";
import { build, figuresOf, only, ZIG } from "../../helpers/binaries.js";
import { testWith } from "../../helpers/needs.js";
import { probe } from "../../helpers/probe.js";

const GCC = "x86_64-linux-gnu-gcc";
const CLANG = "clang -target x86_64-linux-gnu";
const CODEVIEW = "clang -target x86_64-pc-windows-msvc -gcodeview";

/** Compiles `source` and checks `records` against the compiler's own figures. */
async function checked(t, command, name, source, records) {
  const asked = probe(records);
  const built = await build(t, { [name]: source + asked.source }, `${command} -g -w -c ${name} -o a.o`);
  const set = await built.read("a.o");
  for (const [type, { alignBits, ...figures }] of Object.entries(asked.answers(built.bytes("a.o")))) {
    const record = only(set, type.replace(/^(struct|union) /, ""));
    t.deepEqual(figuresOf(record), figures, type);
    if (record.alignBits !== null) t.is(record.alignBits, alignBits, type);
  }
  t.deepEqual(set.warnings, []);
  return set;
}

const DECLARATIONS = [
  "int grid[2][3][4]",
  "const char *const names[2]",
  "int (*handler)(char *, ...)",
  "void (*(*table)[3])(void)",
  "double (*row)[5]",
  "struct c *volatile self",
];

for (const command of [GCC, CLANG, CODEVIEW]) {
  testWith(command === GCC ? GCC : ZIG)(`C declarators: ${command}`, async (t) => {
    const source = `struct c { ${DECLARATIONS.join("; ")}; union { char u; struct { short v, w; }; }; char none[0]; long rest[][2]; };`;
    const members = ["grid", "names", "handler", "table", "row", "self", "u", "v", "w", "none", "rest[]"];
    const record = only(await checked(t, command, "a.c", source, { "struct c": members }), "c");
    t.deepEqual(
      record.members.slice(0, 6).map(({ type, name }) => declare(type, name)),
      DECLARATIONS,
    );
    t.like(record.members.at(-1).type, { length: null, element: { length: 2 } });
  });

  testWith(command === GCC ? GCC : ZIG)(`enumerators are exact: ${command}`, async (t) => {
    const enums = {
      "small : int": [-1n, 127n, 200n, 40000n, -129n, 2n ** 31n - 1n, -(2n ** 31n)],
      "byte : unsigned char": [0n, 255n],
      "tiny : signed char": [-128n, 127n],
      "word : unsigned": [2n ** 32n - 1n, 0x8000n],
      "wide : long long": [-(2n ** 63n) + 1n, 2n ** 63n - 1n, 2n ** 32n - 1n, -1n, 2n ** 53n + 1n],
      "huge : unsigned long long": [2n ** 64n - 1n, 2n ** 63n],
    };
    const literal = (value) => (value < 0n ? `${value}LL` : `${value}ULL`);
    const lines = Object.entries(enums).map(
      ([head, values], n) => `enum ${head} { ${values.map((value, m) => `e${n}_${m} = ${literal(value)}`)} } v${n};`,
    );
    const set = await checked(t, command, "a.cpp", lines.join("\n"), {});
    for (const [head, values] of Object.entries(enums)) {
      t.deepEqual(
        only(set, head.split(" ")[0]).enumerators.map(({ value }) => value),
        values,
      );
    }
  });
}

for (const command of [GCC, CLANG]) {
  testWith(command === GCC ? GCC : ZIG)(`atomics, vectors and floats: ${command}`, async (t) => {
    const source = `typedef float v4 __attribute__((vector_size(16))); struct pair { int a, b; }; struct odd { char c[3]; };
      struct c { char first; _Atomic struct pair pair; v4 vector; _Complex double complex; long double x87; __float128 quad; };
      struct padded { _Atomic struct odd odd; char last; } padded;
      typedef struct { int x; } raised __attribute__((aligned(32)));`;
    const set = await checked(t, command, "a.c", source, {
      "struct c": ["first", "pair", "vector", "complex", "x87", "quad"],
      raised: ["x"],
    });
    const types = only(set, "c").members.map(({ type }) => type);
    t.is(types[1].qualifier, "_Atomic");
    t.like(underlying(types[2]), { vector: true, length: 4 });
    t.deepEqual(
      types.slice(3).map((type) => underlying(type).floatFormat),
      ["binary64", "x87", "binary128"],
    );
    t.is(only(set, "raised").alignBits, 256);
    // clang pads this atomic to four bytes, and its debug info does not say so.
    const [odd, last] = only(set, "padded").members;
    t.is(odd.sizeBits, command === GCC ? last.offsetBits : null);
    t.false(gapsOf(only(set, "padded")).some(({ kind }) => kind === "hole"));
  });
}

const CLASSES = `namespace outer { inline namespace v1 { template <class T, int N> struct Box { T items[N]; struct Lid { char tight; }; Lid lid; }; }
  struct Late; }
struct outer::Late { int x; };
namespace { struct Hidden { int h; }; }
struct Empty {};
struct Base { int id; char tag; Base() {} };
struct Second { double weight; };
struct Derived : Empty, Base, Second { static Derived instance; static const int limit = 3; char own; };
struct Reuses : Base { char next; };
struct Virtual { virtual void f() {} int value; };
struct Left : virtual Second { int left; };
struct Diamond : Left, virtual Empty { int bottom; };
struct Slim { int count; [[no_unique_address]] Empty policy; };
struct Refers { int Base::*data; void (Base::*method)(); decltype(nullptr) null; int none[0]; char last; };
typedef struct { struct Nested { int n; } nested; } Named;
using Boxed = outer::Box<short, 3>;
Boxed boxed; outer::Late late; Hidden hidden; Diamond diamond; Named named; int use() { return hidden.h; }`;

const CLASS_MEMBERS = {
  Derived: ["own"],
  Reuses: ["next"],
  Virtual: ["value"],
  Diamond: ["bottom"],
  Slim: ["count", "policy"],
  Refers: ["data", "method", "null", "none", "last"],
};

const CLASS_BUILDS = [
  `${GCC} -gdwarf-5`,
  `${GCC} -gdwarf-2`,
  `${GCC} -gdwarf-4 -fdebug-types-section`,
  `${CLANG} -gdwarf-5 -fstandalone-debug`,
  `${CLANG} -gdwarf-3 -fstandalone-debug`,
  `${CLANG} -gdwarf-5 -fstandalone-debug -fdebug-types-section`,
  `${CODEVIEW} -fstandalone-debug`,
];

for (const command of CLASS_BUILDS) {
  testWith(...(command.startsWith(GCC) ? [GCC, "g++"] : [ZIG]))(`C++ classes: ${command}`, async (t) => {
    const set = await checked(t, `${command} -std=c++20`, "a.cpp", CLASSES, CLASS_MEMBERS);
    const names = set.types.map(({ name }) => name.replace("short int", "short").replace(", ", ","));
    for (const name of ["outer::v1::Box<short,3>", "outer::v1::Box<short,3>::Lid", "outer::Late", "Named"])
      t.true(names.includes(name), `${name} in ${names}`);
    t.true(names.some((name) => /^.anonymous namespace.::Hidden$/.test(name)));

    const bases = (name) =>
      only(set, name).bases.map(({ type, offsetBits, virtual }) => [type.name, offsetBits, virtual]);
    t.deepEqual(bases("Derived"), [
      ["Empty", 0, false],
      ["Base", 0, false],
      ["Second", 64, false],
    ]);
    t.deepEqual(bases("Diamond"), [
      ["Left", 0, false],
      ["Empty", null, true],
    ]);
    for (const name of ["Virtual", "Left"])
      t.like(only(set, name).members[0], { artificial: true, offsetBits: 0, sizeBits: 64 });
    t.is(gapsOf(only(set, "Diamond")).at(-1).kind, "unknown");
    t.deepEqual(gapsOf(only(set, "Derived"))[0], { kind: "hole", offsetBits: 40, sizeBits: 24 });
  });
}

testWith(ZIG)("an Objective-C class's variables have no stated place", async (t) => {
  const source = "@interface Thing { int first; double second; } @end\n@implementation Thing @end";
  const built = await build(t, { "a.m": source }, "clang -target arm64-apple-macos -g -w -c a.m");
  t.deepEqual(figuresOf(only(await built.read("a.o"), "Thing")).members, { first: [null, 32], second: [null, 64] });
});

testWith("rustc")("Rust structs and enums, against what the program itself prints", async (t) => {
  const source = `#![allow(dead_code)]
    use std::mem::{align_of, offset_of, size_of};
    struct Reordered { a: u8, b: u64, c: u16 }
    #[repr(i16)] enum Shape { Dot = -2, Circle { radius: f64 } = 7, Pair(u8, u32) = 300 }
    enum Maybe { Nothing, Just(&'static u8) }
    #[derive(Clone, Copy)] enum Plain { A = 1, B = 200 }
    fn main() {
      let values = std::hint::black_box((Reordered { a: 1, b: 2, c: 3 }, Shape::Pair(1, 2), Maybe::Nothing, Plain::B));
      let Shape::Pair(_, second) = &values.1 else { return };
      println!("{:?}", [size_of::<Reordered>(), align_of::<Reordered>(), offset_of!(Reordered, a), offset_of!(Reordered, b),
        offset_of!(Reordered, c), size_of::<Shape>(), second as *const _ as usize - &values.1 as *const _ as usize, size_of::<Maybe>()]);
    }`;
  const built = await build(t, { "app.rs": source }, "rustc -g --edition 2021 app.rs");
  const set = await built.read("app");
  const [record, shape, maybe] = ["Reordered", "Shape", "Maybe"].map((name) => only(set, `app::${name}`));
  const pair = shape.members.at(-1);
  const figures = [
    record.sizeBits,
    record.alignBits,
    ...["a", "b", "c"].map((name) => figuresOf(record).members[name][0]),
    shape.sizeBits,
    pair.offsetBits + pair.type.members[1].offsetBits,
    maybe.sizeBits,
  ];
  t.deepEqual(
    figures.map((bits) => bits / 8),
    JSON.parse((await execa(built.path("app"))).stdout),
  );
  const cases = ({ members }) => members.map(({ name, variant }) => [name, variant?.discriminant]);
  t.deepEqual(cases(shape), [
    ["(discriminant)", undefined],
    ["Dot", -2n],
    ["Circle", 7n],
    ["Pair", 300n],
  ]);
  t.deepEqual(cases(maybe), [
    ["(discriminant)", undefined],
    ["Nothing", 0n],
    ["Just", null],
  ]);
  t.deepEqual(gapsOf(shape), [{ kind: "hole", offsetBits: 24, sizeBits: 8 }]);
  const listings = select([{ title: "app", set }], { types: ["app::Shape"] });
  const text = [...layoutText(listings, { expand: false, cacheLineBytes: 64, colour: false })].join("");
  t.regex(text, /Circle \{ \/\* discriminant 7 \*\/\n +f64 +radius;[\s\S]*1 byte hole at 3/);
  t.deepEqual(only(set, "app::Plain").enumerators, [
    { name: "A", value: 1n },
    { name: "B", value: 200n },
  ]);
  t.deepEqual(set.warnings, []);
});

testWith(ZIG, "g++")(
  "gcc and clang agree on a bit-field that is wider than its type, and on an enum's sign",
  async (t) => {
    const source = `enum Plain { A, B }; enum Negative { C = -1 };
    struct Over { char a : 12; char b; short c : 40; bool d : 9; Plain e : 2; Negative f : 2; } over;`;
    const commands = ["g++ -gdwarf-5", `${CLANG} -gdwarf-5`, `${CLANG} -gdwarf-2`].map(
      (command, n) => `${command} -w -c a.cpp -o ${n}.o`,
    );
    const built = await build(
      t,
      { "a.cpp": source, "e.cpp": "enum Plain { A, B } plain;" },
      ...commands,
      `${CODEVIEW} -g -c e.cpp -o e.o`,
    );
    // In Microsoft's ABI every plain enum is an int.
    t.true(only(await built.read("e.o"), "Plain").signed);
    const [gcc, ...others] = await Promise.all([0, 1, 2].map((n) => built.read(`${n}.o`)));
    for (const set of others) t.deepEqual(figuresOf(only(set, "Over")), figuresOf(only(gcc, "Over")));
    for (const set of [gcc, others[0]])
      t.deepEqual([only(set, "Plain").signed, only(set, "Negative").signed], [false, true]);
  },
);

testWith(GCC)("what follows a variable-length member is unknown, however it is optimised", async (t) => {
  const source = `void use(void *); void f(int n) { struct frame { int length; char data[n]; int check; char more[2][n]; } frame; use(&frame); }`;
  const built = await build(
    t,
    { "a.c": source },
    ...["0", "2"].map((level) => `${GCC} -g -O${level} -c a.c -o ${level}.o`),
    `${GCC} -gdwarf-2 -gstrict-dwarf -O2 -c a.c`,
  );
  const members = { length: [0, 32], data: [32, null], check: [null, 32], more: [null, null] };
  for (const file of ["0.o", "2.o", "a.o"])
    t.deepEqual(figuresOf(only(await built.read(file), "frame")), { sizeBits: null, members });
  const [frame] = (await inspect(built.path("a.c"), { compiler: "gcc", types: ["frame"] })).types;
  t.deepEqual(
    frame.members.map(({ sizeBits }) => sizeBits),
    [32, null, 32, null],
  );
});
