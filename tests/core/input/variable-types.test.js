// What firmware images need: types that only a variable names, mangled type names, and machines that are not known.
import { readFileSync, writeFileSync } from "node:fs";
import { execa } from "execa";
import { emit, inspect } from "../../../dist/index.js";
import { ZIG } from "../../helpers/binaries.js";
import { scratch } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";
import { HOST_HEADERS } from "../../helpers/sources.js";

const EM_TRICORE = 44;

async function compiled(t, source, flags = []) {
  const cwd = scratch(t, { "fw.c": source });
  await execa("gcc", ["-g", "-c", ...flags, "fw.c", "-o", "fw.o"], { cwd });
  return cwd;
}

const shapesOf = ({ types }) => types.map(({ name, members }) => `${name}: ${members.map((member) => member.name)}`);

testWith(
  ZIG,
  "gcc",
  HOST_HEADERS,
)("an untagged struct is selected by its variable's name", async (t) => {
  const cwd = await compiled(
    t,
    `struct { short head, tail; } ring; static volatile struct { char id; } slots[4]; int count;
     char first(void) { return slots[0].id; }`,
  );
  for (const input of ["fw.o", "fw.c"]) {
    const found = await inspect(`${cwd}/${input}`, { type: ["ring", "slots"] });
    t.deepEqual(shapesOf(found), ["ring: head,tail", "slots: id"]);
    await t.throwsAsync(inspect(`${cwd}/${input}`, { type: "count" }), { message: /no named types|no definition of/ });
  }
});

testWith("gcc")("mangled type names are demangled, and still select their types", async (t) => {
  // c++filt reads these as motor::Mode, motor::Idle and motor::Config.
  const cwd = await compiled(
    t,
    "enum _ZN5motor4ModeE { _ZN5motor4IdleE }; struct _ZN5motor6ConfigE { enum _ZN5motor4ModeE mode; } config;",
  );
  const { types } = await inspect(`${cwd}/fw.o`, { type: ["motor::Mode", "_ZN5motor6ConfigE"] });
  t.deepEqual(shapesOf({ types }), ["motor::Mode: ", "motor::Config: mode"]);
  t.is(types[0].enumerators[0].name, "Idle");
});

testWith("gcc", HOST_HEADERS)("an unknown machine is not taken for this one", async (t) => {
  const cwd = await compiled(t, "struct job { void *next; long due; } job;", ["-m32", "-nostdlib", "-static"]);
  await execa("ld", ["-m", "elf_i386", "-e", "0", "fw.o", "-o", "fw.elf"], { cwd });
  const image = readFileSync(`${cwd}/fw.elf`);
  image.writeUInt16LE(EM_TRICORE, 18);
  writeFileSync(`${cwd}/fw.elf`, image);
  await t.throwsAsync(emit(`${cwd}/fw.elf`, { lang: "c" }), { code: "wrong-machine" });
});

testWith(ZIG)("the type of every named member in the JSON can be looked up", async (t) => {
  const source = "struct cell { union { int whole; struct { char a; } parts; } as; union { float real; }; };";
  const document = await inspect({ source }, { target: "x86_64-linux-gnu" });
  const all = [...document.types, ...document.typedefs, ...document.referenced];
  const within = ({ members = [] }) => members.flatMap((member) => [member, ...within(member)]);
  for (const member of all.flatMap(within).filter(({ name }) => name !== null)) {
    t.is(all.find(({ id }) => id === (member.typeId ?? member.type))?.sizeBits, member.sizeBits, member.type);
  }
});
