// Forms and shapes that the compilers at hand do not choose, written for the assembler.

import { execa } from "execa";
import { figuresOf, only, warningsOf, ZIG } from "../../helpers/binaries.js";
import { testWith } from "../../helpers/needs.js";
import {
  assemble,
  BIT_OFFSET,
  BIT_SIZE,
  BYTE_SIZE,
  byte,
  FILE_TYPE,
  INT,
  LOCATION,
  MEMBER,
  member,
  NAME,
  name,
  POINTER,
  struct,
  TYPE,
  TYPEDEF,
  type,
  VENDOR,
} from "./assembly.js";

const EVERY_FORM = {
  ".8byte 1": [0x01, 0x07, 0x14, 0x20, 0x24],
  ".2byte 1; .byte 9": [0x03],
  ".4byte 2; .byte 9, 9": [0x04],
  ".2byte 1": [0x05, 0x12, 0x26, 0x2a],
  ".4byte 1": [0x06, 0x0e, 0x10, 0x13, 0x17, 0x1c, 0x1d, 0x1f, 0x28, 0x2c, 0x1f20, 0x1f21],
  '.asciz "text"': [0x08],
  ".uleb128 200; .fill 200": [0x09, 0x18],
  ".byte 1, 9": [0x0a],
  ".byte 1": [0x0b, 0x0c, 0x11, 0x25, 0x29],
  ".uleb128 300": [0x0d, 0x0f, 0x15, 0x1a, 0x1b, 0x22, 0x23, 0x1f01, 0x1f02],
  ".byte 0x16, 0x05; .2byte 1": [0x16],
  "": [0x19],
  ".fill 16": [0x1e],
  ".byte 1, 2, 3": [0x27, 0x2b],
};

testWith(ZIG)("an attribute of every form is stepped over, with large abbreviation codes", async (t) => {
  const noise = Object.entries(EVERY_FORM).flatMap(([data, forms]) => forms.map((form) => [VENDOR, form, data]));
  const members = noise.map((attribute, index) =>
    member(`m${index}`, attribute, type("int"), byte(LOCATION, index * 4)),
  );
  const record = only(
    await (await assemble(t, [INT, struct("s", 200, members)], { firstCode: 65520 })).read("a.o"),
    "s",
  );
  t.deepEqual(
    record.members.map(({ offsetBits, sizeBits }) => [offsetBits, sizeBits]),
    noise.map((_, index) => [index * 32, 32]),
  );
});

testWith(ZIG)("references, names and offsets in their rarer forms", async (t) => {
  const members = [
    member("ref1", [TYPE, 0x11, ".byte int - unit"], [LOCATION, 0x0f, ".uleb128 4"]),
    member("ref2", [TYPE, 0x12, ".2byte int - unit"], [LOCATION, 0x07, ".8byte 8"]),
    member("ref8", [TYPE, 0x14, ".8byte int - unit"], [LOCATION, 0x18, ".byte 2, 0x23, 12"]),
    member("leb", [TYPE, 0x15, ".uleb128 int - unit"], [LOCATION, 0x0a, ".byte 3, 0x10, 16, 0x22"]),
    {
      tag: MEMBER,
      attributes: [
        [NAME, 0x16, '.byte 8; .asciz "indirect"'],
        [TYPE, 0x16, ".byte 0x11, int - unit"],
        [LOCATION, 0x16, ".byte 0x0b, 20"],
      ],
    },
    member("sum", type("int"), [LOCATION, 0x18, ".byte 7, 0x4e, 0x22, 0x0b, 0xfa, 0xff, 0x22, 0x96"]),
    member("sticksOut", type("int"), byte(LOCATION, 28), byte(BIT_SIZE, 10), [BIT_OFFSET, 0x06, ".4byte -3"]),
    member("atRunTime", type("int"), [LOCATION, 0x18, ".byte 3, 0x12, 0x06, 0x22"]),
  ];
  const record = only(await (await assemble(t, [INT, struct("s", 40, members)])).read("a.o"), "s");
  t.deepEqual(figuresOf(record).members, {
    ref1: [32, 32],
    ref2: [64, 32],
    ref8: [96, 32],
    leb: [128, 32],
    indirect: [160, 32],
    sum: [192, 32],
    sticksOut: [28 * 8 + 25, 10],
    atRunTime: [null, 32],
  });
});

for (const target of ["riscv64", "loongarch64"]) {
  testWith(ZIG, "readelf")(`paired relocations on ${target}`, async (t) => {
    // The linker may shorten the call, so the assembler leaves the distance across it to a pair of relocations.
    const text = `.text\nbefore: ${target === "riscv64" ? "call" : "call36"} far\nafter:`;
    const members = [
      member("word", type("int"), [LOCATION, 0x06, ".4byte after - before"]),
      member("leb", type("int"), [LOCATION, 0x0f, ".uleb128 after - before + 4"]),
    ];
    const built = await assemble(t, [INT, struct("s", 16, members)], { target: `${target} -mrelax`, text });
    t.regex((await execa("readelf", ["-rW", built.path("a.o")])).stdout, /R_\w+_SUB32/);
    t.deepEqual(figuresOf(only(await built.read("a.o"), "s")).members, { word: [64, 32], leb: [96, 32] });
  });
}

testWith(ZIG)("an unsupported type is reported, and the rest is read", async (t) => {
  const text = { label: "text", tag: FILE_TYPE, attributes: [byte(BYTE_SIZE, 8)] };
  const odd = struct("odd", 12, [member("text", type("text")), member("after", type("int"), byte(LOCATION, 8))]);
  const set = await (await assemble(t, [INT, text, odd, struct("fine", 4, [member("x", type("int"))])])).read("a.o");
  t.regex(warningsOf(set), /\.debug_info at offset 0x\w+: a type with the tag 0x29 is not supported/);
  t.deepEqual(figuresOf(only(set, "odd")).members, { text: [0, 64], after: [64, 32] });
  t.is(only(set, "fine").sizeBits, 32);
});

testWith(ZIG)("a typedef may point to itself, but no type may contain itself", async (t) => {
  const alias = (target) => ({ label: "alias", tag: TYPEDEF, attributes: [name("alias"), type(target)] });
  const pointer = (target) => ({ label: "pointer", tag: POINTER, attributes: [type(target)] });
  const [typedef] = (await (await assemble(t, [alias("pointer"), pointer("alias")])).read("a.o")).typedefs;
  t.is(typedef.target.target.name, "alias");
  for (const entries of [
    [alias("alias")],
    [alias("pointer"), pointer("pointer")],
    [struct("s", 4, [member("x", type("s"))])],
  ]) {
    await t.throwsAsync((await assemble(t, entries)).read("a.o"), {
      message: /\.debug_info at offset 0x\w+: a type contains itself/,
    });
  }
});
