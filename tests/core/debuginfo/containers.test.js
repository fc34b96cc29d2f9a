import { closeSync, mkdirSync, openSync, renameSync, rmSync, writeSync } from "node:fs";
import { dirname } from "node:path";
import { execa } from "execa";
import { readInputBytes, readLayoutBytes } from "../../../dist/core/debuginfo/read.js";
import { readLayoutFile } from "../../../dist/core/debuginfo/read-file.js";
import { build, warningsOf, ZIG } from "../../helpers/binaries.js";
import { testWith } from "../../helpers/needs.js";
import { assertSubject, namesIn, OTHER, SUBJECT } from "./subject.js";

const LONG_NAME = "a-member-with-a-name-above-sixteen-bytes";
const FILES = { "a.c": SUBJECT, [`${LONG_NAME}.c`]: OTHER };
const compile = (flags) => `clang ${flags} -c a.c ${LONG_NAME}.c`;
const OBJECTS = `a.o ${LONG_NAME}.o`;
const LINUX = compile("-target x86_64-linux-gnu -g -fPIC");
const MSVC = compile("-target x86_64-pc-windows-msvc -g -gcodeview");
const DLL = `lld-link /dll /noentry /nodefaultlib /out:out.dll ${OBJECTS}`;

const CONTAINERS = {
  "an ELF library": [[ZIG], LINUX, `ld.lld -shared ${OBJECTS} -o out`],
  "objects joined by ld -r": [[ZIG], LINUX, `ld.lld -r ${OBJECTS} -o out`],
  "a library that keeps its relocations": [[ZIG], compile("-target i686 -g"), `ld.lld --emit-relocs ${OBJECTS} -o out`],
  "zlib sections": [[ZIG], LINUX, `ld.lld -shared --compress-debug-sections=zlib ${OBJECTS} -o out`],
  "zstd sections from lld": [[ZIG], LINUX, `ld.lld -shared --compress-debug-sections=zstd ${OBJECTS} -o out`],
  "zlib sections with relocations, 32-bit and big-endian": [
    [ZIG],
    compile("-target powerpc -g"),
    `ld.lld -r --compress-debug-sections=zlib ${OBJECTS} -o out`,
  ],
  "zstd sections from binutils": [
    [ZIG, "x86_64-linux-gnu-objcopy"],
    LINUX,
    `ld.lld -r ${OBJECTS} -o both`,
    "x86_64-linux-gnu-objcopy --compress-debug-sections=zstd both out",
  ],
  ".zdebug sections": [
    [ZIG, "x86_64-linux-gnu-objcopy"],
    LINUX,
    `ld.lld -r ${OBJECTS} -o both`,
    "x86_64-linux-gnu-objcopy --compress-debug-sections=zlib-gnu both out",
  ],
  "CREL relocations": [[ZIG], `${LINUX} -Wa,--crel,--allow-experimental-crel`, `ar rcS out ${OBJECTS}`],
  "a wasm module": [[ZIG], compile("-target wasm32 -g"), `wasm-ld --no-entry --export-all ${OBJECTS} -o out`],
  "a GNU archive": [[ZIG], LINUX, `ar --format=gnu rcs out ${OBJECTS}`],
  "a BSD archive": [[ZIG], compile("-target arm64-apple-macos -g"), `ar --format=darwin rcs out ${OBJECTS}`],
  "a thin archive": [[ZIG], LINUX, `ar rcsT out ${OBJECTS}`],
  "a Windows library of CodeView objects": [[ZIG], MSVC, `lib /out:out ${OBJECTS}`],
  "a PDB": [[ZIG], MSVC, `${DLL} /debug /pdb:out`],
  "a PDB with large pages": [[ZIG], MSVC, `${DLL} /debug /pdb:out /pdbpagesize:16384`],
  "a PE image with DWARF from lld": [[ZIG], compile("-target x86_64-w64-mingw32 -g"), `${DLL} /debug:dwarf /out:out`],
  "a PE image with DWARF from binutils": [
    ["i686-w64-mingw32-gcc"],
    `i686-w64-mingw32-gcc -g -shared -nostdlib a.c ${LONG_NAME}.c -o out.dll`,
    "mv out.dll out",
  ],
};

for (const [title, [needs, ...commands]] of Object.entries(CONTAINERS)) {
  testWith(...needs)(title, async (t) => {
    const set = await (await build(t, FILES, ...commands)).read("out");
    t.like(assertSubject(t, set).location, { line: 1 });
    t.regex(assertSubject(t, set).location.file, /a\.c$/);
    t.deepEqual(namesIn(set), ["Other", "Subject"]);
  });
}

testWith(ZIG)("an archive gives a set for each machine, and names the members with no debug info", async (t) => {
  const commands = [
    "clang -target i686 -g -c a.c",
    "clang -target powerpc64 -g -c a.c -o b.o",
    "clang -target i686 -c a.c -o bare.o",
  ];
  const built = await build(t, FILES, ...commands, "ar rcS out.a a.o b.o bare.o a.c");
  const sets = await readInputBytes(built.bytes("out.a"), "out.a");
  t.deepEqual(
    sets.map(({ machine }) => machine.architecture),
    ["x86", "powerpc64"],
  );
  t.regex(warningsOf(sets[0]), /out\.a\(bare\.o\) has no debug info/);
  t.throws(() => readLayoutBytes(built.bytes("out.a"), "out.a"), { message: /2 machines/ });
});

testWith(ZIG)("a thin archive names a member that is gone", async (t) => {
  const built = await build(t, FILES, LINUX, "ar rcsT out.a a.o");
  rmSync(built.path("a.o"));
  await t.throwsAsync(built.read("out.a"), { message: /member a\.o was not found/ });
});

const APPLE = [ZIG, "ld64.lld-22", "llvm-lipo-22", "dsymutil-22"];
const dylib = (arch) => [
  `clang -target ${arch}-apple-macos11 -g -c a.c -o ${arch}.o`,
  `ld64.lld-22 -dylib -arch ${arch} -platform_version macos 11 11 ${arch}.o -o ${arch}.dylib`,
];

testWith(...APPLE)("universal files, and dSYM bundles", async (t) => {
  const built = await build(
    t,
    FILES,
    ...dylib("arm64"),
    ...dylib("x86_64"),
    "llvm-lipo-22 -create arm64.dylib x86_64.dylib -output fat.dylib",
  );
  await t.throwsAsync(built.read("fat.dylib"), { message: /no debug info.*dsymutil/ });
  await built.run(
    "llvm-lipo-22 -create arm64.o x86_64.o -output fat.o",
    "llvm-lipo-22 -create -fat64 arm64.o x86_64.o -output fat64.o",
    "dsymutil-22 arm64.dylib",
    "dsymutil-22 x86_64.dylib",
  );
  // What dsymutil does for a universal file, where it can find a program called lipo.
  const inBundle = (name) => `${name}.dylib.dSYM/Contents/Resources/DWARF/${name}.dylib`;
  mkdirSync(dirname(built.path(inBundle("fat"))), { recursive: true });
  await built.run(`llvm-lipo-22 -create ${inBundle("arm64")} ${inBundle("x86_64")} -output ${inBundle("fat")}`);
  for (const name of ["fat.o", "fat64.o", "fat.dylib", "fat.dylib.dSYM"]) {
    const sets = await readLayoutFile(built.path(name));
    t.deepEqual(sets.map(({ machine }) => machine.architecture).sort(), ["aarch64", "x86_64"], name);
    for (const set of sets) assertSubject(t, set);
  }
  rmSync(built.path("x86_64.dylib.dSYM"), { recursive: true });
  renameSync(built.path("arm64.dylib.dSYM"), built.path("x86_64.dylib.dSYM"));
  await t.throwsAsync(built.read("x86_64.dylib"), { message: /from another build/ });
});

testWith(ZIG)("an object with more sections than its header can count", async (t) => {
  const sections = Array.from({ length: 66000 }, (_, index) => `.section .s${index},\\"a\\"\\n`).join("");
  const built = await build(
    t,
    { "a.c": `${SUBJECT}__asm__("${sections}");` },
    "clang -target x86_64-linux-gnu -g -c a.c",
  );
  t.is(built.bytes("a.o").readUInt16LE(60), 0);
  assertSubject(t, await built.read("a.o"));
});

testWith(ZIG, "readelf")("a file above 4 GB opens", async (t) => {
  const built = await build(t, FILES, LINUX, "ld.lld -shared a.o -o big");
  const { stdout } = await execa("readelf", ["-SW", built.path("big")]);
  const [, index, offset, size] = /\[ *(\d+)\] \.debug_info +\w+ +\w+ (\w+) (\w+)/.exec(stdout);
  // The section and the section table move to the end of a sparse file.
  const bytes = built.bytes("big");
  const far = 5 * 2 ** 30;
  const info = Buffer.from(bytes.subarray(Number(`0x${offset}`)).subarray(0, Number(`0x${size}`)));
  const table = Buffer.from(bytes.subarray(Number(bytes.readBigUInt64LE(40))));
  table.writeBigUInt64LE(BigInt(far + table.length), index * 64 + 24);
  bytes.writeBigUInt64LE(BigInt(far), 40);
  bytes.fill(0, Number(`0x${offset}`), Number(`0x${offset}`) + info.length);
  const file = openSync(built.path("big"), "w");
  writeSync(file, bytes);
  writeSync(file, Buffer.concat([table, info]), 0, table.length + info.length, far);
  closeSync(file);
  assertSubject(t, await built.read("big"));
});

testWith("x86_64-w64-mingw32-g++")("type units in a COFF object, where each has a section of its own", async (t) => {
  const built = await build(t, { "a.cpp": `${SUBJECT.split("\n")[0]} struct Outer { Subject inner; } outer;` });
  for (const version of [4, 5]) {
    await built.run(`x86_64-w64-mingw32-g++ -gdwarf-${version} -fdebug-types-section -c a.cpp`);
    const set = await built.read("a.o");
    t.is(set.types.find(({ name }) => name === "Outer").members[0].type, assertSubject(t, set));
  }
});
