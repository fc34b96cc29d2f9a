// Runs the everyday commands of one bundle, and saves the bytecode that V8 has made for them.
//
//   node scripts/code-cache.js help|cly|inspect|all

import { writeFileSync } from "node:fs";
import { cachePath, load } from "../bin/bundle.cjs";

const TARGET = ["--target", "x86_64-unknown-linux-gnu"];
const SAMPLES = {
  help: [["--help"], ["--version"]],
  cly: [
    ["calc", "examples/no-pointers.cly", ...TARGET],
    ["test", ".", ...TARGET],
  ],
  inspect: [
    ["inspect", "examples/packet.h"],
    ["inspect", "tests/released/v1/wire.o"],
  ],
  all: [
    ["inspect", "examples/packet.h"],
    ["inspect", "tests/released/v1/wire.o"],
    ["compare", "examples/packet.h", ...TARGET, "--target", "wasm32-unknown-unknown"],
  ],
};

const [, , name] = process.argv;
const { exports, script } = load(name);
for (const args of SAMPLES[name]) {
  process.argv.splice(2, Number.POSITIVE_INFINITY, ...args);
  await exports.main();
}
writeFileSync(cachePath(name), script.createCachedData());
