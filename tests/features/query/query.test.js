import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import test from "ava";
import { execa } from "execa";
import { complete } from "../../../dist/features/query/complete.js";
import { openSession } from "../../../dist/features/query/session.js";
import { lint, matchers, query } from "../../../dist/index.js";
import { BIN, ROOT, scratch, truelayout } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";

const CLY = `Message = struct {
    kind u8,
    body ptr,
    next ptr,
}
Flags = struct { ready int:1, inner union { bytes [64]u8, word u32 } }
Length = typedef u32
`;
const INPUT = { source: CLY, language: "cly", name: "a.cly" };
const target = "x86_64-unknown-linux-gnu";

async function namesFor(...command) {
  const { results } = await query(INPUT, { command, target });
  return results.at(-1).matches.map(({ name }) => name);
}

test("a match has its name, its place and its bound nodes", async (t) => {
  const command = 'match record(eachMember(bind("field", hasType(kind("pointer")))))';
  const { results } = await query(INPUT, { command, target: [target, "i686-linux-gnu"] });
  const message = { name: "Message", kind: "struct", input: "a.cly", location: { file: "a.cly", line: 1 } };
  t.like(results[0].matches, [
    { ...message, target, bound: { field: { kind: "member", name: "body", offsetBits: 64, location: { line: 3 } } } },
    { ...message, target, bound: { field: { name: "next", offsetBits: 128 } } },
    { ...message, target: "i686-unknown-linux-gnu", bound: { field: { name: "body", offsetBits: 32 } } },
    { ...message, target: "i686-unknown-linux-gnu", bound: { field: { name: "next", offsetBits: 64 } } },
  ]);
});

test("an expression matches what it does in a plug-in", async (t) => {
  const expressions = [
    'record(hasMember(hasType(kind("pointer"))))',
    "type(anyOf(kind('union', 'typedef'), named('Mess*')),)",
    "record(sizeBits({ atLeast: 64 * 8, atMost: 0x200 }))",
    "record(allOf(unless(annotated()), hasMember(member(hasType(hasElement(sizeBits(8)))))))",
    "record(eachMember(unless(bitField())))",
  ];
  for (const expression of expressions) {
    const matcher = new Function(...Object.keys(matchers), `return ${expression}`)(...Object.values(matchers));
    const expected = [];
    const check = { name: "mine", description: "", matcher, run: ({ name }) => void expected.push(name) };
    await lint(INPUT, { load: check, checks: "-*,mine", target });
    t.true(expected.length > 0);
    t.deepEqual(await namesFor(`match ${expression}`), expected, expression);
  }
});

test("let names matchers and values, and a command may span lines", async (t) => {
  const script = `// A comment.
let wide = { atLeast: 64 };
let pointer hasType(kind("pointer"))
match member(
  pointer, # and another
  sizeBits(wide)
)
quit
match type()`;
  t.deepEqual(await namesFor(script), ["Message.body", "Message.next"]);
  t.deepEqual(await namesFor("m bitField()"), ["Flags.ready"]);
});

test("a mistake is underlined, and nothing is run as JavaScript", async (t) => {
  const mistakes = [
    ["match recrod()", "recrod", /Did you mean 'record'/],
    ["match record(bitField())", "bitField()", /Put it in hasMember/],
    ['match hasMember(anyOf(named("a"), kind("enum")))', 'anyOf(named("a"), kind("enum"))', /Put it in hasType/],
    ['match kind("ptr")', '"ptr"', /They are: struct/],
    ['match named("a', '"a', /no closing quote/],
    ["match named(Message)", "Message", /needs quotes/],
    ["match sizeBits({ above: 1 })", "above", /atLeast and atMost/],
    ["match sizeBits(1.5)", "1.5", /whole number/],
    ["match unless(type(), record())", "record()", /takes 1 argument/],
    ["match record(\n  type() type())", "type", /^2:10: expected ',' or '\)'/],
    ["match record(", "", /the command ends/],
    ["record()", "record", /Put 'match' before/],
    ["let record type()", "record", /is a matcher/],
    ["match where(() => process.exit(9))", "where", /only a plug-in/],
    ["match process.exit(9)", ".", /the end of the command/],
    ['match constructor("return 1")', "constructor", /no matcher is called/],
    [`match ${"unless(".repeat(20_000)}`, "unless", /nest only/],
  ];
  for (const [command, underlined, advice] of mistakes) {
    const { message } = await t.throwsAsync(query(INPUT, { command }), { code: "invalid-query", message: advice });
    const [line, underline] = message.split("\n").slice(-2);
    t.is(line.slice(underline.indexOf("^"), underline.length), underlined, command);
  }
});

test("Tab completes by the place in the command", async (t) => {
  const session = await openSession({ inputs: [{ name: "a.cly", text: CLY }], options: {} }, t.fail);
  session.run("let hasPointer hasType(kind('pointer'))");
  const offers = (text) => complete(text, session)[0];
  t.deepEqual(offers("ma"), ["match "]);
  t.deepEqual(offers("match record(has"), ["hasElement(", "hasMember(", "hasPointer", "hasType("]);
  t.deepEqual(offers("match kind('struct', 'po"), ["'pointer'"]);
  t.deepEqual(offers('match record(named("Me'), ['"Message"']);
  t.deepEqual(offers("match sizeBits({ atL"), ["atLeast: "]);
});

test("commands come from -c or standard input, and go on after a mistake", async (t) => {
  const cwd = scratch(t, { "a.cly": CLY });
  const commands = ["match record(", 'match record(hasMember(bind("f", bitField())))'];
  const start = ["query", "a.cly", "--target", target];
  const piped = await truelayout(start, { cwd, input: commands.join("\n") });
  t.like(piped, {
    exitCode: 2,
    stdout: "a.cly:6: struct Flags (68 bytes)\n  f: member ready (int, 1 bit at offset 0) at a.cly:6\n1 match.\n",
  });
  t.regex(piped.stderr, /^error: 1:14: expected a matcher/);
  const given = await truelayout([...start, "--format=json", "-c", "help", "-c", commands[1]], { cwd });
  t.is(given.exitCode, 0);
  t.like(JSON.parse(given.stdout), { version: 1, results: [{ matches: [{ name: "Flags" }] }] });
});

test("the manual's commands run", async (t) => {
  const manual = readFileSync(join(ROOT, "docs/query.md"), "utf8");
  const command = [...manual.matchAll(/\? \| `(match .+)` \|/g)].map(([, each]) => each);
  t.is((await query(INPUT, { command })).results.length, 3);
});

testWith("script")("the prompt completes, recalls and survives Ctrl-C on a terminal", async (t) => {
  const cwd = scratch(t, { "a.cly": CLY });
  const env = { XDG_STATE_HOME: cwd, NO_COLOR: "1", TERM: "xterm", NODE: process.execPath, BIN };
  const child = execa("script", ["-qec", 'exec "$NODE" "$BIN" query a.cly', "/dev/null"], {
    cwd,
    env,
    timeout: 60_000,
  });
  let screen = "";
  child.stdout.on("data", (chunk) => (screen += chunk));
  const press = async (keys, expected) => {
    const from = screen.length;
    child.stdin.write(keys);
    while (!screen.slice(from).includes(expected) && child.exitCode === null && !child.killed) await setTimeout(10);
  };
  await press("", "query> ");
  await press("match bitF", "bitF");
  await press("\t", "ield(");
  await press(")\r", "1 match.");
  await press("\x03", "To leave");
  await press("\x1b[A", "match bitField()");
  await press("\rquit\r", "1 match.");
  t.is((await child).exitCode, 0);
  t.is(readFileSync(join(cwd, "truelayout/query-history"), "utf8"), "match bitField()\nquit\n");
});
