// What real wire formats need beyond the round trips: short messages, names, text, and warnings.

import test from "ava";
import { execa } from "execa";
import { repack } from "../../../dist/index.js";
import { ZIG } from "../../helpers/binaries.js";
import { scratch } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";
import { X64 } from "../../helpers/sources.js";
import { C_NEEDS, importTypeScript, runC, runPython, written } from "./helpers.js";
import { STRICT_TYPESCRIPT } from "./round-trip.js";

const NOTES = `struct note { unsigned serial; unsigned char length; char text[]; };
  struct letter { short kind; struct note note; };`;

testWith(...C_NEEDS, "python3")(
  "a flexible array may start in the tail padding, and end a nested struct",
  async (t) => {
    const message = [9, 0, 0, 0, 7, 0, 0, 0, 1, 65];
    const { letter } = (await importTypeScript(t, NOTES)).types;
    const value = { kind: 9, note: { serial: 7, length: 1, text: [65] } };
    t.deepEqual(letter.decode(Uint8Array.from(message), 0, 1), value);
    t.deepEqual([...letter.encode(value)], [...message, 0, 0]);
    t.throws(() => letter.decode(Uint8Array.from(message), 0, 2), { message: /^letter.note: / });

    const python = `value = letter.decode(bytes([${message}]), 0, 1); print(value.note.text, end=" ")
value.note.text = "héllo"; print(value.encode()[9:].decode())`;
    t.is(await runPython(t, NOTES, python, { strings: true }), "A héllo");

    // The sanitizer stops the program if it reads beyond the ten bytes.
    const program = `#include <stdlib.h>\n#include "repack.h"
    int main(void) {
      unsigned char bytes[] = { ${message} }; struct letter *value = malloc(sizeof *value);
      if (letter_decode(value, bytes) || letter_note_text_decode(value, bytes, 1)) return 1;
      printf("%u %c", value->note.serial, value->note.text[0]);
    }`;
    t.is(await runC(t, NOTES, program), "7 A");
  },
);

testWith(ZIG)("a flexible array may share a union with its forerunner, as in Linux's headers", async (t) => {
  const header = "struct text { char length; union { short first; struct { struct {} empty; short all[]; }; }; };";
  const { text } = (await importTypeScript(t, header)).types;
  const bytes = Uint8Array.of(6, 0, 1, 0, 2, 0);
  t.like(text.decode(bytes, 0, 2), { first: 1, all: [1, 2] });
  t.deepEqual(text.encode(text.decode(bytes, 0, 2)), bytes);
  t.throws(() => text.decode(bytes.subarray(0, 3)), { message: /^text.first: / });
});

testWith(ZIG)("a header with only constants of its own still stands for its includes", async (t) => {
  const cwd = scratch(t, { "all.h": '#include "item.h"\nenum { VERSION = 2 };', "item.h": "struct item { int a; };" });
  t.regex((await repack(`${cwd}/all.h`, { from: X64, lang: "python" })).text, /^VERSION = 2$.*^class item:/ms);
});

testWith(...C_NEEDS)("C copies a union that differs only in its alignment and tail padding", async (t) => {
  const header = `typedef __UINT32_TYPE__ u32; struct tail { u32 a; char b; };
    struct frame { char id; union { u32 word; struct tail tail; unsigned char raw[5]; } data; char end; };`;
  const program = `#include "repack.h"
    int main(void) {
      unsigned char bytes[frame_ENCODED_SIZE] = { 1, 2, 0, 0, 0, 3, 4 }, again[7]; struct frame value;
      if (frame_decode(&value, bytes) || frame_encode(again, &value) || memcmp(bytes, again, 7)) return 1;
      printf("%d %u %d %d", value.id, value.data.word, value.data.tail.b, value.end);
    }`;
  t.is(await runC(t, header, program, { from: "avr-unknown-unknown" }), "1 2 3 4");
});

testWith(...C_NEEDS, "g++")("C++ instantiates no template that the header does not", async (t) => {
  const header = `struct Secret; template <class T> struct Box { T item; }; template <class T> struct Handle { long id; };
    template <class T> struct Tag { int id; }; struct Message { Handle<Box<Secret>> handle; Tag<Box<Secret>> tags[2]; Tag<Box<Secret>> *next; };
    template <unsigned long long High, long long Low> struct Range { long at; }; struct Span { Range<~0ULL, -__LONG_LONG_MAX__ - 1> range; };`;
  const program = `#include "repack.h"
    int main() { unsigned char bytes[Message_ENCODED_SIZE] = { 5 }; Message value; Message_decode(&value, bytes); printf("%ld", value.handle.id); }`;
  t.is(await runC(t, header, program, { language: "c++" }), "5");
});

const NAMED = `typedef struct __beacon_s { long uptime; } beacon_t, beacon2_t;
  struct _ { int a; }; struct holder { struct _ _; };
  enum { MODE_IDLE = 3, data = 4 };
  #define MODE_IDLE MODE_IDLE
  #define BEACON_ID (1 << 4)
  #define BEACON_MASK 0xffffffffffULL
  #define holder 9
  #define NOT_A_NUMBER "text"`;

testWith(...C_NEEDS, "python3")("typedef names and constants stand beside the tags' names", async (t) => {
  const python =
    "import repack; print(beacon_t is beacon2_t is repack._beacon_s, MODE_IDLE, data, BEACON_ID, BEACON_MASK, holder.SIZE, holder_)";
  t.is(await runPython(t, NAMED, python), "True 3 4 16 1099511627775 4 9");
  const { cwd, types } = await importTypeScript(t, NAMED);
  t.like(types, { beacon_t: types.__beacon_s, MODE_IDLE: 3, BEACON_ID: 16, BEACON_MASK: 0xffffffffffn });
  t.false("MODE_IDLE_" in types || "NOT_A_NUMBER" in types);
  await execa(process.execPath, [...STRICT_TYPESCRIPT, "repack.ts"], { cwd });
  const program = `#include "repack.h"
    int main(void) {
      unsigned char bytes[beacon_t_ENCODED_SIZE]; beacon_t value = { 1L << 40 };
      printf("%d %d", beacon_t_encode(bytes, &value) == beacon_t_ERROR_uptime, __beacon_s_ENCODED_SIZE);
    }`;
  t.is(await runC(t, NAMED, program), "1 4");
});

testWith(ZIG, "python3")(
  "TypeScript reads any bytes as text as Python's own codec does, and refuses what would be cut",
  async (t) => {
    const { item } = (await importTypeScript(t, "struct item { char name[4]; };", { strings: true })).types;
    const edges = [0x41, 0x80, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5];
    const samples = edges.flatMap((a) =>
      edges.flatMap((b) => edges.flatMap((c) => [0x41, 0x80].map((d) => [a, b, c, d]))),
    );
    const script =
      'import json, sys; print(json.dumps([[ord(c) for c in bytes(each).decode("utf-8", "surrogateescape")] for each in json.load(sys.stdin)]))';
    const expected = JSON.parse((await execa("python3", ["-c", script], { input: JSON.stringify(samples) })).stdout);
    const values = samples.map((bytes) => item.decode(Uint8Array.from(bytes)));
    t.deepEqual(
      values.map(({ name }) => [...name].map((character) => character.codePointAt(0))),
      expected,
    );
    t.deepEqual(
      values.map((value) => [...item.encode(value)]),
      samples,
    );
    for (const name of ["abcde", "ééé", "a\0b", "\ud800", 7])
      t.throws(() => item.encode({ name }), { message: /^item.name: / });
  },
);

testWith(ZIG)("a bit-field takes a byte order only if it fills whole bytes, and doubts get a warning", async (t) => {
  const header = `typedef unsigned __be32; typedef unsigned short rte_be16_t, rte_le16_t;
    struct item { __be32 id : 24, : 8, odd : 12; rte_be16_t port; rte_le16_t fine; };`;
  const { item } = (await importTypeScript(t, header)).types;
  t.like(item.decode(Uint8Array.of(1, 2, 3, 0, 0x34, 2, 0, 0, 0, 0, 0, 0)), { id: 0x010203, odd: 0x234 });
  const { warnings } = await written(t, header, { lang: "ts" });
  t.deepEqual(
    warnings.map(({ code }) => code),
    ["suggested-byte-order", "bit-field-byte-order"],
  );
  t.regex(warnings[0].message, /^values of rte_be16_t are/);
  t.regex(warnings[1].message, /: item.odd\.$/);
});

testWith(ZIG)("NumPy names what a dtype cannot hold", async (t) => {
  const header = "struct item { int a : 3; long double b; __int128 c; _Complex float d; short e : 16; int rest[]; };";
  const { text, warnings } = await written(t, header, { lang: "numpy", from: X64 });
  t.deepEqual([...text.matchAll(/^# item\.(\w+) /gm)].map(([, name]) => name).sort(), ["a", "b", "c", "rest"]);
  t.like(warnings, [{ code: "not-in-dtype", types: ["item"] }]);
});

test("too many types are refused", async (t) => {
  const source = Array.from({ length: 50_001 }, (_, index) => `S${index} = struct { a u8 }`).join("\n");
  await t.throwsAsync(repack({ source, language: "cly" }, { from: X64, lang: "ts" }), { code: "too-large" });
});
