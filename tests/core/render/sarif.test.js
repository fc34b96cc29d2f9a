// What GitHub code scanning needs of a SARIF log, from its page "SARIF support for code scanning".
import { fileURLToPath } from "node:url";
import test from "ava";
import { sarifLog } from "../../../dist/core/render/sarif/log.js";
import { uriOf } from "../../../dist/core/render/sarif/uri.js";
import { lint, matchers } from "../../../dist/index.js";
import { WASTEFUL } from "../../helpers/lint.js";

test("each rule and each result has the properties that GitHub requires", async (t) => {
  const bare = { name: "bare", description: "", matcher: matchers.type(), run() {} };
  const input = { source: `A = ${WASTEFUL}`, language: "cly" };
  const { text } = await lint(input, { format: "sarif", checks: "*", load: bare, target: "x86_64-linux-gnu" });
  const [{ tool, results }] = JSON.parse(text).runs;
  t.true(tool.driver.rules.some(({ id }) => id === "bare"));
  for (const { id, shortDescription, fullDescription, help } of tool.driver.rules) {
    t.truthy(shortDescription.text && fullDescription.text && help.text, id);
  }
  const [{ locations, partialFingerprints }] = results;
  t.deepEqual(Object.keys(locations[0].physicalLocation.region), ["startLine", "startColumn", "endLine", "endColumn"]);
  t.regex(partialFingerprints.primaryLocationLineHash, /^[\da-f]+:1$/);
});

test("a Windows path becomes a URI that leads back to it", (t) => {
  for (const path of ["C:\\src\\my lib\\a#1.h", "d:\\é\\100%.h", "\\\\server\\share\\a.h"]) {
    t.is(fileURLToPath(uriOf(path, "/repo"), { windows: true }), path);
  }
  t.is(uriOf("c:\\Repo\\src\\a b.h", "C:\\repo"), "src/a%20b.h");
  t.is(uriOf("\\\\?\\C:\\repo\\a.h", "C:\\repo"), "a.h");
  t.is(uriOf("src\\a.h", "/repo"), "src/a.h");
});

test("a log past one of GitHub's limits gets a warning", (t) => {
  const warningsFor = (count) => {
    const location = { file: "a.o", line: null, column: null };
    const result = { ruleId: "r", level: "warning", text: "t", location, subject: { kind: "type", name: "A" } };
    const warnings = [];
    const run = { rules: [{ id: "r", summary: "s" }], results: Array(count).fill(result) };
    sarifLog(run, ({ text }) => warnings.push(text));
    return warnings.join();
  };
  t.is(warningsFor(5000), "");
  t.regex(warningsFor(5001), /shows only 5,000/);
  t.regex(warningsFor(25_001), /refuses more than 25,000/);
});
