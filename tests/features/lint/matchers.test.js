import test from "ava";
import { loadCly } from "../../../dist/core/input/load-cly.js";
import { Sources } from "../../../dist/core/input/source-texts.js";
import { resolveInputTargets } from "../../../dist/core/input/targets.js";
import { runChecks } from "../../../dist/features/lint/run/run-checks.js";
import { lintInput } from "../../../dist/features/lint/views/from-loaded.js";
import { matchers } from "../../../dist/index.js";

const { allOf, annotated, anyOf, bind, bitField, eachMember, hasElement, hasMember, hasType } = matchers;
const { kind, member, named, record, sizeBits, type, unless, where } = matchers;

const text = `
Handle = typedef ptr
Kind = enum { 1 }
Flags = struct { a u8:1, b u8:7 }
Header = @attr_packed struct { tag u8, handle Handle }
Body = union { @align(16) raw [4]u32, kinds [2]Kind }
`;
const input = lintInput(
  loadCly({ name: "a.cly", text }, { targets: resolveInputTargets(["x86_64-linux-gnu"]) }),
  [],
  new Sources(),
);

/** Each match as its type's name, and the names of what it bound. */
function matches(matcher) {
  const found = [];
  const run = ({ name, bound }) => found.push([name, ...Object.values(bound).map((node) => node.name)].join(" "));
  const { failures } = runChecks(
    input,
    [{ check: { name: "probe", matcher, run }, options: {}, ignoredTypes: [] }],
    new Set(),
  );
  if (failures.length > 0) throw new Error(failures[0].reason);
  return found.sort();
}

const CASES = {
  "record takes structs and unions": [record(), ["Body", "Flags", "Header"]],
  "kind takes any of its words": [kind("enum", "typedef"), ["Handle", "Kind"]],
  "named takes patterns": [named("H*", "Kind"), ["Handle", "Header", "Kind"]],
  "sizeBits takes a number": [sizeBits(72), ["Header"]],
  "sizeBits includes both ends": [sizeBits({ atLeast: 32, atMost: 64 }), ["Handle", "Kind"]],
  "annotated on a type": [annotated("attr_packed"), ["Header"]],
  "annotated on a member": [hasMember(annotated()), ["Body"]],
  "annotated tells the kinds apart": [hasMember(annotated("attr_packed")), []],
  "hasMember binds the first": [hasMember(bind("m", bitField())), ["Flags a"]],
  "eachMember binds each": [eachMember(bind("m", bitField())), ["Flags a", "Flags b"]],
  "a bit-field's size is its width": [eachMember(bind("m", member(sizeBits(7)))), ["Flags b"]],
  "hasType sees a typedef": [hasMember(hasType(bind("t", named("Handle")))), ["Header Handle"]],
  "hasType sees behind it": [hasMember(hasType(kind("pointer"))), ["Header"]],
  "hasElement looks into an array": [eachMember(bind("m", hasType(hasElement(kind("enum"))))), ["Body kinds"]],
  "allOf needs all": [allOf(named("H*"), record()), ["Header"]],
  "allOf pairs the bindings": [
    allOf(named("Flags"), eachMember(bind("x", member())), eachMember(bind("y", member()))),
    ["Flags a a", "Flags a b", "Flags b a", "Flags b b"],
  ],
  "anyOf binds as the first that matches": [
    record(anyOf(hasMember(bind("m", named("tag"))), hasMember(bind("m", named("handle", "raw"))))),
    ["Body raw", "Header tag"],
  ],
  "unless inverts": [type(unless(record())), ["Handle", "Kind"]],
  "where takes any test": [record(where(({ alignBits }) => alignBits === 128)), ["Body"]],
};

for (const [title, [matcher, expected]] of Object.entries(CASES)) {
  test(title, (t) => t.deepEqual(matches(matcher), expected));
}

test("a size that is not known is in no range", (t) => {
  t.deepEqual(sizeBits({ atMost: 8 }).hits({ sizeBits: null }), []);
});
