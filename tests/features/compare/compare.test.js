import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import test from "ava";
import { execa } from "execa";
import { chromium } from "playwright-core";
import { build, ZIG } from "../../helpers/binaries.js";
import { scratch, truelayout, writeFiles } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";
import { probe } from "../../helpers/probe.js";
import { ARM64, EMBEDDED_HEADERS, I686, runJson, targetFlags, verdictsOf, X64 } from "../../helpers/sources.js";

const CLY = { "a.cly": "Same = struct { a int } Wide = struct { a long } Stuck = struct { p ptr }" };
const TRIP = ["--from", I686, "--to", ARM64];

test("--fail-on gates on a verdict, and on incompatible by default", async (t) => {
  const cwd = scratch(t, CLY);
  const exit = async (...args) => (await truelayout(["compare", "a.cly", ...TRIP, ...args], { cwd })).exitCode;
  const { stdout, exitCode } = await truelayout(["compare", "a.cly", ...TRIP], { cwd });
  t.is(exitCode, 1);
  t.regex(stdout, /^Stuck: incompatible\n {2}Stuck\.p: size 4 → 8, in a void pointer$/m);
  t.regex(stdout, /\n1 compatible, 1 repackable, 1 incompatible\n$/);
  t.is(await exit("--type", "Wide"), 0);
  t.is(await exit("--type", "Wide", "--fail-on", "repackable"), 1);
  t.is(await exit("--type", "Same", "--fail-on", "repackable"), 0);
  t.is(await exit("--custom-repack", "Stuck.p"), 0);
});

test("a gate stays shut when a named type has gone, and usage faults exit with 2", async (t) => {
  const cwd = scratch(t, { ...CLY, "b.cly": "Same = struct { a int } New = enum { 1 }" });
  const { document, exitCode } = await runJson(["compare", "a.cly", "b.cly"], { cwd });
  t.like(document, { version: 1, added: ["New"], removed: ["Wide", "Stuck"] });
  t.is(exitCode, 0);
  t.is((await truelayout(["compare", "a.cly", "b.cly", "--type", "Wide"], { cwd })).exitCode, 1);
  for (const [args, message] of [
    [["a.cly"], /nothing to compare it with/],
    [["a.cly", "a.cly", "a.cly"], /one or two inputs/],
    [["a.cly", ...TRIP, "--type", "Wied"], /Did you mean 'Wide'/],
    [["a.cly", ...TRIP, "--opaque", "Nope"], /--opaque: there is no type 'Nope'/],
  ]) {
    const { stdout, stderr, exitCode } = await truelayout(["compare", ...args], { cwd });
    t.deepEqual([exitCode, stdout], [2, ""]);
    t.regex(stderr, message);
  }
});

test("all targets read as a few groups, of targets that the calculator lays out alike", async (t) => {
  const cwd = scratch(t, { "a.cly": "S = struct { a char, b long, c long long }" });
  const { document, types } = await runJson(["compare", "a.cly", "--target", "*"], { cwd });
  const inspected = (await runJson(["inspect", "a.cly", "--target", "*"], { cwd })).document;
  const layouts = new Map(
    inspected.types.map(({ input, sizeBits, alignBits, members }) => {
      const { name, machine } = inspected.inputs[input];
      return [/\((.*)\)/.exec(name)[1], JSON.stringify([machine.byteOrder, sizeBits, alignBits, members])];
    }),
  );
  t.true(layouts.size >= 124);
  t.deepEqual(document.groups.flatMap(({ targets }) => targets).sort(), [...layouts.keys()].sort());
  t.is(document.groups.length, new Set(layouts.values()).size);
  for (const { targets } of document.groups) t.is(new Set(targets.map((target) => layouts.get(target))).size, 1);
  t.is(types.S.outcomes.length, document.groups.length);
});

testWith(ZIG)(
  "inspect's JSON is the same in any folder, and stands for the old build on its own targets",
  async (t) => {
    const files = {
      "api.h": "#include <stdint.h>\nstruct Part { long n; }; struct Api { uint8_t v; struct Part *p; int i; };",
    };
    const [cwd, elsewhere] = [scratch(t, files), scratch(t, files)];
    const record = (folder) =>
      truelayout(["inspect", "api.h", "--format", "json", ...targetFlags(I686, ARM64)], { cwd: folder });
    const [first, second] = await Promise.all([record(cwd), record(elsewhere)]);
    t.is(first.stdout, second.stdout);
    writeFiles(cwd, { "old.json": first.stdout });
    t.deepEqual(verdictsOf((await runJson(["compare", "old.json", "api.h"], { cwd })).document), {
      Part: "compatible",
      Api: "compatible",
    });
    writeFiles(cwd, { "api.h": files["api.h"].replace("long n", "int n") });
    const { types, exitCode } = await runJson(["compare", "old.json", "api.h"], { cwd });
    t.is(exitCode, 1);
    t.deepEqual(
      types.Api.outcomes.map(({ targets, verdict }) => [targets, verdict]),
      [
        [[ARM64], "incompatible"],
        [[I686], "compatible"],
      ],
    );
  },
);

testWith(ZIG)("each of two definitions with one name meets its own successor", async (t) => {
  const files = { "a.c": "struct S { int a; } a;", "b.c": "struct S { char b; TYPE c; } b;" };
  const compile = (type) => `clang -target x86_64 -g -DTYPE=${type} -c a.c b.c`;
  const { folder } = await build(
    t,
    files,
    compile("char"),
    "ar rc old.a a.o b.o",
    compile("int"),
    "ar rc new.a b.o a.o",
  );
  const { document } = await runJson(["compare", "old.a", "new.a"], { cwd: folder });
  t.deepEqual(
    document.types.map(({ name, verdict }) => `${name} ${verdict}`),
    ["S compatible", "S repackable"],
  );
});

testWith("$TRUELAYOUT_MSVC_PDBS")("of two PDBs from MSVC: three changed, one added and one removed", async (t) => {
  const cwd = process.env.TRUELAYOUT_MSVC_PDBS;
  const { document, exitCode } = await runJson(["compare", "test_diff_from.pdb", "test_diff_to.pdb"], { cwd });
  const changed = document.types.filter(({ verdict }) => verdict !== "compatible");
  const sizes = changed.map(({ name, outcomes: [{ from, to }] }) => [name, from.sizeBits / 8, to.sizeBits / 8]);
  t.deepEqual(sizes.sort(), [
    ["UserStructAdd", 16, 24],
    ["UserStructAddAndReplace", 16, 40],
    ["UserStructRemove", 24, 16],
  ]);
  t.deepEqual([document.added, document.removed, exitCode], [["NewStruct"], ["RemovedStruct"], 1]);
});

const GLIBC = join(EMBEDDED_HEADERS, "libc/include");
const COMPILERS = {
  [I686]: ["x86_64-linux-gnu-gcc", "-m32", "x86"],
  [X64]: ["x86_64-linux-gnu-gcc", "-m64", "x86"],
  [ARM64]: ["aarch64-linux-gnu-gcc", "-mlittle-endian", "aarch64"],
};

/** What gcc itself puts into data for these records. */
async function askGcc(folder, header, target, records) {
  const [gcc, flag, machine] = COMPILERS[target];
  const { source, answers } = probe(records);
  writeFileSync(join(folder, `${target}.c`), `#include ${header.startsWith("<") ? header : `"${header}"`}\n${source}`);
  const folders = [`${machine}-linux-gnu`, "generic-glibc", `${machine}-linux-any`, "any-linux-any"];
  const includes = [
    "-nostdinc",
    "-iwithprefixbefore",
    "include",
    ...folders.flatMap((each) => ["-isystem", join(GLIBC, each)]),
  ];
  await execa(gcc, [flag, ...includes, "-D__GLIBC_MINOR__=43", "-c", `${target}.c`], { cwd: folder });
  return answers(readFileSync(join(folder, `${target}.o`)));
}

// For each type: members to ask gcc about, and the verdicts from i686 and from x86-64.
const REAL_HEADERS = {
  "<sys/stat.h>": {
    // The padding members of the three have different names.
    stat: ["st_dev st_ino st_mode st_nlink st_uid st_size st_blksize st_mtim", "incompatible", "incompatible"],
    timespec: ["tv_sec tv_nsec", "repackable", "compatible"],
  },
  "<linux/input.h>": {
    input_event: ["time type code value", "repackable", "compatible"],
    input_absinfo: ["value minimum maximum fuzz flat resolution", "compatible", "compatible"],
    input_mask: ["type codes_size codes_ptr", "repackable", "compatible"],
    // A pointer inside a union.
    ff_effect: ["type id direction trigger replay u", "incompatible", "compatible"],
  },
  "/usr/include/zlib.h": {
    // Function pointers and a void pointer.
    z_stream_s: ["next_in avail_in total_in msg state zalloc opaque adler", "incompatible", "compatible"],
    gz_header_s: ["text time xflags extra name done", "repackable", "compatible"],
  },
};

for (const [header, expected] of Object.entries(REAL_HEADERS)) {
  const needs = [
    "x86_64-linux-gnu-gcc",
    "aarch64-linux-gnu-gcc",
    EMBEDDED_HEADERS,
    ...(header.startsWith("/") ? [header] : []),
  ];
  testWith(...needs)(`${header}: the verdicts and figures are borne out by gcc`, async (t) => {
    const cwd = scratch(t);
    const names = Object.keys(expected);
    const records = Object.fromEntries(names.map((name) => [`struct ${name}`, expected[name][0].split(" ")]));
    const after = await askGcc(cwd, header, ARM64, records);
    for (const [index, from] of [I686, X64].entries()) {
      const before = await askGcc(cwd, header, from, records);
      const { types } = await runJson([
        "compare",
        header,
        "--from",
        from,
        "--to",
        ARM64,
        ...names.flatMap((name) => ["--type", name]),
      ]);
      for (const name of names) {
        const [a, b] = [before, after].map((side) => side[`struct ${name}`]);
        const { verdict, reasons } = types[name];
        t.is(verdict, expected[name][index + 1], name);
        t.is(verdict === "compatible", JSON.stringify(a) === JSON.stringify(b), name);
        const says = (what, x, y) =>
          t.deepEqual(
            reasons.filter((line) => line.startsWith(what)),
            x === y ? [] : [`${what}${x / 8} → ${y / 8}`],
          );
        says(`${name}: size `, a.sizeBits, b.sizeBits);
        says(`${name}: alignment `, a.alignBits, b.alignBits);
        for (const member of Object.keys(a.members))
          says(`${name}.${member}: offset `, a.members[member][0], b.members[member][0]);
      }
    }
  });
}

testWith("/usr/bin/chromium")("the page has the byte maps side by side, and names stay text", async (t) => {
  const cwd = scratch(t, CLY);
  const hostile = `</script><img src=x onerror="window.broken=1">\x1b[31m`;
  for (const [file, target] of [
    ["old.json", I686],
    ["new.json", ARM64],
  ]) {
    const { stdout } = await truelayout(["inspect", "a.cly", "--target", target, "--format", "json"], { cwd });
    writeFiles(cwd, { [file]: stdout.replaceAll('"Wide"', () => JSON.stringify(hostile)) });
  }
  const run = async (format) =>
    (await truelayout(["compare", "old.json", "new.json", "--format", format], { cwd })).stdout;
  t.false((await run("text")).includes("\x1b"));
  writeFiles(cwd, { "page.html": await run("html") });
  const browser = await chromium.launch({ executablePath: "/usr/bin/chromium" });
  t.teardown(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1200, height: 800 } });
  await page.goto(pathToFileURL(join(cwd, "page.html")).href);
  await page.fill("#search", "img src");
  const shown = page.locator(".type:visible");
  t.regex(await shown.locator("code").textContent(), /^<\/script><img/);
  const [left, right] = [
    await shown.locator(".part.marked").nth(0).boundingBox(),
    await shown.locator(".part.marked").nth(1).boundingBox(),
  ];
  t.true(left.y === right.y && left.x + left.width < right.x);
  t.is(Math.round(right.width / left.width), 2);
  t.is(await page.locator("img").count(), 0);
});

testWith(ZIG, EMBEDDED_HEADERS)("a type that moves into an include, or out of one, is still compared", async (t) => {
  const cwd = scratch(t, {
    "old.h": "struct kept { int k; }; struct moved { int a; }; struct gone { int g; };",
    "new.h": '#include "inner.h"\nstruct kept { int k; };',
    "inner.h": "struct moved { float a; }; struct unrelated { int u; };",
  });
  const compare = async (...inputs) =>
    JSON.parse((await truelayout(["compare", ...inputs, "--format", "json"], { cwd })).stdout);
  const [forward, back] = [await compare("old.h", "new.h"), await compare("new.h", "old.h")];
  for (const { types } of [forward, back]) {
    t.deepEqual(Object.fromEntries(types.map(({ name, verdict }) => [name, verdict])), {
      kept: "compatible",
      moved: "incompatible",
    });
  }
  t.deepEqual([forward.removed, forward.added, back.removed, back.added], [["gone"], [], [], ["gone"]]);
});

testWith(ZIG, EMBEDDED_HEADERS)("a changed value of an enum with no name gets a note", async (t) => {
  const cwd = scratch(t, { "old.h": "struct s { enum { A, B } e; };", "new.h": "struct s { enum { B, A } e; };" });
  t.regex((await truelayout(["compare", "old.h", "new.h"], { cwd })).stdout, /s\.e\.A: value 0 → 1/);
});
