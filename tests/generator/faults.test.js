import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import test from "ava";
import { execa } from "execa";
import { BIN, truelayout } from "../helpers/cli.js";
import { testWith } from "../helpers/needs.js";
import { BSD32, lastLine, MAC, makeSuite, outputsOf, PAIR, wrapper } from "../helpers/suite.js";

const CASES = { a: PAIR, b: PAIR, c: PAIR };
const HANG = 'trap "" INT TERM; sleep 600 & echo $! >> pids; echo $$ >> pids; wait';

async function eventually(condition) {
  for (let tries = 0; tries < 1200 && !condition(); tries++) await sleep(50);
  return condition();
}

function isAlive(pid) {
  try {
    process.kill(Number(pid), 0);
    // Where nothing reaps orphans, a dead process stays in the table as a zombie.
    return !existsSync("/proc/self") || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

/** Starts `generate`, and returns once the first target is written and the second one's compiler hangs. */
async function hangingRun(t) {
  const compiler = wrapper(`if [ -e hang ] && [ "$TARGET" = ${BSD32} ]; then ${HANG}; fi`);
  const suite = makeSuite(t, {
    cases: CASES,
    targets: [MAC, BSD32],
    compiler,
    config: "batch = true",
    files: { hang: "" },
  });
  mkdirSync(suite.path("tmp"));
  const child = suite.generate(["--jobs", "1"], { env: { TMPDIR: suite.path("tmp") } });
  t.true(await eventually(() => suite.lines("pids").length === 2));
  return { suite, run: { child } };
}

async function nextRunFinishes(t, suite) {
  writeFileSync(suite.path("cc.sh"), wrapper(""));
  t.is(lastLine((await suite.generate()).stdout), "3 generated, 3 up to date, 0 failed");
  t.is((await suite.test(["--strict"])).stdout, "6 passed, 0 failed, 0 skipped\n");
  t.is(Object.keys(outputsOf(suite.folder)).length, 6);
}

for (const signal of ["SIGINT", "SIGTERM"]) {
  test(`after ${signal} no compiler or temporary folder is left, and the next run finishes`, async (t) => {
    const { suite, run } = await hangingRun(t);
    process.kill(run.child.pid, signal);
    t.is((await run.child).signal, signal);
    t.true(await eventually(() => !suite.lines("pids").some(isAlive)));
    t.deepEqual(readdirSync(suite.path("tmp")), []);
    await nextRunFinishes(t, suite);
  });
}

test("after a kill the next run finishes, and clears away a write that was under way", async (t) => {
  const { suite, run } = await hangingRun(t);
  process.kill(run.child.pid, "SIGKILL");
  await run.child;
  for (const pid of suite.lines("pids").filter(isAlive).reverse()) process.kill(Number(pid), "SIGKILL");
  writeFileSync(suite.path(`testfiles/a/output/.${BSD32}.expected.txt.${run.child.pid}-abc.partial`), "Pair = { si");
  await nextRunFinishes(t, suite);
});

test("two runs at once both succeed, and a reader never sees half a file", async (t) => {
  const big = Array.from({ length: 3000 }, (_, n) => `T${n} = struct { a char, b long }`).join("\n");
  const suite = makeSuite(t, { cases: { a: big, b: big }, targets: [MAC, BSD32] });
  await suite.generate();
  const whole = outputsOf(suite.folder);
  let running = true;
  const runs = Promise.all([suite.generate(["--force"]), suite.generate(["--force"])]).finally(() => {
    running = false;
  });
  const seen = new Set();
  for (; running; await sleep(1)) seen.add(suite.expected("a", MAC));
  t.deepEqual(
    (await runs).map(({ exitCode }) => exitCode),
    [0, 0],
  );
  t.deepEqual([...seen], [whole[`a/${MAC}.expected.txt`]]);
  t.deepEqual(outputsOf(suite.folder), whole);
});

testWith("unshare", "$TRUELAYOUT_MAY_MOUNT")(
  "on a full disk the old file stays whole, and the next run finishes",
  async (t) => {
    const suite = makeSuite(t, { cases: { pair: `// ${"long ".repeat(3000)}\n${PAIR}` } });
    const script = `out=testfiles/pair/output; mkdir $out; mount -t tmpfs -o size=8k tmpfs $out || exit
    echo old > $out/${MAC}.expected.txt
    "$@"; echo "exit $?"; ls -A $out; cat $out/*
    mount -o remount,size=1m $out; "$@"`;
    const command = [process.execPath, BIN, "generate", ...suite.flags];
    const { stdout, stderr } = await execa("unshare", ["-rm", "sh", "-c", script, "sh", ...command], {
      cwd: suite.folder,
    });
    t.regex(stderr, /cannot write into testfiles\/pair\/output: the disk is full/);
    t.deepEqual(stdout.split("\n").slice(1), [
      "exit 1",
      `${MAC}.expected.txt`,
      "old",
      "1 generated, 0 up to date, 0 failed",
    ]);
  },
);

// Root may write anywhere until it gives up that power.
const AS_ORDINARY_USER = process.getuid() === 0 ? ["setpriv", "--bounding-set=-dac_override"] : ["env"];

testWith(AS_ORDINARY_USER[0])("a read-only folder fails its own pairs, and test still gives its verdict", async (t) => {
  const suite = makeSuite(t, { cases: CASES });
  const run = (...args) =>
    execa(AS_ORDINARY_USER[0], [...AS_ORDINARY_USER.slice(1), process.execPath, BIN, ...args, ...suite.flags], {
      cwd: suite.folder,
      reject: false,
    });
  await suite.generate();
  writeFileSync(suite.output("b", MAC), suite.expected("b").replace("offset: 64", "offset: 8"));
  const before = outputsOf(suite.folder);
  chmodSync(suite.path("testfiles/b/output"), 0o555);
  const [generated, tested] = [await run("generate", "--force"), await run("test")];
  chmodSync(suite.path("testfiles/b/output"), 0o755);
  t.regex(generated.stderr, /cannot write into testfiles\/b\/output: permission denied/);
  t.deepEqual([generated.exitCode, generated.stdout], [1, "2 generated, 0 up to date, 1 failed"]);
  t.deepEqual([tested.exitCode, lastLine(tested.stdout)], [1, "2 passed, 1 failed, 0 skipped"]);
  t.deepEqual(outputsOf(suite.folder), before);
});

test("a compiler that hangs is stopped with its children, after the config's time", async (t) => {
  const suite = makeSuite(t, { compiler: `#!/bin/sh\n${HANG}\n`, config: "timeout = 2" });
  const { exitCode, stderr } = await suite.generate();
  t.is(exitCode, 1);
  t.regex(stderr, /the compiler timed out after 2 s/);
  t.is(suite.lines("pids").length, 2);
  t.true(await eventually(() => !suite.lines("pids").some(isAlive)));
});

test("a calculator that hangs is stopped with its children, after the flag's time", async (t) => {
  const suite = makeSuite(t);
  await suite.generate();
  t.regex((await suite.test(["--calculator", HANG, "--timeout", "2"])).stdout, /timed out after 2 s/);
  t.is(suite.lines("pids").length, 2);
  t.true(await eventually(() => !suite.lines("pids").some(isAlive)));
});

test("a child that a compiler leaves behind does not hold up the run", async (t) => {
  const suite = makeSuite(t, { compiler: wrapper("sleep 600 & echo $! > pids") });
  t.is((await suite.generate()).exitCode, 0);
  t.true(await eventually(() => !suite.lines("pids").some(isAlive)));
});

testWith("/usr/bin/time")("a flood of output exhausts neither memory nor the reader's patience", async (t) => {
  const flood = "yes 'warning: the same again' | head -c 600000000 >&2";
  const suite = makeSuite(t, { compiler: wrapper(flood) });
  const run = async (...args) => {
    const command = ["-f", "%M", "-o", "peak", process.execPath, BIN, ...args, ...suite.flags];
    const result = await execa("/usr/bin/time", command, { cwd: suite.folder, reject: false, all: true });
    t.true(Number(suite.lines("peak").at(-1)) < 300_000);
    t.true(result.all.length < 5000);
    return result.exitCode;
  };
  t.is(await run("generate"), 0);
  t.is(await run("test", "--calculator", `${flood}; exit 1`), 1);
  t.is(await run("test", "--calculator", 'truncate -s 3G "$OUTPUT"'), 1);
});

test("a missing temporary folder is said plainly, and every command that needs one exits with 2", async (t) => {
  const suite = makeSuite(t, { files: { "a.h": "struct a { long x; };" } });
  await suite.generate();
  const commands = [
    ["generate", "--force"],
    ["test", "--calculator", "true"],
    ["fuzz", "--seed", "1"],
    ["doctor"],
    ["inspect", "a.h"],
    ["inspect", "a.h", "--target", MAC, "--target", BSD32],
    ["compare", "a.h", "--from", MAC, "--to", BSD32],
    ["lint", "a.h"],
    ["emit", "a.h", "--lang", "c"],
  ];
  for (const args of commands) {
    const { exitCode, stderr } = await truelayout(args, { cwd: suite.folder, env: { TMPDIR: suite.path("gone") } });
    t.is(exitCode, 2, args.join(" "));
    t.regex(stderr, /^error: (a\.h.*: )?cannot make a temporary folder in .*gone: .*TMPDIR names another place\.\n$/);
  }
});

testWith("mkfifo")("a pipe at OUTPUT fails its pair, and is not waited for", async (t) => {
  const { exitCode, stderr } = await makeSuite(t, { compiler: '#!/bin/sh\nmkfifo "$OUTPUT"\n' }).generate();
  t.is(exitCode, 1);
  t.regex(stderr, /made OUTPUT something other than a plain file/);
});
