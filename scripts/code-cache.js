// Runs the everyday commands once, and saves the bytecode that V8 has made for them.
import { writeFileSync } from "node:fs";
import { CODE_CACHE, load } from "../bin/bundle.cjs";

const TARGET = ["--target", "x86_64-unknown-linux-gnu"];
const SAMPLES = [
  ["--help"],
  ["calc", "examples/no-pointers.cly", ...TARGET],
  ["test", ".", ...TARGET],
  ["inspect", "examples/packet.h"],
  ["inspect", "tests/released/v1/wire.o"],
  ["compare", "examples/packet.h", ...TARGET, "--target", "wasm32-unknown-unknown"],
];

const { exports, script } = load();
for (const args of SAMPLES) {
  process.argv.splice(2, Number.POSITIVE_INFINITY, ...args);
  await exports.main();
}
writeFileSync(CODE_CACHE, script.createCachedData());
