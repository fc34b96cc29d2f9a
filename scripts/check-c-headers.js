// Writes all the types of each binary as C, compiles that with gcc and clang, and compares the layouts read back.
// Usage: node scripts/check-c-headers.js BINARY...
// gcc is used for x86-64 ELF files, and the embedded clang for every file.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readLayoutFile } from "../dist/core/debuginfo/read-file.js";
import { targetForBinary } from "../dist/core/render/c/header.js";
import { ZIG } from "../tests/helpers/binaries.js";
import { readBack, writeAll } from "../tests/helpers/c-round-trip.js";

const MAX_SHOWN = 20;

const folder = mkdtempSync(join(tmpdir(), "truelayout-headers-"));
for (const path of process.argv.slice(2)) {
  const [set] = await readLayoutFile(path);
  const target = targetForBinary(set);
  const written = writeAll(set, target);
  const commands = { clang: [ZIG, "clang", `--target=${target.name}`] };
  if (target.name === "x86_64-unknown-linux-gnu") commands.gcc = ["gcc"];
  for (const [compiler, command] of Object.entries(commands)) {
    const { members, differences } = await readBack(written, command, folder);
    const counts = `${written.records.length} records, ${members} members, ${differences.length} differences`;
    console.log(`${path}, ${compiler} for ${target.name}: ${counts}`);
    for (const difference of differences.slice(0, MAX_SHOWN)) console.log(`  ${difference}`);
    if (differences.length > 0) process.exitCode = 1;
  }
}
rmSync(folder, { recursive: true });
