import { readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { BUILT_IN_CHECKS } from "../../../dist/features/lint/checks/index.js";
import { matchers } from "../../../dist/index.js";
import { ROOT, scratch } from "../../helpers/cli.js";
import { lint } from "../../helpers/lint.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");
const manual = read("docs/lint.md");

for (const { name, options = {} } of BUILT_IN_CHECKS) {
  test(`the manual has the options of ${name}, and an example that holds`, async (t) => {
    const section = manual.split(/^##+ /m).find((each) => each.startsWith(`${name}\n`)) ?? "";
    for (const option of Object.keys(options)) t.true(section.includes(`\`${option}\``), option);
    const block = (language) => new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "ms").exec(section)?.[1] ?? "";
    const folder = scratch(t, { "a.cly": block("cly"), "truelayout.toml": block("toml") });
    const flags = /^\/\/ lint: (.*)/.exec(block("cly"))?.[1].split(" ") ?? ["--target=x86_64-linux-gnu"];
    const { stdout } = await lint(folder, "a.cly", "--verify", `--checks=-*,${name}`, ...flags);
    t.regex(stdout, /^[1-9]\d* passed, 0 failed\n$/);
  });
}

test("the authors' page shows the example plug-in, and every matcher", (t) => {
  const page = read("docs/writing-checks.md");
  t.true(page.includes(read("examples/no-pointers.mjs")));
  for (const name of Object.keys(matchers)) t.true(page.includes(`\`${name}(`), name);
});
