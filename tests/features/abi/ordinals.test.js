import { abi } from "../../../dist/index.js";
import { build, ZIG } from "../../helpers/binaries.js";
import { testWith } from "../../helpers/needs.js";
import { subjects } from "./load/sides.js";

const SOURCE = ["added", "alpha", "beta", "gamma", "omega"].map((name) => `int ${name}(void) { return 0; }`).join("\n");
const LINKERS = {
  lld: [
    ZIG,
    (name) => [
      `clang --target=x86_64-pc-windows-msvc -c a.c -o a.obj`,
      `lld-link -dll -noentry -nodefaultlib -def:${name}.def -out:${name}.dll a.obj`,
    ],
  ],
  "GNU ld": [
    "x86_64-w64-mingw32-gcc",
    (name) => [`x86_64-w64-mingw32-gcc -shared -nostdlib a.c ${name}.def -o ${name}.dll`],
  ],
};

for (const [linker, [need, commandsFor]] of Object.entries(LINKERS)) {
  testWith(need)(`with ${linker}, one fixed ordinal does not make the others count`, async (t) => {
    const exports = {
      old: "alpha,beta,gamma,omega @3",
      more: "added,alpha,beta,gamma,omega @3",
      moved: "alpha,beta,gamma,omega @9",
      fixed: "omega @1,gamma @2,beta @3,alpha @4",
      shifted: "omega @1,added @2,gamma @3,beta @4,alpha @5",
      swapped: "omega @1,gamma @2,alpha @3,beta @4",
    };
    const files = Object.entries(exports).map(([name, list]) => [
      `${name}.def`,
      `EXPORTS\n${list.replaceAll(",", "\n")}\n`,
    ]);
    const { path } = await build(
      t,
      { "a.c": SOURCE, ...Object.fromEntries(files) },
      ...Object.keys(exports).flatMap(commandsFor),
    );
    const between = (a, b) => abi(path(`${a}.dll`), path(`${b}.dll`));
    t.deepEqual(
      subjects(await between("old", "more"), ({ breaking, review }) => breaking || review),
      [],
    );
    t.true(subjects(await between("old", "moved")).includes("omega"));
    for (const name of ["shifted", "swapped"]) t.is((await between("fixed", name)).verdict, "breaking", name);
  });
}

testWith(ZIG)("a stdcall name with another decoration is another symbol", async (t) => {
  const exports = { msvc: "_open@4", mingw: "open@4=_open@4", plain: "open=_open@4" };
  const { path } = await build(
    t,
    { "a.c": "int __stdcall open(int a) { return a; }" },
    "clang --target=i686-pc-windows-msvc -c a.c -o a.obj",
    ...Object.entries(exports).map(
      ([name, stated]) => `lld-link -dll -noentry -nodefaultlib -export:${stated} -out:${name}.dll a.obj`,
    ),
  );
  await abi(path("msvc.dll"), { save: path("msvc.json") });
  for (const old of ["msvc.dll", "msvc.json"]) {
    t.is((await abi(path(old), path("msvc.dll"))).verdict, "unchanged");
    for (const name of ["mingw", "plain"])
      t.like(await abi(path(old), path(`${name}.dll`)), { changes: [{ kind: "symbol-removed", breaking: true }] });
  }
});
