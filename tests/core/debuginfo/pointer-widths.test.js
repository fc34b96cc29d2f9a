import { spell } from "../../../dist/core/layout/spelling.js";
import { build, figuresOf, only, ZIG } from "../../helpers/binaries.js";
import { testWith } from "../../helpers/needs.js";
import { probe } from "../../helpers/probe.js";
import { EMBEDDED_HEADERS, runJson } from "../../helpers/sources.js";

const WINDOWS = "x86_64-pc-windows-msvc";
const MEMBER_POINTERS = `struct Inc; namespace n { struct A { int a; }; } struct B { int b; }; struct M : n::A, B {};
  typedef void (M::*Method)();
  struct S { void (n::A::*g)(); void (Inc::*f)(); Method m[2]; int n::A::*d; int Inc::*e; int x; }; S s;`;
const SIZED_POINTERS = `typedef int *__ptr32 narrow;
  struct S { int *__ptr32 p; int q; int *plain; narrow n; long long gap; int *__ptr64 wide; int *const __ptr32 row[3];
    union { narrow u; char c; }; } s;`;

for (const [name, source, members] of [
  ["a.cpp", MEMBER_POINTERS, ["g", "f", "m", "d", "e", "x"]],
  ["a.c", SIZED_POINTERS, ["p", "q", "plain", "n", "gap", "wide", "row"]],
]) {
  for (const target of [WINDOWS, "i686-pc-windows-msvc"]) {
    testWith(ZIG, EMBEDDED_HEADERS)(`a source's pointers have the compiler's sizes: ${name}, ${target}`, async (t) => {
      const asked = probe({ "struct S": members });
      const files = { [name]: source, [`probe-${name}`]: source + asked.source };
      const built = await build(t, files, `clang -target ${target} -w -c probe-${name} -o a.o`);
      const { types } = await runJson(["inspect", name, "--target", target, "--type", "S"], { cwd: built.folder });
      const named = types.S.members.filter((member) => member.name !== null);
      t.deepEqual(
        Object.fromEntries(named.map((member) => [member.name, [member.offsetBits, member.sizeBits]])),
        asked.answers(built.bytes("a.o"))["struct S"].members,
      );
    });
  }
}

for (const flags of [
  "x86_64-linux-gnu -g",
  "x86_64-linux-gnu -g -fdebug-types-section",
  `${WINDOWS} -gdwarf`,
  `${WINDOWS} -g -gcodeview`,
]) {
  testWith(ZIG)(`a member pointer has its class, and its size or none: ${flags}`, async (t) => {
    const asked = probe({ "struct S": ["g", "f", "m", "d", "e", "x"] });
    const built = await build(
      t,
      { "a.cpp": MEMBER_POINTERS + asked.source },
      `clang -target ${flags} -w -c a.cpp -o a.o`,
    );
    const { members } = only(await built.read("a.o"), "S");
    const spellings = [0, 1, 3, 4].map((index) => spell(members[index].type));
    t.deepEqual(spellings, ["void (n::A::*)(void)", "void (Inc::*)(void)", "int n::A::*", "int Inc::*"]);
    const truth = asked.answers(built.bytes("a.o"))["struct S"].members;
    for (const { name, sizeBits } of members) if (sizeBits !== null) t.is(sizeBits, truth[name][1], name);
  });
}

testWith(ZIG)("in a binary, a pointer with no room for the usual size has none", async (t) => {
  const asked = probe({ "struct s": ["q", "plain"] });
  const source = `struct s { int *__ptr32 p; int q; int *plain; int *__ptr32 last[2]; };${asked.source}`;
  const built = await build(t, { "a.c": source }, `clang -target ${WINDOWS} -gdwarf -c a.c -o a.o`);
  const { p, last, ...rest } = figuresOf(only(await built.read("a.o"), "s")).members;
  t.deepEqual([p[1], last[1]], [null, null]);
  t.deepEqual(rest, asked.answers(built.bytes("a.o"))["struct s"].members);
});
