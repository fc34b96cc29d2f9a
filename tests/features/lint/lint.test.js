import { join } from "node:path";
import test from "ava";
import { execa } from "execa";
import { scratch, truelayout, writeFiles } from "../../helpers/cli.js";
import { lint, lintJson, WASTEFUL, X64 } from "../../helpers/lint.js";
import { testWith } from "../../helpers/needs.js";

const TWO_FINDINGS = `A = ${WASTEFUL}\nB = @attr_packed struct { a char, b int }\n`;
const checksOf = ({ findings }) => findings.map(({ check }) => check);

test("findings print as a compiler's do, and exit with 1", async (t) => {
  const folder = scratch(t, { "a.cly": `\n  A = ${WASTEFUL}`, "clean.cly": "A = struct { a int }" });
  const line = "a.cly:2:3: warning: 'A' would save 8 bytes (24 to 16) in the order: b, a, c [padding-reorder]\n";
  t.like(await lint(folder, "a.cly", "./a.cly", "clean.cly", ...X64), {
    exitCode: 1,
    stdout: line,
    stderr: "1 finding\n",
  });
  t.like(await lint(folder, "clean.cly", ...X64), { exitCode: 0, stdout: "", stderr: "" });
});

test("JSON gives the order and the saving", async (t) => {
  const result = await lintJson(scratch(t, { "a.cly": `A = ${WASTEFUL}` }), "a.cly", ...X64);
  t.like(result, { version: 1, exitCode: 1, stderr: "" });
  t.like(result.findings, [
    {
      check: "padding-reorder",
      type: "A",
      location: { file: "a.cly", line: 1, column: 1 },
      order: ["b", "a", "c"],
      savedBits: 64,
    },
  ]);
});

test("the last rule for a check decides, and the flag comes after the config", async (t) => {
  const folder = scratch(t, { "a.cly": TWO_FINDINGS, "off.toml": '[lint]\nchecks = "-*"' });
  const run = async (...flags) => checksOf(await lintJson(folder, "a.cly", ...X64, ...flags));
  t.deepEqual(await run("--checks=-*,padding-*"), ["padding-reorder"]);
  t.deepEqual(await run("--checks", "*, -padding-*"), ["packed-misaligned"]);
  t.deepEqual(await run("--config=off.toml", "--checks=packed-*"), ["packed-misaligned"]);
  t.like(await lint(folder, "a.cly", "--config=off.toml"), { exitCode: 2, stdout: "" });
});

test("usage errors exit with 2, and suggest", async (t) => {
  const folder = scratch(t, { "a.cly": TWO_FINDINGS });
  for (const [args, message] of [
    [[], /no input is named/],
    [["a.cly", "--checks=padding-reoder"], /no check is called 'padding-reoder'. Did you mean 'padding-reorder'/],
    [["a.cly", "--type", "AA"], /no definition of 'AA'/],
    [["a.cly", "--config", "absent.toml"], /cannot read absent.toml/],
    [["a.cly", "absent.cly"], /cannot read absent.cly/],
  ]) {
    const { exitCode, stdout, stderr } = await lint(folder, ...args);
    t.deepEqual([exitCode, stdout], [2, ""]);
    t.regex(stderr, message);
  }
});

test("a check that is asked for by name says why it cannot run", async (t) => {
  const folder = scratch(t, { "a.cly": TWO_FINDINGS });
  const { stderr } = await lint(folder, "a.cly", ...X64, "--checks=-*,portability-target,budget-size");
  t.regex(stderr, /portability-target skips a.cly: it needs two or more targets/);
  t.regex(stderr, /budget-size skips a.cly: no size is set/);
});

test("--type picks types, from whichever input has them", async (t) => {
  const folder = scratch(t, { "a.cly": TWO_FINDINGS, "b.cly": `C = ${WASTEFUL}` });
  const { findings } = await lintJson(folder, "a.cly", "b.cly", ...X64, "--type", "B");
  t.deepEqual(
    findings.map(({ type }) => type),
    ["B"],
  );
});

test("--list-checks and --profile name every check that is on", async (t) => {
  const folder = scratch(t, { "a.cly": TWO_FINDINGS });
  const listed = await lint(folder, "--list-checks");
  t.regex(listed.stdout, /^off +cacheline-straddle +an atomic/m);
  const on = [...listed.stdout.matchAll(/^on +(\S+)/gm)].map(([, name]) => name);
  const { stderr } = await lintJson(folder, "a.cly", ...X64, "--profile");
  t.true(on.includes("padding-reorder"));
  const { checks } = await lintJson(folder, "--list-checks");
  t.deepEqual(
    checks.flatMap(({ name, enabled }) => (enabled ? name : [])),
    on,
  );
  t.deepEqual([...stderr.matchAll(/^ *\d+\.\d ms +(\S+)$/gm)].map(([, name]) => name).sort(), on.sort());
});

test("each input takes the nearest truelayout.toml", async (t) => {
  const folder = scratch(t, {
    "truelayout.toml": '[lint]\ntargets = ["x86_64-linux-gnu"]\n[lint.padding-reorder]\nmin_bytes = 9',
    "a.cly": TWO_FINDINGS,
    "sub/truelayout.toml": '[lint]\ntargets = ["i686-linux-gnu"]\n[lint.packed-misaligned]\nignore_types = ["B*"]',
    "sub/deeper/b.cly": TWO_FINDINGS,
  });
  const { findings } = await lintJson(folder, "a.cly", "sub/deeper/b.cly");
  t.deepEqual(
    findings.map(({ check, targets }) => [check, ...targets]),
    [
      ["packed-misaligned", "x86_64-unknown-linux-gnu"],
      ["padding-reorder", "i686-unknown-linux-gnu"],
    ],
  );
});

test("what --dump-config prints is a config with the same effect", async (t) => {
  const config = '[lint.budget-size.types]\n"ns::A<int>*" = 1\nA = 8\n[lint.cacheline-straddle]\nline_bytes = 4';
  const folder = scratch(t, { "a.cly": TWO_FINDINGS, "truelayout.toml": config });
  const flags = ["--checks=cacheline-*,-padding-*", ...X64];
  writeFiles(folder, { "dumped.toml": (await lint(folder, "--dump-config", ...flags)).stdout });
  const dumped = await lintJson(folder, "a.cly", "--config=dumped.toml");
  t.deepEqual(dumped, await lintJson(folder, "a.cly", ...flags));
  t.deepEqual(checksOf(dumped), ["budget-size", "cacheline-straddle", "packed-misaligned"]);
  t.is(dumped.stderr, "");
});

for (const [config, exitCode, message] of [
  ['[lint.padding-reorder]\nmin_bytes = "8"', 2, /truelayout.toml: 'lint.padding-reorder.min_bytes' must be a whole/],
  ["[lint.budget-size]\ntypes = { A = -1 }", 2, /truelayout.toml: 'lint.budget-size.types.A' must be a whole/],
  ["[lint.cacheline-straddle]\nline_bytes = 0", 2, /truelayout.toml: .*'line_bytes' must be a power of two/],
  ["[lint]\nchecks = true", 2, /truelayout.toml: 'lint.checks' must be/],
  ['[lint]\ntargets = ["x86_65-linux"]', 2, /truelayout.toml: lint.targets: unknown target/],
  ["lint = 1", 2, /truelayout.toml: 'lint' must be a table/],
  ["[lint", 2, /truelayout.toml:1:\d+: not valid TOML/],
  ["[lint.padding-reorder]\nmin_byte = 99", 1, /warning: truelayout.toml: unknown key .* Did you mean 'min_bytes'/],
  ["[lint.padding-reoder]", 1, /warning: .* Did you mean 'padding-reorder'/],
  ['checks = "-*"', 1, /warning: .* 'checks'. It belongs under \[lint\]/],
  [
    "[lint.budget-size.types]\nPakcet = 1",
    1,
    /warning: budget-size: a.cly has no type 'Pakcet'. Did you mean 'Packet'/,
  ],
]) {
  test(`config: ${JSON.stringify(config)}`, async (t) => {
    const result = await lint(
      scratch(t, { "a.cly": `Packet = ${WASTEFUL}`, "truelayout.toml": config }),
      "a.cly",
      ...X64,
    );
    t.is(result.exitCode, exitCode);
    t.regex(result.stderr, message);
  });
}

test("a comment silences only its own line and checks", async (t) => {
  const input = `A = ${WASTEFUL} // NOLINT
// NOLINTNEXTLINE(other, padding-*): a wire format
B = ${WASTEFUL}
C = ${WASTEFUL} // NOLINT(packed-misaligned)
D = ${WASTEFUL} // NOLINT(padding-reoder)
NOLINT = ${WASTEFUL}
`;
  const { stdout, stderr } = await truelayout(["lint", "-", "--language=cly", "--format=json", ...X64], {
    input,
    cwd: scratch(t),
  });
  const { findings, silenced } = JSON.parse(stdout);
  t.deepEqual(
    [findings, silenced].map((list) => list.map(({ type }) => type)),
    [
      ["C", "D", "NOLINT"],
      ["A", "B"],
    ],
  );
  t.regex(stderr, /<stdin>:5: no check is called 'padding-reoder'/);
});

test("--verify fails on a missing finding and on an unexpected one", async (t) => {
  const folder = scratch(t, {
    "a.cly": `A = ${WASTEFUL}\nB = struct {} // expect: save\nC = ${WASTEFUL} // expect: [padding-reorder]`,
  });
  const { exitCode, stdout } = await lint(folder, "--verify", "a.cly", ...X64);
  t.is(exitCode, 1);
  t.regex(
    stdout,
    /^a.cly:2:1: error: expected, but not found: save\na.cly:1:1: error: found, but not expected: 'A'.*\n1 passed, 2 failed\n$/,
  );
});

test("long chains of types overflow no stack", async (t) => {
  const links = ["typedef T#", "struct { a T# }", "[1]T#"];
  const chain = Array.from({ length: 15000 }, (_, index) => `T${index + 1} = ${links[index % 3].replace("#", index)}`);
  const folder = scratch(t, { "a.cly": `T0 = i32\n${chain.join("\n")}\nA = struct { a char, b T15000, c char }` });
  const { findings, failures } = await lintJson(folder, "a.cly", "--checks=*", ...X64, "--target=i686-linux-gnu");
  t.deepEqual([findings.map(({ type }) => type), failures], [["A"], []]);
});

testWith("x86_64-linux-gnu-gcc")(
  "a header that two inputs include is reported once, and names stay text",
  async (t) => {
    const folder = scratch(t, {
      "shared.h": '#line 1 "odd\\033[2J.h"\nstruct shared { char a; double b; char c; };',
      "a.c": '#include "shared.h"\nstruct shared one;',
    });
    for (const object of ["a.o", "b.o"])
      await execa("x86_64-linux-gnu-gcc", ["-g", "-c", "a.c", "-o", object], { cwd: folder });
    // The config's targets do not apply to a binary.
    writeFiles(folder, { "truelayout.toml": '[lint]\ntargets = ["s390x-linux-gnu"]' });
    const { stdout } = await lint(folder, "a.o", join(folder, "b.o"));
    t.is(stdout.match(/warning/g).length, 1);
    t.regex(stdout, /odd\\x1b\[2J\.h:1:8: warning: 'shared' would save 8 bytes/);
  },
);

testWith("x86_64-linux-gnu-gcc")(
  "in an object, a record that may be packed itself is judged by its scalars",
  async (t) => {
    const input = `struct point { int x; }; struct __attribute__((packed)) odd { char a; int b; };
struct __attribute__((packed)) outer { char tag; struct point point; char pad[2]; struct odd odd; long long wide; } outer;`;
    const folder = scratch(t);
    await execa("x86_64-linux-gnu-gcc", ["-m32", "-g", "-c", "-x", "c", "-", "-o", "a.o"], { cwd: folder, input });
    const { findings } = await lintJson(folder, "a.o", "--type=outer");
    // `wide` is at offset 12, which is in line on this machine.
    t.deepEqual(
      findings.map(({ member, offsetBits }) => [member, offsetBits]),
      [["point.x", 8]],
    );
  },
);

testWith("gcc")("SARIF counts columns in UTF-16 units, though compilers count bytes", async (t) => {
  const line = "/* é€ */\tstruct z { char a; double b; char c; };";
  const { stdout } = await lint(scratch(t, { "a.h": line }), "a.h", "--format", "sarif");
  const [{ locations }] = JSON.parse(stdout).runs[0].results;
  t.is(locations[0].physicalLocation.region.startColumn, line.indexOf("z") + 1);
});
