import { rmSync, symlinkSync } from "node:fs";
import { execa } from "execa";
import { abi } from "../../../../dist/index.js";
import { build, ZIG } from "../../../helpers/binaries.js";
import { testWith } from "../../../helpers/needs.js";
import { sides, subjects, unchecked } from "./sides.js";

const shared = (sources, name, more = "") => `gcc -g -shared -fPIC ${sources} -Wl,-soname,${name} ${more}`;
const told = ({ changes }) =>
  changes.map(({ kind, subject, library }) => [kind, subject, library].join(" ").trim()).sort();

testWith("gcc")("two folders pair their libraries, and use the headers and debug files in them", async (t) => {
  const { check, both, run } = await sides(
    t,
    {
      "usr/include/lib/api.h":
        "struct point { «int|float» x; }; struct state; int move(struct point *, struct state *);\nint other(void);",
      "usr/lib/libtext.so": "GROUP ( libtext.so.1 )",
      "usr/lib/debug/keep": "",
      "a.c":
        '#include "usr/include/lib/api.h"\nstruct state { «int|long» s; }; int move(struct point *p, struct state *s) { return 0; }',
      "b.c": "int other(void) { return 0; }",
      "plug.c": "int plug(«int|double» a) { return 0; }",
    },
    shared("SIDE/a.c", "liba.so.1", "-o SIDE/usr/lib/liba.so.1.0"),
    shared("SIDE/plug.c", "libplug.so", "-o SIDE/usr/lib/libplug.so"),
    "objcopy --only-keep-debug SIDE/usr/lib/libplug.so SIDE/usr/lib/debug/libplug.so.debug",
    "objcopy --strip-debug --add-gnu-debuglink=SIDE/usr/lib/debug/libplug.so.debug SIDE/usr/lib/libplug.so",
  );
  await run(
    shared("old/b.c", "libb.so.1", "-o old/usr/lib/libb.so.1"),
    shared("old/b.c", "libb.so.2", "-o new/usr/lib/libb.so.2"),
    shared("old/b.c", "libgone.so.1", "-o old/usr/lib/libgone.so.1"),
    shared("old/b.c", "libfresh.so.1", "-o new/usr/lib/libfresh.so.1"),
  );
  for (const folder of both("usr/lib")) symlinkSync("liba.so.1.0", `${folder}/liba.so`);
  const result = await check();
  t.deepEqual(told(result), [
    "library-added libfresh.so.1",
    "library-removed libgone.so.1",
    "member-changed point.x liba.so.1",
    "parameter-changed plug libplug.so",
    "soname-changed libb.so.1",
  ]);
  t.deepEqual(subjects(result), ["libb.so.1", "libgone.so.1", "plug", "point.x"]);
  t.deepEqual(result.warnings, []);
});

testWith("gcc")("a symbol that moves to a needed library resolves exactly when the loader says so", async (t) => {
  const files = {
    "map.c": "int map_open(void) { return 1; }",
    "geometry.c": "int map_distance(int a) { return a; }",
    "main.c": "int map_distance(int); int main(void) { return map_distance(0); }",
  };
  const { path, run } = await build(
    t,
    { ...files, "old/x": "", "new/x": "", "unneeded/x": "" },
    shared("map.c geometry.c", "libmap.so", "-o old/libmap.so"),
    ...["new", "unneeded"].map((side) => shared("geometry.c", "libgeometry.so", `-o ${side}/libgeometry.so`)),
    shared("map.c", "libmap.so", "-Wl,--no-as-needed -Lnew -lgeometry -o new/libmap.so"),
    shared("map.c", "libmap.so", "-o unneeded/libmap.so"),
    "gcc main.c -Lold -lmap -o main",
  );
  const agreed = async (side, file) => {
    const { failed } = await execa(path("main"), { env: { LD_LIBRARY_PATH: path(side) }, reject: false });
    const result = await abi(path(`old/${file}`), path(`${side}/${file}`));
    t.is(result.verdict === "breaking", failed, `${side}/${file}`);
    return result;
  };
  for (const file of ["libmap.so", ""]) {
    t.true(
      (await agreed("new", file)).changes.some(({ kind, to }) => kind === "symbol-moved" && to === "libgeometry.so"),
    );
    await agreed("unneeded", file);
  }
  await run("gcc -g -shared -fPIC -Dint=double geometry.c -o new/libgeometry.so");
  t.deepEqual([...new Set(subjects(await abi(path("old/libmap.so"), path("new/libmap.so"))))], ["map_distance"]);
  rmSync(path("new/libgeometry.so"));
  t.deepEqual(unchecked(await agreed("new", "libmap.so")), ["libgeometry.so"]);
});

testWith(
  ZIG,
  "ld64.lld-22",
  "llvm-strip-22",
)("a Mach-O library offers its export trie and what it re-exports", async (t) => {
  const link = "ld64.lld-22 -arch arm64 -platform_version macos 11 11 -dylib";
  const { path } = await build(
    t,
    { "core.c": "int core_open(void) { return 1; } int core_level = 2;", "ui.c": "int ui_show(void) { return 2; }" },
    ...["core", "ui"].map((name) => `clang --target=arm64-apple-macos11 -c ${name}.c -o ${name}.o`),
    `${link} core.o ui.o -install_name @rpath/libui.dylib -o old.dylib`,
    `${link} -fixup_chains core.o ui.o -install_name @rpath/libui.dylib -o chained.dylib`,
    `${link} ui.o -install_name @rpath/libui.dylib -o less.dylib`,
    ...["old", "chained"].map((name) => `llvm-strip-22 ${name}.dylib -o ${name}-stripped.dylib`),
    `${link} core.o -install_name @loader_path/libcore.dylib -o libcore.dylib`,
    `${link} ui.o -reexport_library libcore.dylib -install_name @rpath/libui.dylib -o split.dylib`,
  );
  const between = (a, b) => abi(path(`${a}.dylib`), path(`${b}.dylib`));
  for (const name of ["old-stripped", "chained-stripped", "split"]) {
    t.like(await between("old", name), { verdict: "unchanged" }, name);
    t.deepEqual(subjects(await between(name, "less")), ["core_level", "core_open"]);
  }
  rmSync(path("libcore.dylib"));
  t.true(unchecked(await between("split", "less")).includes("libcore.dylib"));
});

testWith("gcc")("a kernel or a module offers only what __ksymtab lists", async (t) => {
  const { check, both, path, run } = await sides(
    t,
    {
      // This is what EXPORT_SYMBOL expands to on x86-64.
      "module.c": `#define EXPORT(name, table) __asm__(".pushsection __ksymtab_strings,\\"a\\"\\n__kstrtab_" #name ": .asciz \\"" #name "\\"\\n" \\
          ".section " table ",\\"a\\"\\n__ksymtab_" #name ": .long " #name " - ., __kstrtab_" #name " - ., 0\\n.popsection")
        int probe(«int|double» slot) { return 0; } EXPORT(probe, "__ksymtab_gpl");
        int reset(void) { return 0; } «EXPORT(reset, "__ksymtab");|»
        «int between_files(void) { return 1; }|»`,
    },
    "gcc -g -c SIDE/module.c -o SIDE/a.ko",
    "ld -e probe SIDE/a.ko -o SIDE/vmlinux",
  );
  for (const file of ["a.ko", "vmlinux"]) t.deepEqual(subjects(await check(file), Boolean), ["probe", "reset"]);
  await run("strip old/vmlinux -o stripped");
  t.deepEqual(subjects(await abi(path("stripped"), both("vmlinux")[1]), Boolean), ["reset"]);
});

testWith(ZIG)("a package is refused with its format and the command that unpacks it", async (t) => {
  const rpm = Buffer.concat([Buffer.from("edabeedb0300", "hex"), Buffer.alloc(90)]);
  const { path } = await build(t, { "debian-binary": "2.0\n", "a.rpm": rpm }, "ar rc a.deb debian-binary");
  await t.throwsAsync(abi(path("a.deb"), path("a.deb")), { message: /is a Debian package.*dpkg-deb -x/ });
  await t.throwsAsync(abi(path("a.rpm"), path("a.rpm")), { message: /is an RPM package.*rpm2cpio/ });
});

testWith("gcc")(
  "a folder's libraries are checked even if its headers do not compile, and the headers are named",
  async (t) => {
    const { check } = await sides(
      t,
      { "include/a.h": "#include <absent.h>", "a.c": "int f(«int|double» a) { return 0; }" },
      shared("SIDE/a.c", "liba.so", "-o SIDE/liba.so"),
    );
    const result = await check();
    t.deepEqual(subjects(result), ["f"]);
    t.true(unchecked(result).some((name) => name.endsWith("include")));
  },
);
