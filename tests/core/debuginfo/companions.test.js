// Debug info that is in another file than the one that is named.

import { appendFileSync, mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { readLayoutBytes } from "../../../dist/core/debuginfo/read.js";
import { build, only, warningsOf, ZIG } from "../../helpers/binaries.js";
import { testWith } from "../../helpers/needs.js";
import { assertSubject, namesIn, OTHER, SUBJECT } from "./subject.js";

const FILES = { "a.c": SUBJECT, "b.c": OTHER };
const GCC = "x86_64-linux-gnu-gcc";
const OBJCOPY = "x86_64-linux-gnu-objcopy";
const SHARED = `${GCC} -shared -nostdlib -fPIC`;

testWith(GCC, OBJCOPY)("a separate file is found by its debug link, if its checksum is right", async (t) => {
  const built = await build(
    t,
    FILES,
    `${SHARED} -g -Wl,--build-id=none a.c -o a.so`,
    `${OBJCOPY} --only-keep-debug a.so a.debug`,
    `${OBJCOPY} --strip-debug --add-gnu-debuglink=a.debug a.so`,
  );
  assertSubject(t, await built.read("a.so"));
  mkdirSync(built.path(".debug"));
  mkdirSync(built.path("links"));
  renameSync(built.path("a.debug"), built.path(".debug/a.debug"));
  symlinkSync("../a.so", built.path("links/other.so"));
  assertSubject(t, await built.read("links/other.so"));
  appendFileSync(built.path(".debug/a.debug"), "x");
  await t.throwsAsync(built.read("a.so"), { message: /no debug info.*a\.debug is from another build/ });
});

testWith(GCC, OBJCOPY)("a separate file is found by its build id", async (t) => {
  const built = await build(
    t,
    { ...FILES, "debug/.build-id/ab/keep": "" },
    `${SHARED} -g -Wl,--build-id=0xabcdef0123 a.c -o a.so`,
    `${OBJCOPY} --only-keep-debug --compress-debug-sections a.so debug/.build-id/ab/cdef0123.debug`,
    `${OBJCOPY} --strip-all a.so`,
  );
  await t.throwsAsync(built.read("a.so"), { message: /no debug info.*build id abcdef0123.*debug package/ });
  assertSubject(t, await built.read("a.so", { debugFolders: [built.path("debug")] }));
});

for (const flags of ["", "--dwarf-5"]) {
  testWith(GCC, "dwz")(`dwz's alternate file ${flags}`, async (t) => {
    const padding = (name) =>
      `struct ${name} { ${Array.from({ length: 30 }, (_, n) => `int ${name}_${n};`).join(" ")} };\n`;
    const files = {
      "shared.h": `${SUBJECT.replace(" subject;", ";")}typedef struct { struct Subject inner[2]; long more; } Holder;\n${padding("Big")}`,
      "foreign.h": padding("Foreign"),
      "a.c": '#include "shared.h"\nstruct Own { Holder holder; struct Big *big; } own;',
      "b.c": '#include "shared.h"\nHolder b; struct Big big;',
      "c.c": '#include "foreign.h"\nstruct Foreign c;',
    };
    const links = ["a.c -o a.so", "b.c -o b.so", "c.c -o c.so", "c.c -o d.so"].map((rest) => `${SHARED} -g ${rest}`);
    const built = await build(t, files, ...links);
    const before = await built.read("a.so");
    await built.run(`dwz ${flags} -m common.debug a.so b.so c.so d.so`);
    const after = await built.read("a.so");
    t.true(built.bytes("common.debug").includes("Foreign_29"));
    t.deepEqual(namesIn(after), ["Big", "Holder", "Own", "Subject"]);
    t.is(only(after, "Own").sizeBits, only(before, "Own").sizeBits);
    t.deepEqual(assertSubject(t, after).location, only(before, "Subject").location);
    rmSync(built.path("common.debug"));
    await t.throwsAsync(built.read("a.so"), { message: /common\.debug, which was not found/ });
  });
}

const CLANG = "clang -target x86_64-linux-gnu";
const SPLIT = [
  [`${GCC} -gdwarf-4`, "x86_64-linux-gnu-dwp"],
  [`${GCC} -gdwarf-4 -fdebug-types-section`, "x86_64-linux-gnu-dwp"],
  [`${GCC} -gdwarf-5`, "llvm-dwp-22"],
  [`${CLANG} -gdwarf-4`, "llvm-dwp-22"],
  [`${CLANG} -gdwarf-5`, "llvm-dwp-22"],
  [`${CLANG} -gdwarf-5 -x c++ -fdebug-types-section`, "llvm-dwp-22"],
];

for (const [compiler, packer] of SPLIT) {
  testWith(
    ZIG,
    GCC,
    packer,
  )(`.dwo and .dwp files: ${compiler}`, async (t) => {
    const built = await build(t, FILES, `${compiler} -gsplit-dwarf -c a.c b.c`, "ld.lld -shared b.o a.o -o out");
    const check = async (name) => {
      const set = await built.read(name);
      t.regex(assertSubject(t, set).location.file, /a\.c$/);
      t.deepEqual(namesIn(set), ["Other", "Subject"]);
    };
    await check("out");
    assertSubject(t, await built.read("a.dwo"));
    await built.run(`${packer} b.dwo a.dwo -o saved.dwp`);
    t.deepEqual(namesIn(await built.read("saved.dwp")), ["Other", "Subject"]);

    rmSync(built.path("b.dwo"));
    t.regex(warningsOf(await built.read("out")), /b\.dwo, which was not found/);
    rmSync(built.path("a.dwo"));
    await t.throwsAsync(built.read("out"), { message: /a\.dwo, which was not found/ });
    renameSync(built.path("saved.dwp"), built.path("out.dwp"));
    await check("out");
  });
}

testWith(ZIG)("a .dwo is found after a move, refused when stale, and may be in the object itself", async (t) => {
  const built = await build(
    t,
    FILES,
    `${CLANG} -g -gsplit-dwarf -c a.c`,
    `${CLANG} -g -gsplit-dwarf=single -c a.c -o single.o`,
  );
  assertSubject(t, readLayoutBytes(built.bytes("single.o"), "single.o"));
  t.throws(() => readLayoutBytes(built.bytes("a.o"), "a.o"), { message: /a\.dwo, which was not found/ });
  mkdirSync(built.path("moved"));
  for (const name of ["a.o", "a.dwo"]) renameSync(built.path(name), built.path(`moved/${name}`));
  writeFileSync(built.path("a.c"), OTHER);
  await built.run(`${CLANG} -g -gsplit-dwarf -c a.c`);
  assertSubject(t, await built.read("moved/a.o"));
  rmSync(built.path("moved/a.dwo"));
  await t.throwsAsync(built.read("moved/a.o"), { message: /a\.dwo is from another build/ });
});

testWith(ZIG)("the PDB beside an executable", async (t) => {
  const link = (object, name) =>
    `lld-link /entry:start /subsystem:console /nodefaultlib /debug ${object} /out:${name}.exe /pdbaltpath:C:\\build\\${name}.pdb`;
  const files = { "a.c": `${SUBJECT}void start(void) {}`, "b.c": `${OTHER}void start(void) {}` };
  const built = await build(
    t,
    files,
    "clang -target i686-pc-windows-msvc -g -gcodeview -c a.c b.c",
    link("a.o", "a"),
    link("b.o", "b"),
  );
  assertSubject(t, await built.read("a.exe"));
  rmSync(built.path("a.pdb"));
  await t.throwsAsync(built.read("a.exe"), { message: /C:\\build\\a\.pdb, which was not found\. Put/ });
  renameSync(built.path("b.pdb"), built.path("a.pdb"));
  await t.throwsAsync(built.read("a.exe"), { message: /a\.pdb is from another build/ });
});
