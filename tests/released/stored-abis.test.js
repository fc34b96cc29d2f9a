// The second promise, for the saved ABIs and allow files of the second release. See v2/README.md.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { truelayout } from "../helpers/cli.js";
import { testWith } from "../helpers/needs.js";
import { releasedFiles, withKeysOf } from "../helpers/released.js";
import { ARM64, EMBEDDED_HEADERS, I686, targetFlags } from "../helpers/sources.js";

const test = testWith(EMBEDDED_HEADERS);
const stored = (cwd, file) => JSON.parse(readFileSync(join(cwd, file), "utf8"));
const breaksOf = ({ changes }) =>
  changes.filter(({ breaking }) => breaking).map(({ kind, subject }) => [kind, subject]);

async function abi(cwd, ...args) {
  const { exitCode, stdout, stderr } = await truelayout(["abi", ...args, "--format=json"], { cwd });
  if (exitCode === 2) throw new Error(stderr);
  return { exitCode, document: JSON.parse(stdout) };
}

for (const [saved, ...input] of [
  ["headers.abi.json", "old"],
  ["classes.abi.json", "shapes.hpp"],
  ["library.abi.json", "libmotor.so"],
  ["both.abi.json", "libmotor.so", "--new-headers=old"],
]) {
  test(`the saved ${saved} matches its input, on the targets that it names`, async (t) => {
    const { exitCode, document } = await abi(releasedFiles(t, "v2"), saved, ...input);
    t.like({ exitCode, ...document }, { exitCode: 0, verdict: "unchanged" });
    t.deepEqual(document.changes, []);
    t.is(document.targets.length, input[0].endsWith(".so") ? 1 : 2);
  });
}

test("a saved ABI still shows the breaks that its headers showed", async (t) => {
  const cwd = releasedFiles(t, "v2");
  const { exitCode, document } = await abi(cwd, "headers.abi.json", "new");
  t.is(exitCode, 1);
  t.deepEqual(breaksOf(document), breaksOf(stored(cwd, "breaking.json")));
});

for (const [report, exitCode, ...flags] of [
  ["breaking.json", 1],
  ["allowed.json", 0, "--allow=allow.toml"],
]) {
  test(`abi's JSON keeps the keys and lists of ${report}`, async (t) => {
    const cwd = releasedFiles(t, "v2");
    const now = await abi(cwd, "old", "new", ...targetFlags(I686, ARM64), ...flags);
    t.is(now.exitCode, exitCode);
    t.deepEqual(withKeysOf(stored(cwd, report), now.document), stored(cwd, report));
  });
}
