// A seeded part of scripts/fuzz-bindings.js.
import { ZIG } from "../../helpers/binaries.js";
import { scratch } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";
import { JNA } from "../../helpers/random-bindings/languages.js";
import { runTrial } from "../../helpers/random-bindings/trial.js";

const HOST = "x86_64-unknown-linux-gnu";
const TRIALS = [
  { language: "ctypes", target: HOST, needs: ["python3"] },
  { language: "jna", target: HOST, needs: ["javac", JNA] },
  { language: "go", target: "arm-unknown-linux-gnueabihf", runner: ["qemu-arm"], needs: ["go", "qemu-arm"] },
  { language: "rust", target: HOST, needs: ["rustc", "rustdoc"] },
];

for (const { needs, ...trial } of TRIALS) {
  testWith(ZIG, ...needs)(
    `random ${trial.language} bindings get the verdicts of the runtime, on ${trial.target}`,
    async (t) => {
      const { problems, tally } = await runTrial(scratch(t), { ...trial, seed: "ci", types: 150, functions: 50 });
      t.deepEqual(problems, []);
      t.true(tally.right > 80 && tally.planted > 40);
    },
  );
}
