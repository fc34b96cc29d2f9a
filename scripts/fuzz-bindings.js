// Holds `bindings` to a language's own runtime or compiler, on random types, functions and constants.
// Usage: node scripts/fuzz-bindings.js ctypes|jna|go|rust [--target T] [--types N] [--functions N] [--seed S] [-- RUNNER...]
// RUNNER runs the language on a target other than this machine: a python3, a java, or an emulator for Go's programs. For
// Rust it is rustc's name for the target. The files are kept when there is a problem.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { runTrial } from "../tests/helpers/random-bindings/trial.js";

const defaults = { target: "x86_64-unknown-linux-gnu", types: "2000", functions: "500", seed: "1" };
const options = Object.fromEntries(
  Object.entries(defaults).map(([name, value]) => [name, { type: "string", default: value }]),
);
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const [language, ...runner] = positionals;
const folder = mkdtempSync(join(tmpdir(), "truelayout-bindings-"));
const sizes = { types: Number(values.types), functions: Number(values.functions) };
const { problems, tally } = await runTrial(folder, {
  ...values,
  ...sizes,
  language,
  runner: runner.length > 0 ? runner : undefined,
});
console.log(problems.join("\n"));
console.log(
  `${language} on ${values.target}: ${tally.right} right records, ${tally.wrongByLanguage} that the language lays out differently,`,
  `faults in ${tally.planted} records and ${tally.plantedInFunctions} functions; ${problems.length} problems`,
);
if (problems.length === 0) rmSync(folder, { recursive: true });
else console.log(`The files are in ${folder}.`);
process.exitCode = problems.length > 0 ? 1 : 0;
