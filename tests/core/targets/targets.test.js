import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { execa } from "execa";
import { scalarAlignment } from "../../../dist/core/debuginfo/link/alignment.js";
import { clangTargetFlags } from "../../../dist/core/targets/llvm-triple.js";
import { scalarLayout } from "../../../dist/core/targets/scalars.js";
import { findTarget, resolveInputTargets, resolveTargets } from "../../../dist/core/targets/target-names.js";
import { ALL_TARGETS, DEFAULT_TARGETS } from "../../../dist/core/targets/targets.js";
import { inspect } from "../../../dist/index.js";
import { ZIG } from "../../helpers/binaries.js";
import { ROOT, truelayout } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";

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
    "riscv-none-elf": "riscv32",
    "xtensa-esp32s3-elf": "xtensa-esp32-elf",
    "xtensa-espressif_esp32_zephyr-elf": "xtensa-esp32-elf",
    "xtensa-esp8266-none-elf": "xtensa-lx106-elf",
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

test("a spelling keeps the C library and the gcc toolchain that it names", (t) => {
  const named = (name) => resolveInputTargets([name])[0];
  t.like(named("arm-linux-musleabihf"), { name: "arm-unknown-linux-musleabihf", system: "linux", cLibrary: "musl" });
  t.like(named("x86_64-wrs-vxworks"), { system: "vxworks", cLibrary: "own" });
  for (const name of [
    "arm-none-eabi",
    "arm-zephyr-eabi",
    "riscv64-unknown-elf",
    "riscv32-esp-elf",
    "aarch64-none-elf",
  ]) {
    t.like(named(name), { system: "none", systemCompiler: "gcc", gccPrefix: name });
  }
  for (const name of ["thumbv4t-none-eabi", "arm-arm-none-eabi", "riscv32imac-unknown-none-elf", "x86_64-elf"]) {
    t.like(named(name), { systemCompiler: "clang", gccPrefix: undefined });
  }
});

test("the alignments that are inferred for binaries never contradict a target's ABI", (t) => {
  for (const target of ALL_TARGETS) {
    for (const [family, abi] of Object.entries(target.platform)) {
      for (const scalar of ["short", "int", "long", "long long", "double", "ptr"]) {
        const { size, align } = scalarLayout(abi, scalar);
        const asField = Math.min(align, abi.maxFieldAlign ?? align);
        t.is(scalarAlignment(size, target) ?? asField, asField, `${scalar} by ${family} on ${target.name}`);
      }
    }
  }
});

test("no code outside the table and the name parser looks inside a target's name", (t) => {
  const folders = JSON.parse(readFileSync(join(ROOT, "tsconfig.json"), "utf8")).include;
  const files = folders
    .filter((folder) => !folder.endsWith(".ts"))
    .flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(folder, name)))
    .filter((file) => file.endsWith(".ts") && !/^core.targets.(target-names|target-table|rust-names)\.ts$/.test(file));
  const inspection = "\\.(includes|startsWith|endsWith|split|replace|replaceAll|match|slice|indexOf)\\(";
  const looksInside = (name) => new RegExp(`${name}${inspection}|\\.(test|exec)\\(${name}\\)|${name} [!=]== "`);
  // A function has the name either as a property of a target, or by destructuring a parameter of that type.
  const direct = looksInside("(\\w*[tT]arget(\\(\\))?\\??\\.name|provenance\\??\\.target|targetName)");
  const destructuring = /\{[^{}]*\bname\b[^{}]*\}(: Target\b| = \w*[tT]arget;)[\s\S]*?\n\}/g;
  const matchesOnNames = (text) =>
    direct.test(text) || (text.match(destructuring) ?? []).some((body) => looksInside("(?<![.\\w])name").test(body));
  t.true(matchesOnNames('if (target.name.endsWith("hf"))'));
  t.true(matchesOnNames("function f({ name }: Target) {\n  return /-none/.test(name);\n}"));
  t.deepEqual(
    files.filter((file) => matchesOnNames(readFileSync(join(ROOT, file), "utf8"))),
    [],
  );
});

testWith(ZIG)("cly's plain char has the sign that clang gives it on each target", async (t) => {
  const names = DEFAULT_TARGETS.map(({ name }) => name).filter((_, index) => index % 4 === 0);
  for (const target of [
    ...names,
    "aarch64-apple-macosx",
    "aarch64-pc-windows-msvc",
    "s390x-unknown-linux-gnu",
    "avr-unknown-unknown",
  ]) {
    const { stdout } = await execa(ZIG, ["clang", ...clangTargetFlags(target), "-E", "-dM", "-xc", "-"], { input: "" });
    const { referenced } = await inspect({ source: "A = struct { c char }", language: "cly" }, { target });
    t.is(referenced[0].encoding, stdout.includes("__CHAR_UNSIGNED__") ? "unsigned" : "signed", target);
  }
});
