import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { ROOT, scratch } from "../../helpers/cli.js";
import { lint, lintJson, WASTEFUL, X64 } from "../../helpers/lint.js";

/** A module with one check on records. */
function plugIn(body) {
  return `export default ({ matchers }) => ({ name: "mine", description: "a test", matcher: matchers.record(), ${body} });`;
}

test("the example is short, and gives the findings that its input expects", async (t) => {
  const folder = join(ROOT, "examples");
  t.true(readFileSync(join(folder, "no-pointers.mjs"), "utf8").split("\n").length < 30);
  const result = await lint(folder, "--load=no-pointers.mjs", "--checks=-*,wire-*", "--verify", "no-pointers.cly");
  t.like(result, { exitCode: 0, stdout: "2 passed, 0 failed\n" });
});

test("a plug-in has options, and sees a type on all targets at once", async (t) => {
  const folder = scratch(t, {
    "a.cly": "A = struct { a long }",
    "truelayout.toml": '[lint.mine]\nword = "sizes"',
    "mine.mjs": plugIn(`options: { word: "default" }, runAcrossTargets(matches, { options, report }) {
      report({ message: options.word + " " + matches.map(({ type }) => type.sizeBits), details: { check: "no", own: 1 } });
    }`),
  });
  const { findings } = await lintJson(
    folder,
    "a.cly",
    "--load=mine.mjs",
    "--checks=-*,mine",
    ...X64,
    "--target=i686-linux-gnu",
  );
  t.like(findings, [{ check: "mine", type: "A", message: "sizes 64,32", own: 1 }]);
});

test("nothing is loaded without the flag", async (t) => {
  const folder = scratch(t, {
    "a.cly": "A = int",
    "truelayout.toml": '[lint]\nload = ["mine.mjs"]',
    "mine.mjs": `import { writeFileSync } from "node:fs"; writeFileSync("loaded", ""); ${plugIn("run() {}")}`,
  });
  t.regex((await lint(folder, "a.cly")).stderr, /loaded only by the flag --load/);
  t.false(existsSync(join(folder, "loaded")));
  await lint(folder, "a.cly", "--load=mine.mjs");
  t.true(existsSync(join(folder, "loaded")));
});

for (const [body, reason] of [
  ['run() { throw new Error("boom") }', "boom"],
  ['async run() { throw new Error("boom") }', "a check cannot be async"],
  ['run(_, { report }) { report("text") }', "report() takes an object with a 'message' string"],
  ['run({ type }, { report }) { report({ message: "", fix: { record: type, order: [] } }) }', "a fix must list each"],
]) {
  test(`a check is named and the others run, when it fails with: ${reason}`, async (t) => {
    const folder = scratch(t, { "a.cly": `A = ${WASTEFUL}\nB = ${WASTEFUL}`, "mine.mjs": plugIn(body) });
    const { exitCode, stderr, findings, failures } = await lintJson(folder, "a.cly", "--load=mine.mjs", ...X64);
    t.is(exitCode, 2);
    t.true(stderr.startsWith(`error: the check 'mine' failed on 'A' and 1 more in a.cly: ${reason}`), stderr);
    t.is(findings.length, 2);
    t.like(failures, [{ check: "mine", count: 2 }]);
  });
}

test("a module that is no plug-in is refused, with the reason", async (t) => {
  const modules = {
    "syntax.mjs": ["export default {", /cannot load syntax.mjs/],
    "none.mjs": ["export const a = 1;", /none.mjs has no check/],
    "no-run.mjs": [plugIn(""), /no-run.mjs: 'mine' needs a 'run'/],
    "taken.mjs": [plugIn('name: "padding-reorder", run() {}'), /taken.mjs: the name 'padding-reorder' is taken/],
    "imports.mjs": ['import "truelayout";', /Install truelayout in that project/],
  };
  for (const [file, [text, message]] of Object.entries(modules)) {
    const { exitCode, stderr } = await lint(scratch(t, { [file]: text }), "--list-checks", "--load", file);
    t.is(exitCode, 2);
    t.regex(stderr, message);
  }
});

test("a plug-in's fix is held to the same rules", async (t) => {
  const others = `Same = struct { a int, b int }
Flexible = struct { a char, b long, c []char }
Run = struct { a long, b char:1, c char:1 }`;
  const folder = scratch(t, {
    "a.cly": `A = ${WASTEFUL}\n${others}`,
    "mine.mjs": plugIn(`run({ type }, { report }) {
      report({ message: "rotate", fix: { record: type, order: [type.members.at(-1), ...type.members.slice(0, -1)] } });
    }`),
  });
  const { stderr } = await lint(folder, "a.cly", "--load=mine.mjs", "--checks=-*,mine", "--fix", ...X64);
  t.is(readFileSync(join(folder, "a.cly"), "utf8"), `A = struct { c char, a char, b double }\n${others}`);
  t.regex(stderr, /'Same' is not fixed: it would not be smaller on any chosen target/);
  t.regex(stderr, /'Flexible' is not fixed: it would move a flexible array/);
  t.regex(stderr, /'Run' is not fixed: .*split a run/);
});
