// Holds `abi` to the truth on random changes to a library: an old program is run against the new library.
//
//   node scripts/fuzz-abi.js [--count 5000] [--seed 1] [--form NAME]... [--keep FOLDER] [--no-shrink]

import { join } from "node:path";
import { parseArgs } from "node:util";
import { groupBy } from "../dist/core/support/group.js";
import { randomCases } from "../tests/helpers/library-changes/cases.js";
import { FORMS } from "../tests/helpers/library-changes/forms.js";
import { describeFault, isFault, judge, shrink } from "../tests/helpers/library-changes/judge.js";

/** Each round has these batches, and each batch is one pair of libraries. Its share is in thousandths. */
const BATCHES = [
  { language: "c", share: 550 },
  { language: "c++", share: 430 },
  { language: "c++", share: 20, withContainers: true },
];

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
const round = Math.min(count, 1000);

const results = [];
for (let batch = 0, done = 0; done < count; batch++) {
  const { language, share, withContainers } = BATCHES[batch % BATCHES.length];
  const size = Math.min(Math.ceil((round * share) / 1000), count - done);
  const cases = randomCases(Number(values.seed) * 1000 + batch, size, language, { withContainers });
  done += size;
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
