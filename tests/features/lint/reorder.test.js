// padding-reorder on random structs, with a compiler as the judge of every figure.
import { execa } from "execa";
import fc from "fast-check";
import { ZIG } from "../../helpers/binaries.js";
import { scratch, writeFiles } from "../../helpers/cli.js";
import { lintJson } from "../../helpers/lint.js";
import { testWith } from "../../helpers/needs.js";

const SEED = Number(process.env.TRUELAYOUT_SEED ?? 7);
const COUNT = Number(process.env.TRUELAYOUT_COUNT ?? 300);
const ONLY = "--checks=-*,padding-reorder";

const COMPILERS = [
  { command: "x86_64-linux-gnu-gcc", target: "x86_64-unknown-linux-gnu", flags: [] },
  { command: "x86_64-linux-gnu-gcc", target: "i686-unknown-linux-gnu", flags: ["-m32"] },
  { command: "x86_64-w64-mingw32-gcc", target: "x86_64-pc-windows-gnu", flags: [] },
  { command: "arm-linux-gnueabihf-gcc", target: "armv7-unknown-linux-gnueabihf", flags: [] },
];

const sometimes = (times, ...values) =>
  fc.oneof({ arbitrary: fc.constant(null), weight: times }, { arbitrary: fc.constantFrom(...values), weight: 1 });
const plainField = fc.record({
  type: fc.constantFrom("char", "char", "short", "int", "long", "long long", "double"),
  length: sometimes(4, 2, 3, 5),
  align: sometimes(9, 2, 8, 16),
});
const bitField = fc.record({ type: fc.constantFrom("char", "short", "int"), width: fc.integer({ min: 1, max: 8 }) });
const unnamedBitField = fc.record({
  type: fc.constant("int"),
  width: fc.constantFrom(0, 8, 24),
  unnamed: fc.constant(true),
});

function structs(kinds, count, maxLength = 8) {
  const fields = fc.array(fc.oneof(...kinds), { minLength: 3, maxLength, size: "max" });
  return fc.sample(fc.record({ fields, align: sometimes(9, 16) }), { seed: SEED, numRuns: count, unbiased: true });
}

const VISIBLE = [{ arbitrary: plainField, weight: 5 }, bitField];

function inC({ fields, align }, name, order = [...fields.keys()]) {
  const aligned = (bytes) => (bytes ? ` __attribute__((aligned(${bytes})))` : "");
  const members = order.map((index) => {
    const { type, length, width, align: own, unnamed } = fields[index];
    const suffix = width === undefined ? (length ? `[${length}]` : "") : `:${width}`;
    return `${type} ${unnamed ? "" : `m${index}`}${suffix}${aligned(own)};`;
  });
  return `struct${aligned(align)} ${name} { ${members.join(" ")} };\n`;
}

function inCly({ fields, align }, name) {
  const aligned = (bytes) => (bytes ? `@align(${bytes}) ` : "");
  const members = fields.map(({ type, length, width, align: own, unnamed }, index) => {
    const written = `${aligned(own)}${unnamed ? "_" : `m${index}`} ${length ? `[${length}]` : ""}${type}`;
    return width === undefined ? written : `${written}:${width}`;
  });
  return `${name} = ${aligned(align)}struct { ${members.join(", ")} }\n`;
}

/** The compiler's size, in bits, for each `[struct, order]`. */
async function compiledSizes({ command, flags }, layouts) {
  const declarations = layouts.map(([struct, order], index) => inC(struct, `t${index}`, order)).join("");
  const input = `${declarations}int sizes[] = { ${layouts.map((_, index) => `sizeof(struct t${index})`)} };`;
  const { stdout } = await execa(command, [...flags, "-S", "-w", "-x", "c", "-", "-o", "-"], { input });
  return [...stdout.matchAll(/^\s*\.(?:long|word)\s+(\d+)$/gm)].slice(0, layouts.length).map(([, size]) => size * 8);
}

async function confirm(t, compiler, all, findings) {
  t.true(findings.length > all.length / 10, `only ${findings.length} findings`);
  const structOf = ({ type }) => all[Number(type.slice(1))];
  const before = await compiledSizes(
    compiler,
    findings.map((finding) => [structOf(finding)]),
  );
  const after = await compiledSizes(
    compiler,
    findings.map((finding) => [structOf(finding), finding.orderIndexes]),
  );
  for (const [index, finding] of findings.entries()) {
    const claim = `${inC(structOf(finding), finding.type)}${finding.message}`;
    t.deepEqual([finding.sizeBits, finding.newSizeBits], [before[index], after[index]], claim);
  }
}

for (const compiler of COMPILERS) {
  const { command, target, flags } = compiler;

  testWith(command)(`gcc gives the promised size for cly and C, on ${target}`, async (t) => {
    const all = structs([...VISIBLE, ...VISIBLE, unnamedBitField], COUNT);
    const folder = scratch(t, {
      "a.cly": all.map((struct, index) => inCly(struct, `s${index}`)).join(""),
      "a.c": all.map((struct, index) => inC(struct, `s${index}`)).join(""),
    });
    for (const file of ["a.cly", "a.c"]) {
      await confirm(t, compiler, all, (await lintJson(folder, file, ONLY, "--target", target)).findings);
    }
  });

  testWith(command)(`gcc gives the promised size for an object, on ${target}`, async (t) => {
    const all = structs(VISIBLE, COUNT);
    const folder = scratch(t);
    const input = all.map((struct, index) => inC(struct, `s${index}`)).join("");
    const debug = ["-g", "-fno-eliminate-unused-debug-types"];
    await execa(command, [...flags, ...debug, "-w", "-c", "-x", "c", "-", "-o", "a.o"], { cwd: folder, input });
    const { findings } = await lintJson(folder, "a.o", ONLY);
    t.true(findings.every(({ assumesPadding }) => assumesPadding));
    await confirm(t, compiler, all, findings);
  });
}

function permutations(items) {
  if (items.length < 2) return [items];
  return items.flatMap((item, index) => permutations(items.toSpliced(index, 1)).map((rest) => [item, ...rest]));
}

const [X64] = COMPILERS;

testWith(X64.command)("no order is smaller than the suggested one", async (t) => {
  const oftenAligned = plainField.chain((field) => sometimes(1, 4, 8, 16).map((align) => ({ ...field, align })));
  const all = structs([oftenAligned], COUNT / 3, 5);
  const folder = scratch(t, { "a.cly": all.map((struct, index) => inCly(struct, `s${index}`)).join("") });
  const { findings } = await lintJson(folder, "a.cly", ONLY, "--target", X64.target);
  const layouts = all.flatMap((struct) => permutations([...struct.fields.keys()]).map((order) => [struct, order]));
  const sizes = await compiledSizes(X64, layouts);
  for (const [index, struct] of all.entries()) {
    const own = sizes.filter((_, position) => layouts[position][0] === struct);
    const suggested = findings.find(({ type }) => type === `s${index}`)?.newSizeBits ?? own[0];
    t.is(suggested, Math.min(...own), inC(struct, `s${index}`));
  }
});

testWith(X64.command)(
  "an object's reserved bits get no finding when they show, or its source is at hand",
  async (t) => {
    const folder = scratch(t);
    const compile = (file) => execa(X64.command, ["-g", "-c", file, "-o", "a.o"], { cwd: folder });
    writeFiles(folder, {
      "a.c": `struct shows { char a; int : 32; int b; char c; } shows;
struct fills_unit { char a; int b; unsigned flag : 1, : 31; } fills_unit;
struct in_hole { char a; int : 24; int b; char c; } in_hole;`,
    });
    await compile("a.c");
    t.deepEqual((await lintJson(folder, "a.o", ONLY)).findings, []);
    writeFiles(folder, { "a.c": "" });
    const { findings } = await lintJson(folder, "a.o", ONLY);
    t.deepEqual(
      findings.map(({ type, assumesPadding }) => [type, assumesPadding]),
      [["in_hole", true]],
    );
  },
);

testWith("clang-22")("Microsoft's rules for classes hold, as does an alignment that CodeView leaves out", async (t) => {
  const source = `struct Padded { virtual void f() {} double a; int b; } padded;
struct Aligned { char a; double b; alignas(8) char c; } aligned;
struct alignas(16) Rounded { char a; double b; char c; double d; } rounded;
struct Plain { virtual void f() {} char a; double b; char c; } plain;
struct Better { virtual void f() {} double b; char a; char c; };
static_assert(sizeof(Plain) == 32 && sizeof(Better) == 24, "");`;
  const cwd = scratch(t, { "a.cpp": source });
  await execa("clang-22", ["--target=i686-pc-windows-msvc", "-g", "-gcodeview", "-c", "a.cpp", "-o", "a.obj"], { cwd });
  const { findings } = await lintJson(cwd, "a.obj", ONLY);
  t.deepEqual(
    findings.map(({ type, order, newSizeBits }) => [type, order, newSizeBits]),
    [["Plain", ["b", "a", "c"], 192]],
  );
});

testWith(X64.command)("a macro from another file may write reserved bits too", async (t) => {
  const folder = scratch(t, {
    "macros.h": "#define WHOLE(n) int : n\n#define WIDTH(n) : n\n#define UNUSED(why) __attribute__((unused))",
    "a.h": `#include "macros.h"
struct whole { char a; WHOLE(24); int b; char c; };
struct width { char a; int WIDTH(24); int b; char c; };
struct harmless { char a UNUSED(spare); int b; char c; };`,
  });
  const { findings } = await lintJson(folder, "a.h", ONLY, "--target", X64.target);
  t.deepEqual(
    findings.map(({ type }) => type),
    ["harmless"],
  );
});

testWith(ZIG, "g++")("no size is promised where a rule that debug info lacks would change it", async (t) => {
  const cwd = scratch(t, {
    // MSVC's rules ignore the typedef: clang makes the order c, a, b, d 24 bytes there, and a, c, b, d 16.
    "lowered.h": "typedef long long l2 __attribute__((aligned(2)));\nstruct T { l2 a; char b; int c; char d; };",
    // g++ makes the order d, n, a, b 24 bytes, not 32, since a and b go into n's tail padding.
    "tail.hpp":
      "struct NP { NP(); long long x; char c; };\nstruct S { char a; double d; char b; [[no_unique_address]] NP n; };",
  });
  const onMsvc = await lintJson(cwd, "lowered.h", ONLY, "--target", "x86_64-pc-windows-msvc");
  t.like(onMsvc.findings, [{ order: ["a", "c", "b", "d"], newSizeBits: 128 }]);
  t.deepEqual((await lintJson(cwd, "tail.hpp", ONLY)).findings, []);
});
