// The first promise: a program or script that was written against a release keeps working.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { execa } from "execa";
import { listFlags, REPORTS, writeTypeReport } from "../../scripts/surface.js";
import { scratch } from "../helpers/cli.js";
import { compileWithTypes, releasedFiles } from "../helpers/released.js";

const CURE = "If the change only adds, 'npm run surface' rewrites the report.";
const read = (...path) => readFileSync(join(...path), "utf8");
const linesOf = (file) => read(REPORTS, file).trimEnd().split("\n");

test("every flag of version 1 is still there", async (t) => {
  const flags = await listFlags();
  t.deepEqual(
    linesOf("v1/flags.txt").filter((flag) => !flags.includes(flag)),
    [],
  );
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
