import { scratch } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";
import { HOST_HEADERS } from "../../helpers/sources.js";
import { COMPILERS, roundTrip } from "./round-trip.js";

const COUNT = 60;

for (const [index, [target, [compiler]]] of Object.entries(COMPILERS).entries()) {
  testWith(
    compiler,
    HOST_HEADERS,
    "gcc",
    "python3",
    "mypy",
  )(`random values from ${target} survive in three languages`, async (t) => {
    const { c, ts, python } = await roundTrip(target, {
      seed: index,
      count: COUNT,
      cwd: scratch(t),
      checksTypes: index === 2,
    });
    t.deepEqual([c.faults, ts.faults, python.faults], [[], [], []]);
    t.deepEqual([ts.checked, python.checked], [COUNT, COUNT]);
    t.true(c.checked > COUNT / 2);
  });
}
