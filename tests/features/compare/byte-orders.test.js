// Byte orders that a typedef or the user fixes, bit-fields that are ordered with #if, and unions that keep their bytes.
import { readFileSync } from "node:fs";
import { execa } from "execa";
import { compare } from "../../../dist/index.js";
import { ZIG } from "../../helpers/binaries.js";
import { scratch } from "../../helpers/cli.js";
import { lintJson } from "../../helpers/lint.js";
import { testWith } from "../../helpers/needs.js";
import { targetFlags, verdictsOf, X64 } from "../../helpers/sources.js";

const S390X = "s390x-unknown-linux-gnu";
const [C, R, I] = ["compatible", "repackable", "incompatible"];

const byOrder = (little, big) => `\n#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__\n${little}\n#else\n${big}\n#endif\n`;
const MENDED = byOrder("unsigned char a : 3, b : 5;", "unsigned char b : 5, a : 3;");
/** Each has the members a and b. */
const BIT_FIELDS = {
  mended: MENDED,
  naive: "unsigned char a : 4, b : 4;",
  spaced: byOrder("unsigned char a : 3, : 2, b : 3;", "unsigned char b : 3, : 2, a : 3;"),
  misspaced: byOrder("unsigned char a : 3, b : 3;", "unsigned char b : 3, a : 3;"),
  wide_unit: byOrder("unsigned short : 8, a : 4, b : 4;", "unsigned short : 8, b : 4, a : 4;"),
  other_byte: byOrder("unsigned short a : 4, b : 4, : 8;", "unsigned short : 8, b : 4, a : 4;"),
  straddling: byOrder("unsigned short a : 4, b : 12;", "unsigned short b : 12, a : 4;"),
  whole_bytes: "unsigned short a : 8, b : 8;",
  anonymous: `struct { ${MENDED} };`,
  anonymous_naive: "struct { unsigned char a : 4, b : 4; };",
  in_union: `union { struct { ${MENDED} }; unsigned char all; };`,
};

testWith(
  ZIG,
  "gcc",
  "s390x-linux-gnu-gcc",
)("bit-fields agree just where gcc gives both machines the same bytes", async (t) => {
  const names = Object.keys(BIT_FIELDS);
  const cwd = scratch(t, {
    "api.h": names.map((name) => `struct ${name} { ${BIT_FIELDS[name]} };`).join("\n"),
    "values.c": `#include "api.h"\n${names.map((name) => `struct { char mark[20]; struct ${name} value; short end; } held_${name} = { "<${name}>", { .a = 5, .b = 3 } };`).join("\n")}`,
  });
  const [little, big] = await Promise.all(
    ["gcc", "s390x-linux-gnu-gcc"].map(async (gcc) => {
      await execa(gcc, ["-c", "values.c", "-o", `${gcc}.o`], { cwd });
      const object = readFileSync(`${cwd}/${gcc}.o`);
      return (name) => object.readUInt16LE(object.indexOf(`<${name}>`) + 20);
    }),
  );
  const differing = names.filter((name) => little(name) !== big(name));
  t.true(differing.length > 3 && differing.length < names.length - 3);
  const verdicts = verdictsOf(await compare(`${cwd}/api.h`, { from: X64, to: S390X }));
  t.deepEqual(verdicts, Object.fromEntries(names.map((name) => [name, differing.includes(name) ? R : C])));
  const { findings } = await lintJson(cwd, "api.h", ...targetFlags(X64, S390X), "--checks=-*,portability-target");
  t.deepEqual(findings.map(({ type }) => type).sort(), differing.sort());
});

const WIRE = `typedef unsigned short __be16, __le16, __sum16, u16; typedef unsigned __be32; typedef __be16 port_t; typedef u16 net16;
  struct linux_types { __be16 a; __le16 b; __sum16 c; const port_t d[2]; union { __be32 word; unsigned char bytes[4]; }; };
  struct pointee { __be32 *p; };
  struct own { net16 a; };
  struct point { short x, y; };
  struct frame { u16 length; struct point at[2]; union { float real; int whole; }; };
  struct other { struct point at; };
  struct parts { u16 a; struct { u16 b; } inner; };`;

testWith(ZIG)("Linux's typedefs and the user's rules hold on both machines", async (t) => {
  const cwd = scratch(t, { "api.h": WIRE });
  const compatible = async (byteOrder) => {
    const { types } = await compare(`${cwd}/api.h`, { from: X64, to: S390X, byteOrder });
    return types.flatMap(({ name, verdict }) => (verdict === C ? name : [])).sort();
  };
  t.deepEqual(await compatible([]), ["linux_types"]);
  t.deepEqual(await compatible(["net16=big", "frame=little", "parts.a=big"]), ["frame", "linux_types", "own"]);
  t.deepEqual(await compatible(["*.a=big", "parts.inner.b=little"]), ["linux_types", "own", "parts"]);
  t.is(verdictsOf(await compare(`${cwd}/api.h`, { from: X64, to: S390X })).pointee, R);
});

testWith(ZIG)("a change from __be16 to __le16 is a change of byte order", async (t) => {
  const header = (type) => `typedef unsigned short __be16, __le16; struct a { ${type} port; };`;
  const cwd = scratch(t, { "old.h": header("__be16"), "new.h": header("__le16") });
  const { types } = await compare([`${cwd}/old.h`, `${cwd}/new.h`], { target: X64 });
  t.deepEqual(types[0].reasons, ["a: byte order big → little"]);
});

testWith(ZIG)("rules come from truelayout.toml too, and a faulty one is refused", async (t) => {
  const cwd = scratch(t, { "api.h": WIRE, "truelayout.toml": '[compare]\nbyte_order = ["net16=big", "gone=big"]\n' });
  const run = (byteOrder) => compare(`${cwd}/api.h`, { from: X64, to: S390X, byteOrder });
  const result = await run([]);
  t.is(verdictsOf(result).own, C);
  t.regex(result.warnings.find(({ code }) => code === "idle-override").message, /no type 'gone'/);
  await t.throwsAsync(run(["frame=network"]), { message: /takes NAME=big or NAME=little/ });
  await t.throwsAsync(run(["frame.lenght=big"]), { message: /no member 'lenght'.*length/ });
  await t.throwsAsync(run(["pointee.p=big"]), { message: /holds no integer or float/ });
});

testWith(ZIG)("a union is repackable while its members keep their bytes", async (t) => {
  const text = `typedef unsigned long u32 __attribute__((mode(SI))); struct tail { u32 a; char b; };
    struct __attribute__((packed)) aligned_only { char id; union { u32 word; char raw[4]; } data; };
    union padded { u32 word; char raw[5]; };
    union holds_padded { struct tail t; char c; };
    union array_moves { struct tail t[2]; char c; };
    union member_moves { struct { char a; u32 b; } s; char c; };`;
  const verdicts = verdictsOf(await compare({ source: text }, { from: "avr-unknown-unknown", to: X64 }));
  t.deepEqual(verdicts, { tail: R, aligned_only: R, padded: R, holds_padded: R, array_moves: I, member_moves: I });
});
