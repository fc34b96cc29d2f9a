import { scratch } from "../../helpers/cli.js";
import { testWith } from "../../helpers/needs.js";
import { HOST_HEADERS } from "../../helpers/sources.js";
import { COMPILERS, NUMPY, roundTrip } from "./round-trip.js";

const COUNT = 50;

for (const [index, [target, [compiler]]] of Object.entries(COMPILERS).entries()) {
  testWith(
    compiler,
    HOST_HEADERS,
    "gcc",
    "python3",
    "mypy",
    NUMPY,
  )(`random values from ${target} survive in every language`, async (t) => {
    const { c, ts, python, numpy } = await roundTrip(target, {
      seed: index,
      count: COUNT,
      cwd: scratch(t),
      checksTypes: index === 2,
      strings: index % 2 === 0,
    });
    t.deepEqual([c.faults, ts.faults, python.faults, numpy.faults], [[], [], [], []]);
    t.deepEqual([ts.checked, python.checked, numpy.checked], [COUNT, COUNT, COUNT]);
    t.true(c.checked > COUNT / 2);
  });
}

for (const target of ["i686-unknown-linux-gnu", "s390x-unknown-linux-gnu"]) {
  testWith(
    COMPILERS[target][0],
    HOST_HEADERS,
    "g++",
  )(`random classes from ${target} are never constructed or destroyed`, async (t) => {
    const { "c++": result } = await roundTrip(target, { seed: 7, count: COUNT, cwd: scratch(t), classes: true });
    t.deepEqual(result.faults, []);
    t.true(result.checked > COUNT / 2);
  });
}
