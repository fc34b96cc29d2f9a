// Checks every record's size and member offsets against other tools. Exits 1 on a difference, or a missing input.
//
//   node scripts/cross-check.js [--verbose]                       the kernel, python, libc, libstdc++, the MSVC PDBs
//   node scripts/cross-check.js [--verbose] pahole|btf|gdb|pdbutil FILE...

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { KERNEL, LIBC, LIBSTDCXX, PYTHON } from "../bench/binaries.js";
import { againstGdb, againstPahole, againstPaholeBtf, againstPdbutil } from "./cross-check/checks.js";

const CHECKS = {
  pahole: againstPahole,
  btf: againstPaholeBtf,
  gdb: againstGdb,
  pdbutil: (file) => againstPdbutil(file, process.env.LLVM_PDBUTIL ?? "llvm-pdbutil-22"),
};

function usualJobs() {
  const job = (tool) => (binary) => ({ tool, path: binary.path, lack: `${binary.name}: install ${binary.package}` });
  const folder = process.env.TRUELAYOUT_MSVC_PDBS;
  const pdbs = folder
    ? readdirSync(folder)
        .filter((name) => name.endsWith(".pdb"))
        .map((name) => join(folder, name))
    : [null];
  return [
    ...[KERNEL, PYTHON, LIBC].map(job("pahole")),
    job("btf")(KERNEL),
    job("gdb")(LIBSTDCXX),
    ...pdbs.map((path) => ({ tool: "pdbutil", path, lack: "the PDBs: set TRUELAYOUT_MSVC_PDBS" })),
  ];
}

const { values, positionals } = parseArgs({ options: { verbose: { type: "boolean" } }, allowPositionals: true });
const [chosen, ...files] = positionals;
if (chosen !== undefined && !(chosen in CHECKS && files.length > 0)) {
  console.error("usage: cross-check.js [--verbose] [pahole|btf|gdb|pdbutil FILE...]");
  process.exit(2);
}
for (const { tool, path, lack } of chosen ? files.map((file) => ({ tool: chosen, path: file })) : usualJobs()) {
  if (path === null) {
    console.log(`not checked: ${lack}`);
    process.exitCode = 1;
    continue;
  }
  const { counts, notes, failures } = await CHECKS[tool](path);
  const summary = Object.entries(counts).map(([what, count]) => `${count} ${what}`);
  console.log(`${path}: ${summary.join(", ")}, ${failures.length} unexplained`);
  for (const line of [...(values.verbose ? notes : []), ...failures]) console.log(`  ${line}`);
  if (failures.length > 0) process.exitCode = 1;
}
