// Where clang stands in for gcc, each type on which the two disagree must have a warning. The real gcc is the judge.
import { readFileSync } from "node:fs";
import { emit, inspect } from "../../../dist/index.js";
import { ZIG } from "../../helpers/binaries.js";
import { testWith } from "../../helpers/needs.js";
import { compareWithGcc, ODD_TYPES, unusualRecords, withoutGcc } from "../../helpers/stand-in.js";

// The stand-in is chosen through the environment, which these tests share.
let turn = Promise.resolve();
const inTurn = (work) => {
  const result = turn.then(work);
  turn = result.catch(() => {});
  return result;
};

for (const [gcc, target, flags] of [
  ["x86_64-w64-mingw32-gcc", "x86_64-pc-windows-gnu"],
  ["x86_64-linux-gnu-gcc", "i686-unknown-linux-gnu"],
  ["arm-none-eabi-gcc", "arm-none-eabi"],
  ["arm-none-eabi-gcc", "arm-none-eabi", ["-mabi=apcs-gnu"]],
  ["avr-gcc", "avr"],
]) {
  testWith(ZIG, gcc)(`no disagreement lacks a warning on ${target} ${flags ?? ""}`, async (t) => {
    const odd = { name: ODD_TYPES[0], text: readFileSync(ODD_TYPES[0], "utf8") };
    const inputs = [{ name: "random.c", text: unusualRecords(1, 150) }, ...(flags ? [] : [odd])];
    for (const input of inputs) {
      const verdicts = await inTurn(() => compareWithGcc(input, target, flags));
      t.true(verdicts.length > 50);
      t.deepEqual(
        verdicts.filter(({ agrees, isWarned }) => !agrees && !isWarned),
        [],
      );
      if (!flags) t.true(verdicts.filter(({ agrees, isWarned }) => agrees && !isWarned).length > verdicts.length / 2);
    }
  });
}

testWith(ZIG, "x86_64-w64-mingw32-gcc")(
  "the stand-in has MinGW's extensions, and its doubts reach emitted files",
  async (t) => {
    const source = `struct outer { struct inner { int a; }; char c; };
    struct __attribute__((packed)) flags { char c; int a : 3; long long b : 40; };`;
    const target = "x86_64-pc-windows-gnu";
    const real = await inTurn(() => inspect({ source }, { target, type: "outer" }));
    const standIn = await inTurn(() => withoutGcc(() => inspect({ source }, { target, type: "outer" })));
    t.deepEqual([standIn.inputs[0].compiler, standIn.types[0].sizeBits], ["clang", real.types[0].sizeBits]);
    const { text, warnings } = await inTurn(() =>
      withoutGcc(() => emit({ source }, { target, lang: "c", include: "a.h" })),
    );
    t.like(warnings, [{ code: "stand-in-differs", types: ["flags"] }]);
    t.regex(text, /clang stands in for gcc/);
  },
);
