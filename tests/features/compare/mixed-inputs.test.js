import test from "ava";
import { execaSync } from "execa";
import { ZIG } from "../../helpers/binaries.js";
import { scratch, truelayout, writeFiles } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";
import { ARM64, EMBEDDED_HEADERS, HOST_HEADERS, runJson, targetFlags, X64 } from "../../helpers/sources.js";

const HEADER = "enum E { A }; struct S { enum E e; char c; };";

async function comparesWithOwnBaseline(t, files, flags) {
  const cwd = scratch(t, files);
  const [input] = Object.keys(files);
  const baseline = await truelayout(["inspect", input, "--format", "json", ...flags], { cwd });
  writeFiles(cwd, { "old.json": baseline.stdout });
  t.is((await truelayout(["compare", "old.json", input], { cwd })).exitCode, 0);
  t.is((await truelayout(["compare", input, "old.json"], { cwd })).exitCode, 0);
  return cwd;
}

testWith(ZIG)("a header is compiled by its baseline's compiler, unless the build has changed to another", async (t) => {
  const flags = ["--target", "thumbv7m-none-eabi", "--compiler", "gcc"];
  const cwd = await comparesWithOwnBaseline(t, { "a.h": HEADER }, flags);
  const command = "clang --target=thumbv7m-none-eabi -c a.c";
  writeFiles(cwd, { "compile_commands.json": JSON.stringify([{ directory: cwd, file: "a.c", command }]) });
  t.is((await truelayout(["compare", "old.json", "a.h", "--fail-on", "repackable"], { cwd })).exitCode, 1);
});

test("cly is laid out by its baseline's rules", async (t) => {
  const cly = "W = @align(32) typedef int\nS = struct { a [17]char, b W:12 }\n";
  const cwd = await comparesWithOwnBaseline(t, { "a.cly": cly }, ["--target", X64, "--compiler", "clang"]);
  const compare = (...flags) =>
    truelayout(["compare", "old.json", "a.cly", "--fail-on", "repackable", ...flags], { cwd });
  t.is((await compare()).exitCode, 0);
  t.is((await compare("--compiler", "gcc")).exitCode, 1);
});

testWith(ZIG)("a binary for another machine, and flags that a binary cannot heed, are warned of", async (t) => {
  const cwd = scratch(t, { "a.h": HEADER, "a.c": `${HEADER} struct S s;` });
  execaSync(ZIG, ["clang", "-target", "thumbv7m-none-eabi", "-g", "-c", "a.c", "-o", "a.o"], { cwd });
  const said = async (...args) => (await truelayout(args, { cwd })).stderr;
  t.regex(await said("compare", "a.o", "a.h"), /a\.h is laid out for .*, but a\.o is for arm.*--target/);
  t.is(await said("compare", "a.o", "a.h", "--target", "thumbv7m-none-eabi", "--", "-DX"), "");
  t.regex(await said("inspect", "a.o", "--", "-DX"), /after '--' have no effect/);
  t.regex(await said("lint", "a.o", "--compiler", "gcc"), /--compiler has no effect/);
});

const withHeaders = testWith(ZIG, EMBEDDED_HEADERS, HOST_HEADERS);

withHeaders("both sides get headers of one release, or else a warning", async (t) => {
  const cwd = scratch(t, { "api.h": "#include <stdio.h>\nstruct api { FILE *log; };" });
  const run = (...args) => truelayout(args, { cwd });
  const baseline = async (...targets) =>
    (await run("inspect", "api.h", "--format=json", ...targetFlags(...targets))).stdout;
  writeFiles(cwd, { "both.json": await baseline(X64, ARM64), "host.json": await baseline(X64) });
  for (const name of ["both.json", "host.json"]) {
    t.like(await run("compare", name, "api.h", "--target", X64), { exitCode: 0, stderr: "" });
  }
  t.regex((await run("compare", "host.json", "api.h", "--to", ARM64)).stderr, /may differ by their releases alone/);
  const bpf = ["<linux/bpf.h>", "<linux/bpf.h>", "--type", "bpf_attr"];
  t.is((await run("compare", ...bpf, "--from", ARM64)).exitCode, 0);
});

withHeaders("max_align_t is judged by its size and alignment alone", async (t) => {
  const cwd = scratch(t, { "a.h": "#include <stddef.h>\nstruct m { char c; max_align_t a; };" });
  const { types } = await runJson(["compare", "a.h", "--from-compiler", "gcc", "--to-compiler", "clang"], { cwd });
  t.is(types.m.verdict, "compatible");
  const narrower = await runJson(["compare", "a.h", "--from", X64, "--to", "armv7-linux-gnueabihf"], { cwd });
  t.is(narrower.types.m.verdict, "repackable");
});

test("standard input cannot be both sides", async (t) => {
  const { exitCode, stderr } = await truelayout(["compare", "-", "-"], { input: "A = struct { a int }" });
  t.is(exitCode, 2);
  t.regex(stderr, /only once/);
});
