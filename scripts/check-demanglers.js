// Demangles every C++ symbol of some libraries, objects or PDBs, and compares each name with LLVM's.
//
//   node scripts/check-demanglers.js FILE...
import { compareDemanglers, mangledNamesIn } from "../tests/helpers/demangled-by-llvm.js";

const SHOWN = 10;

for (const path of process.argv.slice(2)) {
  const { count, unread, different } = compareDemanglers(mangledNamesIn(path));
  console.log(`${path}: ${count} symbols, ${unread.length} left mangled, ${different.length} different`);
  const shortest = (list, symbolOf) => list.sort((a, b) => symbolOf(a).length - symbolOf(b).length).slice(0, SHOWN);
  for (const symbol of shortest(unread, String)) console.log(`  left mangled: ${symbol}`);
  for (const { symbol, ours, theirs } of shortest(different, (each) => each.symbol))
    console.log(`  ${symbol}\n    ours: ${ours}\n    LLVM: ${theirs}`);
  if (different.length > 0) process.exitCode = 1;
}
