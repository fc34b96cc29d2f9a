// The commands that people type all day, each beside the least that it could take. Exits 1 if a ratio is too high.
//
//   node bench/everyday.js [WORD]      only the rows whose title has the word

import { execFileSync } from "node:child_process";
import { withDir } from "tmp-promise";
import { resolveInputTargets } from "../dist/core/targets/target-names.js";
import { findCompiler } from "../dist/core/toolchain/find-compiler.js";
import { writeFiles } from "../tests/helpers/cli.js";
import { measureInTurns, TRUELAYOUT } from "./measure.js";

const NODE = [process.execPath, "-e", "0"];
const HEADER = "struct packet {\n  char kind;\n  long long stamp;\n  long length;\n};\n";
const ALL_TYPES = ["-g", "-fno-eliminate-unused-debug-types", "-c", "-xc"];
const MINGW = "x86_64-pc-windows-gnu";

function bareCompile(target, file, output) {
  const family = target.systemCompiler === "gcc" ? "gcc" : "clang";
  return [...findCompiler(target, family).command, ...ALL_TYPES, file, "-o", output];
}

function rows(cwd) {
  const targets = resolveInputTargets(["*"]);
  const lines = targets.map((target, index) =>
    bareCompile(target, "packet.h", `${index}.o`)
      .map((word) => `'${word}'`)
      .join(" "),
  );
  writeFiles(cwd, { "packet.h": HEADER, "windows.c": "#include <windows.h>\n", compiles: lines.join("\n") });
  const [program, ...args] = bareCompile(resolveInputTargets(["x86_64-unknown-linux-gnu"])[0], "packet.h", "tiny.o");
  execFileSync(program, args, { cwd });
  const windows = bareCompile(resolveInputTargets([MINGW])[0], "windows.c", "windows.o");
  return [
    ["--version", ["--version"], NODE, 1.4, 41],
    ["--help", ["--help"], NODE, 1.5, 41],
    ["inspect of a tiny object", ["inspect", "tiny.o"], NODE, 2.1, 41],
    ["inspect of a five-line header", ["inspect", "packet.h"], NODE, 3.3, 21],
    [
      "compare of it for all targets",
      ["compare", "packet.h", "--target", "*"],
      ["xargs", "-a", "compiles", "-P2", "-L1", "env"],
      1.8,
      5,
    ],
    [
      "inspect of CONTEXT in <windows.h>",
      ["inspect", "<windows.h>", "--type", "CONTEXT", "--target", MINGW],
      windows,
      1.8,
      5,
    ],
  ];
}

await withDir(
  async ({ path: cwd }) => {
    for (const [title, args, reference, most, runs] of rows(cwd).filter(([each]) =>
      each.includes(process.argv[2] ?? ""),
    )) {
      const [ours, least] = measureInTurns([[...TRUELAYOUT, ...args], reference], runs, { cwd });
      const ratio = ours.seconds / least.seconds;
      const times = [ours, least].map(({ seconds }) => `${(seconds * 1000).toFixed(0)} ms`).join(" against ");
      console.log(`${title.padEnd(36)}${ratio.toFixed(2)}x, at most ${most}  (${times})`);
      if (ratio > most) process.exitCode = 1;
    }
  },
  { unsafeCleanup: true },
);
