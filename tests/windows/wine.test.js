import { join } from "node:path";
import { BIN, ROOT, scratch } from "../helpers/cli.js";
import { testWith } from "../helpers/needs.js";
import { NEEDS, onDriveZ, runUnderWine } from "./wine/wine.js";

const PROJECT = "Größe (测试)";
const cwd = `C:\\${PROJECT}`;
const truelayout = (...args) => ({ args: [onDriveZ(BIN), ...args] });
const MSVC = "x86_64-pc-windows-msvc";

const files = {
  [`${PROJECT}/my include/wire.h`]:
    '#include <string.h>\n#include "count.h"\nstruct wire { char a; long b[COUNT]; char c; };',
  [`${PROJECT}/my include/count.h`]: "#define COUNT 2",
  [`${PROJECT}/one.cly`]: "One = struct { a long }",
  [`${PROJECT}/TWO.CLY`]: "Two = struct { a ptr }",
  [`${PROJECT}/build/compile_commands.json`]: JSON.stringify([
    {
      directory: `${cwd}\\build`,
      file: "..\\a.c",
      command: String.raw`C:\VS\bin\Hostx64\x86\cl.exe /Fo"x\\" /I"..\my include" /Zp2 /c ..\a.c`,
    },
  ]),
  [`${PROJECT}/a.c`]: "#include <wire.h>\nstruct own { char a; struct wire w; };",
};

const commands = {
  source: truelayout("inspect", "my include\\wire.h", "--", "/Zp1"),
  database: truelayout("inspect", `c:\\${PROJECT}\\a.c`, "-p", "build"),
  wildcard: truelayout("inspect", "*.cly"),
  sarif: truelayout("lint", `${cwd}\\my include\\wire.h`, "--format", "sarif"),
  init: truelayout("init", "my suite"),
  fuzz: truelayout("fuzz", "my suite", "--target", MSVC, "--count", "10", "--seed", "1"),
  demo: { args: [onDriveZ(join(ROOT, "scripts/demo.js"))] },
  absent: { ...truelayout("inspect", "a.c"), env: { NODE_PATH: "" } },
};

testWith(...NEEDS)("Windows' node.exe finds and starts compilers, with no shell and nothing on the PATH", async (t) => {
  const { results, calls } = await runUnderWine(scratch(t), {
    files,
    commands,
    cwd,
    relays: ["my modules/@zigc/win32-x64/bin/zig.exe"],
    env: { PATH: "", NODE_PATH: "C:\\my modules" },
  });
  const { source, database, wildcard, sarif, fuzz, demo, absent } = results;
  t.regex(source.stdout, /my include\\wire.h: clang.* for x86_64-pc-windows-msvc.*size: 10,/s, source.stderr);
  t.regex(database.stdout, /for i686-pc-windows-msvc.*struct own.*size: 14,/s, database.stderr);
  t.regex(wildcard.stdout, /size: 8,.*Two;.*size: 4,.*One;/s, wildcard.stderr);
  const [{ physicalLocation }] = JSON.parse(sarif.stdout).runs[0].results[0].locations;
  t.regex(physicalLocation.artifactLocation.uri, /^(file:\/\/\/C:\/[!-~]+\/)?my%20include\/wire.h$/);
  t.is(fuzz.status, 0, fuzz.stderr);
  t.regex(demo.stdout, /4 generated.*4 passed/s, demo.stderr);
  t.regex(absent.stderr, /found no clang. Install LLVM/);
  t.is(calls[0][0], "C:\\my modules\\@zigc\\win32-x64\\bin\\zig.exe");
});
