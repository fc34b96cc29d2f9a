import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { calculate } from "../../../dist/index.js";
import { ROOT, truelayout } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";
import { lastLine } from "../../helpers/suite.js";

test("the calculator passes our own suite, strictly", async (t) => {
  const { exitCode, stdout } = await truelayout(["test", "--strict", ROOT]);
  t.regex(stdout, /^\d{4} passed, 0 failed, \d+ skipped\n$/);
  t.is(exitCode, 0);
});

testWith("$TRUELAYOUT_REPR_C_SUITE")("the calculator passes repr-c's suite, whose files are all current", async (t) => {
  const suite = process.env.TRUELAYOUT_REPR_C_SUITE;
  t.is((await truelayout(["test", "--strict", suite])).stdout, "8898 passed, 0 failed, 526 skipped\n");
  const check = await truelayout(["generate", "--check", suite]);
  t.is(lastLine(check.stdout), "8898 up to date, 0 outdated, 0 missing");
  t.is(check.exitCode, 0);
});

test("each case that a rule or a page names exists", (t) => {
  const files = ["core/targets", "core/cly", "generator"].flatMap((folder) =>
    readdirSync(join(ROOT, folder))
      .filter((name) => name.endsWith(".ts"))
      .map((name) => join(ROOT, folder, name)),
  );
  const named = files.flatMap((file) =>
    [...readFileSync(file, "utf8").matchAll(/Cases?: ([a-z\d, -]+)\./g)].flatMap(([, names]) => names.split(", ")),
  );
  const linked = [...readFileSync(join(ROOT, "docs/layout-rules.md"), "utf8").matchAll(/testfiles\/([\w-]+)/g)].map(
    ([, name]) => name,
  );
  t.true(named.length > 30);
  t.deepEqual(
    [...named, ...linked].filter((name) => !existsSync(join(ROOT, "testfiles", name, "output"))),
    [],
  );
});

test("calc --compiler shows where gcc and clang differ", async (t) => {
  const input = "W = @align(32) typedef int\nS = struct { a [17]char, b W:12 }";
  const offsetBy = async (compiler) => {
    const { stdout } = await truelayout(["calc", "--target", "x86_64-linux-gnu", "--compiler", compiler], { input });
    return /offset: (\d+), size: 12/.exec(stdout)[1];
  };
  t.deepEqual([await offsetBy("gcc"), await offsetBy("clang")], ["384", "256"]);
});

test("rules that we cannot check are refused", (t) => {
  t.throws(() => calculate("A = int", { target: "x86_64-linux-gnu", compiler: "msvc" }), { message: /not known/ });
  t.throws(() => calculate("A = int", { target: "aarch64-apple-macosx", compiler: "gcc" }), { message: /not known/ });
});

test("pointer alignment follows the language's description", (t) => {
  const first = (text, target) => /\{[^}]*\}/.exec(calculate(text, { target }))[0];
  const [linux, msvc] = ["x86_64-linux-gnu", "x86_64-pc-windows-msvc"];
  t.is(first("A = @align(8) typedef int", linux), "{ size: 32, field_alignment: 64, pointer_alignment: 32 }");
  t.is(first("A = @align(8) typedef [2]int", linux), "{ size: 64, field_alignment: 64, pointer_alignment: 32 }");
  t.is(first("A = [2]@align(8) typedef [2]int", linux), "{ size: 128, alignment: 64 }");
  t.is(
    first("A = [2]@align(8) typedef int", msvc),
    "{ size: 64, field_alignment: 64, pointer_alignment: 32, required_alignment: 64 }",
  );
  t.is(
    first("A = @pragma_pack(2) struct { @align(8) a int:1 }", msvc),
    "{ size: 32, field_alignment: 64, pointer_alignment: 16 }",
  );
});
