// Which of an input's types are listed: those of the named file, those under a path, and the system's.
import { join } from "node:path";
import ava from "ava";
import { execa } from "execa";
import { isSystemFile } from "../../../dist/core/toolchain/headers/system-files.js";
import { inspect, lint } from "../../../dist/index.js";
import { scratch, writeFiles } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";
import { EMBEDDED_HEADERS, HOST_HEADERS } from "../../helpers/sources.js";

const test = testWith("gcc", HOST_HEADERS);
const names = ({ types }) => types.map(({ name }) => name);
const codes = ({ warnings }) => warnings.map(({ code }) => code);

const LIBRARY = {
  "all.h": '#include <stdio.h>\n#include "lib.h"',
  "lib.h": '#include <stdio.h>\n#include "lib/unix.h"\nstruct loop { struct buffer buffer; FILE *log; };',
  "lib/unix.h": "struct buffer { char a; double b; char c; };",
};

test("an umbrella header stands for its own includes, and not for the C library", async (t) => {
  const all = join(scratch(t, LIBRARY), "all.h");
  t.deepEqual(names(await inspect(all)).sort(), ["buffer", "loop"]);
  for (const options of [{ systemTypes: true }, { withIncludes: true }, { type: "_IO_FILE" }]) {
    t.true(names(await inspect(all, options)).includes("_IO_FILE"));
  }
});

test("one line tells of the types in a named file's own includes", async (t) => {
  const folder = scratch(t, LIBRARY);
  const [lib, unix] = [join(folder, "lib.h"), join(folder, "lib/unix.h")];
  const alone = await inspect(lib);
  t.deepEqual([names(alone), codes(alone)], [["loop"], ["types-in-includes"]]);
  t.regex(alone.warnings[0].message, /more types, in \S+lib\/unix\.h\./);
  t.deepEqual(codes(await inspect([lib, unix])), []);
  t.deepEqual(codes(await inspect({ source: "#include <stdio.h>\nstruct own { FILE *log; };" })), []);
});

test("`within` keeps the types under a path, in a source and in a binary", async (t) => {
  const cwd = scratch(t, LIBRARY);
  const flags = ["-g", "-fno-eliminate-unused-debug-types", `-fdebug-prefix-map=${cwd}=/elsewhere`];
  await execa("gcc", [...flags, "-c", "-x", "c", "lib.h", "-o", "a.o"], { cwd });
  t.deepEqual(names(await inspect(join(cwd, "lib.h"), { within: join(cwd, "lib") })), ["buffer"]);
  t.deepEqual(names(await inspect(join(cwd, "lib.h"), { within: cwd })).sort(), ["buffer", "loop"]);
  for (const within of ["/elsewhere/lib", "lib/*.h"]) {
    t.deepEqual(names(await inspect(join(cwd, "a.o"), { within })), ["buffer"]);
  }
  t.deepEqual(codes(await inspect(join(cwd, "a.o"), { within: "/elsewhere/li" })), ["nothing-within"]);
});

test("lint leaves the C library's types out of a binary, unless they are asked for", async (t) => {
  const cwd = scratch(t, LIBRARY);
  await execa("gcc", ["-g", "-fno-eliminate-unused-debug-types", "-c", "-x", "c", "lib.h", "-o", "a.o"], { cwd });
  // With this budget, every record is a finding.
  writeFiles(cwd, { "truelayout.toml": '[lint]\nchecks = "-*,budget-size"\nbudget-size = { max_bytes = 16 }' });
  const found = async (options) => (await lint(join(cwd, "a.o"), options)).findings.map(({ type }) => type);
  t.deepEqual((await found({})).sort(), ["buffer", "loop"]);
  for (const options of [{ systemTypes: true }, { withIncludes: true }, { type: "_IO_FILE" }]) {
    t.true((await found(options)).includes("_IO_FILE"));
  }
});

testWith(EMBEDDED_HEADERS)("a system header lists the types that its C library keeps in private files", async (t) => {
  const target = ["aarch64-linux-gnu", "aarch64-linux-musl", "aarch64-apple-darwin", "wasm32-wasi"];
  const { types } = await inspect("<time.h>", { target });
  t.is(types.filter(({ name }) => name === "tm").length, target.length);
});

testWith("g++", HOST_HEADERS)("more types than one compile takes probes for are all measured", async (t) => {
  const source = Array.from({ length: 2100 }, (_, n) => `struct __attribute__((packed)) s${n} { int a; };`).join("\n");
  const { types } = await inspect({ source, language: "c++" });
  t.is(types.filter(({ alignBits, alignInferred }) => alignBits === 8 && !alignInferred).length, 2100);
});

ava("a file is known as the system's by its path, on any machine", (t) => {
  const system = [
    "/usr/include/x86_64-linux-gnu/bits/types/struct_tm.h",
    "/usr/lib/gcc/x86_64-linux-gnu/12/include/stddef.h",
    "/usr/include/c++/12/bits/stl_vector.h",
    "/opt/gcc-arm/arm-none-eabi/include/sys/reent.h",
    "C:\\Program Files (x86)\\Windows Kits\\10\\Include\\10.0.22621.0\\ucrt\\time.h",
  ];
  const others = [
    "/usr/include/SDL2/SDL_events.h",
    "/usr/include/uv.h",
    "/src/linux/include/linux/sched.h",
    "src/time.h",
  ];
  t.deepEqual([...system, ...others].filter(isSystemFile), system);
});
