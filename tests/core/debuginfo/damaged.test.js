import test from "ava";
import { readLayoutBytes } from "../../../dist/core/debuginfo/read.js";
import { TruelayoutError } from "../../../dist/core/support/errors.js";
import { build, ZIG } from "../../helpers/binaries.js";
import { scratch } from "../../helpers/cli.js";
import { buildFixtures, exercise, mutate } from "../../helpers/mutations.js";
import { testWith } from "../../helpers/needs.js";
import { SUBJECT } from "./subject.js";

const refuses = (t, bytes, message) =>
  t.throws(() => readLayoutBytes(bytes, "x"), { instanceOf: TruelayoutError, message });

test("what is not a binary is refused", (t) => {
  refuses(t, Buffer.alloc(0), "x is empty.");
  refuses(t, Buffer.from("MZ is how this text starts, and it goes on for a while"), /not an ELF/);
  refuses(t, Buffer.from("\x7fELF"), /the ELF header .* past the end/);
  refuses(t, Buffer.from("!<arch>\n"), /holds no objects/);
});

testWith(ZIG)("a file with no types is never an empty success", async (t) => {
  const source = `${SUBJECT}int f(void) { return subject.total; }`;
  const targets = ["x86_64-linux-gnu", "arm64-apple-macos", "x86_64-pc-windows-msvc", "wasm32"];
  const commands = targets.map((target) => `clang -target ${target} -c a.c -o ${target}.o`);
  const built = await build(t, { "a.c": source }, ...commands, "clang -target x86_64 -gline-tables-only -c a.c");
  for (const target of targets) refuses(t, built.bytes(`${target}.o`), /x has no debug info\. Compile with -g/);
  refuses(t, built.bytes("a.o"), /no named types.*-gline-tables-only/);
});

testWith(ZIG)("damage is told by section and offset, and no stated length is trusted", async (t) => {
  const commands = [
    "clang -target x86_64 -gdwarf-4 -fno-eliminate-unused-debug-types -c a.c",
    "ld.lld -r --compress-debug-sections=zlib a.o -o z.o",
  ];
  const source = Array.from({ length: 50 }, (_, n) => `struct s${n} { int a, b; };`).join("");
  const built = await build(t, { "a.c": source }, ...commands);
  const plain = built.bytes("a.o");
  // The version, the abbreviation offset and the address size follow the length of the unit.
  const unit = plain.indexOf(Buffer.from([4, 0, 0, 0, 0, 0, 8, 1])) - 4;
  refuses(
    t,
    Buffer.from(plain).fill(0x7f, unit, unit + 4),
    /in \.debug_info at offset 0x0: a unit of \d+ bytes runs past the end/,
  );
  refuses(
    t,
    Buffer.from(plain).fill(0x7f, unit + 11, unit + 12),
    /in \.debug_info at offset 0xb: there is no abbreviation 127/,
  );
  refuses(t, plain.subarray(0, plain.length - 1), /at offset 0x\w+: the section table .* runs past the end/);

  const compressed = built.bytes("z.o");
  const header = compressed.indexOf(
    Buffer.from([
      1,
      0,
      0,
      0,
      0,
      0,
      0,
      0,
      ...plain.subarray(unit, unit + 2).map((byte, at) => (at === 0 ? byte + 4 : byte)),
    ]),
  );
  compressed.writeUInt32LE(0xf0000000, header + 8);
  refuses(t, compressed, /in \.debug_info at offset 0x18: the data cannot expand to 4026531840 bytes/);
});

testWith(ZIG)("mutated files are read or refused, and nothing else", async (t) => {
  for (const [name, bytes] of Object.entries(await buildFixtures(scratch(t)))) {
    t.is(await exercise(bytes, name), "read", name);
    const outcomes = new Set();
    for (let seed = 0; seed < 150; seed++) {
      const run = async () => outcomes.add(await exercise(mutate(bytes, seed), name, bytes));
      await t.notThrowsAsync(run, `${name}, seed ${seed}`);
    }
    // A checksum lets few changes to a compressed file through.
    t.true(outcomes.has("refused") && (outcomes.has("read") || /\.(xz|gz)$/.test(name)), name);
  }
});
