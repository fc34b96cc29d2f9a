// Signatures on which gcc 12 and clang 21 disagree, and the means to confirm that by a run. docs/calls.md lists them.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { compare } from "../../../../dist/index.js";
import { arrivesWhole, claimsOf } from "./oracle.js";
import { headerOf, randomSignatures, scalar } from "./signatures.js";

const [INT, LONG_DOUBLE, VECTOR8, VECTOR16] = ["int", "long double", "vector8", "vector16"].map(scalar);

/** `leaves` gives each leaf's type by its path. A bit-field's is null. */
function record(name, body, leaves) {
  const listed = Object.entries(leaves).map(([path, type]) => ({
    path: `.${path}`,
    name: type,
    isBitField: type === null,
  }));
  return {
    name,
    definition: `${name} ${body};`,
    leaves: listed.map((leaf) => ({ ...leaf, name: leaf.name ?? "int" })),
  };
}

const FLEXIBLE = record("struct flexible", "{ int n; char data[]; }", { n: "int" });
const EMPTY = record("struct empty", "{}", {});
const FILLER = record("struct filler", "{ int : 27; }", {});
const PAIR = record("struct pair", "{ int a, b; }", { a: "int", b: "int" });
const LONE_DOUBLE = record("union lone", "{ double d; }", { d: "double" });
const HOLDS_VECTOR = record("struct holder", "{ vector16 v; }", { v: "vector16" });
const PACKED_BITS = record("struct bits", "{ long long a : 44; } __attribute__((packed))", { a: null });
const PACKED_DOUBLES = record("struct doubles", "{ double a, b; } __attribute__((packed))", {
  a: "double",
  b: "double",
});
const ZERO_WIDTH = record("struct zero", "{ short : 0; double d[2]; }", { "d[0]": "double", "d[1]": "double" });
const ZERO_BETWEEN = record("struct between", "{ float a; int : 0; float b; }", { a: "float", b: "float" });
const UNNAMED_BITS = record("struct unnamed", "{ float a; int : 8; }", { a: "float" });
const COMPLEX = scalar("_Complex double");
const EIGHT_DOUBLES = Array(8).fill(scalar("double"));

/** Each is tried on every machine that has its attribute. The last is passed alike everywhere. */
const CANDIDATES = {
  "struct with a flexible array": { parameters: [FLEXIBLE] },
  "empty struct as the result": { parameters: [INT], result: EMPTY },
  "empty struct as an argument": { parameters: [EMPTY, INT] },
  "struct of only an unnamed bit-field": { parameters: [FILLER, INT] },
  "struct of a float and an unnamed bit-field": { parameters: [UNNAMED_BITS] },
  "zero-width bit-field before an array of doubles": { parameters: [ZERO_WIDTH] },
  "zero-width bit-field between floats": { parameters: [ZERO_BETWEEN] },
  "union of one double": { parameters: [LONE_DOUBLE] },
  "packed struct with a long long bit-field": { parameters: [INT, PACKED_BITS] },
  "packed struct of doubles on the stack": { parameters: [...EIGHT_DOUBLES, scalar("float"), PACKED_DOUBLES] },
  "8-byte vector": { parameters: [VECTOR8] },
  "16-byte vector": { parameters: [VECTOR16] },
  "16-byte vector as the result": { parameters: [INT], result: VECTOR16 },
  "struct that holds a vector": { parameters: [INT, HOLDS_VECTOR] },
  "long double as the result": { parameters: [INT], result: LONG_DOUBLE },
  "complex double": { parameters: [COMPLEX] },
  "fastcall with a struct as the result": { parameters: [INT], result: PAIR, attributes: "fastcall" },
  "regparm with a long double before an int": { parameters: [LONG_DOUBLE, INT], attributes: "regparm(3)" },
  "regparm with a union of one double": { parameters: [LONE_DOUBLE], attributes: "regparm(3)" },
  "struct of two ints": { parameters: [PAIR], result: PAIR },
};

/** For each candidate: the notes of `compare --functions`, and whether a run with mixed compilers `fails` either way. */
export async function differencesOn(machine, folder) {
  const { lacks = [], conventions = [""] } = machine;
  const usable = Object.entries(CANDIDATES).filter(
    ([, { parameters, attributes }]) =>
      (!attributes || conventions.includes(attributes)) && !parameters.some(({ name }) => lacks.includes(name)),
  );
  const functions = usable.map(([, each], at) => ({
    name: `f${at}`,
    result: null,
    attributes: conventions[0],
    ...each,
  }));
  const types = new Set(functions.flatMap(({ parameters, result }) => [...parameters, result]));
  const prelude = randomSignatures({ seed: 0, count: 0 }).definitions.filter((text) => text.startsWith("typedef"));
  const signatures = { definitions: [...prelude, ...[...types].flatMap((type) => type?.definition ?? [])], functions };
  writeFileSync(join(folder, "api.h"), headerOf(signatures));
  const sides = { target: machine.target, fromCompiler: "gcc", toCompiler: "clang" };
  const compared = await compare(join(folder, "api.h"), { ...sides, functions: true });
  const job = { machine, signatures, folder };
  const [gcc, clang] = [await claimsOf({ ...job, compiler: "gcc" }), await claimsOf({ ...job, compiler: "clang" })];
  // Only what the caller means to pass, and the callee to return, is left. So no stale copy can hide a difference.
  const meant = (caller, callee) =>
    caller.map(({ parameters, result }, at) => ({
      parameters,
      result: result.byReference ? result : callee[at].result,
    }));
  const runs = [
    await arrivesWhole({ ...job, claims: meant(gcc, clang), caller: "gcc", callee: "clang" }),
    await arrivesWhole({ ...job, claims: meant(clang, gcc), caller: "clang", callee: "gcc" }),
  ];
  return usable.map(([title], at) => ({
    title,
    notes: compared.functions
      .find(({ name }) => name === `f${at}`)
      .notes.filter((note) => note.includes("passed differently")),
    fails: runs.some((run) => !run[at]),
  }));
}
