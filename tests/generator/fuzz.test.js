import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { PLATFORMS } from "../../dist/core/targets/abis.js";
import { Random } from "../../dist/generator/fuzz/random.js";
import { randomFile } from "../../dist/generator/fuzz/random-file.js";
import { calculate, fuzz } from "../../dist/index.js";
import { ROOT, scratch, truelayout } from "../helpers/cli.js";
import { testWith } from "../helpers/needs.js";
import { BSD32, LINUX, lastLine, MAC } from "../helpers/suite.js";

const NAIVE = ["--calculator", `'${process.execPath}' '${join(ROOT, "examples/naive-calculator.mjs")}'`];
const STRUCTS_ONLY = ["--without", "annotations,arrays,bit-fields,empty,enums,expressions,fixed-width,typedefs,unions"];

test("a quick seeded run finds no disagreement on any distinct ABI", async (t) => {
  const targets = JSON.parse((await truelayout(["targets", "--format", "json"])).stdout).targets;
  const { stdout } = await truelayout(["fuzz", "--seed", "1", "--count", "300"], { cwd: ROOT });
  const lines = stdout.match(/^\S+ \(.*\): 300 types, .*/gm);
  t.true(lines.length > targets.length / 4);
  // Debian's avr-gcc 5 is older than the rules; the next test covers it.
  t.deepEqual(
    lines.filter((line) => !line.endsWith(" 0 disagreements") && !line.includes("(gcc 5)")),
    [],
  );
});

testWith("avr-gcc")("Debian's avr-gcc differs only in enums", async (t) => {
  const [result] = await fuzz({ seed: 1, count: 500, target: ["avr"], without: ["enums"], suite: scratch(t) });
  t.like(result, { compiler: "gcc", types: 500, disagreements: 0 });
});

testWith("m68k-linux-gnu-gcc", "clang-22")(
  "m68k, which the embedded clang lacks, agrees with both families",
  async (t) => {
    for (const compiler of ["gcc", "clang"]) {
      const args = ["fuzz", "--seed", "1", "--count", "500", "--target", "m68k-linux-gnu", "--compiler", compiler];
      const { stdout } = await truelayout(args, { cwd: scratch(t), env: { TRUELAYOUT_CLANG: "clang-22" } });
      t.regex(stdout, new RegExp(`\\(${compiler} \\d+\\): 500 types, 0 disagreements`));
    }
  },
);

test("random files hold the whole language", (t) => {
  const text = randomFile(new Random("1"), PLATFORMS.lp64.gcc, 2000, []);
  const parts = [
    /struct \{ {2}\}/,
    /union \{/,
    /f\d struct \{/,
    /_ \w+:0/,
    /_ \w+:[1-9]/,
    /\}:\d/,
    /typedef \w+:\d/,
    /\[\]/,
    /[iu]128/,
    /unit/,
  ];
  const more = [
    /@align /,
    /(@align\(\d+\) ){2}/,
    /@attr_packed @pragma_pack/,
    /-9223372036854775808/,
    /sizeof\(/,
    /offsetof_bits\(/,
    /^const/m,
  ];
  t.deepEqual(
    [...parts, ...more].filter((part) => !part.test(text)),
    [],
  );
});

test("the naive calculator's bug is found, shrunk to a line and saved, the same way each time", async (t) => {
  const cwd = scratch(t);
  const args = ["fuzz", "--seed", "5", "--count", "200", ...NAIVE, ...STRUCTS_ONLY];
  t.is((await truelayout([...args, "--target", MAC], { cwd })).exitCode, 0);
  const first = await truelayout([...args, "--target", BSD32, "--save"], { cwd });
  t.is(first.exitCode, 1);
  t.regex(first.stdout, /\n {4}A = (double|long long)\n\n {2}A: alignment expected 32, got 64\n/);
  t.is((await truelayout([...args, "--target", BSD32, "--jobs", "1"], { cwd })).stdout, first.stdout);

  t.regex(readdirSync(join(cwd, "testfiles"))[0], /^fuzz-/);
  t.is((await truelayout(["generate"], { cwd })).exitCode, 0);
  t.is((await truelayout(["test"], { cwd })).exitCode, 0);
  t.regex(lastLine((await truelayout(["test", ...NAIVE], { cwd })).stdout), /^0 passed, [1-9] failed/);
});

test("saving warns when the suite would ask another compiler, or lacks the target", async (t) => {
  const cwd = scratch(t);
  const extra = "loongarch64-unknown-linux-gnu";
  const args = [
    "fuzz",
    "--seed",
    "1",
    "--count",
    "1",
    "--calculator",
    "exit 1",
    "--compiler",
    "clang",
    ...STRUCTS_ONLY,
  ];
  // A run that passes two seconds, as on a busy machine, also reports its progress on standard error.
  const run = async (...more) =>
    (await truelayout([...args, ...more], { cwd })).stderr.replace(/^\d+\/1 (types|disagreements shrunk)\n/gm, "");
  t.is(await run("--target", LINUX), "");
  t.notRegex(await run("--target", MAC, "--save"), /warning/);
  t.regex(await run("--target", LINUX, "--save"), /warning: clang found these for \S+, but a suite asks gcc there/);

  const told = [];
  const options = {
    count: 1,
    compiler: "clang",
    calculator: () => "",
    suite: cwd,
    onWarning: (text) => told.push(text),
  };
  const [{ findings, warnings }] = await fuzz({ ...options, target: extra, save: true, jobs: 1 });
  t.like(warnings.at(-1), { code: "target-not-in-suite" });
  t.deepEqual(
    told,
    warnings.map(({ message }) => message),
  );
  t.true(readFileSync(join(findings[0].savedTo, "input.txt"), "utf8").endsWith(findings[0].input));
});

test("a calculator function is fuzzed the same way, over the whole language", async (t) => {
  const ignoresPacked = ({ input, target }) =>
    calculate(input.replaceAll("@attr_packed", "// packed\n"), { target }).replaceAll("// packed\n", "@attr_packed");
  const [result] = await fuzz({ seed: 2, count: 100, target: [MAC], calculator: ignoresPacked, suite: scratch(t) });
  t.true(result.disagreements > 0);
  t.regex(result.findings[0].input, /^A = [^\n]{0,50}@attr_packed[^\n]{0,50}\n$/);
});

test("a calculator that throws on one feature is shrunk to that feature", async (t) => {
  const calculator = ({ input, target }) => {
    if (input.includes("union")) throw new Error("no unions yet");
    return calculate(input, { target });
  };
  const [result] = await fuzz({ seed: 2, count: 100, target: [MAC], calculator, suite: scratch(t) });
  t.deepEqual(result.findings, [{ input: "A = union {}\n", message: "the calculator failed: no unions yet" }]);
});
