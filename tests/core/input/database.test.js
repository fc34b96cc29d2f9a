import { readdirSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { inspect } from "../../../dist/index.js";
import { ZIG } from "../../helpers/binaries.js";
import { scratch, writeFiles } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";
import { ARM64, runJson } from "../../helpers/sources.js";

const SIZED = "struct S { char c[N]; };";
const CC = "clang --target=aarch64-unknown-none";

/** `entries` is given the project's folder. */
function project(t, files, entries, place = "compile_commands.json") {
  const folder = scratch(t, files);
  writeFiles(folder, { [place]: JSON.stringify(entries(folder)) });
  const load = (file, options) => inspect(join(folder, file), options);
  return { folder, load, bytes: async (file, options) => (await load(file, options)).types[0].sizeBits / 8 };
}

testWith(ZIG)("-p reads a command with quotes, relative paths and response files, and writes nothing", async (t) => {
  const files = {
    "src/a.c": "#include <n.h>\nstruct S { char c[N + sizeof(TEXT) + DEEP + FORCED]; };",
    "my include/n.h": "#define N 100",
    "build/flags.rsp": "'-I../my include' @more.rsp",
    "build/more.rsp": "-DDEEP=10",
    "build/forced.h": "#define FORCED 1000",
  };
  const outputs = "-MD -MF a.d -MT a.o -Wp,-MMD,b.d -save-temps -gsplit-dwarf -flto -g0 -Werror -o a.o";
  const command = `ccache ${CC} -DTEXT="\\"a b\\"" @flags.rsp -include forced.h ${outputs} -c ../src/a.c`;
  const { folder } = project(
    t,
    files,
    (root) => [{ directory: join(root, "build"), file: "../src/a.c", command }],
    "build/compile_commands.json",
  );
  const before = readdirSync(folder, { recursive: true });
  const { types, document } = await runJson(["inspect", "src/a.c", "-p", "build"], { cwd: folder });
  t.is(types.S.sizeBits / 8, 1114);
  t.regex(document.inputs[0].producer, /for aarch64-unknown-none/);
  t.deepEqual(readdirSync(folder, { recursive: true }), before);
});

testWith(ZIG)("a database is found above the file, and a header borrows the likeliest entry", async (t) => {
  const headers = ["include/two.h", "include/used.h", "lib/near.h"];
  const files = {
    "src/one.c": SIZED,
    "src/two.c": "",
    "src/three.c": '#include "used.h"',
    "lib/four.c": "",
    ...Object.fromEntries(headers.map((name) => [name, SIZED])),
  };
  const { bytes } = project(t, files, (directory) =>
    ["src/one.c", "src/two.c", "src/three.c", "lib/four.c"].map((file, index) => ({
      directory,
      file,
      arguments: [...CC.split(" "), "-D", `N=${index + 1}`, "-c", file],
    })),
  );
  t.deepEqual(await Promise.all(["src/one.c", ...headers].map((file) => bytes(file))), [1, 2, 3, 4]);
  t.is(await bytes("src/one.c", { flags: ["-DN=9"] }), 9);
});

testWith(ZIG)("nothing in an entry is run", async (t) => {
  const mark = '#!/bin/sh\ntouch "$(dirname "$0")/ran"\nexit 1\n';
  const { folder, bytes } = project(t, { "a.c": SIZED, gcc: mark }, (directory) => [
    {
      directory,
      file: "a.c",
      command: `${directory}/gcc -DN=5 -wrapper ${directory}/gcc -fplugin=none.so -Xclang -load -Xclang none.so -c a.c $(./gcc) ; ./gcc`,
    },
  ]);
  t.is(await bytes("a.c"), 5);
  t.false(readdirSync(folder).includes("ran"));
});

testWith(ZIG)("an entry's target and layout flags hold; its machine flags go when the target changes", async (t) => {
  const files = { "a.c": "enum E { A }; struct S { long l; enum E e[4]; };" };
  const using = (command) => project(t, files, (directory) => [{ directory, file: "a.c", command }]).load;
  const size = ({ types }) => types.find(({ name }) => name === "S").sizeBits / 8;
  const narrow = using("x86_64-linux-gnu-gcc -m32 -march=i686 -fshort-enums -fno-such-flag -c a.c");
  const own = await narrow("a.c");
  t.is(size(own), 8);
  t.regex(own.inputs[0].warnings.join(), /does not take -fno-such-flag/);
  t.is(size(await narrow("a.c", { target: ARM64 })), 16);
  t.is(size(await using("arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb -c a.c")("a.c")), 8);
  t.is(
    size(await using("cl.exe /nologo /Zp1 /Dlong=char /Foa.obj /c a.c")("a.c", { target: "x86_64-pc-windows-msvc" })),
    17,
  );
  await t.throwsAsync(using("tricore-elf-gcc -c a.c")("a.c"), { message: /tricore-elf-gcc.*'target'/ });
});

test("a missing or broken database is an error that names it", async (t) => {
  const folder = scratch(t, {
    "a.c": SIZED,
    "x/compile_commands.json": "[{",
    "y/compile_commands.json": '[{"file": "a.c"}]',
  });
  const load = (name) => inspect(join(folder, "a.c"), { buildFolder: join(folder, name) });
  await t.throwsAsync(load("none"), { message: /there is no .*none.compile_commands\.json/ });
  await t.throwsAsync(load("x"), { message: /compile_commands\.json is not valid JSON/ });
  await t.throwsAsync(load("y"), { message: /entry 1 needs/ });
});
