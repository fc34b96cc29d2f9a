import { readFileSync, writeFileSync } from "node:fs";
import test from "ava";
import { inspect, TruelayoutError } from "../../../dist/index.js";
import { build, ZIG } from "../../helpers/binaries.js";
import { scratch, truelayout } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";

const SOURCE = `typedef struct point { short x, y; } point_t;
struct packet {
  char kind;
  unsigned flags : 3;
  point_t at;
  union { int id; char raw[4]; };
  char body[60];
  void (*done)(int);
  char last;
} packet;
struct packet_list { struct packet *first; } list;
enum colour { RED, BLUE = -2 } colour;
`;
const COMPILE = "clang -target x86_64-linux-gnu -g -fdebug-compilation-dir=/src -c";

async function compiled(t, source = SOURCE) {
  const built = await build(t, { "a.c": source }, `${COMPILE} a.c`);
  const run = (...args) => truelayout(["inspect", "a.o", ...args], { cwd: built.folder });
  const json = async (...args) => JSON.parse((await run("--format", "json", ...args)).stdout);
  return { ...built, run, json, names: async (...args) => (await json(...args)).types.map(({ name }) => name) };
}

testWith(ZIG)("the text shows offsets, holes, padding, cache lines and the place", async (t) => {
  t.like(await (await compiled(t)).run("--type", "struct packet"), {
    exitCode: 0,
    stderr: "",
    stdout: `/* /src/a.c:2 */
struct packet {
    char                       kind;                     /*     0         1 */
    unsigned int               flags:3;                  /*     1:0  3 bits */
    /* XXX 5 bits hole */
    point_t                    at;                       /*     2         4 */
    /* XXX 2 bytes hole */
    union {
        int                    id;                       /*     8         4 */
        char                   raw[4];                   /*     8         4 */
    };                                                   /*     8         4 */
    char                       body[60];                 /*    12        60 */
    /* --- cacheline 1 boundary (64 bytes) was 8 bytes ago --- */
    void                       (*done)(int);             /*    72         8 */
    char                       last;                     /*    80         1 */
    /* XXX 7 bytes tail padding */

    /* size: 88, align: 8 (inferred), cachelines: 2, members: 7 */
    /* holes: 2, sum holes: 2 bytes 5 bits, padding: 7 bytes */
};

`,
  });
});

testWith(ZIG)("--expand and --cache-line", async (t) => {
  const { run, json } = await compiled(t);
  const { stdout } = await run("--type", "packet", "--expand", "--cache-line", "8");
  t.regex(stdout, /struct point \{\n +short +x; +\/\* +2 +2 \*\/\n +short +y; +\/\* +4 +2 \*\/\n +\} at;/);
  t.regex(stdout, /cacheline 10 boundary \(80 bytes\) ---/);
  t.like((await json("--type", "packet", "--expand")).types[0].members[2].members[1], { name: "y", offsetBits: 32 });
});

testWith(ZIG)("selecting, sorting and filtering", async (t) => {
  const { names, run } = await compiled(t);
  t.deepEqual(await names("--type", "pack*", "--type", "colour", "--sort", "name"), [
    "colour",
    "packet",
    "packet_list",
  ]);
  t.deepEqual(await names("--type", "point_t"), ["point"]);
  t.deepEqual(await names("--type", "pack*", "--first"), ["packet"]);
  t.deepEqual(await names("--sort", "size", "--min-size", "5"), ["packet", "packet_list"]);
  t.deepEqual(await names("--max-size", "8", "--min-size", "8"), ["packet_list"]);
  t.deepEqual(await names("--sort", "waste", "--min-waste", "9"), ["packet"]);
  t.like(await run("--min-waste", "10"), { exitCode: 0, stdout: "", stderr: "No type passes the filters.\n" });
});

testWith(ZIG)("a name that matches nothing is an error that suggests near ones", async (t) => {
  const result = await (await compiled(t)).run("--type", "pakcet", "--type", "colour");
  t.like(result, { exitCode: 2, stdout: "" });
  t.regex(result.stderr, /no definition of 'pakcet' in a\.o\. Did you mean 'packet'/);
});

testWith(ZIG)("two definitions say where each came from", async (t) => {
  const files = { "a.c": "struct s { int x; } a;", "b.c": "struct s { long x; } b;" };
  const built = await build(t, files, `${COMPILE} a.c b.c`, "ld.lld -r a.o b.o -o both.o");
  const { stdout } = await truelayout(["inspect", built.path("both.o")]);
  t.regex(stdout, /a\.c:1, definition 1 of 2, from a\.c[\s\S]*b\.c:1, definition 2 of 2, from b\.c/);
});

testWith(ZIG)("the JSON has the promised keys, and the library gives the same for a path and for bytes", async (t) => {
  const { path, json } = await compiled(t);
  const printed = await json();
  const packet = printed.types.find(({ name }) => name === "packet");
  t.is(printed.version, 1);
  t.like(packet, { kind: "struct", sizeBits: 704, alignBits: 64, alignInferred: true, bases: [] });
  t.like(packet.members[1], { name: "flags", type: "unsigned int", offsetBits: 8, sizeBits: 3 });
  t.like(packet.members[3], { name: null, offsetBits: 64, members: [{ name: "id", offsetBits: 64 }] });
  t.deepEqual((await inspect(path("a.o"))).types, printed.types);
  t.deepEqual((await inspect(new Uint8Array(readFileSync(path("a.o"))))).types, printed.types);
  t.is((await inspect(path("a.o"), { types: ["colour"] })).types.length, 1);
  await t.throwsAsync(inspect(new Uint8Array(100)), { instanceOf: TruelayoutError });
});

testWith(ZIG)("control characters in a name never reach the terminal", async (t) => {
  const { run, path, bytes } = await compiled(t, "struct s_AAAAAAAAA { int m_AAAAAAAAA; } s;");
  const hostile = "\x1b[2J\u202e\u009b";
  writeFileSync(
    path("a.o"),
    bytes("a.o").toString("latin1").replaceAll("AAAAAAAAA", Buffer.from(hostile).toString("latin1")),
    "latin1",
  );
  for (const args of [[], ["--format", "json"], ["--format", "html"], ["--type", "s_"]]) {
    const { stdout, stderr } = await run(...args);
    t.false(
      ["\x1b", "\u202e", "\u009b"].some((character) => (stdout + stderr).includes(character)),
      args.join(" "),
    );
  }
  t.true((await run()).stdout.includes("struct s_\\x1b[2J\\u202e\\x9b {"));
  t.is(JSON.parse((await run("--format", "json")).stdout).types[0].name, `s_${hostile}`);
});

test("an input that cannot be read is one plain error", async (t) => {
  const cwd = scratch(t, { "cut.o": "\x7fELF\x02\x01\x01", "folder/keep": "" });
  for (const [input, message] of Object.entries({
    "gone.o": /no such file/,
    "cut.o": /damaged or truncated/,
    folder: /folder/,
  })) {
    const { exitCode, stdout, stderr } = await truelayout(["inspect", input], { cwd });
    t.deepEqual([exitCode, stdout], [2, ""]);
    t.regex(stderr, /^error: .*\n$/);
    t.regex(stderr, message);
  }
});
