import test from "ava";
import { ROOT, truelayout } from "../helpers/cli.js";
import { BSD32, LINUX, MAC, MSVC, makeSuite, PAIR } from "../helpers/suite.js";

/** With no expected files, `generate --check` lists exactly the pairs that would run. */
async function selected(t, { flags = [], ...options }) {
  const suite = makeSuite(t, { cases: { one: PAIR, two: PAIR }, targets: [LINUX, MAC, MSVC], ...options });
  const { stdout, stderr, exitCode } = await suite.generate(["--check", ...flags]);
  const pairs = [...stdout.matchAll(/^missing: testfiles\/(.*)\/output\/(.*)\.expected/gm)].map(
    ([, name, target]) => `${name} ${target}`,
  );
  return { pairs: pairs.sort(), stderr, exitCode };
}

const each = (names, targets) => names.flatMap((name) => targets.map((target) => `${name} ${target}`)).sort();

for (const [config, flags, names, targets] of [
  ['include_compilers = ["gcc", "msvc"]', ["--compiler", "gcc", "--compiler", "m*"], ["one", "two"], [LINUX, MSVC]],
  ['exclude_compilers = ["gcc"]', ["--exclude-compiler", "gcc"], ["one", "two"], [MAC, MSVC]],
  [`exclude_targets = ["${MSVC}"]`, ["--exclude-target", "*-windows-*"], ["one", "two"], [LINUX, MAC]],
  ['include_tests = ["two"]', ["--test", "t*"], ["two"], [LINUX, MAC, MSVC]],
  ['exclude_tests = ["two"]', ["--exclude-test", "two"], ["one"], [LINUX, MAC, MSVC]],
  [
    `include_targets = ["${LINUX}", "${BSD32}"]`,
    ["--exclude-target", "arm64-apple-darwin", "--exclude-target", MSVC],
    ["one", "two"],
    [LINUX],
  ],
]) {
  test(`${config} selects what ${flags.join(" ")} does`, async (t) => {
    t.deepEqual((await selected(t, { config })).pairs, each(names, targets));
    t.deepEqual((await selected(t, { flags })).pairs, each(names, targets));
  });
}

test("a pair must pass every filter, and use_clang_for_msvc_targets does not change the system compiler", async (t) => {
  const files = {
    "testfiles/one/config.toml": 'include_compilers = ["msvc", "gcc"]\nuse_clang_for_msvc_targets = true',
  };
  const { pairs } = await selected(t, { files, config: 'exclude_compilers = ["gcc"]' });
  t.deepEqual(pairs, [`one ${MSVC}`, `two ${MAC}`, `two ${MSVC}`]);
});

test("an extra target runs only when the config names it", async (t) => {
  const refused = await selected(t, { targets: ["wasm64-unknown-unknown"] });
  t.is(refused.exitCode, 2);
  t.regex(refused.stderr, /Add it to extra_targets/);
  const { pairs } = await selected(t, { targets: [], config: 'extra_targets = ["loongarch64-linux-gnu"]' });
  t.is(pairs.length, 2 * 125);
  t.true(pairs.includes("one loongarch64-unknown-linux-gnu"));
});

test("filters that select nothing are an error", async (t) => {
  for (const [options, hint] of [
    [{ flags: ["--test", "tow"] }, /Did you mean 'two'/],
    [{ targets: ["x86_64-unknown-linux-gun"] }, /Did you mean 'x86_64-unknown-linux-gnu'/],
    [{ config: "include_targets = []" }, /Check the filters/],
  ]) {
    const { exitCode, stderr } = await selected(t, options);
    t.is(exitCode, 2);
    t.regex(stderr, /select nothing/);
    t.regex(stderr, hint);
  }
});

test("a wrong type or bad syntax in a config is an error that names the file and the key or place", async (t) => {
  for (const [options, message] of [
    [{ config: 'exclude_targets = "avr"' }, /config.toml: 'exclude_targets' must be a list of strings/],
    [{ config: 'batch = "yes"' }, /config.toml: 'batch' must be true or false/],
    [
      { files: { "testfiles/two/config.toml": "include_compilers = [1]" } },
      /two\/config.toml: 'include_compilers' must be/,
    ],
    [{ config: "\nbatch = = true" }, /config.toml:2:\d+: not valid TOML/],
  ]) {
    const { exitCode, stderr } = await selected(t, options);
    t.is(exitCode, 2);
    t.regex(stderr, message);
  }
});

test("an unknown key, target or compiler in a config is a warning with a suggestion", async (t) => {
  const config = 'exclude_target = []\n__proto__ = 1\nexclude_targets = ["wasm32-wsai"]\nexclude_compilers = ["clnag"]';
  const { pairs, stderr } = await selected(t, { config, files: { "testfiles/one/config.toml": "batch = true" } });
  t.is(pairs.length, 6);
  for (const hint of ["'exclude_targets'", "'wasm32-wasi'", "'clang'"])
    t.true(stderr.includes(`Did you mean ${hint}`), hint);
  t.regex(stderr, /unknown key 'batch'. It belongs in the suite's config.toml/);
});

test("shards are disjoint, complete and balanced", async (t) => {
  const pairsOf = async (flags) =>
    JSON.parse((await truelayout(["test", ROOT, "--reporter", "json", ...flags])).stdout).results.map(
      (one) => `${one.case} ${one.target}`,
    );
  const all = await pairsOf([]);
  const shards = await Promise.all([1, 2, 3].map((index) => pairsOf(["--shard", `${index}/3`])));
  t.deepEqual(shards.flat().sort(), all.sort());
  for (const shard of shards) t.true(Math.abs(shard.length / (all.length / 3) - 1) < 0.02);
});

test("adding a case moves no pair to another shard", async (t) => {
  const before = await selected(t, { flags: ["--shard", "2/2"] });
  const after = await selected(t, { flags: ["--shard", "2/2"], cases: { added: PAIR, one: PAIR, two: PAIR } });
  t.deepEqual(
    after.pairs.filter((pair) => !pair.startsWith("added")),
    before.pairs,
  );
  for (const shard of ["0/2", "3/2", "1", "a/b"]) t.is((await selected(t, { flags: ["--shard", shard] })).exitCode, 2);
});
