import test from "ava";
import { execa } from "execa";
import { testWith } from "../helpers/needs.js";
import { BSD32, lastLine, MAC, makeSuite, PAIR } from "../helpers/suite.js";

const NAME = `a<b>&"c",d:e%\n::error::\u001b[31m'`;
const NOISY = `[ "$TARGET" = ${MAC} ] && cp "$(dirname "$INPUT")/output/$TARGET.expected.txt" "$OUTPUT" && exit; printf '</failure>]]>\\001\\n::warning::100%%' >&2; exit 1`;

async function reportOf(t, reporter) {
  const suite = makeSuite(t, { cases: { [NAME]: PAIR }, targets: [MAC, BSD32] });
  await suite.generate();
  const result = await suite.test(["--reporter", reporter, "--calculator", NOISY]);
  t.is(result.exitCode, 1);
  return result.stdout;
}

test("JSON holds each pair with its status and reason", async (t) => {
  const report = JSON.parse(await reportOf(t, "json"));
  t.like(report, { version: 1, passed: 1, failed: 1, skipped: 0 });
  t.like(report.results, [
    { case: NAME, target: MAC, status: "passed" },
    { case: NAME, target: BSD32, status: "failed", reason: "calculator" },
  ]);
});

testWith("xmllint")("JUnit is well-formed XML whatever names and messages hold", async (t) => {
  const input = await reportOf(t, "junit");
  const query = async (path) => (await execa("xmllint", ["--xpath", path, "-"], { input })).stdout;
  t.is(await query("count(//testcase)"), "2");
  t.is(await query("string(//testcase[failure]/@name)"), BSD32);
  t.is(await query("string(//testsuite/@name)"), NAME.replace("\u001b", "\\x1b"));
  t.regex(await query("string(//failure)"), /<\/failure>]]>/);
});

// These are the attributes of junit-10.xsd, the schema of Jenkins' xUnit plug-in. A star marks a required one.
const JUNIT_ATTRIBUTES = {
  testsuites: "name time tests failures errors",
  testsuite: "*name *tests *failures *errors group time skipped timestamp hostname id package file log url version",
  testcase: "*name time classname group",
  failure: "type message",
  skipped: "type message",
};

test("JUnit has only the elements and attributes that Jenkins' schema allows", async (t) => {
  const suite = makeSuite(t, { targets: [MAC, BSD32], config: `exclude_targets = ["${MAC}"]` });
  const { stdout } = await suite.test(["--reporter", "junit", "--strict"]);
  const elements = [...stdout.matchAll(/<(\w+)([^>]*)>/g)];
  t.deepEqual([...new Set(elements.map(([, name]) => name))].sort(), Object.keys(JUNIT_ATTRIBUTES).sort());
  for (const [, name, text] of elements) {
    const present = [...text.matchAll(/(\w+)="[^"]*"/g)].map(([, attribute]) => attribute);
    const allowed = JUNIT_ATTRIBUTES[name].split(" ");
    t.deepEqual(
      present.filter((each) => !allowed.includes(each) && !allowed.includes(`*${each}`)),
      [],
      name,
    );
    t.deepEqual(
      allowed.filter((each) => each.startsWith("*") && !present.includes(each.slice(1))),
      [],
      name,
    );
  }
});

test("a GitHub annotation is one line whatever names and messages hold", async (t) => {
  const [annotation, ...rest] = (await reportOf(t, "github")).trimEnd().split("\n");
  t.regex(
    annotation,
    /^::error file=testfiles\/a<b>&"c"%2Cd%3Ae%25%0A[^:,]*,title=[^:,]*::a<b>.* on i686-unknown-freebsd: the calculator failed.*%0A::warning::100%25$/,
  );
  t.deepEqual(rest, ["1 passed, 1 failed, 0 skipped"]);
});

test("text lets no control character through, and no line that a CI system would obey", async (t) => {
  const text = await reportOf(t, "text");
  t.notRegex(text.replaceAll("\n", ""), /\p{Cc}/u);
  t.notRegex(text, /^::/m);
  t.is(lastLine(text), "1 passed, 1 failed, 0 skipped");
});
