import test from "ava";
import { gapsOf, wastedBits } from "../../../dist/core/layout/padding.js";

const record = (sizeBits, spans, bases = []) => ({
  kind: "struct",
  sizeBits,
  bases,
  members: spans.map(([offsetBits, bits]) => ({ name: "m", type: { kind: "scalar" }, offsetBits, sizeBits: bits })),
});
const gaps = (type) => gapsOf(type).map(({ kind, offsetBits, sizeBits }) => `${kind} ${offsetBits}+${sizeBits}`);

test("gaps are what no member covers, whatever the members' order and overlap", (t) => {
  const type = record(128, [
    [64, 8],
    [0, 32],
    [0, 8],
    [35, 5],
  ]);
  t.deepEqual(gaps(type), ["hole 32+3", "hole 40+24", "tail 72+56"]);
  t.is(wastedBits(type), 83);
});

test("what follows a member of unknown size is not called a hole", (t) => {
  const type = record(128, [
    [0, 8],
    [32, null],
    [96, 8],
  ]);
  t.deepEqual(gaps(type), ["hole 8+24", "unknown 32+64", "tail 104+24"]);
  t.is(wastedBits(type), 48);
  t.deepEqual(
    gaps(
      record(64, [
        [0, 8],
        [null, 8],
      ]),
    ),
    ["unknown 8+56"],
  );
});

test("a base leaves its tail padding to the derived class, and a virtual one is somewhere in the rest", (t) => {
  const base = record(64, [[0, 40]]);
  t.deepEqual(gaps(record(64, [[40, 8]], [{ type: base, offsetBits: 0, virtual: false }])), ["tail 48+16"]);
  const middle = record(128, [[0, 64]], [{ type: base, offsetBits: null, virtual: true }]);
  t.deepEqual(gaps(record(192, [[96, 32]], [{ type: middle, offsetBits: 0, virtual: false }])), [
    "hole 64+32",
    "unknown 128+64",
  ]);
});
