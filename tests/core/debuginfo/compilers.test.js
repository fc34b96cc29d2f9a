// Random records through real compilers: what is read from the debug info must be what the compiler put in the data.

import { readLayoutBytes } from "../../../dist/core/debuginfo/read.js";
import { build, figuresOf, only, ZIG } from "../../helpers/binaries.js";
import { testWith } from "../../helpers/needs.js";
import { probe } from "../../helpers/probe.js";
import { randomRecords } from "../../helpers/random-records.js";

/** The command, then the container, architecture, byte order and pointer width that it makes. */
const BUILDS = [
  ["clang -target x86_64-linux-gnu -gdwarf-2", "elf x86_64 little 64"],
  ["clang -target x86_64-linux-gnu -gdwarf-4 -gdwarf64", "elf x86_64 little 64"],
  ["clang -target x86_64-linux-gnux32 -gdwarf-5", "elf x86_64 little 32"],
  ["clang -target i686-linux-gnu -gdwarf-5", "elf x86 little 32"],
  ["clang -target aarch64_be-linux-gnu -gdwarf-5 -gdwarf64", "elf aarch64 big 64"],
  ["clang -target armv7-linux-gnueabi -gdwarf-3", "elf arm little 32"],
  ["clang -target powerpc-linux-gnu -gdwarf-3", "elf powerpc big 32"],
  ["clang -target powerpc64le-linux-gnu -gdwarf-5", "elf powerpc64 little 64"],
  ["clang -target mips-linux-gnu -gdwarf-5", "elf mips big 32"],
  ["clang -target mips64-linux-gnuabi64 -gdwarf-5", "elf mips big 64"],
  ["clang -target mips64el-linux-gnuabi64 -gdwarf-5", "elf mips little 64"],
  ["clang -target riscv32 -gdwarf-5", "elf riscv little 32"],
  ["clang -target loongarch64 -gdwarf-5", "elf loongarch little 64"],
  ["clang -target s390x-linux-gnu -gdwarf-5", "elf s390 big 64"],
  ["clang -target sparc -gdwarf-5", "elf sparc big 32"],
  ["clang -target hexagon -gdwarf-5", "elf hexagon little 32"],
  ["clang -target bpfeb -gdwarf-5", "elf bpf big 64"],
  ["clang -target avr -gdwarf-5", "elf avr little 16"],
  ["clang -target msp430 -gdwarf-5", "elf msp430 little 16"],
  ["clang -target wasm32 -gdwarf-5", "wasm wasm little 32"],
  ["clang -target wasm64 -gdwarf-4", "wasm wasm little 64"],
  ["clang -target arm64-apple-macos -gdwarf-5", "macho aarch64 little 64"],
  ["clang -target armv7-apple-ios -gdwarf-2", "macho arm little 32"],
  ["clang -target aarch64-w64-mingw32 -gdwarf-5", "coff aarch64 little 64"],
  ["clang -target i686-pc-windows-msvc -g -gcodeview", "coff x86 little 32"],
  ["clang -target x86_64-pc-windows-msvc -g -gcodeview", "coff x86_64 little 64"],
  ["x86_64-linux-gnu-gcc -gdwarf-2", "elf x86_64 little 64"],
  ["x86_64-linux-gnu-gcc -gdwarf-5 -gdwarf64", "elf x86_64 little 64"],
  ["x86_64-linux-gnu-gcc -gdwarf-4 -m32", "elf x86 little 32"],
  ["x86_64-linux-gnu-gcc -gdwarf-4 -fdebug-types-section", "elf x86_64 little 64"],
  ["x86_64-linux-gnu-gcc -gdwarf-5 -fdebug-types-section", "elf x86_64 little 64"],
  ["powerpc64-linux-gnu-gcc -m32 -gdwarf-3", "elf powerpc big 32"],
  ["riscv64-linux-gnu-gcc -gdwarf-5", "elf riscv little 64"],
  ["sparc64-linux-gnu-gcc -gdwarf-5", "elf sparc64 big 64"],
  ["m68k-linux-gnu-gcc -gdwarf-4", "elf m68k big 32"],
  ["avr-gcc -gdwarf-4", "elf avr little 16"],
  ["i686-w64-mingw32-gcc -gdwarf-5", "coff x86 little 32"],
  ["x86_64-w64-mingw32-gcc -gdwarf-4 -Wa,-mbig-obj", "coff x86_64 little 64"],
];

async function compiled(t, command, { source, records }) {
  const asked = probe(records);
  const built = await build(t, { "a.c": source + asked.source }, `${command} -w -c a.c -o a.o`);
  const set = readLayoutBytes(built.bytes("a.o"), "a.o");
  const answers = Object.entries(asked.answers(built.bytes("a.o"), set.machine.byteOrder === "big"));
  return { set, pairs: answers.map(([type, answer]) => ({ type, answer, record: only(set, type.split(" ")[1]) })) };
}

const needOf = (command) => (command.startsWith("clang ") ? ZIG : command.split(" ")[0]);

for (const [seed, [command, machine]] of BUILDS.entries()) {
  testWith(needOf(command))(`sizes and offsets: ${command}`, async (t) => {
    const random = randomRecords(seed, 40);
    const { set, pairs } = await compiled(t, command, random);
    t.is(Object.values(set.machine).join(" "), machine);
    t.deepEqual(set.warnings, []);
    for (const {
      type,
      record,
      answer: { alignBits, ...figures },
    } of pairs) {
      t.deepEqual(figuresOf(record), figures, random.sources[type]);
      if (record.alignBits !== null && !record.alignInferred) t.is(record.alignBits, alignBits, random.sources[type]);
    }
  });
}

for (const [seed, [command]] of BUILDS.entries()) {
  if (!/gdwarf-5$/.test(command)) continue;
  testWith(needOf(command))(`without packing, an inferred alignment is the true one: ${command}`, async (t) => {
    const random = randomRecords(seed, 40, { hidden: false });
    const known = (await compiled(t, command, random)).pairs.filter(({ record }) => record.alignBits !== null);
    t.true(known.length >= 15);
    for (const { type, record, answer } of known) t.is(record.alignBits, answer.alignBits, random.sources[type]);
  });
}

testWith(ZIG)("an alignment that the layout leaves in doubt is null", async (t) => {
  const source = `struct __attribute__((packed)) packed { char a; int b; char c[3]; } packed;
    struct unnamed { char before; long long : 0; char after; } unnamed;
    struct wide { int a, b; long long c; } wide;`;
  const built = await build(
    t,
    { "a.c": source },
    "clang -target aarch64 -g -c a.c",
    "clang -target i686 -g -c a.c -o b.o",
  );
  const [arm, x86] = [await built.read("a.o"), await built.read("b.o")];
  for (const name of ["packed", "unnamed"]) t.is(only(arm, name).alignBits, null, name);
  t.like(only(arm, "wide"), { alignBits: 64, alignInferred: true });
  t.like(only(x86, "wide"), { alignBits: null, alignInferred: false });
});

testWith("clang-14")(
  "an alignment that old clang states, but that is less than the members', is not believed",
  async (t) => {
    const source = "struct __attribute__((aligned(2))) weak { long long a; char b[8]; } weak;";
    const built = await build(t, { "a.c": source }, "clang-14 -target x86_64 -g -c a.c");
    t.is(only(await built.read("a.o"), "weak").alignBits, null);
  },
);

testWith("clang-14")("a bit-field whose place old clang misstates has no offset", async (t) => {
  const source = "struct __attribute__((packed)) s { int a : 26; char b : 8; char c : 8; int d : 3; char e; } s;";
  const built = await build(t, { "a.c": source }, "clang-14 -target x86_64 -g -c a.c");
  t.deepEqual(
    only(await built.read("a.o"), "s").members.map(({ offsetBits }) => offsetBits),
    [0, null, null, 42, 48],
  );
});
