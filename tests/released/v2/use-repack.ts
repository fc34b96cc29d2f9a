import { deepStrictEqual } from "node:assert";
import { batch, reading, UNIT_AMP, word } from "./sensor-repack.js";

const data = new Uint8Array(Buffer.from(process.argv[2] ?? "", "hex"));
const value: reading = reading.decode(data, 0);
deepStrictEqual([reading.encode(value), reading.size], [data, data.length]);
deepStrictEqual(value, {
  ...{ channel: 7, value: -2, unit: UNIT_AMP, valid: true, gain: 5, trim: -3, label: [97, 98, 99, 0] },
  ranges: [{ low: 1, high: 2 }, { low: -3, high: 4 }],
  ...{ scale: 0.5, stamp: 1n << 40n },
});
deepStrictEqual(word.as_bytes(word.from_whole(0x01020304)), [4, 3, 2, 1]);
deepStrictEqual(batch.decode(new Uint8Array([2, 0, 0, 0, 5, 0, 6, 0]), 0, 2).samples, [5, 6]);
console.log("ok");
