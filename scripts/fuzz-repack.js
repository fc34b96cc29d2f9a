// Round trips of random values through repack's code in C, C++, TypeScript, Python and NumPy. Exits 1 on any fault.
//
//   node scripts/fuzz-repack.js [--count N] [--seed N] [TARGET]...

import { parseArgs } from "node:util";
import { withDir } from "tmp-promise";
import { COMPILERS, roundTrip } from "../tests/features/repack/round-trip.js";

const BATCH = 250;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { count: { type: "string", default: "2000" }, seed: { type: "string", default: "100" } },
});

for (const target of positionals.length > 0 ? positionals : Object.keys(COMPILERS)) {
  const totals = { c: 0, "c++": 0, ts: 0, python: 0, numpy: 0, faults: 0 };
  for (let done = 0; done < Number(values.count); done += BATCH) {
    const batch = {
      seed: Number(values.seed) + done,
      count: Math.min(BATCH, values.count - done),
      checksTypes: done === 0,
      // Of three batches, one has text, one has C++ classes, and one has neither.
      strings: (done / BATCH) % 3 === 0,
      classes: (done / BATCH) % 3 === 1,
    };
    const results = await withDir(({ path }) => roundTrip(target, { ...batch, cwd: path }), { unsafeCleanup: true });
    for (const [lang, { checked, faults, leftOut }] of Object.entries(results)) {
      // Only a union gives C a reason to leave one of these types out.
      const all = [...faults, ...leftOut.filter((reason) => !lang.startsWith("c") || !reason.includes("union"))];
      totals[lang] += checked;
      totals.faults += all.length;
      for (const fault of all.slice(0, 3)) console.log(`  ${lang}, seed ${batch.seed}: ${fault}`);
    }
  }
  console.log(target, totals);
  if (totals.faults > 0) process.exitCode = 1;
}
