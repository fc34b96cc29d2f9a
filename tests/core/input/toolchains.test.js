// Users' own cross compilers and flags. Each expected size is what that compiler accepts in a static assertion.
import { execa } from "execa";
import { compare, emit, inspect } from "../../../dist/index.js";
import { ZIG } from "../../helpers/binaries.js";
import { scratch, truelayout } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";
import { EMBEDDED_HEADERS, runJson, X64 } from "../../helpers/sources.js";

const GCC = "x86_64-linux-gnu-gcc";
const WIRE = "enum kind { A, B };\nstruct wire { enum kind a, b, c; char d; __WCHAR_TYPE__ e; };\n";
const NO_GCC = { TRUELAYOUT_NO_GCC: "1" };

/** Resolves only if `command` gives `struct wire` the size that we found. */
function confirm(command, source, { sizeBits }, cwd) {
  const [program, ...flags] = command.split(" ");
  const input = `${source}\n_Static_assert(sizeof(struct wire) == ${sizeBits / 8}, "");`;
  return execa(program, [...flags, "-fsyntax-only", "-xc", "-"], { input, cwd });
}

for (const [command, args] of [
  ["arm-none-eabi-gcc", ["--target", "arm-none-eabi"]],
  ["arm-none-eabi-gcc -mcpu=cortex-m4", ["--", "-mcpu=cortex-m4"]],
  ["avr-gcc", ["--target", "avr"]],
  ["xtensa-lx106-elf-gcc", ["--target", "xtensa-lx106-elf"]],
  [
    "riscv64-unknown-elf-gcc -march=rv32imac -mabi=ilp32",
    ["--target", "riscv64-unknown-elf", "--", "-march=rv32imac", "-mabi=ilp32"],
  ],
]) {
  testWith(ZIG, command.split(" ")[0])(`${args.join(" ")} follows ${command}, installed or not`, async (t) => {
    const cwd = scratch(t, { "a.h": WIRE });
    for (const env of [{}, NO_GCC]) {
      const { types, document } = await runJson(["inspect", "a.h", ...args], { cwd, env });
      t.like(document.inputs[0], env === NO_GCC ? { compiler: "clang", standInFor: "gcc" } : { compiler: "gcc" });
      await t.notThrowsAsync(confirm(command, WIRE, types.wire));
    }
  });
}

testWith(GCC, "arm-none-eabi-gcc")("short enums make a struct differ between a PC and a device", async (t) => {
  const { types } = await compare({ source: WIRE }, { from: X64, to: "arm-none-eabi", type: "wire" });
  t.is(types[0].verdict, "repackable");
});

for (const [library, command, options, headers] of [
  ["newlib", "arm-none-eabi-gcc", { target: "arm-none-eabi" }, "stdio.h time.h sys/stat.h signal.h setjmp.h wchar.h"],
  [
    "picolibc",
    "riscv64-unknown-elf-gcc -specs=picolibc.specs",
    { target: "riscv64-unknown-elf" },
    "stdio.h time.h sys/stat.h signal.h",
  ],
  ["avr-libc", "avr-gcc -mmcu=atmega328", { target: "avr" }, "stdio.h time.h stdlib.h setjmp.h avr/io.h"],
]) {
  const [program, ...flags] = command.split(" ");
  testWith(program)(`tests that are emitted for ${library}'s headers compile under ${program}`, async (t) => {
    const source = headers.replace(/\S+ ?/g, (name) => `#include <${name.trim()}>\n`);
    const cwd = scratch(t, { "all.h": source });
    const { text } = await emit(`${cwd}/all.h`, { ...options, lang: "c", systemTypes: true, output: `${cwd}/test.c` });
    t.regex(text, /struct tm/);
    await t.notThrowsAsync(execa(program, [...flags, "-c", "test.c"], { cwd }));
  });
}

testWith(ZIG, EMBEDDED_HEADERS)(
  "bare metal takes <stdio.h> without a toolchain, and warns where the library matters",
  async (t) => {
    const source =
      "#include <stdio.h>\n#include <string.h>\n#include <time.h>\nstruct plain { size_t n; FILE *log; };\nstruct timed { struct tm when; };";
    const { types, document } = await runJson(["inspect", "a.h", "--target", "thumbv7em-none-eabi"], {
      cwd: scratch(t, { "a.h": source }),
      env: NO_GCC,
    });
    t.is(types.plain.sizeBits, 64);
    const doubted = document.warnings.flatMap((warning) => warning.types ?? []);
    t.deepEqual([doubted.includes("timed"), doubted.includes("plain")], [true, false]);
  },
);

const SWITCHED = `#if defined __SANITIZE_ADDRESS__ || defined WIDE || defined __CHAR_UNSIGNED__ || defined __MIPSEL__
struct wire { char a[32]; };
#else
struct wire { char a; };
#endif`;

for (const [command, program = GCC] of [
  [`${GCC} -fsanitize=address`],
  [`${GCC} -Wp,-DOTHER,-DWIDE`],
  [`${GCC} --unsigned-char`],
  [`${GCC} -include wide.h`],
  [`ccache ${GCC} -DWIDE`],
  ["mips-linux-gnu-gcc -EL", "mips-linux-gnu-gcc"],
]) {
  testWith(program)(`a database's '${command}' keeps its effect`, async (t) => {
    const entry = { directory: "build", file: "../a.c", command: `${command} -c ../a.c` };
    const cwd = scratch(t, {
      "a.c": SWITCHED,
      "build/wide.h": "#define WIDE",
      "wide.h": "",
      "compile_commands.json": JSON.stringify([entry]),
    });
    const { types } = await runJson(["inspect", "a.c"], { cwd });
    t.is(types.wire.sizeBits, 256);
    await t.notThrowsAsync(confirm(command.replace("ccache ", ""), SWITCHED, types.wire, `${cwd}/build`));
  });
}

testWith("musl-gcc")("musl-gcc in a database means musl's headers", async (t) => {
  const source = "#include <pthread.h>\n#include <regex.h>\nstruct wire { regmatch_t a; pthread_t b; };";
  const database = JSON.stringify([{ directory: ".", file: "a.c", command: "musl-gcc -c a.c" }]);
  const { types } = await runJson(["inspect", "a.c"], {
    cwd: scratch(t, { "a.c": source, "compile_commands.json": database }),
  });
  await t.notThrowsAsync(confirm("musl-gcc", source, types.wire));
  await t.throwsAsync(confirm(GCC, source, types.wire));
});

testWith(GCC)("an attribute or a pragma that the compiler ignores gets a warning on its type", async (t) => {
  const source = "struct a { char c; int i; } __attribute__((pakced));\nstruct b { char c; };";
  const { warnings } = await inspect({ source }, { target: X64 });
  t.like(warnings, [{ types: ["a"] }]);
});

testWith(ZIG)("a compiler is never compared with itself in silence", async (t) => {
  const args = ["compare", "a.h", "--target", X64, "--from-compiler", "gcc", "--to-compiler", "clang"];
  const { stderr } = await truelayout(args, { cwd: scratch(t, { "a.h": WIRE }), env: NO_GCC });
  t.regex(stderr, /^(warning|error): .*clang/m);
});
