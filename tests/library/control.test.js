import { existsSync, readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import test from "ava";
import { execa } from "execa";
import { runProgram } from "../../dist/core/toolchain/process.js";
import { emit, inspect, testSuite } from "../../dist/index.js";
import { ROOT, scratch } from "../helpers/cli.js";
import { testWith } from "../helpers/needs.js";

const SOURCE = { source: "struct sample { long value; };" };
const ONE_PAIR = { target: "x86_64-unknown-linux-gnu", test: "zero-width-in-packed", onWarning() {} };
const withShell = testWith("sh", "sleep");
const moduleUrl = (path) => JSON.stringify(pathToFileURL(join(ROOT, "dist", path)).href);

/** Runs a module in a Node of its own, whose temporary folders go into `tmp`. */
function runModule(text, tmp) {
  return execa(process.execPath, ["--input-type=module", "-e", text], { env: { TMPDIR: tmp }, reject: false });
}

test("a call that is aborted before it starts runs nothing", async (t) => {
  const reason = new Error("no longer wanted");
  const options = { signal: AbortSignal.abort(reason), onCommand: () => t.fail() };
  await t.throwsAsync(inspect(SOURCE, options), { is: reason });
  await t.throwsAsync(inspect(SOURCE, { signal: "stop" }), { message: /'signal' takes an AbortSignal/ });
});

test("an aborted call removes its folder and writes nothing, and a call beside it goes on", async (t) => {
  const [controller, output, folders] = [new AbortController(), join(scratch(t), "layout.c"), []];
  const onCommand = ({ env }) => {
    if (env.TMPDIR === undefined) return;
    folders.push(env.TMPDIR);
    setImmediate(() => controller.abort());
  };
  const other = inspect(SOURCE);
  await t.throwsAsync(emit(SOURCE, { lang: "c", output, signal: controller.signal, onCommand }), {
    name: "AbortError",
    any: true,
  });
  t.is(folders.length, 1);
  t.deepEqual([output, ...folders].filter(existsSync), []);
  t.is((await other).types[0].name, "sample");
});

withShell("aborting kills a program that hangs", async (t) => {
  const [controller, pidFile] = [new AbortController(), join(scratch(t), "pid")];
  const calculator = `echo $$ >'${pidFile}.new'; mv '${pidFile}.new' '${pidFile}'; exec sleep 600`;
  const run = testSuite(ROOT, { ...ONE_PAIR, calculator, signal: controller.signal });
  while (!existsSync(pidFile)) await sleep(20);
  controller.abort();
  await t.throwsAsync(run, { name: "AbortError", any: true });
  t.throws(() => process.kill(Number(readFileSync(pidFile, "utf8")), 0), { code: "ESRCH" });
});

test("aborting does not wait for a callback that never answers", async (t) => {
  const controller = new AbortController();
  const calculator = () => new Promise(() => setImmediate(() => controller.abort()));
  await t.throwsAsync(testSuite(ROOT, { ...ONE_PAIR, calculator, signal: controller.signal }), {
    name: "AbortError",
    any: true,
  });
});

withShell("programs share one limit, whoever starts them", async (t) => {
  const [cwd, limit] = [scratch(t), availableParallelism() + 1];
  const script = "echo + >>log; sleep 0.2; echo - >>log";
  const start = () => runProgram("sh", ["-c", script], { cwd, timeoutSeconds: 100 });
  await Promise.all(Array.from({ length: limit * 3 }, start));
  let running = 0;
  const counts = [...readFileSync(join(cwd, "log"), "utf8").replaceAll("\n", "")].map(
    (mark) => (running += mark === "+" ? 1 : -1),
  );
  t.is(counts.length, limit * 6);
  t.true(Math.max(...counts) <= limit, counts.join(" "));
});

withShell("once the compilers have ended, a signal ends the process in the midst of synchronous work", async (t) => {
  const { signal, stdout } = await runModule(
    `import { writeSync } from "node:fs";
     import { inspect } from ${moduleUrl("index.js")};
     await inspect(${JSON.stringify(SOURCE)});
     process.kill(process.pid, "SIGTERM");
     for (const end = Date.now() + 5000; Date.now() < end; );
     writeSync(1, "still running");`,
    scratch(t),
  );
  t.deepEqual([signal, stdout], ["SIGTERM", ""]);
});

withShell("a signal does not wait for work in a long-lived folder, and the folder is still removed", async (t) => {
  const tmp = scratch(t);
  const { signal, stdout } = await runModule(
    `import { writeFileSync, writeSync } from "node:fs";
     import { inLongLivedFolder } from ${moduleUrl("core/toolchain/temporary-folder.js")};
     await inLongLivedFolder(async (folder) => {
       writeFileSync(folder + "/file", "");
       writeSync(1, "started");
       process.kill(process.pid, "SIGTERM");
       for (const end = Date.now() + 5000; Date.now() < end; );
       writeSync(1, ", and still running");
     });`,
    tmp,
  );
  t.deepEqual([signal, stdout], ["SIGTERM", "started"]);
  for (let tries = 0; tries < 1000 && readdirSync(tmp).length > 0; tries++) await sleep(20);
  t.deepEqual(readdirSync(tmp), []);
});

for (const method of ["on", "once"]) {
  withShell(`a program that listens for a signal with process.${method} decides what happens`, async (t) => {
    const tmp = scratch(t);
    const { exitCode, stdout } = await runModule(
      `import { inspect } from ${moduleUrl("index.js")};
       process.${method}("SIGTERM", () => console.log("heard"));
       let isSent = false;
       const onCommand = () => (isSent ||= process.kill(process.pid, "SIGTERM"));
       console.log((await inspect(${JSON.stringify(SOURCE)}, { onCommand })).types[0].name);`,
      tmp,
    );
    t.deepEqual([exitCode, stdout, readdirSync(tmp)], [0, "heard\nsample", []]);
  });
}
