import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { findTarget, resolveTargets } from "../../dist/targets/target-names.js";
import { ALL_TARGETS, DEFAULT_TARGETS } from "../../dist/targets/targets.js";
import { ROOT, truelayout } from "../helpers/cli.js";
import { testWith } from "../helpers/needs.js";

const rows = (path) =>
  readFileSync(path, "utf8")
    .trim()
    .split("\n")
    .filter((line) => !line.startsWith("#"))
    .map((line) => line.split("\t"));

testWith("$TRUELAYOUT_REPR_C_SUITE")("the default targets are those of repr-c's suite", (t) => {
  const files = readdirSync(join(process.env.TRUELAYOUT_REPR_C_SUITE, "testfiles/0001/output"));
  t.deepEqual(DEFAULT_TARGETS.map(({ name }) => `${name}.expected.txt`).sort(), files.sort());
});

test("the gcc table has a row for each gcc target, and no other", (t) => {
  const gccTargets = ALL_TARGETS.filter(({ systemCompiler }) => systemCompiler === "gcc").map(({ name }) => name);
  t.deepEqual(
    rows(join(ROOT, "gcc/targets.tsv"))
      .map(([name]) => name)
      .sort(),
    gccTargets.sort(),
  );
});

test("Rust's names and ordinary spellings resolve", (t) => {
  const spellings = {
    "aarch64-linux-gnu": "aarch64-unknown-linux-gnu",
    "arm64-apple-darwin": "aarch64-apple-macosx",
    "arm64-apple-macosx14.2.0": "aarch64-apple-macosx",
    "aarch64-apple-ios": "arm64-apple-ios",
    "x86_64-w64-mingw32": "x86_64-pc-windows-gnu",
    "aarch64-w64-mingw32": "aarch64-pc-windows-gnullvm",
    "x86_64-pc-linux-gnu": "x86_64-unknown-linux-gnu",
    "x86_64-redhat-linux": "x86_64-unknown-linux-gnu",
    "x86_64-alpine-linux-musl": "x86_64-unknown-linux-musl",
    "i386-linux-gnu": "i686-unknown-linux-gnu",
    "arm-linux-gnueabihf": "arm-unknown-linux-gnueabihf",
    "ppc64le-linux-gnu": "powerpc64le-unknown-linux-gnu",
    "x86_64-unknown-freebsd14.1": "x86_64-unknown-freebsd",
    "riscv64gc-unknown-linux-gnu": "riscv64-unknown-linux-gnu",
    "x86_64-unknown-uefi": "x86_64-unknown-windows",
    "loongarch64-linux-gnu": "loongarch64-unknown-linux-gnu",
    avr: "avr-unknown-unknown",
    bpf: "bpfel-unknown-none",
  };
  for (const [spelling, name] of Object.entries(spellings)) t.is(findTarget(spelling)?.name, name, spelling);
});

test("a near name with another ABI is not taken for a known one", (t) => {
  for (const name of [
    "aarch64-linux-gnu_ilp32",
    "mips64-linux-gnuabin32",
    "arm-linux-gnu",
    "armeb-linux-gnueabi",
    "constructor",
  ]) {
    t.is(findTarget(name), undefined, name);
  }
});

test("an unknown target gets suggestions", async (t) => {
  const { exitCode, stderr } = await truelayout(["calc", "--target", "aarch64-linux-gun"], { input: "" });
  t.is(exitCode, 2);
  t.regex(stderr, /Did you mean 'aarch64-unknown-linux-gnu'/);
});

test("targets lists compiler, pointer size and byte order", async (t) => {
  const { stdout } = await truelayout(["targets"]);
  t.regex(stdout, /^m68k-unknown-linux-gnu +gcc +32-bit +big-endian +extra_targets$/m);
  t.regex(stdout, /^x86_64-pc-windows-msvc +msvc +64-bit +little-endian +default$/m);
  const { targets } = JSON.parse((await truelayout(["targets", "--format", "json"])).stdout);
  t.is(targets.filter((target) => target.default).length, 124);
  t.is((await truelayout(["calc", "--print-targets"])).stdout, targets.map(({ name }) => `${name}\n`).join(""));
});

test("outside a suite, a pattern takes extra targets only when it fits no default one", (t) => {
  t.deepEqual(resolveTargets(["*"]), DEFAULT_TARGETS);
  t.deepEqual(
    resolveTargets(["bpf*"]).map(({ name }) => name),
    ["bpfeb-unknown-none", "bpfel-unknown-none"],
  );
});
