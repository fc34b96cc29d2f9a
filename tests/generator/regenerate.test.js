// Whole suites, generated again from nothing.
import { cpSync } from "node:fs";
import { basename, join } from "node:path";
import test from "ava";
import { targets } from "../../dist/index.js";
import { ROOT, scratch, truelayout } from "../helpers/cli.js";
import { testWith } from "../helpers/needs.js";
import { outputsOf } from "../helpers/suite.js";

const CROSS_GCCS = [
  ...["aarch64", "mips", "powerpc64", "riscv64", "s390x", "sparc64", "x86_64"].map((cpu) => `${cpu}-linux-gnu-gcc`),
  ...["arm-linux-gnueabi-gcc", "avr-gcc", "i686-w64-mingw32-gcc", "x86_64-w64-mingw32-gcc"],
];

const msvcFiles = targets()
  .targets.filter(({ compiler }) => compiler === "msvc")
  .map(({ name }) => `${name}.expected.txt`);

function copyWithoutOutputs(t, suite) {
  const folder = scratch(t);
  for (const name of ["config.toml", "testfiles"]) {
    cpSync(join(suite, name), join(folder, name), { recursive: true, filter: (path) => basename(path) !== "output" });
  }
  return folder;
}

/** The files that differ, with those that only one side has. */
const differing = (made, recorded) =>
  Object.keys({ ...made, ...recorded }).filter((file) => made[file] !== recorded[file]);

testWith(...CROSS_GCCS)("our own expected files are what the compilers say today", async (t) => {
  const folder = copyWithoutOutputs(t, ROOT);
  t.is((await truelayout(["generate", folder])).exitCode, 0);
  t.deepEqual(differing(outputsOf(folder), outputsOf(ROOT)), []);
});

test("with no gcc at all, generate then test agree", async (t) => {
  const folder = copyWithoutOutputs(t, ROOT);
  const flags = [folder, "--compiler", "gcc"];
  const { stdout } = await truelayout(["generate", ...flags], { env: { TRUELAYOUT_NO_GCC: "1" } });
  const [, count] = /^(\d{4}) files from a stand-in: clang for gcc$/m.exec(stdout);
  t.regex((await truelayout(["test", ...flags])).stdout, new RegExp(`^${count} passed, 0 failed`));
});

testWith("$TRUELAYOUT_REPR_C_SUITE", ...CROSS_GCCS)(
  "repr-c's gcc and clang files come out byte for byte",
  async (t) => {
    const suite = process.env.TRUELAYOUT_REPR_C_SUITE;
    const folder = copyWithoutOutputs(t, suite);
    const { exitCode, stdout } = await truelayout([
      "generate",
      folder,
      "--exclude-compiler",
      "msvc",
      "--format",
      "json",
    ]);
    const report = JSON.parse(stdout);
    t.is(exitCode, 1);
    t.like(report, { generated: 7998, upToDate: 0, failed: 494 });
    const withClang = await truelayout([
      "generate",
      folder,
      "--compiler",
      "msvc",
      ...[5, 6, 7, 8].flatMap((n) => ["--test", `005${n}`]),
    ]);
    t.is(withClang.stdout, "28 generated, 0 up to date, 0 failed\n");
    // Debian's avr-gcc 5 heeds an alignment on an enum, which the recorded gcc 9 ignores.
    const alignedEnums = ["0016", "0019", "0051", "0063"].map((name) => `${name}/avr-unknown-unknown.expected.txt`);
    const [made, recorded] = [outputsOf(folder), outputsOf(suite)];
    t.is(Object.keys(made).length, 7998 + 28);
    // What was not made must be a pair that failed above, or one that only the real MSVC can answer.
    const failed = report.results.filter(({ status }) => status === "failed");
    const excused = new Set([...alignedEnums, ...failed.map((pair) => `${pair.case}/${pair.target}.expected.txt`)]);
    const needsCl = (file) => !(file in made) && msvcFiles.includes(basename(file));
    t.deepEqual(
      differing(made, recorded).filter((file) => !excused.has(file) && !needsCl(file)),
      [],
    );
  },
);
