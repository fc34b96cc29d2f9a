import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { scratch, truelayout } from "../../helpers/cli.js";
import { lint, lintJson, WASTEFUL, X64 } from "../../helpers/lint.js";
import { testWith } from "../../helpers/needs.js";

const TIDY = "struct { b double, a char, c char }";

async function fix(t, content, ...flags) {
  const folder = scratch(t, { "a.cly": content });
  const result = await lint(folder, "a.cly", "--fix", "--checks=-*,padding-*", ...(flags.length > 0 ? flags : X64));
  t.deepEqual(readdirSync(folder), ["a.cly"]);
  const bytes = readFileSync(join(folder, "a.cly"));
  return { ...result, bytes, text: bytes.toString() };
}

test("a fixed finding is listed, and does not fail the run", async (t) => {
  const { exitCode, stdout, text } = await fix(t, `// head\nA = ${WASTEFUL}\nconst N = 1`);
  t.is(text, `// head\nA = ${TIDY}\nconst N = 1`);
  t.regex(stdout, /^a.cly:2:1: fixed: 'A' .* \[padding-reorder\]\n$/);
  t.is(exitCode, 0);
});

test("records inside records are fixed too, and a second run finds nothing", async (t) => {
  const { text } = await fix(t, `A = struct { x char, y [2]${WASTEFUL}, z char }`);
  t.is(text, `A = struct { y [2]${TIDY}, x char, z char }`);
  t.like(await fix(t, text), { exitCode: 0, stdout: "", text });
});

test("a flexible array stays last, and a run of bit-fields stays whole", async (t) => {
  const { text } = await fix(t, "A = struct { a char:1, _ char:2, b char:3, c long, d char, rest []long }");
  t.is(text, "A = struct { c long, a char:1, _ char:2, b char:3, d char, rest []long }");
});

test("a silenced finding is not fixed", async (t) => {
  const content = `A = ${WASTEFUL} // NOLINT(padding-reorder)\n`;
  t.like(await fix(t, content), { exitCode: 0, text: content });
});

test("an order that is larger on one chosen target is not used", async (t) => {
  // With 4-byte longs `b` fits in the hole after `a`, and with 8-byte longs in the one after `c`.
  const [a, b, c] = ["@align(8) a [sizeof(long) - 2]char", "b [4]char", "@align(8) c [10 - sizeof(long)]char"];
  const text = `A = struct { ${a}, ${b}, ${c} }`;
  t.is((await fix(t, text, ...X64)).text, `A = struct { ${a}, ${c}, ${b} }`);
  t.like(await fix(t, text, ...X64, "--target=i686-linux-gnu"), { exitCode: 0, text });
});

for (const [title, dependent, reason] of [
  ["grow another type", "Rest = [64 - sizeof(A)]char", /'A' is not fixed: 'Rest' would grow on x86_64/],
  ["break the file", "Assertion = [offsetof(A, b) - 8]char", /'A' is not fixed: the file would no longer be valid/],
]) {
  test(`a fix that would ${title} is left out, and the others are made`, async (t) => {
    const { exitCode, stderr, text } = await fix(t, `A = ${WASTEFUL}\nB = ${WASTEFUL}\n${dependent}`);
    t.is(text, `A = ${WASTEFUL}\nB = ${TIDY}\n${dependent}`);
    t.regex(stderr, reason);
    t.is(exitCode, 1);
  });
}

const ENCODINGS = {
  "UTF-8 with a mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "big-endian UTF-16 with no mark": (text) => Buffer.from(text, "utf16le").swap16(),
  "Latin-1": (text) => Buffer.from(text, "latin1"),
  CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
};

for (const [name, encode] of Object.entries(ENCODINGS)) {
  test(`a file in ${name} stays so`, async (t) => {
    const { bytes } = await fix(t, encode("A = struct {\n\ta char, // größe\n\tb double,\n\tc char,\n}\n"));
    t.deepEqual(bytes, encode("A = struct {\n\tb double,\n\ta char, // größe\n\tc char,\n}\n"));
  });
}

test("the file keeps its mode, and a link stays a link", async (t) => {
  const folder = scratch(t, { "real/a.cly": `A = ${WASTEFUL}` });
  const real = join(folder, "real/a.cly");
  chmodSync(real, 0o640);
  const { ino } = statSync(real);
  symlinkSync(real, join(folder, "link.cly"));
  t.is((await lintJson(folder, "link.cly", "real/a.cly", "--fix", ...X64)).fixed.length, 1);
  t.is(readFileSync(real, "utf8"), `A = ${TIDY}`);
  t.true(lstatSync(join(folder, "link.cly")).isSymbolicLink());
  t.is(statSync(real).mode & 0o777, 0o640);
  t.not(statSync(real).ino, ino, "it is replaced whole, not written in place");
});

test("figures in the file are brought up to date, or the file is left alone", async (t) => {
  const annotated = async (input) => (await truelayout(["calc", ...X64], { input })).stdout;
  const before = await annotated(`A = ${WASTEFUL}\n`);
  t.is((await fix(t, before)).text, await annotated(`A = ${TIDY}\n`));
  const foreign = await fix(t, before, "--target=i686-linux-gnu");
  t.like(foreign, { exitCode: 1, text: before });
  t.regex(foreign.stderr, /a target that was not chosen/);
});

test("nothing is fixed when an input cannot be read", async (t) => {
  t.like(await fix(t, `A = ${WASTEFUL}`, "absent.cly"), { exitCode: 2, text: `A = ${WASTEFUL}` });
});

test("standard input cannot be fixed", async (t) => {
  const options = { input: `A = ${WASTEFUL}`, cwd: scratch(t) };
  const { exitCode, stderr } = await truelayout(["lint", "-", "--language=cly", "--fix", ...X64], options);
  t.is(exitCode, 2);
  t.regex(stderr, /cannot rewrite <stdin>/);
});

testWith("gcc")("for C the order is printed, and the file is left alone", async (t) => {
  const source = "struct a { char a; double b; char c; };\n";
  const folder = scratch(t, { "a.h": source });
  const { exitCode, stdout, stderr } = await lint(folder, "a.h", "--fix", ...X64);
  t.is(exitCode, 1);
  t.regex(stdout, /in the order: b, a, c /);
  t.regex(stderr, /a.h is left alone/);
  t.is(readFileSync(join(folder, "a.h"), "utf8"), source);
});

for (const [title, lines] of [
  ["beside", [`wire ${WASTEFUL}, n double, // NOLINT(padding-reorder)`]],
  ["above", ["// NOLINTNEXTLINE", `n double, wire ${WASTEFUL},`]],
]) {
  test(`a record stays silenced by a comment ${title} a line that it shares`, async (t) => {
    const before = ["M = struct {", "a char,", ...lines, "c char,", "}"].join("\n");
    const { text, stderr } = await fix(t, before);
    t.is(text, before);
    t.regex(stderr, /'M' is not fixed: it would separate a NOLINT/);
  });
}

test("a silenced record on a line of its own moves whole", async (t) => {
  const wire = `wire ${WASTEFUL}, // NOLINT`;
  const { text } = await fix(t, `M = struct {\na char,\n${wire}\nc char,\n}`);
  t.is(text, `M = struct {\n${wire}\na char,\nc char,\n}`);
});

test("other types that a fix resizes are named", async (t) => {
  const { stderr } = await fix(t, `I = ${WASTEFUL}\nWire = struct { skip [offsetof(I, b)]u8, v u8 }\nOther = int`);
  t.regex(stderr, /also changes the size of Wire\.\n/);
});
