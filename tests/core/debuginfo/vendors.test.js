// What the toolchains of other vendors write. Their compilers are not at hand, so the files are imitated.

import { writeFileSync } from "node:fs";
import { Region } from "../../../dist/core/debuginfo/bytes/region.js";
import { openObject } from "../../../dist/core/debuginfo/object/formats.js";
import { readLayoutBytes } from "../../../dist/core/debuginfo/read.js";
import { spell } from "../../../dist/core/layout/spelling.js";
import { inspect } from "../../../dist/index.js";
import { build, figuresOf, only, warningsOf, ZIG } from "../../helpers/binaries.js";
import { testWith } from "../../helpers/needs.js";
import {
  assemble,
  BASE,
  BIT_OFFSET,
  BIT_SIZE,
  BYTE_SIZE,
  byte,
  ENCODING,
  INT,
  LOCATION,
  member,
  name,
  POINTER,
  struct,
  type,
} from "./assembly.js";
import { assertSubject, namesIn, OTHER, SUBJECT } from "./subject.js";

const [PRODUCER, ADDRESS_CLASS, UNSPECIFIED, VOLATILE] = [0x25, 0x33, 0x3b, 0x35];
const [EM_DSPIC, EM_TI_C2000, EM_TI_C5500, UNASSIGNED_MACHINE] = [118, 141, 142, 0x7abc];

const scalar = (label, size) => ({
  label,
  tag: BASE,
  attributes: [name(label), byte(BYTE_SIZE, size), byte(ENCODING, 5)],
});
const at = (text, label, offset, ...more) => member(text, type(label), byte(LOCATION, offset), ...more);

function forMachine(bytes, machine) {
  const copy = Buffer.from(bytes);
  copy.writeUInt16LE(machine, 18);
  return copy;
}

const sectionOf = (bytes, section) => openObject(Region.of(bytes, "x")).section(section).read();

testWith(ZIG)("TI's signal processors count in bytes of 16 bits", async (t) => {
  // The shapes are those of cl2000's output: `int` has 1 byte, and a pointer has an address class and no size.
  const bits = (text, fromTop, width) => at(text, "int", 6, byte(BIT_OFFSET, fromTop), byte(BIT_SIZE, width));
  const pointer = (label, addressBits) => ({
    label,
    tag: POINTER,
    attributes: [type("void"), byte(ADDRESS_CLASS, addressBits)],
  });
  const entries = [
    ...[scalar("int", 1), scalar("long", 2), { label: "void", tag: UNSPECIFIED, attributes: [name("void")] }],
    ...[pointer("near", 16), pointer("far", 22)],
    struct("sample", 8, [
      at("level", "int", 0),
      at("port", "near", 1),
      at("ticks", "long", 2),
      at("next", "far", 4),
      bits("low", 13, 3),
      bits("high", 0, 13),
    ]),
  ];
  const root = [[PRODUCER, 0x08, '.asciz "TI TMS320C2000 C/C++ Codegen"']];
  const bytes = (await assemble(t, entries, { root, target: "i386-linux-gnu" })).bytes("a.o");
  for (const machine of [EM_TI_C2000, EM_TI_C5500]) {
    const set = readLayoutBytes(forMachine(bytes, machine), "fw.out");
    t.deepEqual(figuresOf(only(set, "sample")), {
      sizeBits: 128,
      members: { level: [0, 16], port: [16, 16], ticks: [32, 32], next: [64, 32], low: [96, 3], high: [99, 13] },
    });
    t.is(only(set, "sample").members[3].type.target.kind, "void");
    t.regex(warningsOf(set), /16-bit bytes/);
  }
  t.like(readLayoutBytes(forMachine(bytes, UNASSIGNED_MACHINE), "fw.out").warnings, [{ code: "unknown-byte-width" }]);
});

testWith(ZIG)(
  "a vendor's qualifier is looked through, and its other types and pointers are not guessed at",
  async (t) => {
    const tags = {
      far: 0x4080,
      near: 0x4081,
      ioport: 0x4083,
      onchip: 0x4085,
      circular: 0x5101,
      strict: 0x8766,
      packed: 0x2d,
    };
    const qualified = Object.entries(tags).map(([label, tag]) => ({ label, tag, attributes: [type("int")] }));
    const entries = [
      INT,
      ...qualified,
      { label: "both", tag: VOLATILE, attributes: [type("ioport")] },
      { label: "wide", tag: 0x4090, attributes: [type("int"), byte(BYTE_SIZE, 24)] },
      { label: "banked", tag: POINTER, attributes: [type("int"), byte(ADDRESS_CLASS, 2)] },
      struct(
        "registers",
        32,
        [...Object.keys(tags), "both"].map((label, index) => at(label, label, 4 * index)),
      ),
      struct("odd", 32, [at("wide", "wide", 0), at("banked", "banked", 24)]),
    ];
    const set = await (await assemble(t, entries)).read("a.o");
    t.deepEqual(
      only(set, "registers").members.map(({ type, sizeBits }) => `${spell(type)} ${sizeBits}`),
      [...Array(7).fill("int 32"), "volatile int 32"],
    );
    t.deepEqual(figuresOf(only(set, "odd")).members, { wide: [0, 192], banked: [192, null] });
    t.like(set.warnings, { length: 1, 0: { code: "unread-type" } });
  },
);

testWith(ZIG)("XC16 puts a zero after every byte of its DWARF", async (t) => {
  const entries = [
    scalar("int", 2),
    scalar("long", 4),
    struct("reading", 6, [at("id", "int", 0), at("total", "long", 2)]),
  ];
  const built = await assemble(t, entries, { target: "i386-linux-gnu" });
  const padded = (section) => `.section ${section}\n.2byte ${[...sectionOf(built.bytes("a.o"), section)]}\n`;
  writeFileSync(built.path("b.s"), padded(".debug_info") + padded(".debug_abbrev"));
  await built.run("clang -target i386-linux-gnu -c b.s");
  // Newer versions can leave the zeros out.
  for (const file of ["b.o", "a.o"]) {
    const set = readLayoutBytes(forMachine(built.bytes(file), EM_DSPIC), "fw.elf");
    t.deepEqual(figuresOf(only(set, "reading")), { sizeBits: 48, members: { id: [0, 16], total: [16, 32] } });
  }
});

/** Changes the type of each relocation in a 64-bit little-endian table for which `change` returns one. */
function retyped(bytes, table, entrySize, change) {
  const copy = Buffer.from(bytes);
  const entries = sectionOf(copy, table);
  for (let start = 0; start < entries.length; start += entrySize) {
    const old = entries.readUInt32LE(start + 8);
    entries.writeUInt32LE(change(old, start / entrySize) ?? old, start + 8);
  }
  return copy;
}

testWith(ZIG)("a relocation is applied or reported, and never skipped where it matters", async (t) => {
  const targets = ["x86_64", "bpfel", "ve", "lanai"];
  const commands = targets.map((target) => `clang -target ${target} -gdwarf-4 -c a.c -o ${target}.o`);
  const built = await build(t, { "a.c": SUBJECT }, ...commands);
  const read = (bytes) => readLayoutBytes(bytes, "a.o");
  const x86 = built.bytes("x86_64.o");
  // The table has no row for these machines, so a unit's header shows which relocation gives an offset.
  for (const bytes of [built.bytes("ve.o"), built.bytes("lanai.o"), forMachine(x86, UNASSIGNED_MACHINE)])
    assertSubject(t, read(bytes));
  // clang 11 used R_BPF_64_32 where it now uses R_BPF_64_ABS32.
  assertSubject(t, read(retyped(built.bytes("bpfel.o"), ".rel.debug_info", 16, (old) => (old === 3 ? 10 : null))));
  // R_X86_64_64 gives the variable's address, and R_X86_64_32 gives offsets.
  assertSubject(t, read(retyped(x86, ".rela.debug_info", 24, (old) => (old === 1 ? 200 : null))));
  const odd = retyped(x86, ".rela.debug_info", 24, (old, index) => (old === 10 && index > 0 ? 200 : null));
  t.throws(() => read(odd), { code: "unsupported", message: /relocation type 200 .* Link the object/ });
});

testWith(ZIG)("an empty unit costs nothing, and an unreadable one costs only itself", async (t) => {
  const compile = (file) => `clang -target x86_64 -gdwarf-4 -c ${file}`;
  const units = {
    empty: ".4byte 7; .2byte 3; .4byte 0; .byte 8",
    blank: ".4byte 9; .2byte 4; .4byte 0; .byte 8, 0, 0",
    future: ".4byte 9; .2byte 6; .byte 1, 8; .4byte 0; .byte 1",
    garbled: ".4byte 9; .2byte 4; .4byte 0; .byte 8, 0x7f, 0",
    endless: ".4byte 0x7fff0001; .2byte 4; .4byte 0; .byte 8",
  };
  const sources = Object.entries(units).map(([unit, text]) => [`${unit}.s`, `.section .debug_info\n${text}\n`]);
  const files = { "a.c": SUBJECT, "b.c": OTHER, ...Object.fromEntries(sources) };
  const built = await build(
    t,
    files,
    compile("a.c b.c"),
    `clang -target x86_64 -c ${sources.map(([file]) => file).join(" ")}`,
  );
  const linked = async (...objects) => {
    await built.run(`ld.lld -shared -o out ${objects.map((each) => `${each}.o`).join(" ")}`);
    return built.read("out");
  };
  assertSubject(t, await linked("empty", "a", "blank", "b", "empty"));
  const set = await linked("a", "future", "garbled", "b", "endless");
  t.deepEqual(namesIn(set), ["Other", "Subject"]);
  t.regex(
    warningsOf(set),
    /^\S+ in \.debug_info at .*DWARF version 6 is not supported\. That unit was skipped.* 2 more/,
  );

  writeFileSync(built.path("cut.o"), built.bytes("a.o").subarray(0, 200));
  await built.run("ar rcS out.a cut.o b.o");
  const archive = await built.read("out.a");
  t.deepEqual(namesIn(archive), ["Other"]);
  t.regex(warningsOf(archive), /out\.a\(cut\.o\) is damaged.* That member was skipped/);
});

testWith(ZIG)("a unit that fails halfway leaves its types to the next unit that has them", async (t) => {
  const source = `struct Early { int a; }; ${SUBJECT.replace("subject;", ";")} struct Holder { struct Early e; struct Subject s; } NAME;`;
  const compile = (unit) => `clang -target x86_64 -gdwarf-4 -DNAME=${unit} -c a.c -o ${unit}.o`;
  const built = await build(
    t,
    { "a.c": source },
    compile("first"),
    compile("second"),
    "ld.lld -shared -o out first.o second.o",
  );
  const bytes = built.bytes("out");
  // The line table is first needed when a type is read in full.
  sectionOf(bytes, ".debug_line").writeUInt16LE(99, 4);
  const set = readLayoutBytes(bytes, "out");
  t.like(set.warnings, [{ code: "unreadable-part" }]);
  t.is(only(set, "Holder").members[1].type, assertSubject(t, { ...set, warnings: [] }));
});

testWith(ZIG)("a format that is not read is named, with the way to get DWARF", async (t) => {
  const advice = { stab: /STABS.*-gdwarf/, ctf: /CTF.* -g /, SUNW_ctf: /CTF/, debug: /DWARF 1.*-gdwarf-2/ };
  const files = Object.fromEntries(Object.keys(advice).map((each) => [`${each}.s`, `.section .${each}\n.4byte 1\n`]));
  const built = await build(
    t,
    { ...files, "a.c": SUBJECT },
    `clang -target x86_64 -c ${Object.keys(files).join(" ")}`,
    "clang -target x86_64 -g -c a.c",
    "ld.lld -r -o mixed.o a.o stab.o",
  );
  for (const [each, message] of Object.entries(advice))
    await t.throwsAsync(built.read(`${each}.o`), { code: "no-debug-info", message });
  t.regex(warningsOf(await built.read("mixed.o")), /some of its debug info in STABS/);
  const tiCoff = Buffer.concat([Buffer.from("c2000500", "hex"), Buffer.alloc(60)]);
  t.throws(() => readLayoutBytes(tiCoff, "fw.out"), { code: "unsupported", message: /TI COFF.*--abi=eabi/ });
});

testWith("x86_64-linux-gnu-gcc")("a transparent union has its members, or a warning that it lacks them", async (t) => {
  const source =
    "typedef union { int *a; char *b; } any __attribute__((transparent_union)); int f(any x) { return *x.a; }";
  const { path } = await build(t, { "a.c": source }, "x86_64-linux-gnu-gcc -g -c a.c");
  t.like((await inspect(path("a.c"), { compiler: "gcc" })).types[0].members, [{ name: "a" }, { name: "b" }]);
  t.like((await inspect(path("a.o"))).warnings, [{ code: "unrecorded-members", types: ["any"] }]);
});
