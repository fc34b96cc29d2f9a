// Lists the small signatures whose values `compare --functions` says that gcc and clang pass differently. Each is then run
// with a caller from one compiler and a callee from the other. It fails unless exactly the noted ones go wrong.
//
//   node scripts/check-call-differences.js [MACHINE]...
import { withDir } from "tmp-promise";
import { differencesOn } from "../tests/features/calls/oracle/differences.js";
import { MACHINES } from "../tests/features/calls/oracle/machines.js";

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(MACHINES)) {
  const found = await withDir(({ path }) => differencesOn(MACHINES[name], path), { unsafeCleanup: true });
  console.log(`${name}: ${found.length} signatures`);
  for (const { title, notes, fails } of found.filter((each) => each.fails || each.notes.length > 0)) {
    const isConfirmed = fails && notes.length > 0;
    const problem = fails ? "NO NOTE, BUT THE RUN FAILS" : "NOTED, BUT THE RUN WORKS";
    console.log(`  ${isConfirmed ? "confirmed" : problem}: ${title}: ${notes[0]?.replace(/^\w+: /, "") ?? ""}`);
    if (!isConfirmed) process.exitCode = 1;
  }
}
