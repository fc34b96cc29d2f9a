import { writeFileSync } from "node:fs";
import { execa } from "execa";
import { build, only } from "../../helpers/binaries.js";
import { truelayout } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";
import { HOST_HEADERS, runJson, verdictsOf } from "../../helpers/sources.js";

const GCC = "x86_64-linux-gnu-gcc";
const S390 = "s390x-linux-gnu-gcc";
const BIG = '__attribute__((scalar_storage_order("big-endian")))';
const source = (attribute) => `enum e { ONE = 1 }; typedef unsigned short pair[2];
  struct ${attribute} s { unsigned a; enum e e; pair r; unsigned short b:3, c:9; };`;

testWith(GCC)("a member has the byte order that gcc stores it in", async (t) => {
  const text = `enum e { E = 0x45464748 }; struct plain { unsigned a; } plain = { 0x494a4b4c };
    struct ${BIG} s { unsigned a; enum e e; void *p; } s = { 0x41424344, E };
    void set(struct s *s) { s->p = (void *)0x4d4e4f50; }`;
  const built = await build(t, { "a.c": text }, `${GCC} -g -O2 -c a.c`);
  const stored = (letters) => (built.bytes("a.o").includes(letters) ? "big" : undefined);
  const set = await built.read("a.o");
  const orders = [...only(set, "s").members, ...only(set, "plain").members].map(({ byteOrder }) => byteOrder);
  t.deepEqual(orders, ["ABCD", "ABCDEFGH", "MNOP", "IJKL"].map(stored));
});

testWith(GCC, S390)("compare goes by a member's own byte order, in a baseline too", async (t) => {
  const files = { "big.c": `${source(BIG)} struct s s;`, "plain.c": `${source("")} struct s s;` };
  const built = await build(t, files, `${GCC} -g -c big.c plain.c`, `${S390} -g -c big.c -o s390.o`);
  const options = { cwd: built.folder };
  writeFileSync(built.path("big.json"), (await runJson(["inspect", "big.o"], options)).stdout);
  const verdict = async (...inputs) => verdictsOf((await runJson(["compare", ...inputs], options)).document).s;
  t.is(await verdict("plain.o", "big.o"), "repackable");
  t.is(await verdict("big.o", "s390.o"), "compatible");
  t.is(await verdict("big.json", "s390.o"), "compatible");
});

testWith(GCC, HOST_HEADERS)("emitted tests of bit-fields hold in their own byte order, and in no other", async (t) => {
  const built = await build(t, { "a.h": `${source(BIG)} struct z { unsigned x:3, y:9; };` });
  const emitted = await truelayout(["emit", "a.h", "--lang", "c", "--compiler", "gcc", "-o", "test.c"], {
    cwd: built.folder,
  });
  t.is(emitted.exitCode, 0, emitted.stderr);
  const outcome = async () => {
    await built.run(`${GCC} -O2 -Wall -Werror -DTRUELAYOUT_MAIN test.c -o test`);
    return (await execa(built.path("test"), { reject: false })).exitCode;
  };
  t.is(await outcome(), 0);
  writeFileSync(built.path("a.h"), `${source("")} struct z { unsigned x:3, y:9; };`);
  t.is(await outcome(), 1);
});
