// The integer constants that are read from a header must be those that a compiled program prints.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { loadInput } from "../../../dist/core/input/load.js";
import { resolveTarget } from "../../../dist/core/targets/target-names.js";
import { build, ZIG } from "../../helpers/binaries.js";
import { ROOT, scratch } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";

const HEADER = join(ROOT, "tests/core/input/cases/constants.h");
const [C_PART, CPP_PART] = readFileSync(HEADER, "utf8").split("#ifdef __cplusplus");
const namesIn = (text) => [...new Set(text.match(/\b[Kk]_\w+/g))];

async function constantsOf(input, { target, ...options } = {}) {
  const targets = target ? [resolveTarget(target)] : [];
  const [{ layouts }] = await loadInput(input, { ...options, targets, withConstants: true });
  return layouts.constants;
}

/** What a program prints for each constant, in the form of `linesOf`. */
async function printed(t, include, constants, command) {
  const prints = constants.map(
    ({ name }) =>
      `printf((${name}) < (__typeof__(${name}))0 ? "%s %lld %d\\n" : "%s %llu %d\\n", "${name}", (long long)(${name}), (int)sizeof(${name}) * 8);`,
  );
  const source = `#include ${include}\n#include <stdio.h>\nint counter, table[4];\nint compute(int n) { return n; }\nint main(void) {\n${prints.join("\n")}\n}`;
  const built = await build(t, { source }, `${command} -w source -o program`);
  return (await execa(built.path("program"))).stdout.split("\n");
}

const linesOf = (constants) => constants.map(({ name, value, sizeBits }) => `${name} ${value} ${sizeBits}`);

for (const compiler of ["gcc", "clang"]) {
  for (const language of ["c", "c++"]) {
    testWith(ZIG, "g++")(`${compiler} gives the constants of a header in ${language}, and nothing else`, async (t) => {
      const constants = await constantsOf(HEADER, { compiler, language });
      const expected = namesIn(language === "c" ? C_PART : C_PART + CPP_PART);
      t.deepEqual(constants.map(({ name }) => name.replace(/.*::/, "")).sort(), expected.sort());
      const command = language === "c" ? "gcc -x c" : "g++ -x c++ -fno-access-control";
      t.deepEqual(linesOf(constants), await printed(t, `"${HEADER}"`, constants, command));
      const { kind, location } = constants.find(({ name }) => name === "K_REDEFINED");
      t.deepEqual([kind, C_PART.split("\n")[location.line - 1]], ["macro", "#define K_REDEFINED 2"]);
    });
  }
}

testWith("gcc", "/usr/include/elf.h")("the thousands of constants in <elf.h> are those of a program", async (t) => {
  const constants = await constantsOf("<elf.h>");
  t.true(constants.length > 2000);
  t.deepEqual(linesOf(constants), await printed(t, "<elf.h>", constants, "gcc -x c"));
});

// The widths of int and long, and the sign of char, are those of each target's psABI.
for (const [target, intBits, longBits, highCharacter] of [
  ["powerpc64-unknown-linux-gnu", 32n, 64n, 255n],
  ["x86_64-pc-windows-msvc", 32n, 32n, -1n],
  ["aarch64-apple-darwin", 32n, 64n, -1n],
  ["wasm32-unknown-unknown", 32n, 32n, -1n],
  ["avr-unknown-unknown", 16n, 32n, -1n],
]) {
  testWith(ZIG)(`constants have their values on ${target}`, async (t) => {
    const values = Object.fromEntries((await constantsOf(HEADER, { target })).map(({ name, value }) => [name, value]));
    t.deepEqual(Object.keys(values).sort(), namesIn(C_PART).sort());
    t.like(values, {
      K_ALL_ONES: 2n ** intBits - 1n,
      K_LONG_ONES: 2n ** longBits - 1n,
      K_HIGH_CHARACTER: highCharacter,
      K_I64_MIN: -(2n ** 63n),
      k_big: 2n ** 64n - 1n,
    });
  });
}

testWith(ZIG)("a constant may have 128 bits", async (t) => {
  const text = "#define TOP ((unsigned __int128)1 << 127)\n#define LOW (-((__int128)1 << 100))\n";
  const constants = await constantsOf({ name: "wide.h", text }, { target: "x86_64-unknown-linux-gnu" });
  t.deepEqual(linesOf(constants), [`LOW ${-(2n ** 100n)} 128`, `TOP ${2n ** 127n} 128`]);
});

testWith("gcc")("constants come from the user's files, and only when they are asked for", async (t) => {
  const folder = scratch(t, { "a.h": '#include "b.h"\n#include <errno.h>\n#define A B\nint a;', "b.h": "#define B 2" });
  const names = async (options) => (await constantsOf(join(folder, "a.h"), options)).map(({ name }) => name);
  t.deepEqual(await names({ flags: ["-DGIVEN=1"] }), ["A"]);
  t.deepEqual(await names({ within: [folder] }), ["A", "B"]);
  t.is((await loadInput(join(folder, "a.h")))[0].layouts.constants, undefined);
});
