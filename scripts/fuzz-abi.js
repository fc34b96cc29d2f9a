// Holds `abi` to the truth on random changes to a library: an old program is run against the new library.
//
//   node scripts/fuzz-abi.js [--count 5000] [--seed 1] [--form NAME]... [--keep FOLDER] [--no-shrink]

import { join } from "node:path";
import { parseArgs } from "node:util";
import { groupBy } from "../dist/core/support/group.js";
import { randomCases } from "../tests/helpers/library-changes/cases.js";
import { FORMS } from "../tests/helpers/library-changes/forms.js";
import { describeFault, isFault, judge, shrink } from "../tests/helpers/library-changes/judge.js";

const BATCH = 500;

const { values } = parseArgs({
  options: {
    count: { type: "string", default: "5000" },
    seed: { type: "string", default: "1" },
    form: { type: "string", multiple: true, default: Object.keys(FORMS) },
    keep: { type: "string" },
    "no-shrink": { type: "boolean" },
  },
});
const count = Number(values.count);
const size = Math.min(BATCH, Math.ceil(count / 2));

const results = [];
for (let batch = 0; batch * size < count; batch++) {
  const language = batch % 2 === 0 ? "c" : "c++";
  const cases = randomCases(Number(values.seed) * 1000 + batch, Math.min(size, count - batch * size), language);
  const own = await judge(cases, values.form, values.keep && join(values.keep, String(batch)));
  results.push(...own);
  const faults = own.filter(isFault);
  console.log(`Batch ${batch}, ${cases.length} changes in ${language}: ${faults.length} faults.`);
  // One example of each fault is enough.
  const examples = [...groupBy(faults, (fault) => `${fault.outcome} ${fault.case.edit}`).values()].map(([one]) => one);
  for (const fault of values["no-shrink"] ? examples : await shrink(examples)) console.log(describeFault(fault));
}

const tally = (own) => ({
  changes: own.length,
  harmful: own.filter(({ breaks }) => breaks).length,
  ...Object.fromEntries([...groupBy(own, ({ outcome }) => outcome)].map(([name, { length }]) => [name, length])),
});
console.table(Object.fromEntries([...groupBy(results, ({ form }) => form)].map(([form, own]) => [form, tally(own)])));
process.exitCode = results.some(isFault) ? 1 : 0;
