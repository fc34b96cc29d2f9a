// Builds each pair of library versions in a copy of FOLDER, and compares `abi`'s verdict with the label in its cases.json.
//
//   node scripts/check-abi-cases.js FOLDER

import { execSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { withDir } from "tmp-promise";
import { abi } from "../dist/index.js";

const [source] = process.argv.slice(2);
const cases = JSON.parse(readFileSync(join(source, "cases.json"), "utf8"));

async function verdictOf({ folder, build, oldHeaders, newHeaders }, cwd) {
  cpSync(join(source, folder), cwd, { recursive: true });
  for (const command of build) execSync(command, { cwd });
  const inFolder = (path) => join(cwd, path);
  const headers = { oldHeaders: oldHeaders.map(inFolder), newHeaders: newHeaders.map(inFolder) };
  return (await abi(inFolder("old.so"), inFolder("new.so"), headers)).verdict;
}

let right = 0;
for (const each of cases) {
  const verdict = await withDir(({ path }) => verdictOf(each, path), { unsafeCleanup: true });
  if ((verdict === "breaking") === each.breaking) right++;
  else console.log(`${each.folder}: ${verdict}, but labelled ${each.breaking ? "breaking" : "not breaking"}`);
}
console.log(`${right} of ${cases.length} agree with their labels`);
