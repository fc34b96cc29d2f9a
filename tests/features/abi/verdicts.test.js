// Each change must get one verdict however the library is given. Running an old program shows which verdict is right.
import { execa } from "execa";
import { abi } from "../../../dist/index.js";
import { build, ZIG } from "../../helpers/binaries.js";
import { testWith } from "../../helpers/needs.js";
import { C_CHANGES, CPP_CHANGES, filesFor } from "./changes.js";

const GCC = "x86_64-linux-gnu-gcc";
const LANGUAGES = [
  { changes: C_CHANGES, source: "lib.c", gcc: GCC, flags: "", language: "c" },
  {
    changes: CPP_CHANGES,
    source: "lib.cpp",
    gcc: "g++",
    flags: "-fno-rtti -fno-exceptions -fno-threadsafe-statics",
    language: "c++",
  },
];

const withoutThreadLocals = "-D__thread=";
const dll = (target) => ({
  needs: [ZIG],
  file: "lib.dll",
  commands: (side, { source, flags }) => [
    `clang --target=${target} -g -gcodeview ${withoutThreadLocals} ${flags} -c ${side}/${source} -o ${side}/lib.obj`,
    `lld-link -dll -noentry -nodefaultlib -debug -force:unresolved -out:${side}/lib.dll ${side}/lib.obj`,
  ],
});
const elfFromGcc = (level) => ({
  needs: [GCC, "g++"],
  file: "lib.so",
  commands: (side, { source, gcc }) => [`${gcc} -g ${level} -shared -fPIC ${side}/${source} -o ${side}/lib.so`],
});
const FORMS = {
  "ELF from gcc": elfFromGcc("-O0"),
  "ELF from gcc -O2": elfFromGcc("-O2"),
  "ELF from clang": {
    needs: [ZIG],
    file: "lib.so",
    commands: (side, { source, flags }) => [
      `clang --target=x86_64-linux-gnu -g -O1 -fPIC ${flags} -c ${side}/${source} -o ${side}/lib.o`,
      `ld.lld -shared ${side}/lib.o -o ${side}/lib.so`,
    ],
  },
  "a 64-bit DLL with its PDB": dll("x86_64-pc-windows-msvc"),
  "a 32-bit DLL with its PDB": dll("i686-pc-windows-msvc"),
  "a DLL's PDB alone": { ...dll("x86_64-pc-windows-msvc"), file: "lib.pdb" },
  "Mach-O from clang": {
    needs: [ZIG, "ld64.lld-22", "dsymutil-22"],
    file: "lib.dylib",
    commands: (side, { source, flags }) => [
      `clang --target=x86_64-apple-macos13 -g ${flags} -c ${side}/${source} -o ${side}/lib.o`,
      `ld64.lld-22 -dylib -arch x86_64 -platform_version macos 13 13 -undefined dynamic_lookup ${side}/lib.o -o ${side}/lib.dylib`,
      `dsymutil-22 ${side}/lib.dylib`,
    ],
  },
  "headers for Linux": { needs: [GCC, "g++"], file: "lib.h", options: { target: "x86_64-unknown-linux-gnu" } },
  "headers for Linux, by clang": {
    needs: [ZIG],
    file: "lib.h",
    options: { target: "i686-unknown-linux-gnu", compiler: "clang" },
  },
  "headers for MSVC": {
    needs: [ZIG],
    file: "lib.h",
    options: { target: "i686-pc-windows-msvc", flags: [withoutThreadLocals] },
  },
};

const commandsOf = (form, side, language) => form.commands?.(side, language) ?? [];

for (const language of LANGUAGES) {
  const { changes, source, gcc } = language;
  const files = filesFor(changes, source);
  const buildBoth = (t, form) => build(t, files, ...["old", "new"].flatMap((side) => commandsOf(form, side, language)));

  testWith(GCC, "g++")(
    `${source}: an old program fails with the new library just where a change is listed as breaking`,
    async (t) => {
      const built = await buildBoth(t, FORMS["ELF from gcc"]);
      for (const { name, program, breaking } of changes) {
        const input = `#include "old/lib.h"\nint main(void) { ${program} }`;
        await execa(gcc, ["-w", "-x", language.language, "-", "-Lold", "-l:lib.so", "-o", name], {
          cwd: built.folder,
          input,
        });
        const fails = async (side) =>
          (await execa(built.path(name), { env: { LD_LIBRARY_PATH: built.path(side) }, reject: false })).failed;
        t.deepEqual([await fails("old"), await fails("new")], [false, breaking], name);
      }
    },
  );

  for (const [title, form] of Object.entries(FORMS)) {
    testWith(...form.needs)(`${source}: the verdicts as ${title}, and from a saved file`, async (t) => {
      const built = await buildBoth(t, form);
      const [before, after, saved] = [`old/${form.file}`, `new/${form.file}`, "saved.json"].map(built.path);
      const options = { ...form.options, ...(form.file === "lib.h" && { language: language.language }) };
      await abi(before, { ...options, save: saved });
      t.like(await abi(saved, before, options), { verdict: "unchanged", changes: [] });
      for (const report of [await abi(before, after, options), await abi([saved, after], options)]) {
        t.deepEqual([report.notChecked, report.warnings], [[], []]);
        for (const { name, kind, breaking, only } of changes) {
          if (only && !only.test(title)) continue;
          const own = report.changes.filter(({ subject }) =>
            new RegExp(`(?<![a-z_.:])@?${name}(?![a-z])`).test(subject),
          );
          const told = `${name}: ${JSON.stringify(own)}`;
          t.is(
            own.some((each) => each.breaking),
            breaking,
            told,
          );
          t.true(
            own.some((each) => each.kind === kind),
            told,
          );
        }
      }
    });
  }

  testWith(
    ZIG,
    GCC,
    "g++",
  )(`${source}: no build breaks against another build of the same source`, async (t) => {
    const forms = ["ELF from gcc", "ELF from gcc -O2", "ELF from clang"];
    const paths = [];
    for (const title of forms)
      paths.push(
        (await build(t, files, ...commandsOf(FORMS[title], "new", { ...language, flags: "" }))).path("new/lib.so"),
      );
    for (const before of paths) {
      for (const after of paths)
        t.deepEqual(
          (await abi(before, after)).changes.filter((each) => each.breaking),
          [],
        );
    }
  });
}
