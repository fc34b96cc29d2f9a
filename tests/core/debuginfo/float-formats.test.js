import { build, only, ZIG } from "../../helpers/binaries.js";
import { testWith } from "../../helpers/needs.js";
import { EMBEDDED_HEADERS, runJson, verdictsOf } from "../../helpers/sources.js";

const ARM = "arm-linux-gnueabihf-gcc";
const formatIn = async (built, file) => only(await built.read(file), "s").members[0].type.floatFormat;

testWith(ZIG)("a complex integer is not a complex float", async (t) => {
  const files = { "i.c": "struct s { _Complex int d; } s;", "f.c": "struct s { _Complex float d; } s;" };
  const built = await build(
    t,
    files,
    ...["i", "f"].map((name) => `clang -target x86_64-linux-gnu -g -c ${name}.c -o ${name}.o`),
  );
  const verdict = async (...inputs) =>
    verdictsOf((await runJson(["compare", ...inputs], { cwd: built.folder })).document).s;
  t.is(await verdict("i.o", "f.o"), "incompatible");
  t.is(await verdict("i.o", "i.o"), "compatible");
});

testWith(ARM, EMBEDDED_HEADERS)("__fp16 has the format that gcc says, or none", async (t) => {
  const source = `struct s { __fp16 h; } s;
    #ifdef __ARM_FP16_FORMAT_ALTERNATIVE
    char said[] = "@alternative@";
    #endif`;
  const built = await build(t, { "a.c": source });
  for (const format of ["ieee", "alternative"]) {
    await built.run(`${ARM} -g -mfp16-format=${format} -c a.c`);
    const expected = built.bytes("a.o").includes("@alternative@") ? "arm-alternative-half" : "binary16";
    t.is(await formatIn(built, "a.o"), expected);
    const asSource = ["a.c", "--target", "armv7-unknown-linux-gnueabihf", "--compiler", "gcc"];
    const { document } = await runJson(["inspect", ...asSource, "--", `-mfp16-format=${format}`], {
      cwd: built.folder,
    });
    t.is(document.referenced.find(({ name }) => name === "__fp16").floatFormat, expected);
  }
  await built.run(`${ARM} -g -gno-record-gcc-switches -mfp16-format=alternative -c a.c`);
  t.is(await formatIn(built, "a.o"), null);
});

testWith(ZIG)("Android's note tells the format of long double", async (t) => {
  const source = `struct s { long double d; } s; _Static_assert(__LDBL_MANT_DIG__ == 113, "binary128");
    __attribute__((used, section(".note.android.ident")))
    static const struct { int sizes[2], type; char owner[8]; int api; } note = { { 8, 4 }, 1, "Android", 24 };`;
  const built = await build(
    t,
    { "a.c": source },
    "clang -target x86_64-linux-android -g -fPIC -c a.c -o a.o",
    "ld.lld -shared a.o -o a.so",
  );
  t.is(await formatIn(built, "a.so"), "binary128");
});
