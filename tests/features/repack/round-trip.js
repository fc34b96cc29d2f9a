// Has a target's real compiler lay values out. The code from `repack` must read each back, and write the same bytes.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import ts from "typescript";
import { repack } from "../../../dist/index.js";
import { ZIG } from "../../helpers/binaries.js";
import { ROOT, writeFiles } from "../../helpers/cli.js";
import { designator, inC, randomTypes } from "./random-values.js";

export const COMPILERS = {
  "i686-unknown-linux-gnu": ["x86_64-linux-gnu-gcc", "-m32"],
  "armv7-unknown-linux-gnueabihf": ["arm-linux-gnueabihf-gcc"],
  "mips-unknown-linux-gnu": ["mips-linux-gnu-gcc"],
  "s390x-unknown-linux-gnu": ["s390x-linux-gnu-gcc"],
  avr: ["avr-gcc", "-mmcu=atmega328"],
  "wasm32-unknown-unknown": [ZIG, "clang", "--target=wasm32"],
};
export const STRICT_C = [
  "-Wall",
  "-Wextra",
  "-Werror",
  "-Wno-packed-not-aligned",
  "-Wno-packed-bitfield-compat",
  "-fsanitize=address,undefined",
  "-fno-sanitize-recover",
];
export const STRICT_TYPESCRIPT = [
  join(ROOT, "node_modules/typescript/bin/tsc"),
  "--strict",
  "--noEmit",
  "--target",
  "es2020",
  "--lib",
  "es2020",
];

export function toJavaScript(source) {
  return ts.transpile(source, { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 });
}

async function machineOf([program, ...flags]) {
  const { stdout } = await execa(program, [...flags, "-E", "-dM", "-xc", "-"], { input: "" });
  const bits = (name) => 8 * Number(new RegExp(`__SIZEOF_${name}__ (\\d+)`).exec(stdout)[1]);
  return {
    int: bits("INT"),
    long: bits("LONG"),
    pointer: bits("POINTER"),
    signedChar: !stdout.includes("__CHAR_UNSIGNED__"),
  };
}

/** Each value follows a mark in the object, with its offset from that mark and its size. */
async function bytesOfValues([program, ...flags], types, cwd) {
  const definitions = types.map(({ name, spelling, value }) => {
    const initializers = value.map((leaf) => `${designator(leaf.path)} = ${inC(leaf)}`).join(", ");
    return `struct holder_${name} { char mark[12]; unsigned char offset, low, high; ${spelling} value; } held_${name} = { "<<${name}>>",
      __builtin_offsetof(struct holder_${name}, value), sizeof(${spelling}) % 256, sizeof(${spelling}) / 256, { ${initializers} } };`;
  });
  writeFiles(cwd, { "values.c": ['#include "types.h"', ...definitions].join("\n") });
  await execa(program, [...flags, "-w", "-c", "values.c", "-o", "values.o"], { cwd });
  const object = readFileSync(join(cwd, "values.o"));
  return types.map(({ name }) => {
    const mark = object.indexOf(`<<${name}>>`);
    const start = mark + object[mark + 12];
    return object.subarray(start, start + object.readUInt16LE(mark + 13));
  });
}

const CHECKERS = {
  c: {
    file: "repack.h",
    driver: (cases) => {
      const functions = cases.map(({ name, spelling, value, bytes }) => {
        const tests = value.map((leaf) => `value${designator(leaf.path)} == ${inC(leaf)}`).join(" && ");
        return `static void check_${name}(void) {
          static const unsigned char bytes[] = { 0, ${[...bytes]} }; unsigned char again[sizeof bytes]; ${spelling} value;
          memset(&value, 0xaa, sizeof value); memset(again, 0xaa, sizeof again);
          if (${name}_ENCODED_SIZE != sizeof bytes - 1 || ${name}_decode(&value, bytes + 1) || !(${tests})) puts("${name} decodes wrongly");
          else if (${name}_encode(again + 1, &value) || memcmp(again + 1, bytes + 1, sizeof bytes - 1)) puts("${name} encodes wrongly"); }`;
      });
      const calls = cases.map(({ name }) => `check_${name}();`).join(" ");
      return ['#include <stdio.h>\n#include "repack.h"', ...functions, `int main(void) { ${calls} }`].join("\n");
    },
    async run(driver, cwd) {
      await execa("gcc", [...STRICT_C, "-xc", "-", "-o", "check"], { cwd, input: driver });
      return execa(join(cwd, "check"), { env: { ASAN_OPTIONS: "detect_leaks=0" } });
    },
  },
  ts: {
    file: "repack.ts",
    driver: (cases) => {
      const read = (path) =>
        path.reduce(
          (value, { name, index, union }) =>
            union ? `types.${union}.as_${name}(${value})` : name ? `${value}.${name}` : `${value}[${index}]`,
          "value",
        );
      const blocks = cases.map(({ name, value, bytes }) => {
        const tests = value
          .map((leaf) => `${read(leaf.path)} == ${leaf.value}${typeof leaf.value === "bigint" ? "n" : ""}`)
          .join(" && ");
        return `{ const value = types.${name}.decode(Uint8Array.of(0, ${[...bytes]}), 1);
          if (!(${tests})) console.log("${name} decodes wrongly");
          else if (types.${name}.encode(value).join() !== "${[...bytes]}") console.log("${name} encodes wrongly"); }`;
      });
      return ['import * as types from "./repack.mjs";', ...blocks].join("\n");
    },
    run(driver, cwd, code) {
      writeFiles(cwd, { "repack.mjs": toJavaScript(code), "check.mjs": driver });
      return execa(process.execPath, ["check.mjs"], { cwd });
    },
    checkTypes: (cwd) => execa(process.execPath, [...STRICT_TYPESCRIPT, "repack.ts"], { cwd }),
  },
  python: {
    file: "repack.py",
    driver: (cases) => {
      const read = (path) =>
        path.map(({ name, index, union }) => (union ? `.as_${name}()` : name ? `.${name}` : `[${index}]`)).join("");
      const blocks = cases.map(({ name, value, bytes }) =>
        [
          `data = bytes.fromhex("00${bytes.toString("hex")}"); value = repack.${name}.decode(data, 1)`,
          `if not (${value.map((leaf) => `value${read(leaf.path)} == ${leaf.value}`).join(" and ")}): print("${name} decodes wrongly")`,
          `elif value.encode() != data[1:]: print("${name} encodes wrongly")`,
        ].join("\n"),
      );
      return ["import repack", ...blocks].join("\n");
    },
    run: (driver, cwd) => execa("python3", ["-B", "-"], { cwd, input: driver }),
    checkTypes: (cwd) => execa("mypy", ["--strict", "repack.py"], { cwd }),
  },
};

/** For each language: how many types got code, and the faults in it. In C, an incompatible type gets none. */
export async function roundTrip(target, { seed, count, cwd, checksTypes }) {
  const compiler = COMPILERS[target];
  const { header, types } = randomTypes(seed, count, await machineOf(compiler));
  writeFiles(cwd, { "types.h": header });
  const allBytes = await bytesOfValues(compiler, types, cwd);
  const results = {};
  for (const [lang, checker] of Object.entries(CHECKERS)) {
    const { text, warnings } = await repack(join(cwd, "types.h"), {
      from: target,
      lang,
      output: join(cwd, checker.file),
    });
    const leftOut = warnings.filter(({ code }) => code === "incompatible-type");
    const names = new Set(leftOut.flatMap((warning) => warning.types));
    const cases = types
      .map((type, index) => ({ ...type, bytes: allBytes[index] }))
      .filter(({ name }) => !names.has(name));
    const { stdout } = await checker.run(checker.driver(cases), cwd, text);
    if (checksTypes) await checker.checkTypes?.(cwd);
    const withSource = (line) => `${line}: ${types.find(({ name }) => line.startsWith(`${name} `)).text}`;
    results[lang] = {
      checked: cases.length,
      faults: stdout.split("\n").filter(Boolean).map(withSource),
      leftOut: leftOut.map(({ message }) => message),
    };
  }
  return results;
}
