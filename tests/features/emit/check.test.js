// `--check` compares what a file asserts, and not the text around it.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { emit } from "../../../dist/index.js";
import { scratch, writeFiles } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";
import { releasedFiles } from "../../helpers/released.js";
import { ARM64, EMBEDDED_HEADERS, I686 } from "../../helpers/sources.js";

const CLY = "Point = struct { x int, y long, flag unsigned int:3 }\nPair = struct { a char, b char }";
const target = [I686, ARM64];

async function stored(t, lang) {
  const cwd = scratch(t, { "a.cly": CLY });
  const [input, output] = [join(cwd, "a.cly"), join(cwd, "tests")];
  const { text } = await emit(input, { lang, target, output });
  t.is(readFileSync(output, "utf8"), text);
  return async ({ file = (same) => same, cly = CLY, ...options } = {}) => {
    writeFiles(cwd, { "a.cly": cly, tests: file(text) });
    return (await emit(input, { lang, target, output, check: true, ...options })).check;
  };
}

for (const lang of ["c", "rust"]) {
  test(`${lang}: comments, white space and line ends do not count`, async (t) => {
    const check = await stored(t, lang);
    const edits = [
      (text) => text.replaceAll("\n", "\r\n"),
      (text) => `/* Copyright; layout!(a, size 1); TRUELAYOUT_SIZE(a, 1); */\n${text}`,
      (text) => text.replace(/\/\*.*?\*\/|\/\/.*/g, ""),
      (text) => text.replace(/^(\s*(TRUELAYOUT_|member!|layout!).*?), (.*;)$/gm, "$1 ,\n\t$3"),
    ];
    for (const file of edits) t.like(await check({ file }), { status: "current", mismatches: [] }, String(file));
  });

  test(`${lang}: a figure that no longer holds is named, with its targets`, async (t) => {
    const check = await stored(t, lang);
    const { status, mismatches } = await check({ cly: CLY.replace("y long", "y int") });
    t.is(status, "outdated");
    t.true(
      mismatches.some((text) => text.endsWith(`Point.y: offset 8 → 4 (${ARM64})`)),
      mismatches.join("\n"),
    );
    t.false(mismatches.join().includes(I686));
  });

  test(`${lang}: a type, member or target that is missing or gone fails`, async (t) => {
    const check = await stored(t, lang);
    const fails = async (change, pattern) => t.regex((await check(change)).mismatches.join("\n"), pattern);
    const assertionOfB = /^.*Pair, b,.*$/m;
    await fails({ cly: `${CLY}\nNew = struct { a int }` }, /^\S*New: it is not asserted \([^\n]*$/);
    await fails({ cly: CLY.split("\n")[0] }, /Pair: it is asserted, and the input no longer has it/);
    await fails({ file: (text) => text.replace(assertionOfB, "") }, /Pair\.b: it is not asserted/);
    await fails({ file: (text) => text.replace(assertionOfB, "/* $& */") }, /Pair\.b: it is not asserted/);
    const disabled = lang === "c" ? "#if 0\n$&\n#endif" : "#[cfg(any())]\n$&";
    await fails({ file: (text) => text.replace(assertionOfB, disabled) }, /Pair\.b: it is not asserted/);
    await fails({ file: () => "" }, /no layout tests/);
    await fails({ target: [...target, "x86_64-pc-windows-msvc"] }, /not covered \(x86_64-pc-windows-msvc\)/);
    await fails({ target: I686 }, /covers aarch64-unknown-linux-gnu, which was not asked for/);
  });

  test(`${lang}: a file may assert more than is asked for, while that holds`, async (t) => {
    const check = await stored(t, lang);
    t.is((await check({ type: "Pair", sizesOnly: true })).status, "current");
    t.is((await check({ type: "Pair", cly: CLY.replace("y long", "y int") })).status, "outdated");
  });
}

test("a bit-field that moves fails", async (t) => {
  const { mismatches } = await (await stored(t, "c"))({ cly: CLY.replace(":3", ":4") });
  t.deepEqual(mismatches, [`Point.flag: width 3 → 4 (${I686}, ${ARM64})`]);
});

testWith(EMBEDDED_HEADERS)("the C library's types in a file of version 1 are still checked", async (t) => {
  const cwd = releasedFiles(t);
  const output = join(cwd, "umbrella-layout.c");
  writeFileSync(output, readFileSync(output, "utf8").replace("struct tm, 56,", "struct tm, 48,"));
  const { text, check } = await emit(join(cwd, "umbrella.h"), { lang: "c", target, output, check: true });
  t.false(text.includes("struct tm"));
  t.deepEqual(check.mismatches, [`struct tm: size 48 → 56 (${ARM64})`]);
});
