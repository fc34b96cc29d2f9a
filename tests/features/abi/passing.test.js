// Changes that keep every size and offset, and yet move a value to other registers, or only seem to.

import { join } from "node:path";
import test from "ava";
import { execa } from "execa";
import { abi, compare } from "../../../dist/index.js";
import { scratch, truelayout } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";

const vector = (more) =>
  `struct __attribute__((aligned(16))) vec { float x, y, z${more}; }; float height(struct vec v)`;
const setting = (more) => `union setting { float level; ${more} }; float level(union setting value)`;
const breaksOf = ({ changes }) =>
  changes.filter(({ breaking }) => breaking).map(({ subject, from, to }) => `${subject}: ${from} → ${to}`);

/** Each side is a source, and then the flags for it. */
async function build(t, command, ...sides) {
  const cwd = scratch(t, Object.fromEntries(sides.map(([source], at) => [`${at}.c`, `${source} { return 0; }\n`])));
  for (const [at, [, ...flags]] of sides.entries()) await execa(command, [...flags, "-g", "-c", `${at}.c`], { cwd });
  return sides.map((_, at) => join(cwd, `${at}.o`));
}

function headers(t, extension, ...sources) {
  const folder = scratch(
    t,
    Object.fromEntries(sources.map((source, at) => [`${at}/api.${extension}`, `${source};\n`])),
  );
  return sources.map((_, at) => join(folder, `${at}/api.${extension}`));
}

testWith("aarch64-linux-gnu-gcc")(
  "a float in the padding makes a homogeneous aggregate of a binary's struct",
  async (t) => {
    const [old, now] = await build(t, "aarch64-linux-gnu-gcc", [vector("")], [vector(", w")]);
    const expected = ["vec: x, y in x0; z in x1 → x in v0; y in v1; z in v2; w in v3"];
    t.deepEqual(breaksOf(await abi(old, now)), expected);
    await abi(old, { save: `${old}.json` });
    t.deepEqual(breaksOf(await abi(`${old}.json`, now)), expected);
    const { functions } = await compare([old, now], { functions: true });
    t.regex(JSON.stringify(functions), /height: parameter v is passed differently: x, y in x0/);
  },
);

testWith("aarch64-linux-gnu-gcc")("with no compiler, such a function is named as not checked", async (t) => {
  const sides = await build(t, "aarch64-linux-gnu-gcc", [vector("")], [vector(", w")]);
  const env = { TRUELAYOUT_NO_GCC: "1", TRUELAYOUT_CLANG: "no-such-clang" };
  const { stdout, exitCode } = await truelayout(["abi", ...sides, "--format", "json"], { env });
  t.regex(JSON.stringify(JSON.parse(stdout).notChecked), /height.*no compiler could be asked/);
  t.is(exitCode, 0);
});

testWith("arm-linux-gnueabi-gcc")("a binary's own float ABI decides", async (t) => {
  const hard = ["-march=armv7-a", "-mfpu=vfpv3", "-mfloat-abi=hard"];
  const [narrow, wide] = [setting(""), setting("int count;")];
  const built = await build(t, "arm-linux-gnueabi-gcc", [narrow], [wide], [narrow, ...hard], [wide, ...hard]);
  t.deepEqual(breaksOf(await abi(built[0], built[1])), []);
  t.deepEqual(breaksOf(await abi(built[2], built[3])), ["setting: in s0 → in r0"]);
  t.deepEqual(breaksOf(await abi(built[0], built[2])), ["level: in r0 → in s0"]);
});

testWith("arm-linux-gnueabi-gcc", "powerpc64-linux-gnu-gcc")(
  "a union that gains an int moves only where it was in floating-point registers",
  async (t) => {
    const target = ["arm-linux-gnueabi", "powerpc64-linux-gnu", "x86_64-linux-gnu"];
    const { changes } = await abi(...headers(t, "h", setting(""), setting("int count;")), { target });
    t.deepEqual(
      changes.filter(({ breaking }) => breaking).map(({ targets }) => targets),
      [["x86_64-unknown-linux-gnu"]],
    );
  },
);

test("a callback's values count, and so does what only the headers show", async (t) => {
  const source = (attribute) => `struct pair { long a, b; } ${attribute}; void each(void (*visit)(struct pair))`;
  const unpacked = "struct pair { float a; int b; }; struct pair get(void)";
  const riscv = { target: "riscv64-linux-gnu", compiler: "clang" };
  const regrouped = await abi(
    ...headers(t, "h", unpacked, unpacked.replace("int b;", "union { int b; unsigned c; };")),
    riscv,
  );
  t.deepEqual(breaksOf(regrouped), ["pair: a in fa0; b in a0 → in a0"]);
  const floats = source("").replace("long a, b;", "union { double a; }; double b;");
  const linux = { target: "x86_64-linux-gnu", compiler: "clang" };
  const widened = await abi(...headers(t, "h", floats, floats.replace("double a;", "double a; long n;")), linux);
  t.regex(breaksOf(widened).join(), /^pair: a in xmm0; b in xmm1 → a, n in rdi; b in xmm0$/);
  const padded = (filler) => `struct two { float a; ${filler} double b; }; void put(struct two value)`;
  t.regex(
    breaksOf(
      await abi(...headers(t, "h", padded(""), padded("int : 32;")), { ...linux, target: "riscv64-linux-gnu" }),
    ).join(),
    /^two: a in fa0; b in fa1 → /,
  );
});

const point = (more) => `struct Point { ${more} int x, y; }; __declspec(dllexport) Point origin()`;
const CONSTRUCTORS = "Point() = default; Point(int x, int y) : x(x), y(y) {}";
const THROUGH_POINTER = ["Point: in rax → through a pointer in rcx"];

test("Microsoft's ABI returns a struct that gains a constructor through a pointer", async (t) => {
  const sides = headers(t, "hpp", point(""), point(CONSTRUCTORS));
  t.deepEqual(breaksOf(await abi(...sides, { target: "x86_64-pc-windows-msvc" })), THROUGH_POINTER);
  t.deepEqual(breaksOf(await abi(...sides, { target: "x86_64-pc-windows-gnu", compiler: "clang" })), []);
});

testWith("clang-22", "lld-link-22")(
  "so it does in a DLL, where a defaulted constructor alone changes nothing",
  async (t) => {
    const sources = ["", CONSTRUCTORS, "Point() = default;"].map((more, at) => [
      `${at}/point.cpp`,
      `${point(more)} { return {}; }\n`,
    ]);
    const cwd = scratch(t, Object.fromEntries(sources));
    for (const at of sources.keys()) {
      await execa("clang-22", ["--target=x86_64-pc-windows-msvc", "-O1", "-g", "-gcodeview", "-c", `${at}/point.cpp`], {
        cwd,
      });
      await execa("lld-link-22", ["-dll", "-noentry", "-nodefaultlib", "-debug", "point.o", `-out:${at}/point.dll`], {
        cwd,
      });
    }
    const dll = (at) => join(cwd, `${at}/point.dll`);
    t.deepEqual(breaksOf(await abi(dll(0), dll(1))), THROUGH_POINTER);
    t.deepEqual(breaksOf(await abi(dll(0), dll(2))), []);
  },
);

test("compare notes a value that moves, and says nothing between architectures", async (t) => {
  const sides = headers(
    t,
    "h",
    "struct pair { float x, y; }; void draw(struct pair at)",
    "struct pair { union { float x; int bits; }; float y; }; void draw(struct pair at)",
  );
  const notes = async (options) =>
    JSON.stringify((await compare(sides, { functions: true, compiler: "clang", ...options })).functions);
  t.regex(await notes({ target: "x86_64-linux-gnu" }), /draw: parameter at is passed differently: in xmm0 → in rdi/);
  t.notRegex(await notes({ from: "x86_64-linux-gnu", to: "aarch64-linux-gnu" }), /passed differently/);
});
