import { readLayoutJson } from "../../../dist/core/layout/json/read.js";
import { layoutDocument, layoutJson } from "../../../dist/core/layout/json/write.js";
import { select } from "../../../dist/core/layout/selection.js";
import { TruelayoutError } from "../../../dist/core/support/errors.js";
import { build, only, ZIG } from "../../helpers/binaries.js";
import { testWith } from "../../helpers/needs.js";

const SOURCE = `enum Big : unsigned long long { MOST = ~0ULL }; struct Base { long double real; }; struct Far;
typedef struct Node *Link;
struct Node : Base { Link next; const Big big[2][3]; int (*call)(Far *, ...); unsigned bits : 5; union { char c; struct { short s; } in; }; } node{};`;

async function listed(t, selection = {}) {
  const built = await build(
    t,
    { "a.cpp": SOURCE },
    ...["x86_64", "powerpc"].map((target) => `clang -target ${target} -g -c a.cpp -o ${target}.o`),
  );
  const sets = [await built.read("x86_64.o"), await built.read("powerpc.o")];
  return select(
    sets.map((set, index) => ({ title: `input ${index}`, set })),
    selection,
  );
}

const textOf = (listings) => [...layoutJson(listings)].join("");

testWith(ZIG)("what is read back is written the same again", async (t) => {
  const text = textOf(await listed(t));
  t.is(textOf(select(readLayoutJson(text, "a.json"), {})), text);
});

testWith(ZIG)("one selected type carries all that it leads to", async (t) => {
  const [{ set }, other] = readLayoutJson(textOf(await listed(t, { types: ["Node"] })), "a.json");
  const node = only(set, "Node");
  t.is(set.types.length, 1);
  t.is(node.members[0].type.target.target, node);
  t.is(node.bases[0].type.members[0].type.floatFormat, "x87");
  t.is(node.members[1].type.element.element.target.enumerators[0].value, 2n ** 64n - 1n);
  t.like(node.members[2].type.target, {
    variadic: true,
    parameters: [{ target: { kind: "incomplete", name: "Far" } }],
  });
  t.like(node.members[4].type, { kind: "union", members: [{ offsetBits: 0 }] });
  t.like(other.set.machine, { byteOrder: "big", pointerBits: 32 });
});

testWith(ZIG)("a document that is wrong is refused with the path of the fault", async (t) => {
  const listings = await listed(t, { types: ["Node"] });
  const pointerIn = (document) => document.referenced.find(({ kind }) => kind === "pointer");
  const faults = [
    [(document) => Object.assign(document, { version: 2 }), /version must be 1/],
    [(document) => Object.assign(document.types[0], { sizeBits: "8" }), /types\[0\]\.sizeBits must be a whole number/],
    [
      (document) => Object.assign(document.types[0].members[0], { type: "Gone" }),
      /types\[0\]\.members\[0\]\.type .*'Gone'/,
    ],
    [(document) => Object.assign(document.types[0].members[0], { type: "struct Node" }), /does not contain itself/],
    [(document) => Object.assign(pointerIn(document), { target: pointerIn(document).id }), /not made of itself/],
    [
      (document) => Object.assign(document.inputs[0].machine, { byteOrder: "middle" }),
      /byteOrder must be one of little, big/,
    ],
    [(document) => Object.assign(document.types[0], { input: 9 }), /input must be an index/],
  ];
  for (const [spoil, message] of faults) {
    const document = layoutDocument(listings);
    spoil(document);
    t.throws(() => readLayoutJson(JSON.stringify(document), "a.json"), { instanceOf: TruelayoutError, message });
  }
  t.throws(() => readLayoutJson("{", "a.json"), { message: /^a\.json: not valid JSON/ });
});
