// Times `lint -p` on googletest against `g++ -fsyntax-only` on the same entries, both on every core.
// Run it alone with `node bench/project.js`. It needs Debian's googletest, cmake and g++.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { measureInTurns, TRUELAYOUT } from "./measure.js";

const GOOGLETEST = "/usr/src/googletest";
const MAX_RATIO = 3;
const MAX_MEGABYTES = 1024;
const RUNS = 3;

function configure(build) {
  const settings = ["-DCMAKE_EXPORT_COMPILE_COMMANDS=ON", "-DCMAKE_CXX_COMPILER=g++", "-Dgtest_build_samples=ON"];
  return existsSync(GOOGLETEST) && spawnSync("cmake", ["-S", GOOGLETEST, "-B", build, ...settings]).status === 0;
}

function run(build) {
  const entries = JSON.parse(readFileSync(join(build, "compile_commands.json"), "utf8"));
  const list = join(build, "commands");
  writeFileSync(list, entries.map(({ command }) => command.replace(/ -o \S+ -c /, " -fsyntax-only ")).join("\0"));
  const syntaxOnly = ["xargs", "-0", "-a", list, `-P${availableParallelism()}`, "-n1", "sh", "-c"];
  // lint exits with 1 when it has findings, and googletest has some.
  const results = measureInTurns([syntaxOnly, [...TRUELAYOUT, "lint", "-p", build]], RUNS, { exitCodes: [0, 1] });
  console.log(`On ${entries.length} entries of googletest, the median of ${RUNS} runs.`);
  console.log(`lint may take ${MAX_RATIO} times as long as g++, and no process may pass ${MAX_MEGABYTES} MB.`);
  for (const [index, title] of ["g++ -fsyntax-only", "lint -p"].entries()) {
    const { seconds, peakMegabytes } = results[index];
    const ratio = seconds / results[0].seconds;
    const memory = peakMegabytes === null ? "" : `${peakMegabytes.toFixed(0).padStart(6)} MB`;
    console.log(`${title.padEnd(18)}${seconds.toFixed(2).padStart(7)} s${memory}  ${ratio.toFixed(2)}x`);
    if (ratio > MAX_RATIO || peakMegabytes > MAX_MEGABYTES) process.exitCode = 1;
  }
}

const build = mkdtempSync(join(tmpdir(), "truelayout-bench-"));
try {
  if (configure(build)) run(build);
  else console.log(`project: skipped, since it needs ${GOOGLETEST}, cmake and g++`);
} finally {
  rmSync(build, { recursive: true, force: true });
}
