// --check after a formatter has run, and on files of format 1. Release 289b5bc wrote those in format-1/.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { findCodeMismatches } from "../../../dist/features/repack/stored/mismatches.js";
import { repack } from "../../../dist/index.js";
import { ZIG } from "../../helpers/binaries.js";
import { ROOT, scratch } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";
import { ARM64, EMBEDDED_HEADERS, I686 } from "../../helpers/sources.js";
import { FILE_NAMES, MIPS, written } from "./helpers.js";

/** It makes the code use every helper, and its names are long enough to break lines. */
const HEADER = `#define LIMIT (-5)
  union a_union_with_quite_a_long_name_for_a_type { int whole; float real; char text[4]; };
  typedef struct a_frame_with_quite_a_long_name_for_a_type {
    unsigned kind : 3; int span : 20; long long wide : 40; _Bool is_the_last_frame_of_its_message; long length; char *next;
    long double exact; double real; short grid[2][20]; union a_union_with_quite_a_long_name_for_a_type choice;
    union { struct { char a; int b; } padded; char first; }; char rest[];
  } frame_t;`;

const BIOME = join(ROOT, "node_modules/.bin/biome");
const OTHER_STYLE = [
  "--javascript-formatter-quote-style=single",
  "--semicolons=as-needed",
  "--arrow-parentheses=as-needed",
];
const FORMATTERS = [
  [
    "python",
    "black",
    [["-q"], ["-q", "-l", "30"]],
    ["(whole >> shift) & ((1 << width) - 1)", "(whole >> shift) & (1 << width - 1)"],
  ],
  ["numpy", "black", [["-q"], ["-q", "-l", "30"]], ['">i4"', '"<i4"']],
  [
    "ts",
    BIOME,
    [
      ["format", "--write"],
      ["format", "--write", "--line-width=30", ...OTHER_STYLE],
    ],
    ["(whole >>> shift) & (-1 >>> (32 - width))", "(whole >>> shift) & ((-1 >>> 32) - width)"],
  ],
  [
    "c",
    "clang-format-14",
    ["LLVM", "GNU", "{IndentPPDirectives: AfterHash, ColumnLimit: 40}"].map((style) => ["-i", `--style=${style}`]),
    ["(64 - width)", "64 - width"],
  ],
];

for (const [lang, formatter, styles, [right, wrong]] of FORMATTERS) {
  testWith(ZIG, formatter)(`${lang} is current after its formatter, and not after an edit`, async (t) => {
    const { cwd, text } = await written(t, HEADER, { lang, from: lang === "c" ? I686 : MIPS, strings: lang !== "c" });
    t.regex(text, /frame_t\b/);
    const path = join(cwd, FILE_NAMES[lang]);
    for (const flags of styles) {
      writeFileSync(path, text);
      await execa(formatter, [...flags, FILE_NAMES[lang]], { cwd });
      const formatted = readFileSync(path, "utf8");
      t.not(formatted, text);
      t.deepEqual(findCodeMismatches(formatted, text, lang), [], flags.join(" "));
    }
    t.is(findCodeMismatches(text.replace(right, wrong), text, lang).length, 1);
  });
}

testWith(ZIG)("a new file is outdated when the header gains a constant", async (t) => {
  const { cwd } = await written(t, "struct item { int a; };", { lang: "python" });
  writeFileSync(`${cwd}/api.h`, "#define ADDED 1\nstruct item { int a; };");
  const { check } = await repack(`${cwd}/api.h`, {
    from: I686,
    lang: "python",
    output: `${cwd}/repack.py`,
    check: true,
  });
  t.is(check.status, "outdated");
});

const FORMAT_1 = [
  ["right.h.txt", "current", "api.h", { from: I686, to: ARM64, lang: "c", type: ["sample_s", "aligned", "letter"] }],
  ["right-bit-fields.h.txt", "current", "api.h", { from: MIPS, to: ARM64, lang: "c", type: "flags" }],
  ["right.py.txt", "current", "api.h", { from: MIPS, lang: "python" }],
  ["right.hpp.txt", "current", "api.hpp", { from: I686, to: ARM64, lang: "c", type: "Plain" }],
  ["unchecked-bool.h.txt", "outdated", "api.h", { from: I686, to: ARM64, lang: "c", type: "reply" }],
  ["swapped-port.py.txt", "outdated", "api.h", { from: I686, lang: "python", type: "sample_s" }],
  ["destroys.hpp.txt", "outdated", "api.hpp", { from: I686, to: ARM64, lang: "c", type: "Channel" }],
];

for (const [file, status, input, options] of FORMAT_1) {
  testWith(EMBEDDED_HEADERS)(`${file}, of format 1, is ${status}`, async (t) => {
    const cwd = scratch(t);
    cpSync(new URL("format-1", import.meta.url), cwd, { recursive: true });
    const { check } = await repack(join(cwd, input), { ...options, output: join(cwd, file), check: true });
    t.is(check.status, status, check.mismatches.join());
  });
}
