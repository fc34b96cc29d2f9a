import { readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { answerQuestion } from "../../dist/core/question/calculate.js";
import { calculate, registerSuite, testSuite } from "../../dist/index.js";
import { ROOT, truelayout } from "../helpers/cli.js";
import { testWith } from "../helpers/needs.js";
import { BSD32, lastLine, MAC, makeSuite, PAIR } from "../helpers/suite.js";

const COMMAND = `'${process.execPath}' '${join(ROOT, "tests/helpers/json-calculator.mjs")}'`;
const CONFIG = `protocol = "json"\ncalculator = ${JSON.stringify(COMMAND)}\n`;

const named = (name) => PAIR.replace("Pair", name);

async function generated(t, cases, options = {}) {
  const suite = makeSuite(t, { cases, config: CONFIG, ...options });
  t.is((await suite.generate()).exitCode, 0);
  suite.run = (more) => testSuite(suite.folder, { target: options.targets ?? MAC, protocol: "json", ...more });
  return suite;
}

test("a question names every type after its parts, has numbers for expressions, and holds no figure", async (t) => {
  const input = `Pair = @pragma_pack(2) struct { tag char, count long:1 + 2, _ int:0, all T0, @align(4) inner union { a u32 } }
    T0 = [sizeof(long) - 1]short
    Sign = @attr_packed enum { -1, 0xffffffff }`;
  const suite = await generated(t, { pair: input }, { targets: [BSD32] });
  const questions = [];
  await suite.run({ calculator: (question) => questions.push(question) && { types: {} } });
  const [{ c, ...question }] = questions;
  t.deepEqual(question, {
    target: BSD32,
    compiler: "clang",
    types: [
      { name: "T0", kind: "array", element: "short", length: 3, c: "T0" },
      { name: "Pair_inner", kind: "union", members: [{ name: "a", type: "uint32_t" }], c: "union Pair_inner" },
      {
        name: "Pair",
        kind: "struct",
        pack: 2,
        members: [
          { name: "tag", type: "char" },
          { name: "count", type: "long", bits: 3 },
          { name: null, type: "int", bits: 0 },
          { name: "all", type: "T0" },
          { name: "inner", type: "Pair_inner", align: 4 },
        ],
        c: "struct Pair",
      },
      { name: "Sign", kind: "enum", packed: true, values: ["-1", "4294967295"], c: "enum Sign" },
    ],
  });
  t.true(c.startsWith("typedef short T0[3];\n\nunion Pair_inner { unsigned int a; };\n\n#pragma pack(2)\n"));
});

test("one process answers every question of a job, and may exit between two", async (t) => {
  const suite = await generated(t, { a: PAIR, b: PAIR, c: named("Leave"), d: PAIR }, { targets: [MAC, BSD32] });
  const { stdout, exitCode } = await suite.test(["--jobs", "1"]);
  t.is(stdout, "8 types: 8 agreed, 0 disagreed, 0 unsupported\n8 passed, 0 failed, 0 skipped\n");
  t.is(exitCode, 0);
  t.is(suite.lines("starts").length, 3);
});

test("each fault fails only its own question, with a clear message and the calculator's standard error", async (t) => {
  const faults = {
    Crash: /gave no answer: it ended with exit code 3/,
    Cut: /the answer is malformed: it is not JSON/,
    Misspelt: /types.Misspelt has the unknown key 'sizebits'. Did you mean 'sizeBits'/,
    Stray: /stray line on standard output: debug: hello/,
    Twice: /stray line on standard output: \{"types"/,
  };
  const cases = Object.keys(faults).flatMap((name) => [
    [name, named(name)],
    [`${name}-after`, PAIR],
  ]);
  const suite = await generated(t, Object.fromEntries(cases));
  const { results, types, outcome } = await suite.run({ jobs: 1 });
  for (const { case: name, status, message } of results) {
    t.is(status, name in faults ? "failed" : "passed", name);
    if (!(name in faults)) continue;
    t.regex(message, faults[name]);
    t.regex(message, new RegExp(`Its standard error:\\n(.*\\n)*working on ${name}$`));
  }
  t.deepEqual(types, { agreed: 5, disagreed: 5, unsupported: 0, unanswered: 5 });
  t.is(outcome, "failed");
});

test("a calculator that hangs is stopped, and started again for the next question", async (t) => {
  const answer = `echo '{"types":{"Pair":{"sizeBits":128}}}'`;
  const calculator = `while read -r line; do case $line in *Hang*) echo stuck >&2; sleep 60;; *) ${answer};; esac; done`;
  const suite = await generated(t, { a: named("Hang"), b: PAIR });
  const { stdout } = await suite.test(["--calculator", calculator, "--timeout", "3"]);
  t.regex(stdout, /timed out after 3 s.*--timeout.*flush it.*\n {2}Its standard error:\n {2}stuck\n/);
  t.is(lastLine(stdout), "1 passed, 1 failed, 0 skipped");
});

test("an answer that never ends, and one more answer than questions, are refused", async (t) => {
  const suite = await generated(t, { pair: PAIR });
  t.regex((await suite.test(["--calculator", "cat /dev/zero"])).stdout, /longer than the limit of 64 MiB/);
  const { exitCode, stderr } = await suite.test(["--calculator", `${COMMAND} --answer-at-exit`]);
  t.is(exitCode, 2);
  t.regex(stderr, /more answers than it got questions/);
});

test("a wrong figure is named with its line, and the actual file holds the question", async (t) => {
  const suite = await generated(t, { pair: `${PAIR}Wrong = struct {\n a char,\n b long }` });
  const [{ differences, actualFile }] = (await suite.run()).results;
  t.deepEqual(differences, [{ path: "Wrong.b", figure: "offset", expected: "64", actual: "8", line: 4 }]);
  t.like(JSON.parse(readFileSync(actualFile, "utf8")), { question: { target: MAC } });
});

test("unsupported types are tallied, hide no other type, and fail only a strict run", async (t) => {
  const suite = await generated(t, { mixed: PAIR + named("Refused"), only: named("Refused") });
  const lenient = await suite.test();
  t.is(
    lenient.stdout,
    "Unsupported types:\n  2  no such thing yet\n\n3 types: 1 agreed, 0 disagreed, 2 unsupported\n1 passed, 0 failed, 1 skipped\n",
  );
  const strict = await suite.test(["--strict"]);
  t.deepEqual([lenient.exitCode, strict.exitCode], [0, 1]);
  t.regex(strict.stdout, /FAIL mixed.*\n {2}Refused: unsupported: no such thing yet/);
  t.regex((await suite.test(["--reporter", "junit"])).stdout, /skipped message="the calculator supports none/);
});

test("only the figures that are given are compared, and a type with none has not agreed", async (t) => {
  const suite = await generated(t, { pair: PAIR + named("constructor") + named("Bare") });
  const warnings = [];
  const { types, unsupportedReasons } = await suite.run({
    calculator: () => ({ types: { Pair: { sizeBits: 128 }, Bare: { offsetBits: { typo: 0 } } } }),
    onWarning: (text) => warnings.push(text),
  });
  t.deepEqual(types, { agreed: 1, disagreed: 0, unsupported: 2, unanswered: 0 });
  t.deepEqual(
    unsupportedReasons.map(({ reason }) => reason),
    ["left out of the answer", "no figure was given"],
  );
  t.regex(warnings[0], /names that are not those of members/);
});

test("a run in which nothing was answered could not run", async (t) => {
  const suite = await generated(t, { a: PAIR, b: named("Other") });
  for (const calculator of ["exit 1", "no-such-program", `while read -r line; do echo '{"types":{}}'; done`]) {
    const { exitCode, stderr } = await suite.test(["--calculator", calculator]);
    t.is(exitCode, 2);
    t.regex(stderr, /answered for no type/);
  }
  t.like(await suite.run({ calculator: () => ({ types: {} }) }), {
    outcome: "incomplete",
    warnings: [{ code: "nothing-answered" }],
  });
  const failuresWith = async (calculator) => {
    const [bodies, failures] = [[], []];
    registerSuite((_, body) => bodies.push(body), suite.folder, { target: MAC, protocol: "json", calculator });
    for (const body of bodies) await body({ pass() {}, fail: (text) => failures.push(text) });
    return failures.length;
  };
  t.is(await failuresWith(() => ({ types: {} })), 1);
  t.is(await failuresWith((question) => ({ types: { Pair: answerQuestion(question).types.Pair } })), 0);
});

test("a cly calculator that refuses one type is still checked on the others", async (t) => {
  const input = `${PAIR}Wide = struct { a i128 }\nHolder = struct { wide Wide }\nLast = struct { a char, b short }\n`;
  const suite = await generated(t, { pair: input }, { config: "" });
  const calculator = ({ input: text, target }) => {
    if (text.includes("i128")) throw new Error("no 128-bit integers");
    return calculate(text, { target }).replace("offset: 16", "offset: 8");
  };
  const { types, results } = await suite.run({ calculator, protocol: "cly" });
  t.deepEqual(types, { agreed: 1, disagreed: 3, unsupported: 0, unanswered: 2 });
  t.regex(results[0].message, /no 128-bit integers\n.*\nLast.b: offset expected 16, got 8/);
});

test("options that contradict each other are refused", async (t) => {
  const suite = makeSuite(t, { config: 'adapter = "ctypes"\ncalculator = "x"' });
  for (const [args, message] of [
    [[], /'adapter' cannot go with 'calculator'/],
    [["--adapter", "ctypes", "--calculator", "x"], /cannot/],
    [["--adapter", "ctypes", "--protocol", "cly"], /an adapter speaks JSON/],
  ]) {
    const { exitCode, stderr } = await suite.test(args);
    t.is(exitCode, 2);
    t.regex(stderr, message);
  }
  t.regex((await makeSuite(t, { config: 'protocol = "xml"' }).test()).stderr, /must be one of "cly", "json"/);
});

test("our own suite loses nothing on its way into questions", async (t) => {
  const { stdout } = await truelayout(["test", "--strict", "--protocol", "json", ROOT]);
  t.regex(stdout, /^(\d{5}) types: \1 agreed, 0 disagreed, 0 unsupported\n/);
});

testWith("$TRUELAYOUT_REPR_C_SUITE")("nor does repr-c's", async (t) => {
  const { stdout } = await truelayout(["test", "--strict", "--protocol", "json", process.env.TRUELAYOUT_REPR_C_SUITE]);
  t.regex(stdout, /^(\d+) types: \1 agreed, 0 disagreed, 0 unsupported\n8898 passed/);
});
