import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import test from "ava";
import { readLayoutBytes } from "../../../dist/core/debuginfo/read.js";
import { select } from "../../../dist/core/layout/selection.js";
import { spell } from "../../../dist/core/layout/spelling.js";
import { layoutText } from "../../../dist/features/inspect/text.js";
import { compare, inspect, lint } from "../../../dist/index.js";
import { againstPaholeBtf } from "../../../scripts/cross-check/checks.js";
import { build, figuresOf, only, ZIG } from "../../helpers/binaries.js";
import { blob, Kind, splitModule } from "../../helpers/btf.js";
import { testWith } from "../../helpers/needs.js";
import { probe } from "../../helpers/probe.js";
import { randomC } from "../../helpers/random-types.js";
import { namesIn } from "./subject.js";

const GCC = "x86_64-linux-gnu-gcc";
const SOURCE = `struct opaque; enum mode { OFF = -1, ON = 7 };
typedef struct { int counter; } atomic_t;
struct page { long flags; long index; } __attribute__((aligned(16)));
struct device { char up; const struct opaque *owner; unsigned a : 3, b : 14; enum mode mode; atomic_t users;
  union { float weight; short halves[2]; }; int grid[2][3]; int (*open)(struct device *, ...); struct page page; char name[]; };
struct device *current;
int attach(struct device *device, unsigned long flags) { return device->up + flags; }
`;
const MEMBERS = ["up", "owner", "mode", "users", "weight", "halves", "grid", "open", "page", "name[]"];

for (const [need, command] of [
  [ZIG, "clang -target bpfel -g"],
  [ZIG, "clang -target bpfeb -g"],
  [GCC, `${GCC} -gbtf`],
]) {
  testWith(need)(`a .BTF section gives the compiler's figures: ${command}`, async (t) => {
    const asked = probe({ "struct device": MEMBERS });
    const built = await build(t, { "a.c": SOURCE + asked.source }, `${command} -w -c a.c`);
    const bytes = built.bytes("a.o");
    const { sizeBits, members } = asked.answers(bytes)["struct device"];
    // This hides the DWARF, which would be preferred.
    const set = readLayoutBytes(
      Buffer.from(bytes.toString("latin1").replaceAll(".debug_info", ".other_info"), "latin1"),
      "a.o",
    );
    t.is(set.debugFormat, "btf");
    t.like(figuresOf(only(set, "device")), { sizeBits, members });
    t.deepEqual(
      only(set, "device")
        .members.slice(2, 4)
        .map((each) => each.sizeBits),
      [3, 14],
    );
    t.is(only(set, "atomic_t").sizeBits, 32);
    t.is(only(set, "mode").enumerators[0].value, -1n);
    // gcc 12 does not mark signed enums yet.
    t.deepEqual(
      set.warnings.filter(({ code }) => need !== GCC || code !== "inferred-sign"),
      [],
    );
  });
}

testWith(GCC, "pahole")("raw BTF agrees with pahole, and serves the other commands", async (t) => {
  const loose = "struct loose { char a; long b; char c; } loose;";
  const encode = (name) => [
    `${GCC} -g -c ${name}.c`,
    `pahole --btf_gen_floats --btf_encode_detached=${name}.btf ${name}.o`,
  ];
  const built = await build(t, { "a.c": SOURCE, "b.c": loose }, ...encode("a"), ...encode("b"));
  const { counts, failures } = await againstPaholeBtf(built.path("a.btf"));
  t.deepEqual([counts["records in BTF"], failures], [3, []]);

  const { api, machine } = await built.read("a.btf", { withFunctions: true });
  t.is(machine.pointerBits, 64);
  t.deepEqual(
    api.functions.map(({ name, type, parameterNames }) => [name, spell(type), parameterNames]),
    [["attach", "int (struct device *, long unsigned int)", ["device", "flags"]]],
  );
  const packed = gzipSync(built.bytes("a.btf"));
  t.is((await inspect(packed, { types: ["page"] })).types[0].sizeBits, 128);
  t.like((await lint(built.path("b.btf"))).findings, [{ type: "loose", sizeBits: 192, newSizeBits: 128 }]);
});

testWith(
  GCC,
  "pahole",
  "objcopy",
)("what BTF cannot say is no difference from DWARF, even in a baseline", async (t) => {
  const commands = [
    `${GCC} -g -c a.c`,
    "pahole --btf_gen_floats --btf_encode_detached=a.btf a.o",
    "objcopy -g --add-section .BTF=a.btf a.o a.ko",
  ];
  const built = await build(t, { "a.c": SOURCE }, ...commands);
  writeFileSync(built.path("a.json"), JSON.stringify(await inspect(built.path("a.ko"))));
  for (const side of ["a.ko", "a.json"]) {
    const { types } = await compare([built.path(side), built.path("a.o")], {
      types: ["page", "device"],
      opaque: ["opaque"],
    });
    t.deepEqual(
      types.map(({ verdict }) => verdict),
      ["compatible", "compatible"],
      JSON.stringify(types),
    );
  }
});

testWith(GCC, "pahole")("a module's split BTF is read with its own base, and with no other", async (t) => {
  const files = {
    "a.c": SOURCE,
    "other.c": `struct extra { char c; } extra;\n${SOURCE}`,
    "m.c": `${SOURCE} struct driver { char id; struct page page; atomic_t users; } driver;`,
  };
  const encode = (output, object, flags = "") => `pahole ${flags} --btf_encode_detached=${output} ${object}`;
  const built = await build(
    t,
    files,
    `${GCC} -g -c a.c other.c m.c`,
    encode("vmlinux", "a.o"),
    encode("wrong", "other.o"),
    encode("module", "m.o", "--btf_base=vmlinux"),
  );
  const expected = figuresOf(only(await built.read("m.o"), "driver"));
  const set = await built.read("module");
  t.deepEqual(figuresOf(only(set, "driver")), expected);
  t.false(namesIn(set).includes("page"));
  t.is(only(await built.read("module", { types: ["struct page"] }), "page").sizeBits, 128);

  mkdirSync(built.path("kernel"));
  renameSync(built.path("vmlinux"), built.path("kernel/vmlinux"));
  writeFileSync(built.path("vmlinux"), readFileSync(built.path("wrong")));
  await t.throwsAsync(built.read("module"), {
    code: "no-debug-info",
    message: /split BTF.*vmlinux is from another build/,
  });
  t.deepEqual(
    figuresOf(only(await built.read("module", { debugFolders: [built.path("kernel")] }), "driver")),
    expected,
  );
});

testWith(ZIG)("a module may bring a distilled base, whose records have only a size", async (t) => {
  const built = await build(t, { "a.s": splitModule() }, "clang -target x86_64 -c a.s");
  const set = await built.read("a.o", { types: ["*"] });
  t.deepEqual(namesIn(set), ["driver"]);
  t.deepEqual(figuresOf(only(set, "driver")).members, { id: [0, 32], page: [64, 128] });
});

test("the first form of bit-fields, 64-bit enums, tags and cycles", (t) => {
  const strings = ["int", "s", "x", "y", "e"];
  const types = (names) => [
    [names.int, Kind.Integer, 0, 4, 32],
    [names.int, Kind.Integer, 0, 4, (2 << 16) | 5],
    [names.x, Kind.TypeTag, 0, 1],
    [names.s, Kind.Struct, 2, 8, names.x, 3, 0, names.y, 2, 32],
    [names.e, Kind.Enum64 | Kind.Flag, 1, 8, names.x, 0, 0x80000000],
  ];
  const set = readLayoutBytes(blob(strings, types), "x");
  t.deepEqual(figuresOf(only(set, "s")).members, { x: [0, 32], y: [34, 5] });
  t.like(only(set, "e"), { signed: true, enumerators: [{ value: -(2n ** 63n) }] });
  const refuses = (rows, expected) => t.throws(() => readLayoutBytes(blob(strings, rows), "x"), expected);
  refuses((names) => [[names.s, Kind.Typedef, 0, 1]], { code: "damaged", message: /contains itself/ });
  refuses((names) => [[names.s, Kind.Typedef, 0, 9]], { code: "damaged", message: /no type 9/ });
  refuses((names) => [[names.s, 31, 0, 0]], { code: "unsupported", message: /kind 31/ });
});

for (const [need, clang, isInferred] of [
  ["clang-14", "clang-14", true],
  [ZIG, "clang", false],
]) {
  testWith(need)(`a negative enumerator keeps its sign, and a mask stays positive: ${clang}`, async (t) => {
    const source = `enum error { AGAIN = -11, FINE = 2 } a; enum mask { HIGH = 0xffff0000, TOP = 0x80000000 } b;
      enum __attribute__((packed)) small { MINUS = -100 } c;`;
    const built = await build(t, { "a.c": source }, `${clang} -target bpfel -g -c a.c`);
    const withBoth = built.bytes("a.o");
    const withoutDwarf = Buffer.from(withBoth.toString("latin1").replaceAll(".debug_info", ".other_info"), "latin1");
    const [dwarf, btf] = [withBoth, withoutDwarf].map((bytes) => readLayoutBytes(bytes, "a.o"));
    t.deepEqual([btf.debugFormat, only(dwarf, "error").enumerators[0].value], ["btf", -11n]);
    for (const name of ["error", "mask", "small"])
      t.deepEqual(only(btf, name).enumerators, only(dwarf, name).enumerators);
    t.is(btf.warnings.length, isInferred ? 1 : 0);
  });
}

testWith(GCC)("reading only the selected types prints what reading them all does", async (t) => {
  const source = `${SOURCE}${randomC(3, 40)
    .replaceAll("_Complex ", "")
    .replace(/ __attribute__\(\(vector_size.*/, ";")}
    typedef struct { char c; } *handle, plain; struct user { handle h; plain *p; struct device (*all)[2]; } u;`;
  const bytes = (await build(t, { "a.c": source }, `${GCC} -gbtf -w -c a.c`)).bytes("a.o");
  const all = readLayoutBytes(bytes, "a.o");
  const options = { expand: true, cacheLineBytes: 64, colour: false };
  const print = (set, name) => [...layoutText(select([{ title: "", set }], { types: [name] }), options)].join("");
  for (const { name } of [...all.types, ...all.typedefs]) {
    const some = readLayoutBytes(bytes, "a.o", { types: [name], needsOnlyShown: true });
    t.true(some.types.length < 5);
    t.is(print(some, name), print(all, name));
  }
  // A name that is not found needs the others, for the suggestion.
  t.throws(() => print(readLayoutBytes(bytes, "a.o", { types: ["devise"], needsOnlyShown: true }), "devise"), {
    message: /Did you mean 'device'/,
  });
});
