import { existsSync, writeFileSync } from "node:fs";
import test from "ava";
import { generate, targets, testSuite } from "../../dist/index.js";
import { truelayout } from "../helpers/cli.js";
import { BSD32, MAC, MSVC, makeSuite, PAIR } from "../helpers/suite.js";

const statuses = ({ results }) => results.map((pair) => `${pair.case} ${pair.target} ${pair.status}`);

test("generate checks, writes, forces and prunes, and returns what the command prints", async (t) => {
  const orphan = `testfiles/gone/output/${MAC}.expected.txt`;
  const suite = makeSuite(t, { cases: { bad: "A = ", pair: PAIR }, config: "bach = true", files: { [orphan]: "" } });
  const options = { target: [MAC, BSD32], excludeTarget: "i686-*" };
  t.like(await generate(suite.folder, { ...options, check: true }), { missing: 2, generated: 0, removed: [] });
  t.false(existsSync(suite.output("pair", MAC)));

  const report = await generate(suite.folder, { ...options, prune: true });
  t.deepEqual(statuses(report), [`bad ${MAC} failed`, `pair ${MAC} generated`]);
  t.like(report, { generated: 1, failed: 1, removed: [suite.path(orphan)], warnings: [{ code: "unknown-key" }] });
  t.regex(report.results[0].message, /input.txt:1/);
  t.false(existsSync(suite.path(orphan)));
  t.regex(suite.expected("pair"), /^Pair = \{ size: 128,/);

  const again = await generate(suite.folder, options);
  t.like(again, { generated: 0, upToDate: 1 });
  t.deepEqual(JSON.parse((await suite.generate([suite.folder, "--format", "json"])).stdout), again);
  t.like(await generate(suite.folder, { ...options, test: "pair", force: true }), { generated: 1, failed: 0 });
  writeFileSync(suite.path("testfiles/pair/input.txt"), "Pair = int");
  t.like(await generate(suite.folder, { ...options, excludeTest: "bad", check: true }), { outdated: 1, missing: 0 });
});

test("messages name options, and never flags", async (t) => {
  const suite = makeSuite(t, { files: { [`testfiles/gone/output/${MAC}.expected.txt`]: "" } });
  const refused = await generate(suite.folder, { target: MSVC, standIn: false });
  t.regex(refused.results[0].message, /the option 'standIn' refuses it/);
  t.like(
    (await generate(suite.folder, { target: [MSVC, MAC] })).results.find(({ target }) => target === MSVC),
    { compiler: "msvc", standIn: "clang" },
  );

  const slow = await testSuite(suite.folder, { target: MAC, calculator: "sleep 60", timeout: 0.1, onWarning() {} });
  t.regex(slow.results[0].message, /the option 'timeout' sets the limit/);
  t.regex(slow.warnings[0].message, /generate\(\) with the option 'prune'/);
  const strict = await testSuite(suite.folder, { target: MAC, strict: true });
  t.is(strict.suiteProblems.length, 1);
  t.notRegex(JSON.stringify([refused, slow, strict]), /[ '(]--[a-z]/);
});

test("testSuite takes the command's filters", async (t) => {
  const { folder } = makeSuite(t, { cases: { a: PAIR, b: PAIR } });
  const pairs = async (options) => statuses(await testSuite(folder, { target: [MAC, BSD32, MSVC], ...options }));
  t.deepEqual(await pairs({ compiler: "msvc", excludeTest: "a" }), [`b ${MSVC} failed`]);
  t.deepEqual(await pairs({ excludeCompiler: "msvc", excludeTarget: BSD32, test: "a" }), [`a ${MAC} failed`]);
  const shards = [await pairs({ shard: "1/2" }), await pairs({ shard: "2/2" })];
  t.deepEqual(
    shards.map(({ length }) => length),
    [3, 3],
  );
  t.deepEqual(shards.flat().sort(), (await pairs({})).sort());
});

test("a wrong option is refused by name", async (t) => {
  const { folder } = makeSuite(t);
  for (const options of [{ jobs: 0 }, { timeout: "1" }, { shard: "3/2" }, { test: 7 }, { force: true, check: true }]) {
    const message = new RegExp(`the option '${Object.keys(options)[0]}'`);
    await t.throwsAsync(generate(folder, options), { code: "invalid-option", message });
  }
  await t.throwsAsync(generate({ check: true }), { code: "invalid-option" });
});

test("targets returns what the command prints", async (t) => {
  t.deepEqual(targets(), JSON.parse((await truelayout(["targets", "--format", "json"])).stdout));
  t.like(targets("i686-linux-gnu").targets, [{ name: "i686-unknown-linux-gnu", compiler: "gcc", pointerBits: 32 }]);
  t.throws(() => targets("nothing"), { code: "unknown-target" });
});
