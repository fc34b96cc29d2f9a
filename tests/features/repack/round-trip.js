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
/** Debian's own Python, for which it packages NumPy. */
export const PYTHON_WITH_NUMPY = "/usr/bin/python3";
export const NUMPY = "/usr/lib/python3/dist-packages/numpy";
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

/** Checks one type's known value, and then that random bytes cause no undefined behaviour and settle after one trip. */
function checkInC({ name, spelling, value, bytes }) {
  const holds = (leaf) =>
    leaf.type === "text"
      ? `!strncmp(value${designator(leaf.path)}, ${inC(leaf)}, ${leaf.size})`
      : `value${designator(leaf.path)} == ${inC(leaf)}`;
  const bools = value.filter(({ type, inUnion }) => type === "_Bool" && !inUnion);
  const boolsAreValid = bools.map(({ path }) => ` && *(const unsigned char *)&value${designator(path)} <= 1`).join("");
  return `static void check_${name}(void) {
    static const unsigned char bytes[] = { 0, ${[...bytes]} };
    unsigned char again[sizeof bytes], noise[sizeof bytes - 1]; ${spelling} value, *pointer = ADDRESS(value);
    int before = lifetimes;
    memset((void *)pointer, 0xaa, sizeof value); memset(again, 0xaa, sizeof again);
    if (${name}_ENCODED_SIZE != sizeof noise || ${name}_decode(pointer, bytes + 1) || !(${value.map(holds).join(" && ")})) puts("${name} decodes wrongly");
    else if (${name}_encode(again + 1, pointer) || memcmp(again + 1, bytes + 1, sizeof noise)) puts("${name} encodes wrongly");
    for (int round = 0; round < 20; round++) {
      fill(noise, sizeof noise);
      if (${name}_decode(pointer, noise)) continue;
      if (!(1${boolsAreValid})) puts("${name} has a bool that is not 0 or 1");
      if (${name}_encode(noise, pointer) || ${name}_decode(pointer, noise) || ${name}_encode(again, pointer) || memcmp(again, noise, sizeof noise))
        puts("${name} does not settle");
    }
    if (lifetimes != before) puts("${name} constructs or destroys an object"); }`;
}

const C_PRELUDE = `#include <stdio.h>
#include <stdlib.h>
#include "repack.h"
int lifetimes;
static void fill(unsigned char *bytes, size_t size) { while (size--) bytes[size] = (unsigned char)(rand() % 3 ? rand() : 0); }`;

const cChecker = (compiler, flags, [address, open, close, scope]) => ({
  lang: "c",
  file: "repack.h",
  driver: (cases) =>
    [
      C_PRELUDE,
      `#define ADDRESS(object) ${address}(object)`,
      open,
      ...cases.map(checkInC),
      close,
      `int main(void) { ${cases.map(({ name }) => `${scope}check_${name}();`).join(" ")} }`,
    ].join("\n"),
  async run(driver, cwd) {
    await execa(compiler, [...STRICT_C, "-Wno-address-of-packed-member", ...flags, "-", "-o", "check"], {
      cwd,
      input: driver,
    });
    return execa(join(cwd, "check"), { env: { ASAN_OPTIONS: "detect_leaks=0" } });
  },
});

/** A leaf's value as TypeScript and Python write it. */
function literalOf({ value }, bigIntSuffix = "") {
  return typeof value === "string" ? JSON.stringify(value) : `${value}${typeof value === "bigint" ? bigIntSuffix : ""}`;
}

/** Reads a leaf from the second record of a file. For a bit-field it evaluates the formula in the module's comment. */
const NUMPY_PRELUDE = `import numpy, re, repack
FORMULAS = dict(re.findall(r"# (\\S+) is a (?:signed )?bit-field. Its bits are: (.*)", open("repack.py").read()))
NAMES = {id(dtype): name for name, dtype in reversed(vars(repack).items())}
def holds(dtype, data, path, expected, width):
    value = numpy.frombuffer(bytes(len(data)) + data, dtype)[1]
    for step in path:
        if isinstance(step, str) and step not in dtype.names:
            bits = eval(FORMULAS[f"{NAMES[id(dtype)]}.{step}"], {name: value[name].tolist() for name in dtype.names if name.startswith("bits_at")})
            return int(bits) == expected % (1 << width)
        value, dtype = value[step], dtype[step].base if isinstance(step, str) else dtype
    return value.item() == expected`;

const CHECKERS = {
  c: cChecker("gcc", ["-xc"], ["&", "", "", ""]),
  "c++": cChecker("g++", ["-xc++"], ["__builtin_addressof", "struct Checker {", "};", "Checker::"]),
  numpy: {
    file: "repack.py",
    driver: (cases) => {
      const blocks = cases.map(({ name, value, bytes }) => {
        const tests = value.map((leaf) => {
          const path = JSON.stringify(leaf.path.map((step) => step.name ?? step.index));
          const expected = leaf.type === "text" ? `bytes([${leaf.bytes}])` : leaf.value;
          return `holds(repack.${name}, data, ${path}, ${expected}, ${leaf.width ?? 0})`;
        });
        return `data = bytes.fromhex("${bytes.toString("hex")}")\nif not (${tests.join(" and ")}): print("${name} decodes wrongly")`;
      });
      return [NUMPY_PRELUDE, ...blocks].join("\n");
    },
    run: (driver, cwd) => execa(PYTHON_WITH_NUMPY, ["-B", "-"], { cwd, input: driver }),
  },
  ts: {
    file: "repack.ts",
    driver: (cases) => {
      const read = (path) =>
        path.reduce(
          (value, { name, index, union, heldIn }) =>
            union
              ? `(types.${union}_${heldIn?.[0]}e ?? types.${union}).as_${name}(${value})`
              : name
                ? `${value}.${name}`
                : `${value}[${index}]`,
          "value",
        );
      const blocks = cases.map(({ name, value, bytes }) => {
        const tests = value.map((leaf) => `${read(leaf.path)} == ${literalOf(leaf, "n")}`).join(" && ");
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
          `if not (${value.map((leaf) => `value${read(leaf.path)} == ${literalOf(leaf)}`).join(" and ")}): print("${name} decodes wrongly")`,
          `elif value.encode() != data[1:]: print("${name} encodes wrongly")`,
        ].join("\n"),
      );
      return ["import repack", ...blocks].join("\n");
    },
    run: (driver, cwd) => execa("python3", ["-B", "-"], { cwd, input: driver }),
    checkTypes: (cwd) => execa("mypy", ["--strict", "repack.py"], { cwd }),
  },
};

/**
 * For each language: how many types got code, and the faults in it. In C, an incompatible type gets none. With `classes`
 * the header is read as C++, and only its C is checked.
 */
export async function roundTrip(target, { seed, count, cwd, checksTypes, strings = false, classes = false }) {
  const compiler = COMPILERS[target];
  const { header, types, rules } = randomTypes(seed, count, await machineOf(compiler), { strings, classes });
  writeFiles(cwd, { "types.h": header });
  const allBytes = await bytesOfValues(compiler, types, cwd);
  const results = {};
  for (const lang of classes ? ["c++"] : ["c", "ts", "python", "numpy"]) {
    const checker = CHECKERS[lang];
    const { text, warnings } = await repack(join(cwd, "types.h"), {
      from: target,
      lang: checker.lang ?? lang,
      language: classes ? "c++" : "c",
      strings: strings && checker.lang !== "c",
      byteOrder: rules,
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
      faults: [...new Set(stdout.split("\n"))].filter(Boolean).map(withSource),
      leftOut: leftOut.map(({ message }) => message),
    };
  }
  return results;
}
