// A prototype that is written from a binary must be passed as the original is, unless the writer reports a doubt.
// The compiler is the judge of both, through `calls`.

import { CWriter } from "../../../../dist/core/render/c/writer.js";
import { resolveTarget } from "../../../../dist/core/targets/target-names.js";
import { calls } from "../../../../dist/index.js";
import { build } from "../../../helpers/binaries.js";
import { testWith } from "../../../helpers/needs.js";
import { seededRandom } from "../../../helpers/random-records.js";

const SEED = Number(process.env.TRUELAYOUT_SEED ?? 1);
const COUNT = Number(process.env.TRUELAYOUT_COUNT ?? 80);
const SCALARS = ["float", "float", "double", "double", "char", "int", "long long", "_Complex float", "long double"];

/** Small records, which go in registers. They use nothing that debug info hides, such as an unnamed bit-field. */
function randomFunctions(seed, count) {
  const random = seededRandom(seed);
  const pick = (items) => items[random(items.length)];
  const aligned = () => (random(7) === 0 ? ` __attribute__((aligned(${pick([8, 16])})))` : "");
  let members = 0;
  const record = (depth, tag) => {
    const parts = Array.from({ length: 1 + random(2) }, () => member(depth));
    return `${random(5) === 0 ? "union" : "struct"} ${tag} { ${parts.join(" ")} }${aligned()}`;
  };
  const member = (depth) => {
    const name = `m${members++}`;
    const choice = random(8);
    if (choice === 0 && depth < 2) return `${record(depth + 1, "")} ${random(2) ? name : ""};`;
    if (choice === 1) return `${pick(["int", "long long"])} ${name} : ${1 + random(30)};`;
    return `${pick(SCALARS)} ${name}${random(6) === 0 ? `[${1 + random(2)}]` : ""}${aligned()};`;
  };
  const lines = Array.from({ length: count }, (_, index) => {
    const type = `t${index}`;
    return `typedef ${record(0, `r${index}`)} ${type}; ${type} f${index}(int p0, ${type} p1, float p2) { return p1; }`;
  });
  return lines.join("\n");
}

for (const [index, [target, gcc]] of Object.entries({
  "x86_64-unknown-linux-gnu": "x86_64-linux-gnu-gcc",
  "aarch64-unknown-linux-gnu": "aarch64-linux-gnu-gcc",
  "armv7-unknown-linux-gnueabihf": "arm-linux-gnueabihf-gcc",
  "riscv64-unknown-linux-gnu": "riscv64-linux-gnu-gcc",
}).entries()) {
  testWith(gcc)(`written prototypes use the original's registers on ${target}`, async (t) => {
    const source = randomFunctions(SEED * 10 + index, COUNT);
    const built = await build(t, { "a.c": source }, `${gcc} -g -w -c a.c`);
    const writer = new CWriter(resolveTarget(target));
    const prototypes = (await built.read("a.o", { withFunctions: true })).api.functions
      .map(({ type, name }) => writer.prototype(type, name))
      .filter(({ doubts }) => doubts.every((doubt) => doubt === null));
    t.true(prototypes.length > 0.9 * COUNT);
    const written = writer.text() + prototypes.map(({ text }) => `${text};\n`).join("");
    const placesIn = async (text) => {
      const { functions } = await calls({ source: text }, { target, compiler: "gcc" });
      return new Map(functions.map(({ name, parameters, result }) => [name, { parameters, result }]));
    };
    const [original, copy] = [await placesIn(source), await placesIn(written)];
    t.is(copy.size, prototypes.length);
    const differing = [...copy].filter(
      ([name, places]) => JSON.stringify(places) !== JSON.stringify(original.get(name)),
    );
    t.deepEqual(
      differing.map(([name]) => source.split("\n")[name.slice(1)]),
      [],
    );
  });
}
