// The second promise: what users stored with a release opens whole in every later one. See v1/README.md.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { truelayout } from "../helpers/cli.js";
import { testWith } from "../helpers/needs.js";
import { releasedFiles, withKeysOf } from "../helpers/released.js";
import { ARM64, EMBEDDED_HEADERS, HOST_HEADERS, I686, runJson, targetFlags } from "../helpers/sources.js";

const read = (...path) => readFileSync(join(...path), "utf8");

test("a suite is current and passes", async (t) => {
  const cwd = releasedFiles(t);
  t.is((await truelayout(["generate", "--check", "suite"], { cwd })).stdout, "7 up to date, 0 outdated, 0 missing\n");
  t.like(await truelayout(["test", "suite"], { cwd }), { exitCode: 0, stderr: "" });
});

test("an expected file is written again byte for byte", async (t) => {
  const cwd = releasedFiles(t);
  const file = join(cwd, "suite/testfiles/packet/output/aarch64-apple-macosx.expected.txt");
  const stored = read(file);
  rmSync(file);
  await truelayout(["generate", "suite"], { cwd });
  t.is(read(file), stored);
});

for (const [baseline, input, ...needs] of [
  ["source.json", "api.h", EMBEDDED_HEADERS],
  ["stand-in.json", "wire.h"],
  ["host.json", "wire.h", HOST_HEADERS],
  ["cly.json", "shapes.cly"],
  ["binary.json", "wire.o"],
]) {
  testWith(...needs)(`the baseline ${baseline} matches its input, on the targets that it names`, async (t) => {
    const cwd = releasedFiles(t);
    const { exitCode, document } = await runJson(["compare", baseline, input, "--fail-on=repackable"], { cwd });
    const stored = JSON.parse(read(cwd, baseline));
    t.is(exitCode, 0);
    t.is(document.groups.flatMap(({ pairs }) => pairs).length, stored.inputs.length);
    t.deepEqual(new Set(document.types.map(({ name }) => name)), new Set(stored.types.map(({ name }) => name)));
  });

  test(`the baseline ${baseline} opens whole`, async (t) => {
    const cwd = releasedFiles(t);
    const { types, typedefs, referenced } = JSON.parse(read(cwd, baseline));
    const stored = { types, typedefs, referenced };
    t.deepEqual(withKeysOf(stored, (await runJson(["inspect", baseline], { cwd })).document), stored);
  });
}

test("inspect's JSON keeps its keys and lists", async (t) => {
  const cwd = releasedFiles(t);
  const stored = JSON.parse(read(cwd, "binary.json"));
  t.deepEqual(withKeysOf(stored, (await runJson(["inspect", "wire.o"], { cwd })).document), stored);
});

testWith(EMBEDDED_HEADERS)("compare's JSON keeps its keys and lists", async (t) => {
  const cwd = releasedFiles(t);
  // The groups name the compilers, which differ from one machine to the next.
  // Version 1 counted this one offset from the inner struct. `sent` is at 24 and 40, by the same file.
  const corrected = read(cwd, "compare.json").replaceAll("tv_usec: offset 4 → 8", "tv_usec: offset 28 → 48");
  // It also blamed a union whose members keep their bytes, and only whose alignment differs.
  const withoutUnion = (_, value) =>
    Array.isArray(value) ? value.filter((item) => !/^message_t: the union of/.test(item)) : value;
  const { groups, ...stored } = JSON.parse(corrected, withoutUnion);
  const { document } = await runJson(["compare", "api.h", "--from", I686, "--to", ARM64], { cwd });
  t.deepEqual(withKeysOf(stored, document), stored);
  t.like(document.groups[0], { name: groups[0].name, targets: groups[0].targets });
});

test("a lint config and a plug-in give the same findings", async (t) => {
  const cwd = join(releasedFiles(t), "lint");
  const stored = JSON.parse(read(cwd, "findings.json"));
  const lint = (...args) => truelayout(["lint", "--load=no-pointers.mjs", "--format=json", ...args], { cwd });
  const { stdout, stderr } = await lint("wire.cly");
  t.is(stderr, "");
  t.deepEqual(withKeysOf(stored, JSON.parse(stdout)), stored);
  const { findings } = JSON.parse((await lint("--checks=-*,wire-*", "wire.cly")).stdout);
  t.like(findings, [{ check: "wire-no-pointers", type: "WireHello" }]);
});

for (const header of ["api", "umbrella"]) {
  for (const [lang, ending] of [
    ["c", "c"],
    ["rust", "rs"],
  ]) {
    const file = `${header}-layout.${ending}`;
    testWith(EMBEDDED_HEADERS)(`the emitted ${file} passes --check`, async (t) => {
      const args = ["emit", `${header}.h`, "--lang", lang, ...targetFlags(I686, ARM64), "-o", file, "--check"];
      const { exitCode, stdout } = await truelayout(args, { cwd: releasedFiles(t) });
      t.is(exitCode, 0, stdout);
    });
  }
}

test("a baseline whose producer has been reworded still compares, on its own targets", async (t) => {
  const cwd = releasedFiles(t);
  const { document: baseline } = await runJson(["inspect", "wire.h", ...targetFlags(I686, ARM64)], { cwd });
  for (const input of baseline.inputs) input.producer = "made by some compiler, for sparc64-unknown-linux-gnu";
  writeFileSync(join(cwd, "reworded.json"), JSON.stringify(baseline));
  const { exitCode, document } = await runJson(["compare", "reworded.json", "wire.h", "--fail-on=repackable"], { cwd });
  t.is(exitCode, 0);
  t.deepEqual(document.groups.flatMap(({ pairs }) => pairs.map(({ to }) => to.target)).sort(), [ARM64, I686]);
});
