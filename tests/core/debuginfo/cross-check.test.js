// The quick half of scripts/cross-check.js, on binaries that others built.

import { join } from "node:path";
import { againstGdb, againstPahole, againstPdbutil } from "../../../scripts/cross-check/checks.js";
import { build } from "../../helpers/binaries.js";
import { testWith } from "../../helpers/needs.js";

function agrees(t, { counts, failures }, least) {
  t.deepEqual(failures, []);
  t.true(counts.records >= least, `${counts.records} records`);
}

testWith(
  "pahole",
  "gdb",
  "/usr/bin/python3.11d",
)("python3.11d agrees with pahole", async (t) => {
  agrees(t, await againstPahole("/usr/bin/python3.11d"), 500);
});

testWith(
  "pahole",
  "gdb",
  "/usr/share/doc/libc6-dbg",
)("the C library, found by its build id, agrees with pahole", async (t) => {
  agrees(t, await againstPahole("/lib/x86_64-linux-gnu/libc.so.6"), 500);
});

testWith("g++", "gdb")("the C++ library's templates agree with gdb", async (t) => {
  const source =
    "#include <map>\n#include <sstream>\nint main() { std::map<int, std::string> m; std::stringstream s; s << m[1]; }";
  const built = await build(t, { "a.cpp": source }, "g++ -g -femit-class-debug-always a.cpp -o a");
  agrees(t, await againstGdb(built.path("a")), 100);
});

testWith("llvm-pdbutil-22", "$TRUELAYOUT_MSVC_PDBS")("MSVC's PDBs agree with llvm-pdbutil", async (t) => {
  for (const name of ["test_diff_from.pdb", "test_diff_to.pdb"]) {
    agrees(t, await againstPdbutil(join(process.env.TRUELAYOUT_MSVC_PDBS, name), "llvm-pdbutil-22"), 100);
  }
});
