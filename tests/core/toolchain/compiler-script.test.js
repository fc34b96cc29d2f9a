import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { execa } from "execa";
import { gccInstallCommand } from "../../../dist/core/toolchain/gcc-table.js";
import { BIN, ROOT, scratch, truelayout } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";
import { userProject } from "../../helpers/released.js";
import { COMPILER_SH, LINUX, MAC, MSVC, makeSuite } from "../../helpers/suite.js";

const which = async (COMPILER, TARGET, env = {}) =>
  (await execa("sh", [COMPILER_SH, "--which"], { env: { COMPILER, TARGET, ...env }, lines: true })).stdout;

test("variables pick another clang, and a gcc that gcc/build made", async (t) => {
  const folder = scratch(t, { "my clang": "#!/bin/sh\n", "bin/avr-gcc": "#!/bin/sh\n" });
  t.regex((await which("clang", MAC))[1], /@zigc/);
  t.deepEqual(await which("clang", MAC, { TRUELAYOUT_CLANG: join(folder, "my clang") }), [
    "clang",
    join(folder, "my clang"),
    "-target",
    MAC,
  ]);
  t.deepEqual((await which("gcc", "avr-unknown-unknown", { TRUELAYOUT_GCC_PREFIX: folder })).slice(0, 2), [
    "gcc",
    join(folder, "bin/avr-gcc"),
  ]);
  t.is((await which("gcc", LINUX, { TRUELAYOUT_NO_GCC: "1" }))[0], "clang");
});

/** An environment whose PATH has Node and the given scripts, and so no shell. */
function onlyNode(t, programs = {}) {
  const folder = scratch(t, programs);
  symlinkSync(process.execPath, join(folder, "node"));
  return { env: { PATH: folder } };
}

const SCRIPTS = {
  today: readFileSync(COMPILER_SH, "utf8"),
  released: readFileSync(join(ROOT, "tests/released/v1/compiler.sh"), "utf8"),
};

test("generate, fuzz, doctor and inspect need only Node on the PATH", async (t) => {
  const options = onlyNode(t);
  const suite = makeSuite(t, { targets: [MSVC, LINUX], files: { "a.h": "struct a { long x; };" } });
  const run = (...args) => truelayout(args, { cwd: suite.folder, ...options });
  t.regex((await suite.generate([], options)).stdout, /^2 generated/m);
  t.regex(suite.expected("pair"), /^Pair = \{ size: 64,/);
  t.is((await run("fuzz", "--count", "5", "--seed", "1", "--target", MAC)).exitCode, 0);
  t.regex((await run("inspect", "a.h", "--target", MSVC)).stdout, /size: 4,/);
  const { stdout } = await truelayout(["doctor"], {
    cwd: suite.folder,
    env: { ...options.env, TRUELAYOUT_CLANG: "no" },
  });
  t.regex(stdout, /no working compiler: TRUELAYOUT_CLANG is 'no'/);
});

for (const [age, script] of Object.entries(SCRIPTS)) {
  test(`an unedited copy of compiler.sh (${age}) needs no shell, even with CRLF`, async (t) => {
    const suite = makeSuite(t, { compiler: script.replaceAll("\n", "\r\n"), targets: [MSVC] });
    t.regex((await suite.generate([], onlyNode(t))).stdout, /^1 generated/m);
    t.regex(suite.expected("pair"), /^Pair = \{ size: 64,/);
  });

  test(`an edited copy of compiler.sh (${age}) is run`, async (t) => {
    const compiler = script.replace("\n", "\nTRUELAYOUT_CFLAGS=-fpack-struct\nexport TRUELAYOUT_CFLAGS\n");
    const suite = makeSuite(t, { compiler });
    // The released script finds the embedded clang only in a node_modules above it.
    if (age === "released") symlinkSync(join(ROOT, "node_modules"), suite.path("node_modules"));
    t.regex((await suite.generate()).stdout, /^1 generated/m);
    t.regex(suite.expected("pair"), /^Pair = \{ size: 72,/);
  });
}

test("the released script is run when the table beside it was edited", async (t) => {
  const files = { "gcc/targets.tsv": `${LINUX}\tmy\tnone\t\n`, "bin/my-gcc": "#!/bin/sh\necho mine >&2; exit 1\n" };
  const suite = makeSuite(t, { compiler: SCRIPTS.released, files, targets: [LINUX] });
  t.regex((await suite.generate([], { env: { TRUELAYOUT_GCC_PREFIX: suite.folder } })).stderr, /mine/);
});

test("a copy of compiler.sh that is run by hand finds truelayout, or says that it cannot", async (t) => {
  const ask = (folder, { env }) =>
    execa(join(folder, "sub/cc.sh"), ["--which"], { env: { COMPILER: "clang", TARGET: MAC, ...env }, reject: false });
  const files = { "sub/cc.sh": SCRIPTS.today };
  t.regex((await ask(userProject(t, files), onlyNode(t))).stdout, /^clang\n.*zig\nclang\n-target\n/);
  const onPath = onlyNode(t, { truelayout: `#!/bin/sh\nexec node '${BIN}' "$@"\n` });
  t.regex((await ask(scratch(t, files), onPath)).stdout, /^clang\n/);
  t.like(await ask(scratch(t, files), onlyNode(t)), { exitCode: 127, stdout: "" });
});

test("compiler.sh keeps its exit codes", async (t) => {
  const run = (env) => execa("sh", [COMPILER_SH, "--which"], { env, reject: false });
  t.like(await run({}), { exitCode: 2, stderr: "compiler.sh: set COMPILER, TARGET, INPUT and OUTPUT" });
  t.like(await run({ COMPILER: "msvc", TARGET: MSVC, TRUELAYOUT_MSVC: "/no/such" }), { exitCode: 127 });
});

test("a plain gcc serves the machine that it was built for, whatever its vendor", async (t) => {
  const folder = scratch(t, { "bin/gcc": "#!/bin/sh\n", "lib/gcc/s390x-redhat-linux/14/crtbegin.o": "" });
  const env = { PATH: join(folder, "bin"), TRUELAYOUT_NODE: process.execPath };
  const family = async (TARGET) =>
    (await execa(COMPILER_SH, ["--which"], { env: { COMPILER: "gcc", TARGET, ...env }, lines: true })).stdout[0];
  t.deepEqual([await family("s390x-unknown-linux-gnu"), await family(LINUX)], ["gcc", "clang"]);
});

test("a compiler script may be written for Node", async (t) => {
  const files = { "cc.mjs": 'console.error("asked for " + process.env.TARGET); process.exit(1);' };
  const suite = makeSuite(t, { config: 'compiler = "cc.mjs"', files });
  t.regex((await suite.generate()).stderr, /asked for aarch64-apple-macosx/);
});

test("doctor's install command is gcc/install's", async (t) => {
  const names = [LINUX, "avr-unknown-unknown", "aarch64-unknown-linux-gnu", "aarch64-unknown-linux-musl"];
  t.is(gccInstallCommand(names), (await execa("sh", [join(ROOT, "gcc/install"), "--print", ...names])).stdout);
});

// No real cl runs here. This one is clang in MSVC's dress, which takes the C file's branch for cl and makes a PDB.
async function mockCl(t) {
  const [, zig] = await which("clang", MSVC);
  const script = `#!/bin/sh
    [ "$*" = "-nologo -w -c -Zi -Fdtypes.pdb input.c" ] || exit 2
    '${zig}' clang -target ${MSVC} -U__clang__ -w -g -gcodeview -c input.c -o input.obj &&
      '${zig}' lld-link -debug -dll -noentry -nodefaultlib -out:input.dll -pdb:types.pdb input.obj`;
  return { env: { TRUELAYOUT_MSVC: scratch(t, { "x64/cl": script }) } };
}

test("cl is found through TRUELAYOUT_MSVC, gets MSVC's spellings, and is no stand-in", async (t) => {
  const input = "A = @pragma_pack(2) struct { a u8, b i64:3, @align(8) c short, d []long }\n";
  const suite = makeSuite(t, { cases: { one: input, packed: "A = @attr_packed struct { a int }" }, targets: [MSVC] });
  const { stdout, stderr } = await suite.generate(["--no-stand-in"], await mockCl(t));
  t.is(stdout, "1 generated, 0 up to date, 1 failed\n");
  t.regex(stderr, /packed\/input.txt:1: .*C for MSVC cannot express @attr_packed/);
  t.regex(suite.expected("one"), /^A = \{ size: 192, alignment: 64, required_alignment: 64 \}.*\n\/\/ hash/);
  t.is((await suite.test(["--test", "one"])).exitCode, 0);
});

test("doctor names the stand-ins and the command that installs the real ones", async (t) => {
  const { exitCode, stdout } = await truelayout(["doctor"], { cwd: scratch(t), env: { TRUELAYOUT_NO_GCC: "1" } });
  t.is(exitCode, 0);
  t.regex(stdout, /^clang 21 \(.*\), a stand-in for gcc\n {2}aarch64-unknown-linux-gnu /m);
  t.regex(stdout, /apt-get install .*gcc-aarch64-linux-gnu .*gcc-avr/);
  t.regex(stdout, /124 targets: 73 with the real compiler, 51 with a stand-in, 0 with none/);
});

testWith("apt-cache")("gcc/install names only packages that Debian has", async (t) => {
  const { stdout } = await execa(join(ROOT, "gcc/install"), ["--print"]);
  const packages = stdout.split(" ").filter((word) => word.startsWith("gcc"));
  const { stdout: policy } = await execa("apt-cache", ["policy", ...packages], { env: { LC_ALL: "C" } });
  t.is(policy.match(/Candidate: \d/g).length, packages.length);
});

test("gcc/build says what is wrong with its arguments", async (t) => {
  const build = (...args) => execa(join(ROOT, "gcc/build"), args, { reject: false, cwd: scratch(t) });
  t.regex((await build("wasm32-wasi", ".", ".", "out")).stderr, /'wasm32-wasi' is not in/);
  t.regex((await build("avr-unknown-unknown", ".", ".", "out")).stderr, /not an unpacked binutils source tree/);
});
