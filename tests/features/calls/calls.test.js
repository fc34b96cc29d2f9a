// The expected places are those of each psABI, and of the assembly that gcc and clang write for such functions.

import { join } from "node:path";
import test from "ava";
import { resolveTarget } from "../../../dist/core/targets/target-names.js";
import { gccRegisters } from "../../../dist/features/calls/trace/gcc-registers.js";
import { traceMir } from "../../../dist/features/calls/trace/mir.js";
import { traceRtl } from "../../../dist/features/calls/trace/rtl.js";
import { calls } from "../../../dist/index.js";
import { scratch, truelayout } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";

const LINUX = "x86_64-unknown-linux-gnu";
const MIXED = "struct mixed { float x, y; int z; };\nstruct mixed scale(struct mixed m, double d);\n";

/** Such as `xmm0+rdi &rdx > rax`, where `&` is for a pointer and `@8` for a stack offset. */
function brief({ parameters, result }) {
  const place = ({ register, stackOffset, index, type }) => register ?? (type ? `${type}#${index}` : `@${stackOffset}`);
  const value = ({ byReference, pieces }) =>
    pieces ? (byReference ? "&" : "") + (pieces.map(place).join("+") || "-") : "?";
  return `${parameters.map(value).join(" ")} > ${value(result)}`;
}

async function placesIn(source, options) {
  const { functions, warnings } = await calls({ source }, { compiler: "clang", target: LINUX, ...options });
  return {
    places: Object.fromEntries(functions.map((each) => [each.name, brief(each)])),
    codes: warnings.map(({ code }) => code),
  };
}

test("the JSON gives each piece's bits and place", async (t) => {
  const pieces = (register) => [
    { offsetBits: 0, sizeBits: 64, register: "xmm0" },
    { offsetBits: 64, sizeBits: 32, register },
  ];
  const parameters = [
    { name: "m", byReference: false, pieces: pieces("rdi") },
    { name: "d", byReference: false, pieces: [{ offsetBits: 0, sizeBits: 64, register: "xmm1" }] },
  ];
  const about = {
    name: "scale",
    linkageName: "scale",
    target: LINUX,
    compiler: "clang",
    standInFor: null,
    variadic: false,
  };
  t.deepEqual(await calls({ source: MIXED }, { target: LINUX, compiler: "clang" }), {
    version: 1,
    warnings: [],
    functions: [{ ...about, parameters, result: { byReference: false, pieces: pieces("rax") } }],
  });
});

test("targets that agree share a row, and a stand-in is marked", async (t) => {
  const cwd = scratch(t, { "a.h": "int add(int a, int);\nint print(const char *format, ...);\n" });
  const targets = ["x86_64-unknown-freebsd", "x86_64-unknown-netbsd", "x86_64-pc-windows-msvc"];
  const { stdout, exitCode } = await truelayout(["calls", "a.h", ...targets.flatMap((each) => ["--target", each])], {
    cwd,
  });
  t.regex(
    stdout,
    /^int add\(int a, int\)\n {2}x86_64-unknown-freebsd, x86_64-unknown-netbsd +a: rdi +#2: rsi +result: rax\n/,
  );
  t.regex(stdout, /\n {2}x86_64-pc-windows-msvc \(clang for msvc\) +a: rcx +#2: rdx +result: rax\n/);
  t.regex(stdout, /format: rdi +variadic/);
  t.is(exitCode, 0);
});

test("machines that the oracle does not run", async (t) => {
  const expected = {
    "wasm32-unknown-unknown": "&i32#1 f64#2 > &i32#0",
    "arm64-apple-ios": "x0+x1 v0 > x0+x1",
    "armv7r-unknown-none-eabihf": "r1+r2+r3 d0 > &r0",
    "hexagon-unknown-linux-musl": "@0 r3:2 > &r0",
    "msp430-none-elf": "@2 @12 > &r12",
    "sparc-unknown-linux-gnu": "&o0 o1+o2 > &@64",
    "loongarch64-unknown-linux-gnu": "a0+a1 fa0 > a0+a1",
  };
  const { functions } = await calls({ source: MIXED }, { target: Object.keys(expected), compiler: "clang" });
  t.deepEqual(Object.fromEntries(functions.map((each) => [each.target, brief(each)])), expected);
});

test("flags and attributes that change the convention count", async (t) => {
  const arm = { target: "armv7-unknown-linux-gnueabihf" };
  const source = 'double usual(float f); __attribute__((pcs("aapcs"))) double base(float f);';
  t.deepEqual((await placesIn(source, arm)).places, { usual: "s0 > d0", base: "r0 > r0+r1" });
  t.is((await placesIn(source, { ...arm, flags: ["-mfloat-abi=soft"] })).places.usual, "r0 > r0+r1");
});

const AWKWARD = `
  struct s { int a; }; struct t { double a; };
  void renamed(struct s v);
  #define s t
  void vla(int n, int a[n][n], struct local *p, __builtin_va_list ap);
  typedef union { int *p; long *q; } __attribute__((transparent_union)) either;
  void transparent(either u, _Bool b);
  _Noreturn void die(int code);
  struct huge { char c[1000000]; } huge(struct huge h, int after);
  struct opaque; int incomplete(struct opaque o);
  struct { int x; } unnamed(void);`;

for (const [compiler, ...needs] of [["clang"], ["gcc", "x86_64-linux-gnu-gcc"]]) {
  testWith(...needs)(
    `${compiler}: a function that cannot be probed is unknown, and costs the others nothing`,
    async (t) => {
      const { places, codes } = await placesIn(AWKWARD, { compiler });
      t.deepEqual(places, {
        ...{ renamed: "rdi > -", vla: "rdi rsi rdx rcx > -", transparent: "rdi rsi > -", die: "rdi > -" },
        ...{ huge: "@8 rsi > &rdi", incomplete: "? > ?", unnamed: " > ?" },
      });
      t.deepEqual(codes, ["place-unknown", "place-unknown"]);
    },
  );

  testWith(...needs)(`${compiler}: this, classes that are not trivial, and empty ones`, async (t) => {
    const source = `struct Handle { ~Handle(); int fd; }; struct Empty {};
      class Shape { int id; public: Handle open(Handle h, int mode); static Empty none(Empty e, int n); };`;
    const on = async (target) => (await placesIn(source, { compiler, target, language: "c++" })).places;
    t.like(await on(LINUX), { "Shape::open": "rsi &rdx rcx > &rdi", "Shape::none": "- rdi > -" });
    t.regex((await on("i686-unknown-linux-gnu"))["Shape::none"], /> &@4$/);
  });
}

test("Microsoft's ABI returns a method's struct, and a class with a constructor, through a pointer", async (t) => {
  const source = "struct P { int x; P twice(); }; struct C { C(int); int x; }; P plain(int n); C made(int n);";
  const { places } = await placesIn(source, { target: "x86_64-pc-windows-msvc", language: "c++" });
  t.like(places, { "P::twice": "rcx > &rdx", plain: "rcx > rax", made: "rdx > &rcx" });
});

test("a vector that needs AVX gets a warning until the flags give it", async (t) => {
  const source = "typedef float wide __attribute__((vector_size(32))); void draw(wide w);";
  t.deepEqual(await placesIn(source), { places: { draw: "@8 > -" }, codes: ["wide-vector"] });
  t.deepEqual(await placesIn(source, { flags: ["-mavx"] }), { places: { draw: "ymm0 > -" }, codes: [] });
});

test("a named function is looked for in the includes too, and a misspelt one is an error", async (t) => {
  const path = join(scratch(t, { "all.h": '#include "part.h"\nint own(void);\n', "part.h": MIXED }), "all.h");
  const options = { target: LINUX, compiler: "clang" };
  t.deepEqual(
    (await calls(path, { ...options, function: "sca*" })).functions.map(({ name }) => name),
    ["scale"],
  );
  await t.throwsAsync(calls(path, { ...options, function: "scael" }), { message: /no function 'scael'.*'scale'/ });
});

test("an input that is not C or C++ is refused", async (t) => {
  await t.throwsAsync(calls({ source: "A = struct { a int }", language: "cly" }), { code: "unsupported" });
});

test("an instruction that is not known gives no place for what passes through it", (t) => {
  const target = resolveTarget(LINUX);
  const store = "(insn 3 2 0 2 (set (mem/v:QI (reg:DI 0 ax) [0 truelayout_u1_0+0 S1 A8]) (reg:QI 1 dx)) -1 (nil))";
  const rtl = (source) =>
    `;; Function truelayout_call_0_ (x)\n(insn 2 0 3 2 (set (reg:QI 1 dx) ${source}) -1 (nil))\n${store}\n`;
  const mir = (line) =>
    `...\n---\nname: truelayout_call_0_\nbody: |\n  bb.0:\n    %0:gr8 = COPY $dil\n    %1:gr8 = COPY $sil\n    ${line}\n    MOV8mr %2 :: (store (s8) into @truelayout_u1_0)\n`;
  const origins = (traces) =>
    traces
      .get(0)
      .stored.get("truelayout_u1_0")[0]
      .origins.map(({ place }) => place.register);
  const fromRtl = (source) => origins(traceRtl(rtl(source), target, gccRegisters(target, "")));
  t.deepEqual(fromRtl("(reg:QI 5 di)"), ["rdi"]);
  t.deepEqual(fromRtl("(novel:QI (reg:QI 5 di) (reg:QI 4 si))"), ["rdi", "rsi"]);
  t.deepEqual(origins(traceMir(mir("%2:gr8 = NOVEL %0, %1"), target)), ["rdi", "rsi"]);
});
