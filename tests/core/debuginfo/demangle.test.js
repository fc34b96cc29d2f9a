// scripts/check-demanglers.js runs the same comparison on any library.
import { join } from "node:path";
import { compareDemanglers, mangledNamesIn } from "../../helpers/demangled-by-llvm.js";
import { testWith } from "../../helpers/needs.js";

function expectAgreement(t, paths, minimum) {
  const { count, unread, different } = compareDemanglers(paths.flatMap(mangledNamesIn));
  t.true(count > minimum);
  t.deepEqual({ unread, different }, { unread: [], different: [] });
}

for (const name of ["libstdc++.so.6", "libQt5Core.so.5"]) {
  const path = `/usr/lib/x86_64-linux-gnu/${name}`;
  testWith(
    "llvm-nm-22",
    "llvm-cxxfilt-22",
    path,
  )(`the names in ${name} are llvm-cxxfilt's`, (t) => {
    expectAgreement(t, [path], 5000);
  });
}

testWith(
  "llvm-pdbutil-22",
  "llvm-undname-22",
  "$TRUELAYOUT_NODE_PTY",
)("the names in MSVC's PDBs are llvm-undname's", (t) => {
  const folder = join(process.env.TRUELAYOUT_NODE_PTY, "prebuilds/win32-x64");
  expectAgreement(
    t,
    ["conpty", "pty", "winpty", "winpty-agent"].map((name) => join(folder, `${name}.pdb`)),
    1000,
  );
});
