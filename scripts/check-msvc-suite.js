// Writes each MSVC case of repr-c's suite as C, and gives it to `inspect` with clang in cl's place. Every record must get
// the figures that MSVC 19.28 recorded, or a warning. Exits 1 otherwise.
//
//   node scripts/check-msvc-suite.js [TARGET]...      needs TRUELAYOUT_REPR_C_SUITE

import { againstMsvcSuite } from "../tests/helpers/msvc-suite.js";

const named = process.argv.slice(2);
const targets =
  named.length > 0
    ? named
    : ["x86_64", "i686", "i586", "aarch64", "thumbv7a"].map((machine) => `${machine}-pc-windows-msvc`);
for (const target of targets) {
  const { failures, ...counts } = await againstMsvcSuite(target);
  console.log(target, counts);
  for (const failure of failures) console.log(`  ${failure}`);
  if (failures.length > 0) process.exitCode = 1;
}
