// Holds `truelayout calls` to running programs, on random signatures. It fails when a place is wrong, or when 2% of the
// signatures have a value whose place is unknown. TRUELAYOUT_CLANG chooses another clang than the embedded one.
//
//   node scripts/check-calls.js [MACHINE]... [--compiler gcc|clang]... [--seed N] [--count N] [--keep FOLDER]
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { MACHINES } from "../tests/features/calls/oracle/machines.js";
import { claimsOf, judge } from "../tests/features/calls/oracle/oracle.js";
import { randomSignatures } from "../tests/features/calls/oracle/signatures.js";

const MAX_UNKNOWN_SHARE = 0.02;
const MAX_SHOWN = 4;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    compiler: { type: "string", multiple: true, default: ["gcc", "clang"] },
    seed: { type: "string", default: "1" },
    count: { type: "string", default: "1000" },
    keep: { type: "string" },
  },
});
const root = values.keep ?? mkdtempSync(join(tmpdir(), "check-calls-"));
const count = Number(values.count);

for (const name of positionals.length > 0 ? positionals : Object.keys(MACHINES)) {
  const machine = MACHINES[name];
  const signatures = randomSignatures({ ...machine, seed: Number(values.seed), count });
  for (const compiler of values.compiler) {
    const job = { machine, signatures, compiler, folder: join(root, `${name}-${compiler}`) };
    mkdirSync(job.folder, { recursive: true });
    const claims = await claimsOf(job);
    writeFileSync(join(job.folder, "claims.json"), JSON.stringify(claims));
    const { values: total, wrong, unknown, miscompiled } = await judge({ ...job, claims });
    const unsettled = new Set(unknown.map((text) => text.split(":")[0])).size;
    console.log(
      `${name}, ${compiler}: ${total} values, ${wrong.length} wrong, ${unknown.length} unknown in ${unsettled} of ${count} signatures`,
    );
    for (const text of miscompiled) console.log(`  not run, since the compiler's own code for it crashes: ${text}`);
    for (const text of wrong.slice(0, MAX_SHOWN)) console.log(`  wrong: ${text}`);
    for (const text of unknown.slice(0, MAX_SHOWN)) console.log(`  unknown: ${text}`);
    if (wrong.length > 0 || unsettled + miscompiled.length >= MAX_UNKNOWN_SHARE * count) process.exitCode = 1;
  }
}
if (!values.keep) rmSync(root, { recursive: true });
