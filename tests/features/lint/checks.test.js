// Each folder in checks/ is named after a check, and holds inputs whose `// expect:` comments are its findings.
// A first line `// lint: FLAGS` adds flags, and a truelayout.toml in the folder gives options.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { BUILT_IN_CHECKS } from "../../../dist/features/lint/checks/index.js";
import { ROOT, truelayout } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";

const NEEDS = { cly: [], c: ["gcc"], cpp: ["g++"] };

for (const { name } of BUILT_IN_CHECKS) {
  const cwd = join(ROOT, "tests/features/lint/checks", name);
  const inputs = readdirSync(cwd)
    .filter((file) => file !== "truelayout.toml")
    .map((file) => ({ file, text: readFileSync(join(cwd, file), "utf8") }));

  test(`${name} has an input that fires and one that stays silent`, (t) => {
    t.deepEqual(new Set(inputs.map(({ text }) => text.includes("// expect:"))), new Set([true, false]));
  });

  for (const { file, text } of inputs) {
    testWith(...NEEDS[file.split(".").at(-1)])(`${name}: ${file}`, async (t) => {
      const flags = /^\/\/ lint: (.*)/.exec(text)?.[1].split(" ") ?? ["--target", "x86_64-unknown-linux-gnu"];
      const result = await truelayout(["lint", "--verify", `--checks=-*,${name}`, file, ...flags], { cwd });
      t.is(result.stdout, `${text.split("// expect:").length - 1} passed, 0 failed\n`, result.stderr);
      t.notRegex(result.stderr, / skips /);
      t.is(result.exitCode, 0);
    });
  }
}
