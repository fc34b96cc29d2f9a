// padding-reorder on random class hierarchies, with a C++ compiler as the judge of every figure.
import { join } from "node:path";
import { execa } from "execa";
import fc from "fast-check";
import { lint } from "../../../dist/index.js";
import { scratch } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";

const SEED = Number(process.env.TRUELAYOUT_SEED ?? 7);
const COUNT = Number(process.env.TRUELAYOUT_COUNT ?? 60);
const checks = "-*,padding-reorder";

const COMPILERS = [
  { command: "x86_64-linux-gnu-g++", target: "x86_64-linux-gnu", flags: [] },
  { command: "clang-22", target: "x86_64-pc-windows-msvc", flags: ["--target=x86_64-pc-windows-msvc"] },
];

const oneClass = fc.record({
  members: fc.array(fc.constantFrom("char", "char", "short", "int", "long long"), { minLength: 1, maxLength: 4 }),
  // Most of these make the class something other than plain old data. The last two only look as if they did.
  trait: fc.constantFrom(
    "plain",
    "plain",
    "constructor",
    "protected",
    "virtual",
    "initialiser",
    "defaulted",
    "uncopyable",
  ),
});
const chains = fc.sample(fc.array(oneClass, { minLength: 2, maxLength: 3 }), {
  seed: SEED,
  numRuns: COUNT,
  unbiased: true,
});

/** A namespace in which C1 derives from C0, and so on. `orders` gives some of the classes another member order. */
function chainText(chain, namespace, orders = {}) {
  const classes = chain.map(({ members, trait }, level) => {
    const name = `C${level}`;
    const order = orders[level] ?? members.map((_, index) => `m${index}`);
    const fields = order.map((field) => `${members[field.slice(1)]} ${field}${trait === "initialiser" ? " = 0" : ""};`);
    const extra =
      {
        constructor: `${name}() {}`,
        protected: "protected:",
        virtual: "virtual void f() {}",
        defaulted: `${name}() = default;`,
        uncopyable: `${name}() = default; ${name}(const ${name} &) = delete;`,
      }[trait] ?? "";
    return `struct ${name} ${level > 0 ? `: C${level - 1}` : ""} { ${extra} ${fields.join(" ")} };`;
  });
  return `namespace ${namespace} { ${classes.join(" ")} }\n`;
}

const placeOf = (type) => /^n(\d+)::C(\d)$/.exec(type).slice(1).map(Number);

/** Has the compiler check the sizes that each finding promises, for its class and for those that derive from it. */
async function confirm({ command, flags }, findings) {
  const claims = findings.map(({ type, order, newSizeBits, derived = [] }, index) => {
    const [chain, level] = placeOf(type);
    const sizes = [{ type, newSizeBits }, ...derived].filter((each) => each.newSizeBits !== null);
    const asserts = sizes.map(
      (each) => `static_assert(sizeof(r${index}::C${placeOf(each.type)[1]}) == ${each.newSizeBits / 8}, "${type}");\n`,
    );
    return chainText(chains[chain], `r${index}`, { [level]: order }) + asserts.join("");
  });
  await execa(command, [...flags, "-fsyntax-only", "-x", "c++", "-"], { input: claims.join("") });
}

const SOURCE = chains.map((chain, index) => chainText(chain, `n${index}`)).join("");

for (const compiler of COMPILERS) {
  testWith(compiler.command)(`the promised sizes of derived classes hold on ${compiler.target}`, async (t) => {
    const { findings } = await lint({ source: SOURCE, language: "c++" }, { checks, target: compiler.target });
    t.true(findings.filter(({ type }) => !type.endsWith("C0")).length > COUNT / 20);
    await t.notThrowsAsync(confirm(compiler, findings));
  });
}

const [GCC] = COMPILERS;

testWith(GCC.command)("the promised sizes of derived classes hold for an object", async (t) => {
  const cwd = scratch(t, { "a.cpp": SOURCE });
  const debug = ["-g", "-fno-eliminate-unused-debug-types", "-femit-class-debug-always"];
  await execa(GCC.command, [...debug, "-c", "a.cpp"], { cwd });
  const { findings } = await lint(join(cwd, "a.o"), { checks });
  t.true(findings.filter(({ type }) => !type.endsWith("C0")).length > COUNT / 20);
  await t.notThrowsAsync(confirm(GCC, findings));
});

testWith(GCC.command)("a base's tail padding counts for the derived class, and against the base", async (t) => {
  // g++ makes Timer 24 bytes with `armed` first, but keeps PodTimer at 32. Leaf has 24 in either order of Node.
  const source = `struct Object { Object(); long id; char tag; };
struct Timer : Object { long due; char armed; };
struct Pod { long id; char tag; };
struct PodTimer : Pod { long due; char armed; };
struct Node { Node(); char colour; long key; char depth; };
struct Leaf : Node { char text[7]; };`;
  const cwd = scratch(t, { "a.cpp": source });
  await execa(GCC.command, ["-g", "-fno-eliminate-unused-debug-types", "-c", "a.cpp"], { cwd });
  for (const input of ["a.cpp", "a.o"]) {
    const { findings } = await lint(join(cwd, input), { checks, target: GCC.target });
    t.like(findings, [
      { type: "Timer", order: ["armed", "due"], newSizeBits: 24 * 8 },
      { type: "Node", derived: [{ type: "Leaf", sizeBits: 24 * 8, newSizeBits: 24 * 8 }] },
    ]);
    t.is(findings[1].notes.at(-1), "derived classes already use its tail padding: 'Leaf' would stay at 24 bytes");
    t.is(findings.length, 2);
  }
});
