// The rows of abi's table that only a linker can make: versions, ordinals, bindings and the library's name.
import { execa } from "execa";
import { abi } from "../../../dist/index.js";
import { build, ZIG } from "../../helpers/binaries.js";
import { testWith } from "../../helpers/needs.js";

const GCC = "x86_64-linux-gnu-gcc";
const PLAIN = "int open_it(int a) { return a; } int close_it(void) { return 0; }";
const PROGRAM = "int open_it(int); int main(void) { return open_it(3) != 3; }";

/** Gives abi's changes, and whether a program that was linked with the old library fails with the new one. */
async function check(t, before, after) {
  const files = { "main.c": PROGRAM };
  const commands = Object.entries({ old: before, new: after }).map(([side, { source = PLAIN, map, flags = "" }]) => {
    Object.assign(files, { [`${side}/a.c`]: source, [`${side}/a.map`]: map ?? "" });
    const script = map ? `-Wl,--version-script=${side}/a.map` : "";
    return `${GCC} -g -shared -fPIC ${script} ${flags} ${side}/a.c -o ${side}/liba.so`;
  });
  const built = await build(t, files, ...commands, `${GCC} main.c -Lold -la -o main`);
  const { failed } = await execa(built.path("main"), { env: { LD_LIBRARY_PATH: built.path("new") }, reject: false });
  const { verdict, changes } = await abi(built.path("old/liba.so"), built.path("new/liba.so"));
  return { failed, verdict, changes: changes.map(({ kind, subject }) => `${kind} ${subject}`) };
}

const V1 = "V1 { global: *; };";
const CASES = {
  "a version is gone": [{ map: V1 }, { map: "V2 { global: *; };" }, true, "version-removed V1"],
  "a symbol leaves its version": [
    { map: V1 },
    { map: "V1 { global: close_it; }; V2 { global: open_it; } V1;" },
    true,
    "symbol-version-removed open_it",
  ],
  "a library gains versions": [{}, { map: V1 }, false, "version-added V1"],
  "a new default version takes other parameters, and the old one stays": [
    { map: V1 },
    {
      map: "V1 { global: open_it; close_it; local: *; }; V2 { global: open_it; } V1;",
      source: `__attribute__((symver("open_it@V1"))) int first(int a) { return a; }
        __attribute__((symver("open_it@@V2"))) int second(double a) { return a; } int close_it(void) { return 0; }`,
    },
    false,
    "symbol-added open_it",
  ],
  "a symbol becomes weak": [{}, { source: `__attribute__((weak)) ${PLAIN}` }, false, "binding-changed open_it"],
  "a symbol becomes protected": [{}, { flags: "-fvisibility=protected" }, false, "visibility-changed open_it"],
  "a symbol becomes hidden": [
    {},
    { source: `__attribute__((visibility("hidden"))) ${PLAIN}` },
    true,
    "symbol-removed open_it",
  ],
};

for (const [title, [before, after, breaks, change]] of Object.entries(CASES)) {
  testWith(GCC)(title, async (t) => {
    const { failed, verdict, changes } = await check(t, before, after);
    t.is(failed, breaks);
    t.is(verdict, breaks ? "breaking" : "compatible");
    t.true(changes.includes(change), String(changes));
  });
}

testWith(GCC)("a new SONAME is reported, and a symbol in a new version is still compared", async (t) => {
  const after = {
    flags: "-Wl,-soname,liba.so.2",
    map: "V2 { global: *; };",
    source: PLAIN.replace("int a", "double a"),
  };
  const { changes } = await check(t, { flags: "-Wl,-soname,liba.so", map: V1 }, after);
  t.deepEqual(changes, [
    "soname-changed liba.so",
    "version-removed V1",
    "parameter-changed open_it",
    "version-added V2",
  ]);
});

testWith(ZIG)("an ordinal that a .def file fixed must stay, and one that the linker chose need not", async (t) => {
  const exports = {
    old: "open_it @5\nclose_it @6 NONAME",
    moved: "open_it @7\nclose_it @6 NONAME",
    gone: "open_it @5",
    free: "open_it",
    more: "close_it\nopen_it",
  };
  const files = Object.fromEntries(
    Object.entries(exports).map(([name, text]) => [`${name}.def`, `EXPORTS\n${text}\n`]),
  );
  const built = await build(
    t,
    { "a.c": PLAIN, ...files },
    "clang --target=x86_64-pc-windows-msvc -g -gcodeview -c a.c -o a.obj",
    ...Object.keys(exports).map(
      (name) => `lld-link -dll -noentry -nodefaultlib -debug -def:${name}.def -out:${name}.dll a.obj`,
    ),
  );
  const between = async (a, b) => {
    const { changes } = await abi(built.path(`${a}.dll`), built.path(`${b}.dll`));
    return changes.filter(({ breaking }) => breaking).map(({ kind, subject }) => `${kind} ${subject}`);
  };
  t.deepEqual(await between("old", "moved"), ["ordinal-changed open_it"]);
  t.deepEqual(await between("old", "gone"), ["symbol-removed #6"]);
  t.deepEqual(await between("free", "more"), []);
});

testWith("g++", ZIG)(
  "a library's own copies of inline functions may come and go, but an explicit instance may not",
  async (t) => {
    const header = `#include <vector>
    template <class T> struct Box { T twice(T value) { return value * 2; } };
    inline int helper(int a) { return a + 1; } int sum(const std::vector<int> &all);`;
    const source =
      '#include "a.h"\nint sum(const std::vector<int> &all) { return helper(Box<int>().twice(all.size())); }';
    const library = (name, flags, file = "a.cpp") => `g++ -g ${flags} -shared -fPIC ${file} -o ${name}.so`;
    const built = await build(
      t,
      { "a.h": header, "a.cpp": source, "b.cpp": `${source}\ntemplate struct Box<long>;` },
      ...[
        library("slow", "-O0"),
        library("bound", "-O0 -Wl,-Bsymbolic-functions"),
        library("fast", "-O2"),
        library("explicit", "-O2", "b.cpp"),
      ],
    );
    const verdict = async (name) => (await abi(built.path(`${name}.so`), built.path("fast.so"))).verdict;
    t.deepEqual(
      [await verdict("slow"), await verdict("bound"), await verdict("explicit")],
      ["compatible", "compatible", "breaking"],
    );
  },
);

for (const [form, flags] of [
  ["COFF with CodeView", "--target=i686-pc-windows-msvc -g -gcodeview"],
  ["COFF with DWARF", "--target=x86_64-w64-mingw32 -g"],
  ["Mach-O", "--target=arm64-apple-macos -g"],
]) {
  testWith(ZIG)(`a static library of ${form} gives its functions' types`, async (t) => {
    const files = { "old.cpp": `namespace n { long f(long a) { return a; } } extern "C" { ${PLAIN} }` };
    files["new.cpp"] = files["old.cpp"].replace("int a", "float a");
    const commands = ["old", "new"].flatMap((side) => [
      `clang ${flags} -c ${side}.cpp -o ${side}.o`,
      `ar rc ${side}.a ${side}.o`,
    ]);
    const built = await build(t, files, ...commands);
    t.like(await abi(built.path("old.a"), built.path("new.a")), {
      notChecked: [],
      changes: [{ kind: "parameter-changed", subject: "open_it" }],
    });
  });
}
