// `npm run bench [-- NAME...]` runs the named benchmarks, or all of them.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const names =
  process.argv.length > 2
    ? process.argv.slice(2)
    : ["everyday", "suite", "inspect", "compare", "lint", "abi", "calls", "project", "repack"];
for (const name of names) {
  console.log(`\n== ${name}`);
  const { status } = spawnSync(process.execPath, [fileURLToPath(new URL(`${name}.js`, import.meta.url))], {
    stdio: "inherit",
  });
  if (status !== 0) process.exitCode = 1;
}
