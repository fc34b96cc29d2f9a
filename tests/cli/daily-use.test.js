import { readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { execa } from "execa";
import { BIN, ROOT, scratch, truelayout } from "../helpers/cli.js";
import { testWith } from "../helpers/needs.js";
import { BSD32, MAC, makeSuite, wrapper } from "../helpers/suite.js";

const COMMAND = `'${process.execPath}' '${BIN}'`;

test("init makes a suite that works, and overwrites nothing", async (t) => {
  const cwd = scratch(t, { "mine/config.toml": "# mine\n" });
  t.is((await truelayout(["init", "mine"], { cwd })).exitCode, 0);
  t.is(readFileSync(join(cwd, "mine/config.toml"), "utf8"), "# mine\n");
  t.is(readFileSync(join(cwd, "mine/.gitignore"), "utf8"), "*.actual.txt\n");
  t.is((await truelayout(["generate", "mine", "--target", MAC], { cwd })).exitCode, 0);
  t.is((await truelayout(["test", "mine", "--strict", "--target", MAC], { cwd })).exitCode, 0);
});

test("what cannot run exits with 2, a message and no stack trace", async (t) => {
  const cwd = scratch(t, { "bad.cly": "A = ?" });
  for (const [args, message] of [
    [["genrate"], /Did you mean generate/],
    [["test", "--nonsense"], /unknown option/],
    [["test"], /found no cases.*truelayout init/],
    [["generate", "nowhere"], /no folder nowhere/],
    [["calc", "missing.cly"], /cannot read missing.cly: no such file/],
    [["calc", "."], /it is a folder/],
    [["calc", "bad.cly"], /bad.cly:1:5/],
    [["fuzz", "--count", "0"], /whole number/],
    [[], /Usage/],
  ]) {
    const { exitCode, stdout, stderr } = await truelayout(args, { cwd });
    t.deepEqual([exitCode, stdout], [2, ""], args.join(" "));
    t.regex(stderr, message);
    t.notRegex(stderr, /^\s+at /m);
  }
});

test("a closed pipe ends quietly", async (t) => {
  const input = Array.from({ length: 20_000 }, (_, n) => `T${n} = int`).join("\n");
  const { stdout, stderr } = await execa("sh", ["-c", `{ ${COMMAND} calc; echo $? >&2; } | head -c 2`], { input });
  t.deepEqual([stdout, stderr], ["T0", "0"]);
});

// node:child_process is not on the list, because commander requires it as soon as it loads.
test("calc and test load nothing that they do not use", async (t) => {
  const spy =
    'process.on("exit", () => console.error(JSON.stringify([...process.moduleLoadList, ...Object.keys(require.cache)])))';
  const preload = join(scratch(t, { "spy.cjs": spy }), "spy.cjs");
  for (const args of [["calc"], ["test", ROOT]]) {
    const { stderr } = await execa(process.execPath, ["-r", preload, BIN, ...args], { input: "A = int" });
    t.deepEqual(
      JSON.parse(stderr).filter((name) => /worker_threads|zlib|crypto|cli-progress|esm\/module_job/.test(name)),
      [],
    );
  }
});

testWith("script")("a terminal gets a progress bar and colour, unless NO_COLOR is set", async (t) => {
  const suite = makeSuite(t, { targets: [MAC, BSD32], compiler: wrapper("sleep 0.3") });
  const onTerminal = async (command, NO_COLOR = "") => {
    const line = `${COMMAND} ${command} ${suite.flags.join(" ")}`;
    return (
      await execa("script", ["-qec", line, "/dev/null"], {
        cwd: suite.folder,
        reject: false,
        stdin: "ignore",
        env: { TERM: "xterm", NO_COLOR },
      })
    ).stdout;
  };
  t.true((await onTerminal("test")).includes("\u001b[31mFAIL"));
  t.false((await onTerminal("test", "1")).includes("\u001b"));
  t.regex(await onTerminal("generate --jobs 1"), /\] 1\/2 pairs, .* left/);
});

test("elsewhere, progress is plain lines on standard error", async (t) => {
  const { stdout, stderr } = await makeSuite(t, { compiler: wrapper("sleep 2.1") }).generate();
  t.is(stdout, "1 generated, 0 up to date, 0 failed\n");
  t.regex(stderr, /^(0\/1 pairs\n)?1\/1 pairs\n$/);
});

test("a suite's input.txt, and cly on standard input, are inputs like any other", async (t) => {
  const path = join(ROOT, "testfiles/union-size/input.txt");
  for (const [input, options] of [
    [path, {}],
    ["-", { inputFile: path }],
  ]) {
    const { stdout } = await truelayout(["inspect", input, "--target", BSD32, "--format", "json"], options);
    t.like(JSON.parse(stdout).types, [{ name: "Choice", sizeBits: 96 }]);
  }
});

test("the types after a #line directive are still the header's own", async (t) => {
  const cwd = scratch(t, {
    "made.h": '#include "other.h"\nstruct a { int a; };\n#line 1 "src/grammar.y"\nstruct b { int b; };\n',
    "other.h": "struct c { int c; };",
  });
  const { stdout } = await truelayout(["inspect", "made.h", "--target", MAC, "--format", "json"], { cwd });
  t.deepEqual(
    JSON.parse(stdout).types.map(({ name }) => name),
    ["a", "b"],
  );
});

test("lint heeds NOLINT in a comment, from standard input too, but not in a string", async (t) => {
  const cwd = scratch(t, {
    "a.h": 'struct a { char a; long b; char c; }; const char *url = "http://x // NOLINT";',
    "empty.cly": "",
  });
  const lint = (input, options) => truelayout(["lint", input, "--target", MAC], { cwd, ...options });
  t.is((await lint("a.h")).exitCode, 1);
  t.is((await lint("-", { input: "A = struct { a char, b long, c char } // NOLINT" })).exitCode, 0);
  t.regex((await lint("empty.cly")).stderr, /empty.cly has no types to check/);
});
