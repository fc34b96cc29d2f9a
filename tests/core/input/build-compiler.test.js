// Figures for bare-metal targets are those of Debian's arm-none-eabi-gcc 12.2 and riscv64-unknown-elf-gcc 12.2.
import { join } from "node:path";
import { inspect } from "../../../dist/index.js";
import { ZIG } from "../../helpers/binaries.js";
import { scratch, writeFiles } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";
import { ARM64, EMBEDDED_HEADERS, X64 } from "../../helpers/sources.js";

const withClang = testWith(ZIG, EMBEDDED_HEADERS);
const MSVC = "x86_64-pc-windows-msvc";
const WITH_ENUM = "enum E { A }; struct S { enum E e; char c; };";
const SWITCHED = "#ifdef BIG\nstruct S { char c[9]; };\n#else\nstruct S { char c; };\n#endif\n";

/** The size of `struct S`, and what was said of it, in a project that builds `source` with `command`. */
async function built(t, command, source, options) {
  const directory = scratch(t, { "a.c": source, "big.h": "#define BIG\n" });
  if (command !== null) {
    writeFiles(directory, { "compile_commands.json": JSON.stringify([{ directory, file: "a.c", command }]) });
  }
  const { types, inputs } = await inspect(join(directory, "a.c"), options);
  const [{ producer, warnings = [] }] = inputs;
  const bytes = types.find(({ name }) => name === "S").sizeBits / 8;
  return { bytes, target: /, for ([^,]+)/.exec(producer)[1], warnings: warnings.join("\n") };
}

withClang("the build's compiler holds on every target that it builds for", async (t) => {
  const command = "arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb -c a.c";
  for (const target of ["thumbv7em-none-eabi", "thumbv7em-none-eabihf", "thumbv6m-none-eabi", "armv7r-none-eabi"]) {
    t.is((await built(t, command, WITH_ENUM, { target })).bytes, 2, target);
  }
  t.is((await built(t, command, WITH_ENUM, { target: "armv7-unknown-linux-gnueabihf" })).bytes, 8);
  t.is((await built(t, command, WITH_ENUM, { compiler: "clang" })).bytes, 8);
});

const TARGETS_OF_COMMANDS = {
  "arm-none-eabi-gcc -mfloat-abi=hard -mcpu=cortex-m4 -mfpu=fpv4-sp-d16": "thumbv7em-none-eabihf",
  "arm-none-eabi-gcc -mcpu=cortex-m0plus": "thumbv6m-none-eabi",
  "arm-zephyr-eabi-gcc -mcpu=cortex-m33": "thumbv8m.main-none-eabi",
  "armclang --target=arm-arm-none-eabi -march=armv7-m": "thumbv7m-none-eabi",
  "riscv64-unknown-elf-gcc -march=rv32imac -mabi=ilp32": "riscv32",
  "riscv-none-elf-gcc": "riscv32",
  "riscv32-esp-elf-gcc -march=rv32imc": "riscv32",
  "riscv64-linux-gnu-gcc -march=rv32gc -mabi=ilp32d": "riscv32-unknown-linux-gnu",
  "aarch64-poky-linux-gcc": ARM64,
  emcc: "wasm32-unknown-emscripten",
  "/opt/msvc/bin/Hostx64/x86/cl.exe": "i686-pc-windows-msvc",
  "C:\\VS\\bin\\Hostx64\\arm64\\cl.exe /nologo": "aarch64-pc-windows-msvc",
  "clang --driver-mode=cl -target i686-pc-windows-msvc /W4": "i686-pc-windows-msvc",
};

for (const [command, target] of Object.entries(TARGETS_OF_COMMANDS)) {
  withClang(`${command} builds for ${target}`, async (t) => {
    t.like(await built(t, `${command} -c a.c`, WITH_ENUM), { target, warnings: "" });
  });
}

withClang("a compiler whose rules are not known is never taken silently for this machine's", async (t) => {
  for (const compiler of ["iccarm", "armcc", "sdcc"]) {
    await t.throwsAsync(built(t, `${compiler} -c a.c`, WITH_ENUM), { message: new RegExp(`'${compiler}'.*'target'`) });
  }
  const told = await built(t, "iccarm -c a.c", WITH_ENUM, { target: "thumbv7m-none-eabi" });
  t.regex(told.warnings, /'iccarm', whose rules are not known/);
  t.regex((await built(t, "./wrapper.sh -c a.c", WITH_ENUM)).warnings, /'wrapper.sh', whose rules/);
  t.is((await built(t, "/usr/bin/cc -c a.c", WITH_ENUM)).warnings, "");
});

for (const command of [
  "cc --include=big.h",
  "cc --include big.h",
  "cc --define-macro=BIG",
  "cc -Xpreprocessor -DBIG",
  "clang -Xclang -DBIG",
  "clang-cl /clang:-DBIG",
  "clang-cl -Xclang -DBIG",
]) {
  withClang(`${command} defines the macro`, async (t) => {
    t.like(await built(t, `${command} -c a.c`, SWITCHED), { bytes: 9, warnings: "" });
  });
}

withClang("layout flags count behind -Xclang, and cl's debug runtime defines _DEBUG", async (t) => {
  t.is((await built(t, "clang -Xclang -fpack-struct=1 -c a.c", WITH_ENUM)).bytes, 5);
  t.is((await built(t, "clang -Xclang -fshort-enums -c a.c", WITH_ENUM)).bytes, 2);
  const debugOnly = SWITCHED.replace("BIG", "_DEBUG");
  t.is((await built(t, "cl /MDd /c a.c", debugOnly)).bytes, 9);
  t.is((await built(t, "cl /MD /c a.c", debugOnly)).bytes, 1);
  t.is((await built(t, "cl /MDd /c a.c", debugOnly, { flags: ["/MT"] })).bytes, 1);
});

withClang("a flag that is not taken is named, unless it cannot shape a type", async (t) => {
  const { warnings } = await built(t, "cc -fplugin=./randomize.so -specs=nano.specs -lm -shared -c a.c", WITH_ENUM);
  t.regex(warnings, /compile_commands.json: -fplugin=.\/randomize.so -specs=nano.specs\. /);
  t.regex((await built(t, "cl /Za /EHsc /c a.c", WITH_ENUM)).warnings, /json: \/Za\. /);
  const usual = "cc -O2 -g -Wall -fPIC -pipe -pthread -MD -MF a.d --param ssp-buffer-size=4 -Wa,-a -w -o a.o -c a.c";
  t.is((await built(t, usual, WITH_ENUM)).warnings, "");
});

testWith("avr-gcc")("a chosen AVR device replaces the default one", async (t) => {
  const source = "#ifdef __AVR_ATmega2560__\nstruct S { long l; };\n#endif\n";
  t.is((await built(t, "avr-gcc -mmcu=atmega2560 -c a.c", source)).bytes, 4);
  t.is((await built(t, null, source, { target: "avr", flags: ["-mmcu=atmega2560"] })).bytes, 4);
});

withClang("a compiler that does not exist for the target is refused", async (t) => {
  await t.throwsAsync(built(t, null, WITH_ENUM, { target: X64, compiler: "msvc" }), { message: /msvc does not/ });
  await t.throwsAsync(built(t, null, WITH_ENUM, { target: MSVC, compiler: "gcc" }), { message: /gcc does not/ });
});

withClang("fast integers are those of the compiler that clang stands in for, or else doubted", async (t) => {
  const source = "#include <stdint.h>\n#include <stdint.h>\nstruct S { uint_fast8_t a[4]; int_fast16_t b[3]; };";
  const on = (target, compiler) => built(t, null, source, { target, compiler });
  // Microsoft's <stdint.h> has `unsigned char` and `int`.
  t.like(await on(MSVC), { bytes: 16, warnings: "" });
  t.like(await on("thumbv7m-none-eabi", "gcc"), { bytes: 28, warnings: "" });
  t.like(await on("riscv32", "gcc"), { bytes: 28, warnings: "" });
  t.like(await on("thumbv7m-none-eabi"), { bytes: 10, warnings: "" });
  t.regex((await on("aarch64-linux-android")).warnings, /may make u?int_fast\d+_t wider/);
  t.is((await built(t, null, WITH_ENUM, { target: "aarch64-linux-android" })).warnings, "");
});
