import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import test from "ava";
import { execa } from "execa";
import { scratch } from "../../helpers/cli.js";
import { lint, WASTEFUL, X64 } from "../../helpers/lint.js";
import { testWith } from "../../helpers/needs.js";

// Microsoft's copy of the SARIF 2.1.0 schema. One of its patterns is not valid as a Unicode expression.
const schema = createRequire(import.meta.url)("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);

async function validSarif(t, folder, ...args) {
  const log = JSON.parse((await lint(folder, "--format=sarif", ...args)).stdout);
  t.true(validate(log), JSON.stringify(validate.errors));
  return log;
}

test("findings validate, with their rules and places", async (t) => {
  const folder = scratch(t, { "a dir/é #1.cly": `\n A = ${WASTEFUL}` });
  const log = await validSarif(t, folder, join(folder, "a dir/é #1.cly"), ...X64, "--target=i686-linux-gnu");
  const [{ results, tool }] = log.runs;
  t.deepEqual(
    results.map(({ ruleIndex }) => tool.driver.rules[ruleIndex].id),
    ["padding-reorder", "portability-target"],
  );
  t.deepEqual(results[0].locations[0].physicalLocation, {
    artifactLocation: { uri: "a%20dir/%C3%A9%20%231.cly" },
    region: { startLine: 2, startColumn: 2, endLine: 2, endColumn: ` A = ${WASTEFUL}`.length + 1 },
  });
  results[0].level = "fatal";
  t.false(validate(log), "the schema can refuse a log");
});

test("a run with no findings validates, and so does one with a failed check", async (t) => {
  const check = '{ name: "mine", description: "", matcher: matchers.type(), run() { throw 1 } }';
  const folder = scratch(t, { "a.cly": "A = int", "mine.mjs": `export default ({ matchers }) => (${check})` });
  t.like((await validSarif(t, folder, "a.cly")).runs, [{ results: [], invocations: [{ executionSuccessful: true }] }]);
  t.like((await validSarif(t, folder, "a.cly", "--load=mine.mjs")).runs, [
    { invocations: [{ executionSuccessful: false }] },
  ]);
});

testWith("gcc")("a place outside the folder, with no column, validates", async (t) => {
  const folder = scratch(t);
  const input = '#line 3 "/else where/[a].h"\nstruct a { char a; int b; char c; } a;';
  await execa("gcc", ["-g", "-gno-column-info", "-c", "-x", "c", "-", "-o", "a.o"], { cwd: folder, input });
  const { artifactLocation, region } = (await validSarif(t, folder, "a.o")).runs[0].results[0].locations[0]
    .physicalLocation;
  t.deepEqual(
    [fileURLToPath(artifactLocation.uri), region],
    ["/else where/[a].h", { startLine: 3, startColumn: 1, endLine: 3, endColumn: 2 }],
  );
});
