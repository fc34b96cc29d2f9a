// The first promise: a program or script that was written against a release keeps working.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { execa } from "execa";
import { listFlags, REPORTS, writeTypeReport } from "../../scripts/surface.js";
import { scratch } from "../helpers/cli.js";
import { compileWithTypes, releasedFiles } from "../helpers/released.js";

const CURE = "If the change only adds, 'npm run surface' rewrites the report.";
const read = (...path) => readFileSync(join(...path), "utf8");
const linesOf = (file) => read(REPORTS, file).trimEnd().split("\n");

for (const release of ["v1", "v2"]) {
  test(`every flag of ${release} is still there`, async (t) => {
    const flags = await listFlags();
    t.deepEqual(
      linesOf(`${release}/flags.txt`).filter((flag) => !flags.includes(flag)),
      [],
    );
  });
}

test("every exported type of v2 keeps its keys, and its options are still taken", async (t) => {
  const cwd = releasedFiles(t, "v2");
  const declarations = /```ts\n(.*)```/s.exec(read(cwd, "types.api.md"))[1];
  const names = [...declarations.matchAll(/^export (?:interface|type) (\w+)/gm)].map(([, name]) => name);
  const claims = names.flatMap((name) => [
    `export const keysOf${name} = (key: keyof Old.${name}): keyof Now.${name} => key;`,
    ...(name.endsWith("Options") ? [`export const take${name} = (old: Old.${name}): Now.${name} => old;`] : []),
  ]);
  const imports = ['import type * as Now from "truelayout";', 'import type * as Old from "./old.js";'];
  writeFileSync(join(cwd, "old.d.ts"), `// @ts-nocheck\n${declarations}`);
  writeFileSync(join(cwd, "claims.ts"), [...imports, ...claims].join("\n"));
  t.true(names.length > 30);
  await t.notThrowsAsync(compileWithTypes(cwd, "claims.ts"));
});

test("the checked-in list has every flag", async (t) => {
  t.deepEqual(await listFlags(), linesOf("flags.txt"), CURE);
});

test("the checked-in report has every public type", async (t) => {
  const folder = scratch(t);
  await writeTypeReport(folder);
  t.is(read(folder, "types.api.md"), read(REPORTS, "types.api.md"), CURE);
});

test("a program written against version 1 compiles and runs", async (t) => {
  const cwd = releasedFiles(t);
  await compileWithTypes(cwd, "program.ts");
  t.deepEqual(JSON.parse((await execa(process.execPath, ["program.js"], { cwd })).stdout), {
    offsets: [0, 32],
    bases: [],
    warnings: [],
    reasons: ["Pair: size 8 → 16", "Pair: alignment 4 → 8", "Pair.count: offset 4 → 8", "Pair.count: size 4 → 8"],
    passed: 2,
    titles: ["layouts of packed", "layouts of packet"],
    disagreements: [0],
    check: "none",
    refusal: true,
    own: "a plug-in's own",
  });
});

test("a program written against v2 compiles and runs", async (t) => {
  const cwd = releasedFiles(t, "v2");
  await compileWithTypes(cwd, "program.ts");
  t.deepEqual(JSON.parse((await execa(process.execPath, ["program.js"], { cwd })).stdout), {
    saved: [4, ["x86_64 (elf, 64-bit, little-endian)"]],
    verdicts: ["unchanged", "compatible"],
    removal: ["motor_close", false, "2.0 closes motors by itself"],
    emitted: [true, "current"],
    repacked: [true, []],
    findings: ["padding-reorder"],
    hasText: true,
    matches: [1],
    generated: [0, 0],
    targets: ["i686-unknown-linux-gnu"],
    code: "file-access",
  });
});
