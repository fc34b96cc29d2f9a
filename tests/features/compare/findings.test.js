// compare's verdicts on classes, bindings and functions, and how its differences are told.
import test from "ava";
import { compare } from "../../../dist/index.js";
import { build, ZIG } from "../../helpers/binaries.js";
import { scratch, truelayout } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";
import { ARM64, I686, verdictsOf, X64 } from "../../helpers/sources.js";

async function between(before, after, options = {}) {
  const sides = [before, after].map((source) => ({ source, language: "c++" }));
  return (await compare(sides, { target: X64, type: "T", ...options })).types[0];
}

testWith(ZIG)("swapped virtual functions are not compatible, also against a baseline", async (t) => {
  const [before, after] = ["a(), b()", "b(), a()"].map((order) => `struct T { virtual void ${order}; };`);
  t.is((await between(before, after)).verdict, "incompatible");
  const cwd = scratch(t, { "old.hpp": before, "new.hpp": after });
  const { stdout: input } = await truelayout(["inspect", "old.hpp", "--format", "json"], { cwd });
  t.regex((await truelayout(["compare", "-", "new.hpp"], { cwd, input })).stdout, /T.a\(\): vtable slot 0 → 1/);
});

testWith(ZIG)("a class that gains a destructor gets a word on how it is passed", async (t) => {
  const { reasons, notes } = await between("struct T { int a; };", "struct T { int a; ~T(); };");
  t.regex([...reasons, ...notes].join(), /passed by address/);
});

testWith("g++")("the elements of std::list and std::map are followed", async (t) => {
  for (const container of ["std::list<E>", "std::map<int, E>"]) {
    const source = (type) =>
      `#include <list>\n#include <map>\nstruct E { ${type} a; }; struct T { ${container} all; };`;
    t.is((await between(source("int"), source("float"))).verdict, "incompatible", container);
  }
});

testWith(ZIG)("a member that moves into an anonymous union is compatible", async (t) => {
  t.is(
    (await between("struct T { char c; int a; };", "struct T { char c; union { int a; float f; }; };")).verdict,
    "compatible",
  );
});

testWith(ZIG)("an offset counts from the start of its path, as text and as data", async (t) => {
  const source = "struct In { char c; long b; }; struct T { char pad[16]; struct In in; };";
  const [type] = (await compare({ source }, { from: I686, to: X64, type: "T" })).types;
  t.true(type.reasons.includes("T.in.b: offset 20 → 24"));
  t.like(
    type.differences.find(({ kind, path }) => kind === "offset" && path.endsWith("in.b")),
    { from: 160, to: 192 },
  );
});

testWith(ZIG)("an enum bit-field that changes sign gets a note", async (t) => {
  const source = "enum E { A, B, C }; struct T { enum E e : 2; };";
  const [{ reasons, notes }] = (await compare({ source }, { from: X64, to: "x86_64-pc-windows-msvc", type: "T" }))
    .types;
  t.regex([...reasons, ...notes].join(), /T.e: changes sign, unsigned → signed/);
});

testWith(ZIG, "g++")("an oversized bit-field is the same from gcc and clang", async (t) => {
  const source = { source: "struct T { char a : 12; char b; };", language: "c++" };
  t.deepEqual(verdictsOf(await compare(source, { target: X64, fromCompiler: "gcc", toCompiler: "clang" })), {
    T: "compatible",
  });
});

testWith(ZIG, "rustc")("--pair checks Rust bindings against a header, and is suggested", async (t) => {
  const rust = `#[repr(C)] pub struct point { x: i32, y: i32 } #[repr(C)] pub struct span { start: u32, length: u32 }
    #[no_mangle] pub extern "C" fn keep(_: point, _: span) {}`;
  const header = "struct point { int x, y; }; struct span { unsigned start; unsigned long length; };";
  const built = await build(t, { "geo.rs": rust, "geo.h": header }, "rustc -g --crate-type=lib --emit=obj geo.rs");
  const sides = [built.path("geo.o"), built.path("geo.h")];
  t.regex((await compare(sides)).warnings.find(({ code }) => code === "nothing-in-common").message, /'geo::\*=\*'/);
  t.deepEqual(verdictsOf(await compare(sides, { pair: "geo::*=*" })), {
    "geo::point": "compatible",
    "geo::span": "repackable",
  });
});

testWith(ZIG)(
  "each function gets the worst verdict of its parameters and result, and a config can overrule",
  async (t) => {
    const cwd = scratch(t, {
      "a.h":
        "struct chain { void *next; int a; }; int plain(int a); long wide(int a); int linked(int a, struct chain c);",
    });
    const functions = async (...flags) => {
      const { stdout } = await truelayout(
        ["compare", "a.h", "--from", I686, "--to", ARM64, "--functions", "--format", "json", ...flags],
        { cwd },
      );
      return JSON.parse(stdout).functions;
    };
    const found = await functions();
    t.deepEqual(found.map(({ name, verdict }) => `${name} ${verdict}`).sort(), [
      "linked incompatible",
      "plain compatible",
      "wide repackable",
    ]);
    t.regex(found.find(({ name }) => name === "linked").reasons[0], /^linked\(c\)/);
    const config = `${scratch(t, { "truelayout.toml": '[compare]\ncustom_repack = ["*.next"]' })}/truelayout.toml`;
    t.is((await functions("--config", config)).find(({ name }) => name === "linked").verdict, "repackable");
  },
);

test("a long list of added types is cut, unless --verbose asks for it", async (t) => {
  const many = Array.from({ length: 40 }, (_, n) => `T${n} = struct { a int }`).join("\n");
  const cwd = scratch(t, { "old.cly": "T0 = struct { a int }", "new.cly": many });
  const report = async (...flags) => (await truelayout(["compare", "old.cly", "new.cly", ...flags], { cwd })).stdout;
  t.regex(await report(), /^T25: added\nand 14 more added; --verbose lists them$/m);
  t.regex(await report("--verbose"), /^T39: added$/m);
});
