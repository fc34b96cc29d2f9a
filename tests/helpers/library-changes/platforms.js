// Builds a batch of cases for each platform, and runs the old program against both libraries to learn which cases break.

import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { runIn } from "../binaries.js";
import { writeFiles } from "../cli.js";
import { filesOf, partsOf } from "./cases.js";

const SIDES = ["old", "new"];
/** Unoptimised code leaves copies of a result in other registers, where a caller could find it by luck. */
const GCC_FLAGS = "-w -fzero-call-used-regs=used";
const FREESTANDING = "-w -fno-rtti -fno-exceptions -fno-threadsafe-statics -fno-stack-protector";
const WINDOWS = `clang --target=x86_64-pc-windows-msvc ${FREESTANDING} -mno-stack-arg-probe`;
const LINK_DLL = "lld-link -dll -noentry -nodefaultlib -force:unresolved runtime.obj";

/** Each has the commands that build a side, and those that build the old program. `run` gives its output, and the imports that it lacks. */
export const PLATFORMS = {
  linux: {
    library: (side, { extension, gcc }) => [
      `${gcc} ${GCC_FLAGS} -g -shared -fPIC ${side}/lib.${extension} -o ${side}/lib.so`,
      `strip ${side}/lib.so -o ${side}/stripped.so`,
      `clang-14 -w ${extension === "c" ? "" : "-std=c++17"} -g -shared -fPIC ${side}/lib.${extension} -o ${side}/clang.so`,
    ],
    program: ({ extension, gcc }) => [
      "gcc -c runner.c",
      `${gcc} ${GCC_FLAGS} runner.o old/program.${extension} -Lold -l:lib.so -o runner`,
    ],
    async run(runner, side) {
      const tracing = { LD_TRACE_LOADED_OBJECTS: "1", LD_WARN: "1", LD_BIND_NOW: "1" };
      const { all } = await runner([], { LD_LIBRARY_PATH: side, ...tracing });
      // The old library stands behind the new one, so that a symbol that is gone does not stop the other cases.
      const { stdout } = await runner([], { LD_LIBRARY_PATH: "old", LD_PRELOAD: `${side}/lib.so` });
      return { stdout, missing: all.match(/undefined symbol: .*/g) };
    },
  },
  windows: {
    library: (side, { extension }) => [
      `${WINDOWS} -fno-builtin -c windows-runtime.c -o runtime.obj`,
      `${WINDOWS} -g -gcodeview -c ${side}/lib.${extension} -o ${side}/lib.obj`,
      `${LINK_DLL} -debug -base:0x20000000 -out:${side}/lib.dll ${side}/lib.obj`,
    ],
    program: ({ extension }) => [
      `${WINDOWS} -c old/program.${extension} -o program.obj`,
      `${LINK_DLL} -base:0x30000000 -out:program.dll program.obj old/lib.lib`,
      "gcc runner.c -o runner",
    ],
    async run(runner, side) {
      const { stdout } = await runner(["program.dll", `${side}/lib.dll`]);
      return { stdout, missing: stdout.match(/missing .*/g) };
    },
  },
  // On x86-64, Apple's systems lay out and pass values as Linux does, so the run on Linux speaks for them.
  apple: {
    library: (side, { extension }) => [
      `clang --target=x86_64-apple-macos13 ${FREESTANDING} -g -c ${side}/lib.${extension} -o ${side}/lib.o`,
      `ld64.lld-22 -dylib -arch x86_64 -platform_version macos 13 13 -undefined dynamic_lookup ${side}/lib.o -o ${side}/lib.dylib`,
      `dsymutil-22 ${side}/lib.dylib`,
    ],
  },
};

export function suits(platform, each) {
  return partsOf(each).every(
    ({ notOn, include, needsRuntime }) =>
      !notOn?.includes(platform) && (platform === "linux" || !(include || needsRuntime)),
  );
}

/** The cases that a text mentions, by their index. */
export function casesIn(text) {
  return [...text.matchAll(/c(\d+)_/g)].map(([, index]) => Number(index));
}

/** Builds the cases in `folder`. Returns whether each breaks the old program, or null if the platform cannot be run. */
export async function buildAndRun(platform, cases, folder) {
  const { library, program, run } = PLATFORMS[platform];
  const language = cases[0].language === "c" ? { extension: "c", gcc: "gcc" } : { extension: "cpp", gcc: "g++" };
  writeFiles(folder, filesOf(cases, language.extension));
  for (const name of ["support.h", "runner.c", "windows-runtime.c"]) {
    copyFileSync(new URL(name, import.meta.url), join(folder, name));
  }
  await runIn(folder, ...SIDES.flatMap((side) => library(side, language)));
  if (program === undefined) return null;
  await runIn(folder, ...program(language));
  const resultsWith = async (side) => {
    const runner = (words, env) => execa("./runner", [String(cases.length), ...words], { cwd: folder, env, all: true });
    const { stdout, missing } = await run(runner, side);
    const results = new Map(stdout.split("\n").map((line) => line.split(" ")));
    for (const index of casesIn(String(missing))) results.delete(String(index));
    return cases.map((_, index) => results.get(String(index)));
  };
  const [before, after] = [await resultsWith("old"), await resultsWith("new")];
  const faulty = before.findIndex((result) => result === undefined || result === "0");
  if (faulty >= 0)
    throw new Error(`case ${faulty} fails with the old library on ${platform}: ${JSON.stringify(cases[faulty])}`);
  return before.map((result, index) => result !== after[index]);
}
