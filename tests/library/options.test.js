import { writeFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { abi, calculate, compare, inspect, lint, matchers, query, repack } from "../../dist/index.js";
import { scratch, truelayout } from "../helpers/cli.js";

const CLY = { source: "A = struct { a int }", language: "cly" };
const EXIT_CODES = { passed: 0, failed: 1, incomplete: 2 };

function clyFile(t, text) {
  const path = join(scratch(t), "types.cly");
  writeFileSync(path, text);
  return path;
}

test("an unknown option is a warning, with a suggestion", async (t) => {
  const results = [
    await inspect(CLY, { targets: ["avr"], unset: undefined }),
    await lint(CLY, { targets: ["avr"], listChecks: true }),
    await query(CLY, { targets: ["avr"], command: "match record()" }),
  ];
  for (const { warnings } of results) {
    t.deepEqual(warnings, [
      { code: "unknown-option", message: "the option 'targets' is unknown, and was ignored. Did you mean 'target'?" },
    ]);
  }
});

test("a function whose result has no warnings leaves them to Node", async (t) => {
  const warned = new Promise((resolve) => process.once("warning", resolve));
  calculate("A = int", { compilr: "gcc" });
  t.like(await warned, { code: "unknown-option" });
});

test("null stands for an absent option, and a required one is named", async (t) => {
  t.is((await inspect(CLY, { target: null, timeout: null })).types.length, 1);
  await t.throwsAsync(repack(CLY), { code: "invalid-option", message: /'lang' takes one of c, / });
  await t.throwsAsync(abi("a.so", "b.so", 7), { code: "invalid-option" });
});

test("compare's outcome follows failOn, in the library and the command alike", async (t) => {
  // A long is 4 bytes on one side and 8 on the other, so the values can be repacked.
  const path = clyFile(t, "A = struct { a long }");
  const sides = { from: "i686-linux-gnu", to: "x86_64-linux-gnu" };
  for (const [failOn, outcome] of Object.entries({ repackable: "failed", incompatible: "passed", never: "passed" })) {
    t.is((await compare(path, { ...sides, failOn })).outcome, outcome);
    const flags = ["--from", sides.from, "--to", sides.to, "--fail-on", failOn, "--format", "json"];
    const { exitCode, stdout } = await truelayout(["compare", path, ...flags]);
    t.deepEqual([exitCode, JSON.parse(stdout).outcome], [EXIT_CODES[outcome], outcome]);
  }
});

test("lint's outcome tells findings from a check that threw", async (t) => {
  const broken = {
    name: "broken",
    description: "throws",
    matcher: matchers.record(),
    run() {
      throw new Error("no");
    },
  };
  t.is((await lint(CLY)).outcome, "passed");
  t.is((await lint(clyFile(t, "A = struct { a u8, b u64, c u8 }"), { target: "x86_64-linux-gnu" })).outcome, "failed");
  t.is((await lint(CLY, { load: broken, checks: "broken" })).outcome, "incomplete");
});

test("a check of a generated file fails until the file is written", async (t) => {
  const options = { lang: "python", from: "i686-linux-gnu", output: join(scratch(t), "codec.py") };
  t.is((await repack(CLY, { ...options, check: true })).outcome, "failed");
  await repack(CLY, options);
  t.is((await repack(CLY, { ...options, check: true })).outcome, "passed");
});

test("abi's help does not offer --type, which it refuses with advice", async (t) => {
  t.notRegex((await truelayout(["abi", "--help"])).stdout, /--type /);
  t.regex((await truelayout(["abi", "a.h", "b.h", "--type", "A"])).stderr, /does not take --type/);
});
