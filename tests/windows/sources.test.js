// Sources as Windows has them, and MSVC's own compiler.
import { execa } from "execa";
import { emit, inspect } from "../../dist/index.js";
import { ZIG } from "../helpers/binaries.js";
import { scratch } from "../helpers/cli.js";
import { againstMsvcSuite } from "../helpers/msvc-suite.js";
import { testWith } from "../helpers/needs.js";
import { EMBEDDED_HEADERS, runJson, X64 } from "../helpers/sources.js";

const MSVC = "x86_64-pc-windows-msvc";
const utf16 = (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le");

testWith(ZIG, EMBEDDED_HEADERS)("UTF-16 sources and includes are read, with their own names and lines", async (t) => {
  const cwd = scratch(t, {
    "a.h": utf16('// Größe\n#include "parts/b.h"\nstruct outer { struct inner i; char name[COUNT]; };'),
    "parts/b.h": Buffer.from(utf16("#include <count.h>\nstruct inner { double d; };")).swap16(),
    "include/count.h": utf16("#define COUNT 9"),
  });
  for (const target of [X64, MSVC]) {
    const { types } = await runJson(["inspect", "a.h", "--with-includes", "--target", target, "--", "-Iinclude"], {
      cwd,
    });
    t.like(types, {
      outer: { sizeBits: 192, location: { file: "a.h", line: 3 } },
      inner: { location: { file: "parts/b.h", line: 2 } },
    });
  }
});

testWith(ZIG, EMBEDDED_HEADERS)("for Windows, a header is found whatever its case and slashes", async (t) => {
  const cwd = scratch(t, {
    "a.h": '#include <Windows.h>\n#include "Parts\\B.H"\nstruct outer { RECT r; inner i; };',
    "parts/b.h": "typedef int inner;",
  });
  t.is((await runJson(["inspect", "a.h", "--target", MSVC], { cwd })).types.outer.sizeBits, 160);
});

const IN_PACK = `struct __declspec(align(2)) Header { double stamp; int id; };
#pragma pack(push, 4)
struct Message { char kind; struct Header header; };
#pragma pack(pop)
struct Plain { char c; int i; };`;

testWith(ZIG)("without cl, a shape on which clang differs from MSVC is named", async (t) => {
  const { warnings } = await inspect({ source: IN_PACK }, { target: MSVC });
  t.like(warnings, [{ code: "stand-in-differs", types: ["Message"] }]);
});

/** clang's cl driver in cl's place. It packs by 2, so that its figures can be told from the stand-in's. */
const FAKE_CL = `#!/bin/sh
echo "Microsoft (R) C/C++ Optimizing Compiler Version 19.44.35207 for x64" >&2
exec clang-22 --driver-mode=cl --target=${MSVC} -Zp2 -fstandalone-debug "$@"`;

for (const language of ["c", "c++"]) {
  testWith(ZIG, "clang-22")(`a cl that is found gives the figures of ${language}`, async (t) => {
    const source = `struct inner { char c; double d; }; typedef struct inner pair[2];
      struct outer { char c; union { int i; char b[LENGTH]; }; unsigned bits : 3; pair p; struct { char c; int i; } tail; };`;
    const cwd = scratch(t, { "a.h": source, "msvc/x64/cl": FAKE_CL });
    const args = ["inspect", "a.h", "--language", language, "--target", MSVC, "--", "/DLENGTH=5"];
    const { types, document } = await runJson(args, { cwd, env: { TRUELAYOUT_MSVC: "msvc" } });
    t.like(document.inputs[0], { compiler: "msvc", version: "19.44.35207", standInFor: null, warnings: [] });
    const { sizeBits, alignBits, members } = types.outer;
    const claims = [
      `sizeof(struct outer) == ${sizeBits / 8} && __alignof(struct outer) == ${alignBits / 8}`,
      ...members
        .filter(({ bitField }) => !bitField)
        .map(
          ({ name, offsetBits, sizeBits }) =>
            `__builtin_offsetof(struct outer, ${name}) == ${offsetBits / 8} && sizeof(((struct outer *)0)->${name}) == ${sizeBits / 8}`,
        ),
    ];
    const input = `${source}\n_Static_assert(${claims.join(" && ")}, "");`;
    const judge = (...flags) =>
      execa("clang-22", [`--target=${MSVC}`, "-DLENGTH=5", ...flags, "-fsyntax-only", "-xc", "-"], { input });
    await t.notThrowsAsync(judge("-fpack-struct=2"));
    await t.throwsAsync(judge());
  });
}

testWith(ZIG)("when cl fails, clang stands in and the failure is shown", async (t) => {
  const cwd = scratch(t, { "a.h": IN_PACK, "msvc/x64/cl": '#!/bin/sh\necho "a.h(1): fatal error C1083"; exit 2' });
  const { document } = await runJson(["inspect", "a.h", "--target", MSVC], { cwd, env: { TRUELAYOUT_MSVC: "msvc" } });
  t.like(document.inputs[0], { compiler: "clang", standInFor: "msvc" });
  t.like(document.warnings, [{ code: "compiler-not-run" }, { code: "stand-in-differs" }]);
  t.regex(document.warnings[0].message, /C1083/);
});

for (const [header, type] of [
  ["zlib.h", "z_stream_s"],
  ["sqlite3.h", "sqlite3_vfs"],
  ["uv.h", "uv_loop_s"],
]) {
  testWith(
    ZIG,
    EMBEDDED_HEADERS,
    `/usr/include/${header}`,
  )(`emit works on ${header} for the MSVC targets`, async (t) => {
    const target = ["x86_64", "i686", "aarch64"].map((machine) => `${machine}-pc-windows-msvc`);
    const { text } = await emit(`/usr/include/${header}`, { lang: "c", target });
    t.regex(text, new RegExp(`_MSC_VER.*${type}`, "s"));
  });
}

testWith(ZIG, "$TRUELAYOUT_REPR_C_SUITE")(
  "each MSVC case of repr-c's suite gets the recorded figures or a warning",
  async (t) => {
    const { right, warned, failures } = await againstMsvcSuite(MSVC);
    t.deepEqual(failures, []);
    t.true(right > warned && warned > 0);
  },
);

testWith(ZIG, EMBEDDED_HEADERS)("a type that holds one of libc++'s in place of Microsoft's is named", async (t) => {
  const source = "#include <string>\nstruct Named { std::string name; }; struct Plain { int id; };";
  const { warnings } = await inspect({ source, language: "c++" }, { target: "x86_64-pc-windows-msvc" });
  const { types } = warnings.find(({ code }) => code === "substituted-library");
  t.deepEqual([types.includes("Named"), types.includes("Plain")], [true, false]);
});
