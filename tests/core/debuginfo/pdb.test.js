import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { readLayoutBytes } from "../../../dist/core/debuginfo/read.js";
import { readLayoutFile } from "../../../dist/core/debuginfo/read-file.js";
import { build, only, warningsOf, ZIG } from "../../helpers/binaries.js";
import { testWith } from "../../helpers/needs.js";
import { assertSubject, OTHER, SUBJECT } from "./subject.js";

function pdb(t, files) {
  const objects = Object.keys(files).map((name) => name.replace(/\.\w+$/, ".o"));
  const compile = `clang -target x86_64-pc-windows-msvc -g -gcodeview -c ${Object.keys(files).join(" ")}`;
  return build(t, files, compile, `lld-link /dll /noentry /nodefaultlib /debug /out:a.dll ${objects.join(" ")}`);
}

testWith("$TRUELAYOUT_MSVC_PDBS")("PDBs that MSVC wrote", async (t) => {
  for (const [file, sizes] of Object.entries({ from: [16, 24, 16], to: [24, 16, 40] })) {
    const [set] = await readLayoutFile(join(process.env.TRUELAYOUT_MSVC_PDBS, `test_diff_${file}.pdb`));
    t.deepEqual(
      ["Add", "Remove", "AddAndReplace"].map((name) => only(set, `UserStruct${name}`).sizeBits / 8),
      sizes,
    );
    t.regex(only(set, "UserStructAdd").location.file, /\.cpp$/);
    t.deepEqual(set.warnings, []);
  }
});

testWith(ZIG)("field lists that go on in further records, and offsets above 4 GB", async (t) => {
  const names = Array.from({ length: 5000 }, (_, index) => `a_rather_long_name_${index}`);
  const source = `struct many { int ${names}; } many; enum values { ${names} } values;
    struct vast { char first[0x100000008]; int last; } *vast;`;
  const set = await (await pdb(t, { "a.c": source })).read("a.pdb");
  t.deepEqual(
    only(set, "many").members.map(({ name, offsetBits }) => [name, offsetBits]),
    names.map((name, index) => [name, index * 32]),
  );
  t.deepEqual(
    only(set, "values").enumerators,
    names.map((name, index) => ({ name, value: BigInt(index) })),
  );
  t.is(only(set, "vast").members[1].offsetBits, 0x100000008 * 8);
});

testWith(ZIG)("a forward reference that could mean two definitions has no size", async (t) => {
  const set = await (
    await pdb(t, {
      "a.c":
        "struct twice { char c; }; struct once { short s; }; struct user { struct twice twice; struct once once; } a;",
      "b.c": "struct twice { double d; } b;",
    })
  ).read("a.pdb");
  t.deepEqual(
    set.types.filter(({ name }) => name === "twice").map(({ sizeBits }) => sizeBits),
    [8, 64],
  );
  t.deepEqual(
    only(set, "user").members.map(({ sizeBits }) => sizeBits),
    [null, 16],
  );
});

testWith(ZIG)("typedefs come from the symbols", async (t) => {
  const built = await pdb(t, { "a.c": "typedef struct tag { int x; } alias; alias a;" });
  for (const name of ["a.pdb", "a.o"]) {
    const set = await built.read(name);
    t.is(set.typedefs.find((typedef) => typedef.name === "alias").target, only(set, "tag"));
  }
});

testWith(ZIG)("the type stream alone is enough, as in a compiler's own PDB", async (t) => {
  const bytes = (await pdb(t, { "a.c": SUBJECT })).bytes("a.pdb");
  const blockSize = bytes.readUInt32LE(32);
  const directory = bytes.readUInt32LE(bytes.readUInt32LE(52) * blockSize) * blockSize;
  // Every stream after the type stream becomes absent.
  bytes.fill(0xff, directory + 4 * (1 + 3), directory + 4 * (1 + bytes.readUInt32LE(directory)));
  const set = readLayoutBytes(bytes, "vc140.pdb");
  assertSubject(t, set);
  t.deepEqual(set.machine, { container: "pdb", architecture: null, byteOrder: "little", pointerBits: null });
});

// Only cl writes the objects below, so their type records are spelled out for the assembler.

const record = (leaf, ...lines) => `.short 2f - 1f\n1: .short ${leaf}\n${lines.join("\n")}\n.p2align 2, 0xf1\n2:\n`;
const section = (name, ...records) => `.section ${name},"dr"\n.long 4\n${records.join("")}`;
const fieldList = (type, name) => record(0x1203, ".short 0x150d, 3", `.long ${type}`, ".short 0", `.asciz "${name}"`);
const structure = (list, name) => record(0x1505, ".short 1, 0", `.long ${list}, 0, 0`, ".short 4", `.asciz "${name}"`);
const ASSEMBLE = "clang -target x86_64-pc-windows-msvc -c";

testWith(ZIG)("an object from /Zi leads to its PDB", async (t) => {
  const built = await pdb(t, { "a.c": SUBJECT, "b.c": OTHER });
  const image = built.bytes("a.dll");
  const guid = image.subarray(image.indexOf("RSDS") + 4).subarray(0, 16);
  writeFileSync(
    built.path("zi.s"),
    section(".debug$T", record(0x1515, `.byte ${[...guid]}`, ".long 1", '.asciz "C:\\\\work\\\\a.pdb"')),
  );
  await built.run(`${ASSEMBLE} zi.s`);
  assertSubject(t, await built.read("zi.o"));
  t.throws(() => readLayoutBytes(built.bytes("zi.o"), "zi.o"), { message: /C:\\work\\a\.pdb, which was not found/ });
});

testWith(ZIG)("an object from /Yu takes its first types from the precompiled header's object", async (t) => {
  const files = {
    "header.s": section(".debug$P", fieldList(0x74, "xyz"), structure(0x1000, "Early"), record(0x14, ".long 77")),
    "user.s": section(
      ".debug$T",
      record(0x1509, ".long 0x1000, 2, 77", '.asciz "header.o"'),
      fieldList(0x1001, "one"),
      structure(0x1002, "Late"),
    ),
  };
  const set = await (await build(t, files, `${ASSEMBLE} header.s user.s`)).read("user.o");
  t.is(only(set, "Late").members[0].type, only(set, "Early"));
});

testWith(ZIG)("LF_STRUCTURE2 is read, and a record with an unknown field is reported", async (t) => {
  const newer = record(0x1609, ".long 0, 0x1000, 0, 0", ".short 1, 4", '.asciz "Newer"');
  const source = section(
    ".debug$T",
    fieldList(0x74, "xyz"),
    newer,
    record(0x1203, ".short 0x15ee, 0", ".long 0"),
    structure(0x1002, "Odd"),
  );
  const set = await (await build(t, { "a.s": source }, `${ASSEMBLE} a.s`)).read("a.o");
  t.deepEqual(
    set.types.map(({ name, sizeBits, members }) => [name, sizeBits, members[0].name]),
    [["Newer", 32, "xyz"]],
  );
  t.regex(warningsOf(set), /0x15ee is not supported\. Odd is left out/);
});
