import { appendFileSync, cpSync, existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import test from "ava";
import { answerQuestion } from "../../dist/core/question/calculate.js";
import { fuzz, generate, testSuite } from "../../dist/index.js";
import { scratch, truelayout, writeFiles } from "../helpers/cli.js";
import { testWith } from "../helpers/needs.js";
import { BSD32, LINUX, lastLine, MAC, makeSuite, PAIR } from "../helpers/suite.js";

function suiteInC(t, header, { config = "", files = {}, ...options } = {}) {
  const all = { "testfiles/c/input.h": header, "testfiles/c/config.toml": config, ...files };
  const suite = makeSuite(t, { cases: {}, files: all, ...options });
  suite.file = (target = MAC) => suite.path("testfiles/c/output", `${target}.expected.json`);
  suite.stored = (target) => JSON.parse(readFileSync(suite.file(target), "utf8"));
  return suite;
}

testWith("x86_64-linux-gnu-gcc")("epoll_event has its 12 bytes, and the test needs no compiler", async (t) => {
  const suite = suiteInC(t, "#include <sys/epoll.h>\n", { config: 'types = ["epoll_event"]', targets: [LINUX] });
  t.is((await suite.generate()).stderr.replace(/.* pairs\n/g, ""), "");
  const { question, answer, includes } = suite.stored(LINUX);
  t.deepEqual(answer.types.epoll_event, { sizeBits: 96, alignBits: 8, offsetBits: { events: 0, data: 32 } });
  t.like(question.types.at(-1), { name: "epoll_event", packed: true, c: "struct epoll_event" });
  t.deepEqual(includes, []);
  const started = [];
  t.like(await testSuite(suite.folder, { target: LINUX, onCommand: (each) => started.push(each) }), { passed: 1 });
  t.deepEqual(started, []);
});

test("what a question cannot describe is left out with a warning, and so is what holds it", async (t) => {
  const suite = suiteInC(
    t,
    `typedef float Vector __attribute__((vector_size(16)));
     struct Holder { Vector v; };
     struct __attribute__((ms_struct)) Microsoft { char a:1; int b:1; };
     struct Outer { struct Microsoft inner; };
     struct Plain { char a:1; int b:1; };`,
  );
  const { warnings } = await generate(suite.folder, { target: MAC });
  t.deepEqual(
    warnings.map(({ code, types }) => [code, ...types]),
    [
      ["type-left-out", "Vector", "Holder"],
      ["type-left-out", "Microsoft", "Outer"],
    ],
  );
  t.deepEqual(Object.keys(suite.stored().answer.types), ["Plain"]);
});

test("attributes go to the type that they are written on", async (t) => {
  const suite = suiteInC(
    t,
    `typedef struct { char c; } Aligned __attribute__((aligned(16)));
     struct Line { struct { int a; char b; } __attribute__((packed)) x; struct { int a; char b; } y; };
     struct same { int __proto__; }; typedef short same;
     enum Small { SMALL };`,
    { config: 'flags = ["-fshort-enums"]' },
  );
  t.deepEqual((await generate(suite.folder, { target: MAC })).warnings, []);
  const { question, answer } = suite.stored();
  const figures = (name) => [answer.types[name].sizeBits, answer.types[name].alignBits];
  t.deepEqual(["Aligned_type", "Aligned", "Line_x", "Line_y", "same", "same_2", "Small"].map(figures), [
    [8, 8],
    [8, 128],
    [40, 8],
    [64, 32],
    [32, 32],
    [16, 16],
    [8, 8],
  ]);
  t.deepEqual(answerQuestion(question), answer);
});

test("the compiler evaluates the width of an unnamed bit-field, which musl's struct stat needs", async (t) => {
  const target = "i686-unknown-linux-musl";
  const suite = suiteInC(t, "#include <sys/stat.h>\n", { config: 'types = ["stat"]' });
  await generate(suite.folder, { target });
  const { question, answer, leftOut } = suite.stored(target);
  t.deepEqual(leftOut, {});
  t.deepEqual(
    question.types.find(({ name }) => name === "timespec").members.map(({ name, bits }) => name ?? bits),
    ["tv_sec", 0, "tv_nsec", 32],
  );
  t.is(answer.types.stat.sizeBits, 144 * 8);
});

test("advice about flags names the case's config", async (t) => {
  const { stderr } = await suiteInC(t, "#include <absent.h>\n").generate();
  t.regex(stderr, /flags = \[".*"\] in the case's config.toml/);
  t.notRegex(stderr, /'--/);
});

test("a file is outdated by its header, its config or a project's include, but not by moving the project", async (t) => {
  const project = scratch(t, {
    "include/slot.h": "struct Slot { int state; };\n",
    "layouts/testfiles/c/input.h": "#include <slot.h>\n",
    "layouts/testfiles/c/config.toml": 'flags = ["-I../../../include"]\n',
    // A database is no part of a case, so its flags must not apply.
    "compile_commands.json": JSON.stringify([{ directory: ".", file: "a.c", command: "cc -Dint=char -c a.c" }]),
  });
  const outdatedIn = async (root) => (await generate(`${root}/layouts`, { target: MAC, check: true })).outdated;
  await generate(`${project}/layouts`, { target: MAC });
  const stored = JSON.parse(readFileSync(`${project}/layouts/testfiles/c/output/${MAC}.expected.json`, "utf8"));
  t.like(stored, { includes: ["../../../include/slot.h"], answer: { types: { Slot: { sizeBits: 32 } } } });
  for (const file of ["include/slot.h", "layouts/testfiles/c/input.h", "layouts/testfiles/c/config.toml"]) {
    const copy = scratch(t);
    cpSync(project, copy, { recursive: true });
    writeFileSync(`${copy}/${file}`, readFileSync(`${copy}/${file}`, "utf8").replaceAll("\n", "\r\n"));
    t.is(await outdatedIn(copy), 0);
    appendFileSync(`${copy}/${file}`, "\n");
    t.is(await outdatedIn(copy), 1);
    t.like(await testSuite(`${copy}/layouts`, { target: MAC, strict: true }), { failed: 1 });
  }
});

test("a wrong or damaged file fails, a cly calculator skips the case, and an orphan is pruned", async (t) => {
  const suite = suiteInC(t, "struct Pair { char a; long b; };", { cases: { pair: PAIR } });
  await suite.generate();
  const right = readFileSync(suite.file(), "utf8");
  t.is(lastLine((await suite.test(["--calculator", "exit 1"])).stdout), "0 passed, 1 failed, 1 skipped");
  t.is((await suite.test(["--calculator", "exit 1", "--test", "c"])).exitCode, 2);
  for (const [text, message] of [
    [right.replace('"b": 64', '"b": 8'), /^Pair.b: offset expected 8, got 64$/],
    [right.replace('"b": 64', '"c": 64'), /answer.types.Pair must be an object with all its figures/],
    [right.replace('"long"', '"lung"'), /members\[1\].type must be a scalar or the name of an earlier type/],
    [right.replace(MAC, BSD32), /question.target must be/],
    [right.slice(0, 90), /expected.json: .*'truelayout generate' writes the file again/],
  ]) {
    writeFileSync(suite.file(), text);
    t.regex((await testSuite(suite.folder, { target: MAC, test: "c" })).results[0].message, message);
  }
  renameSync(suite.path("testfiles/pair/input.txt"), suite.path("testfiles/c/input.txt"));
  await suite.generate(["--prune"]);
  t.false(existsSync(suite.file()));
});

test("generate and test show the line that leaves out a target which cannot compile a case, and it does", async (t) => {
  const suite = suiteInC(t, "struct Wide { __int128 a; };", {
    config: 'exclude_targets = ["avr*"]',
    cases: { wide: "Wide = i128\n" },
    targets: [MAC, BSD32],
  });
  const linesIn = (text) =>
    [...text.matchAll(/(testfiles\S+config.toml):\n +(exclude_targets.*)/g)].map((m) => m.slice(1));
  const advice = linesIn((await suite.generate()).stderr);
  t.deepEqual(advice, [
    ["testfiles/c/config.toml", `exclude_targets = ["avr*", "${BSD32}"]`],
    ["testfiles/wide/config.toml", `exclude_targets = ["${BSD32}"]`],
  ]);
  t.deepEqual(linesIn((await suite.test()).stdout), advice);
  writeFiles(suite.folder, Object.fromEntries(advice));
  t.is((await suite.generate()).exitCode, 0);
  t.is((await suite.test(["--strict"])).stdout, "2 passed, 0 failed, 2 skipped\n");
  t.notRegex((await truelayout(["test", makeSuite(t).folder])).stdout, /exclude_targets/);
});

test("the C of a random question has the figures that its cly had, and is described as the same types", async (t) => {
  const questions = [];
  const calculator = (question) => questions.push(question) && answerQuestion(question);
  const seed = Number(process.env.TRUELAYOUT_SEED ?? 1);
  const count = Number(process.env.TRUELAYOUT_COUNT ?? 100);
  const options = { seed, count, target: [MAC, BSD32, "x86_64-pc-windows-gnu"], suite: scratch(t) };
  // No disagreement means that these answers are the compiler's figures for the cly.
  for (const result of await fuzz({ ...options, protocol: "json", calculator })) t.is(result.agreed, count);
  for (const question of questions) {
    const suite = suiteInC(t, question.c);
    await generate(suite.folder, { target: question.target });
    const stored = suite.stored(question.target);
    const kept = question.types.filter(({ name }) => name in stored.answer.types);
    // An enum whose values fit no integer type is left out, with what holds it.
    t.true(kept.length > question.types.length * 0.8);
    const { types } = answerQuestion(question);
    for (const { name } of kept) t.deepEqual(stored.answer.types[name], types[name], name);
    t.deepEqual(answerQuestion(stored.question), stored.answer);
  }
});
