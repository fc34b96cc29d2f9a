// The long run of the readers' mutation fuzzer. Exits 1 if a file ends in anything but layouts or a plain error.
//
//   node scripts/fuzz-readers.js [--seed N] [--count N] [--only REGEXP] [FILE...]
//
// Each seed mutates every fixture once: those that the embedded compiler makes, or the files that are named.

import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { withDir } from "tmp-promise";
import { buildFixtures, exercise, mutate } from "../tests/helpers/mutations.js";

const options = {
  seed: { type: "string", default: "0" },
  count: { type: "string", default: "20000" },
  only: { type: "string", default: "" },
};
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const [first, count] = [Number(values.seed), Number(values.count)];
if (!Number.isInteger(first) || !Number.isInteger(count) || count < 1)
  throw new Error("--seed and --count take whole numbers");
const fixtures =
  positionals.length > 0
    ? Object.fromEntries(positionals.map((path) => [path, readFileSync(path)]))
    : await withDir(({ path }) => buildFixtures(path), { unsafeCleanup: true });
const chosen = Object.entries(fixtures).filter(([name]) => new RegExp(values.only).test(name));

const tally = { read: 0, refused: 0, crashed: 0 };
let slowest = { milliseconds: 0 };
for (let seed = first; seed < first + count; seed++) {
  for (const [name, bytes] of chosen) {
    const start = performance.now();
    try {
      tally[await exercise(mutate(bytes, seed), name, bytes)]++;
    } catch (error) {
      tally.crashed++;
      console.log(`${name}, seed ${seed}: ${error.stack}`);
    }
    const milliseconds = performance.now() - start;
    if (milliseconds > slowest.milliseconds) slowest = { milliseconds, name, seed };
  }
}
console.log(`${tally.read} read, ${tally.refused} refused, ${tally.crashed} crashed`);
console.log(`slowest: ${slowest.milliseconds.toFixed(0)} ms (${slowest.name}, seed ${slowest.seed})`);
console.log(`peak memory: ${(process.resourceUsage().maxRSS / 1024).toFixed(0)} MB`);
if (tally.crashed > 0) process.exitCode = 1;
