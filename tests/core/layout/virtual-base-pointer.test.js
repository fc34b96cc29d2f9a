import { baseBits, gapsOf } from "../../../dist/core/layout/padding.js";
import { build, only, ZIG } from "../../helpers/binaries.js";
import { testWith } from "../../helpers/needs.js";

const SOURCE = `struct A { int a; }; struct P { void *p; };
  struct V : virtual A { virtual void f() {} char c; double d; } v;
  struct W : P, virtual A { char c; } w;
  struct Bare : virtual A { virtual void f() {} }; struct D : Bare { char c; } d;`;

for (const target of ["x86_64-pc-windows-msvc", "i686-pc-windows-msvc"]) {
  testWith(ZIG)(`where CodeView has the pointer to the virtual bases, DWARF has no padding: ${target}`, async (t) => {
    const compile = `clang -target ${target} -fstandalone-debug -c a.cpp`;
    const built = await build(
      t,
      { "a.cpp": SOURCE },
      `${compile} -gdwarf -o dwarf.o`,
      `${compile} -g -gcodeview -o cv.o`,
    );
    const [dwarf, codeView] = [await built.read("dwarf.o"), await built.read("cv.o")];
    for (const [name, owner] of [
      ["V", "V"],
      ["W", "W"],
      ["D", "Bare"],
    ]) {
      const at = only(codeView, owner).members.find((member) => member.name === "__vbptr").offsetBits;
      const gap = gapsOf(only(dwarf, name)).find(
        (each) => each.offsetBits <= at && at < each.offsetBits + each.sizeBits,
      );
      t.is(gap.kind, "unknown", name);
    }
    t.is(baseBits(only(dwarf, "D").bases[0]), null);
    t.is(gapsOf(only(dwarf, "V")).filter(({ kind }) => kind === "hole").length, 1);
  });
}
