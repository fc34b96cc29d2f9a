// Holds the README and docs/ to the product.
import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import test from "ava";
import { execa } from "execa";
import { CHANGE_KINDS } from "../dist/features/abi/change.js";
import { commandReference } from "../scripts/command-reference.js";
import { ZIG } from "./helpers/binaries.js";
import { ROOT } from "./helpers/cli.js";
import { followPage, readPage as read } from "./helpers/manual.js";
import { testWith } from "./helpers/needs.js";

const pages = readdirSync(join(ROOT, "docs"), { recursive: true })
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);

const NEEDS_OF_GUIDES = {
  "README.md": ["python3", "/usr/include/SDL2/SDL_audio.h", "/usr/lib/python3/dist-packages/sdl2"],
  "check-bindings.md": ["python3", "rustc", "go"],
  "check-calls.md": ["x86_64-linux-gnu-gcc"],
  "calls.md": ["x86_64-linux-gnu-gcc", "x86_64-w64-mingw32-gcc"],
  "guard-an-abi.md": ["cc", "git"],
  "abidiff.md": ["cc", "cmake", "make", "meson"],
  "test-a-calculator.md": ["python3"],
  "share-structs.md": [
    "python3",
    "qemu-arm",
    "qemu-aarch64",
    "/usr/arm-linux-gnueabihf/lib/libc.a",
    "/usr/aarch64-linux-gnu/lib/libc.a",
    "clang-22",
    "wasm-ld-22",
  ],
};

for (const page of [
  "README.md",
  "docs/calls.md",
  "docs/cly.md",
  "docs/abidiff.md",
  ...pages.filter((each) => each.startsWith("docs/guides/")),
]) {
  const needs = NEEDS_OF_GUIDES[page.split("/").at(-1)] ?? [];
  testWith(ZIG, "sh", "tar", ...needs)(`the commands in ${page} print what it says`, (t) => followPage(t, page));
}

test("the guide's calculator has under 40 lines", (t) => {
  const [, code] = /```python\n([\s\S]*?)\n```/.exec(read("docs/guides/test-a-calculator.md"));
  t.true(code.split("\n").length < 40);
});

test("the command reference is that of today's flags", async (t) => {
  t.is(read("docs/commands.md"), await commandReference(), "Run npm run surface.");
});

test("every kind of ABI change and every error code is explained", (t) => {
  const missingFrom = (page, names) => names.filter((name) => !read(page).includes(`\`${name}\``));
  t.deepEqual(missingFrom("docs/abi.md", Object.keys(CHANGE_KINDS)), []);
  const codes = [...read("core/support/errors.ts").matchAll(/^ {2}\| "([a-z-]+)"/gm)].map(([, code]) => code);
  t.true(codes.includes("damaged"));
  t.deepEqual(missingFrom("docs/library.md", codes), []);
});

test("what npm start runs compiles through DWARF and a PDB, and passes", async (t) => {
  const { stdout } = await execa(process.execPath, [join(ROOT, "scripts/demo.js")]);
  t.regex(stdout, /read from DWARF[\s\S]*read from a PDB:\nPacket = \{ size: \d+/);
  t.true(stdout.endsWith("4 passed, 0 failed, 0 skipped"));
});

test("every link between pages leads somewhere, and the README lists every page", (t) => {
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  for (const page of ["README.md", "CONTRIBUTING.md", ...pages]) {
    for (const [link, path, anchor] of read(page)
      .replace(/```[\s\S]*?```/g, "")
      .matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)) {
      const target = path === "" ? page : join(dirname(page), path);
      t.true(
        existsSync(join(ROOT, target)) && (anchor === undefined || anchorsOf(target).includes(anchor)),
        `${page}: ${link}`,
      );
    }
  }
  t.deepEqual(
    pages.filter((page) => !read("README.md").includes(`(${page})`)),
    [],
  );
});
