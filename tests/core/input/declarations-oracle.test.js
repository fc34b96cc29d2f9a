// What we list for a header must be what clang's AST has. scripts/check-declarations.js runs all the groups.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { compareDeclarations } from "../../helpers/declared-by-compiler.js";
import { HEADER_GROUPS } from "../../helpers/installed-headers.js";
import { testWith } from "../../helpers/needs.js";
import { HOST_HEADERS } from "../../helpers/sources.js";

const TOOLS = ["clang-22", "g++", HOST_HEADERS];

async function expectAgreement(t, job, minimum) {
  for (const { compiler, declared, silent, invented, named } of await compareDeclarations(job)) {
    t.true(declared >= minimum, compiler);
    t.deepEqual({ silent, invented, named }, { silent: [], invented: [], named: [] }, compiler);
  }
}

testWith(...TOOLS)("each way to declare a function or a variable in C++ is read", async (t) => {
  const text = readFileSync(join(import.meta.dirname, "cases/declarations.hpp"), "utf8");
  await expectAgreement(t, { text, language: "c++", flags: ["-std=c++20"], compilers: ["gcc", "clang"] }, 45);
});

testWith(...TOOLS)("each way to declare one in C is read", async (t) => {
  const text = `typedef int handler(int); handler through_typedef; char rows[1000], columns[2000];
    static int sum(a, b) int a; long b; { return a + b; }
    int renamed(void) __asm__("other"); extern int (*table[])(void), (parenthesized)(void);`;
  await expectAgreement(t, { text, language: "c", flags: ["-std=gnu17"], compilers: ["clang"] }, 7);
});

for (const [name, path, compilers] of [
  ["x11", "/usr/include/X11/Xlib.h", ["gcc", "clang"]],
  ["freetype", "/usr/include/freetype2", ["gcc"]],
  ["qt-string", "/usr/include/x86_64-linux-gnu/qt5", ["gcc"]],
]) {
  testWith(...TOOLS, path)(`the installed headers of ${name} are read whole`, async (t) => {
    await expectAgreement(t, { ...HEADER_GROUPS.find((each) => each.name === name), compilers }, 100);
  });
}

testWith(...TOOLS)("a declaration that the compiler will not describe is named, and costs only itself", async (t) => {
  const text = `template <class T> auto make() -> T;
    inline int early() { return make<int>(); }
    extern template auto make()
      -> int;
    template <> inline char make<char>() { return 0; }`;
  for (const result of await compareDeclarations({ text, language: "c++", compilers: ["gcc", "clang"] }))
    t.like(result, { declared: 2, silent: [], named: [], invented: [], unread: ["make"] });
});

testWith(...TOOLS)("the same declarations have Microsoft's symbols for its targets", async (t) => {
  const text = readFileSync(join(import.meta.dirname, "cases/declarations.hpp"), "utf8");
  const job = { text, language: "c++", flags: ["-std=c++20"], compilers: ["clang"], target: "x86_64-pc-windows-msvc" };
  const [{ silent, invented }] = await compareDeclarations(job);
  // The dump names a destructor by the variant ??_D, which only classes with virtual bases have. Programs call ??1.
  const classesOf = (symbols, prefix) =>
    symbols.map((each) => each.replace(prefix, "").replace(/@@[QU]EAA.*/, "")).sort();
  t.is(invented.length, 3);
  t.deepEqual(classesOf(invented, "??1"), classesOf(silent, "??_D"));
});
