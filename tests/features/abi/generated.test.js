// Random changes to a library, with the truth from running an old program. scripts/fuzz-abi.js runs thousands.
import { ZIG } from "../../helpers/binaries.js";
import { randomCases } from "../../helpers/library-changes/cases.js";
import { FORMS } from "../../helpers/library-changes/forms.js";
import { describeFault, isFault, judge, shrink } from "../../helpers/library-changes/judge.js";
import { testWith } from "../../helpers/needs.js";

const NEEDS = [ZIG, "x86_64-linux-gnu-gcc", "g++", "clang-14", "ld64.lld-22", "dsymutil-22", "abidw"];

const BATCHES = {
  "200 random changes in C get the right verdict in every form": [randomCases(1, 200, "c"), Object.keys(FORMS)],
  "100 random changes in C++ get the right verdict in every form": [randomCases(1, 100, "c++"), Object.keys(FORMS)],
  "random changes inside the standard library's containers get the right verdict": [
    randomCases(1, 10, "c++", { withContainers: true }),
    ["ELF from gcc", "saved ELF"],
  ],
};

for (const [title, [cases, forms]] of Object.entries(BATCHES)) {
  testWith(...NEEDS)(title, async (t) => {
    t.timeout(900_000);
    const results = await judge(cases, forms);
    t.deepEqual((await shrink(results.filter(isFault).slice(0, 3))).map(describeFault), []);
    t.deepEqual(new Set(results.map(({ breaks }) => breaks)), new Set([true, false]));
  });
}
