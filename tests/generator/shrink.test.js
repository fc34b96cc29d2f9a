import test from "ava";
import { answerQuestion } from "../../dist/core/question/calculate.js";
import { PLATFORMS } from "../../dist/core/targets/abis.js";
import { Random } from "../../dist/generator/fuzz/random.js";
import { randomFile } from "../../dist/generator/fuzz/random-file.js";
import { calculate, fuzz } from "../../dist/index.js";
import { scratch, truelayout } from "../helpers/cli.js";
import { lastLine, MAC } from "../helpers/suite.js";

const run = async (t, options) =>
  (await fuzz({ seed: 1, count: 100, target: MAC, without: ["expressions"], suite: scratch(t), ...options }))[0];

test("a number is shrunk by bisection, to the very limit", async (t) => {
  let calls = 0;
  const calculator = ({ input, target }) => {
    calls++;
    if (/\d{20}/.test(input)) throw new Error("number too large");
    return calculate(input, { target });
  };
  const { findings } = await run(t, { calculator, maxFindings: 1 });
  t.is(findings[0].input, "A = enum { 10000000000000000000 }\n");
  t.true(calls < 250);
});

test("a calculator that answers nothing has agreed on nothing", async (t) => {
  const args = [
    "fuzz",
    "--seed",
    "1",
    "--count",
    "200",
    "--max-findings",
    "1",
    "--target",
    MAC,
    "--calculator",
    "exit 1",
  ];
  for (const [protocol, code] of Object.entries({ cly: 1, json: 2 })) {
    const { stdout, exitCode } = await truelayout([...args, "--protocol", protocol], { cwd: scratch(t) });
    t.is(lastLine(stdout), "seed 1: 200 types, 200 disagreements (200 with no answer), 0 agreed, 0 unsupported");
    t.is(exitCode, code);
  }
});

test("in both protocols, a crash on one type hides no other, and is told once", async (t) => {
  const refusing = (text) => {
    if (/[iu]128|__int128/.test(text)) throw new Error("too wide");
  };
  const overCly = await run(t, { calculator: ({ input, target }) => refusing(input) ?? calculate(input, { target }) });
  const overJson = await run(t, { protocol: "json", calculator: (each) => refusing(each.c) ?? answerQuestion(each) });
  const declining = await run(t, {
    protocol: "json",
    calculator(question) {
      const { types } = answerQuestion(question);
      for (const { name, type, element, members = [] } of question.types) {
        const parts = [type, element, ...members.map((member) => member.type)];
        if (parts.some((part) => part?.includes("__int128") || types[part]?.unsupported))
          types[name] = { unsupported: "wide" };
      }
      return { types };
    },
  });
  t.like(declining, { outcome: "passed", disagreements: 0, agreed: 100 - declining.unsupported });
  t.true(declining.agreed > 30 && declining.unsupported > 5);
  t.like(overJson, { agreed: declining.agreed, unanswered: declining.unsupported, outcome: "failed" });
  t.like(overCly, { agreed: declining.agreed, unanswered: declining.unsupported, outcome: "failed" });
  t.deepEqual(overJson.findings.map(({ c }) => c).sort(), ["typedef __int128 A;\n", "typedef unsigned __int128 A;\n"]);
});

test("disagreements with one cause give one finding, and a second cause gives another", async (t) => {
  const calculator = (question) => {
    const types = question.types.map((type) => (type.kind === "enum" ? { ...type, values: ["0"] } : type));
    return answerQuestion({ ...question, types: types.map((type) => ({ ...type, pack: undefined })) });
  };
  const { findings, disagreements } = await run(t, {
    protocol: "json",
    calculator,
    count: 300,
    without: ["align", "packed", "bit-fields", "unions"],
  });
  const inputs = findings.map(({ input }) => input);
  t.true(disagreements > 30 && inputs.length < 8);
  t.true(inputs.includes("A = enum { 4294967296 }\n"));
  t.is(inputs.filter((input) => /^A = @pragma_pack\(\d\) struct \{ a (short|int|long) \}\n$/.test(input)).length, 1);
});

test("a calculator that supports one of two targets passes, unless the run is strict", async (t) => {
  const calculator = (question) => (question.target === MAC ? answerQuestion(question) : { types: {} });
  const outcomes = async (options) =>
    (await fuzz({ count: 5, protocol: "json", calculator, suite: scratch(t), ...options })).map(
      ({ outcome }) => outcome,
    );
  const other = "i686-unknown-freebsd";
  t.deepEqual(await outcomes({ target: [MAC, other] }), ["passed", "passed"]);
  t.deepEqual(await outcomes({ target: [MAC, other], strict: true }), ["passed", "failed"]);
  t.deepEqual(await outcomes({ target: other }), ["incomplete"]);
});

test("each narrow feature can be left out alone", (t) => {
  const marks = {
    "zero-width": /:0\b/,
    align: /@align/,
    packed: /@attr_packed/,
    pack: /@pragma_pack/,
    int128: /[iu]128/,
  };
  for (const feature of Object.keys(marks)) {
    const text = randomFile(new Random("1"), PLATFORMS.lp64.gcc, 500, [feature, "expressions"]);
    t.deepEqual(
      Object.keys(marks).filter((name) => !marks[name].test(text)),
      [feature],
    );
  }
});
