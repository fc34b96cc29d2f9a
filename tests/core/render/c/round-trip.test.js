// Compiles a seeded source, writes its types as C, compiles that, and compares the layouts of the two objects.
// TRUELAYOUT_SEED and TRUELAYOUT_COUNT make a longer run.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { readLayoutFile } from "../../../../dist/core/debuginfo/read-file.js";
import { compilerOf, targetForBinary } from "../../../../dist/core/render/c/header.js";
import { resolveTarget } from "../../../../dist/core/targets/target-names.js";
import { build, ZIG } from "../../../helpers/binaries.js";
import { readBack, writeAll } from "../../../helpers/c-round-trip.js";
import { scratch } from "../../../helpers/cli.js";
import { testWith } from "../../../helpers/needs.js";
import { randomC, randomClasses } from "../../../helpers/random-types.js";

const SEED = Number(process.env.TRUELAYOUT_SEED ?? 1);
const COUNT = Number(process.env.TRUELAYOUT_COUNT ?? 120);

/** Each target, with its gcc if Debian has one. */
const TARGETS = {
  "x86_64-unknown-linux-gnu": "x86_64-linux-gnu-gcc",
  "i686-unknown-linux-gnu": "x86_64-linux-gnu-gcc -m32",
  "armv7-unknown-linux-gnueabihf": "arm-linux-gnueabihf-gcc",
  "s390x-unknown-linux-gnu": "s390x-linux-gnu-gcc",
  "x86_64-pc-windows-gnu": "x86_64-w64-mingw32-gcc",
  "x86_64-pc-windows-msvc": null,
  "i686-pc-windows-msvc": null,
  "aarch64-apple-macosx": null,
  "wasm32-unknown-unknown": null,
};

async function assertRoundTrip(t, set, target, compilers, folder) {
  const written = writeAll(set, target);
  const isForOne = written.losses.some(({ kind }) => kind === "one-compiler");
  t.true(!isForOne || target.name.endsWith("windows-gnu"), "only MinGW's compilers are that far apart");
  for (const compiler of compilers) {
    if (isForOne && (compiler[0] === ZIG) !== (compilerOf(set) === "clang")) continue;
    const { members, differences } = await readBack(written, compiler, folder);
    t.deepEqual(differences, [], compiler.join(" "));
    t.true(members > written.records.length / 2);
  }
}

for (const [index, [name, gcc]] of Object.entries(TARGETS).entries()) {
  const clang = [ZIG, "clang", `--target=${name}`];
  const compilers = gcc ? [clang, gcc.split(" ")] : [clang];
  const needs = gcc ? [ZIG, gcc.split(" ")[0]] : [ZIG];
  const debug = name.endsWith("msvc") ? "-g -gcodeview" : "-g";

  testWith(...needs)(`random C records keep their layouts on ${name}`, async (t) => {
    const origins = [`clang --target=${name} ${debug}`, ...(gcc ? [`${gcc} -g`] : [])];
    for (const origin of origins) {
      const built = await build(t, { "a.c": randomC(SEED * 100 + index, COUNT) }, `${origin} -w -c a.c -o a.o`);
      await assertRoundTrip(t, await built.read("a.o"), resolveTarget(name), compilers, built.folder);
    }
  });

  testWith(...needs)(`random C++ classes keep their layouts on ${name}`, async (t) => {
    const command = `clang --target=${name} ${debug} -fstandalone-debug -fno-eliminate-unused-debug-types -std=c++20 -w -c a.cpp -o a.o`;
    const built = await build(t, { "a.cpp": randomClasses(SEED * 100 + index, COUNT) }, command);
    await assertRoundTrip(t, await built.read("a.o"), resolveTarget(name), compilers, built.folder);
  });
}

testWith(ZIG, "gcc")("random records keep their layouts when they are read from BTF", async (t) => {
  const source = randomC(SEED, COUNT)
    .replaceAll("_Complex ", "")
    .replace(/ __attribute__\(\(vector_size.*/, ";");
  const built = await build(t, { "a.c": source }, "gcc -gbtf -w -c a.c -o a.o");
  const set = await built.read("a.o");
  t.is(set.debugFormat, "btf");
  const target = targetForBinary(set);
  await assertRoundTrip(t, set, target, [["gcc"], [ZIG, "clang", `--target=${target.name}`]], built.folder);
});

testWith("rustc", "gcc")("Rust's reordered fields and enums keep their layouts", async (t) => {
  const source = `use std::collections::HashMap;
    pub enum Shape { Dot, Line(u8, u64), Named { name: String, id: Option<u16> }, Nested(Option<Box<Shape>>) }
    pub fn count(map: &mut HashMap<String, Shape>, wide: (u8, u128)) -> usize { map.clear(); map.len() + wide.0 as usize }`;
  const built = await build(t, { "a.rs": source }, "rustc -g --crate-type=lib --emit=obj a.rs -o a.o");
  const set = await built.read("a.o");
  await assertRoundTrip(t, set, targetForBinary(set), [["gcc"]], built.folder);
});

testWith(ZIG, "$TRUELAYOUT_MSVC_PDBS")("the records of MSVC's own PDBs keep their layouts", async (t) => {
  const folder = process.env.TRUELAYOUT_MSVC_PDBS;
  for (const file of readdirSync(folder).filter((name) => name.endsWith(".pdb"))) {
    const [set] = await readLayoutFile(join(folder, file));
    const target = targetForBinary(set);
    await assertRoundTrip(t, set, target, [[ZIG, "clang", `--target=${target.name}`]], scratch(t));
  }
});
