import test from "ava";
import * as library from "../../dist/index.js";

// Whatever is exported is promised for good: add to this list with care, and never take from it.
test("the library exports what it promises", (t) => {
  const promised = [
    "TruelayoutError",
    "abi",
    "bindings",
    "cHeader",
    "calculate",
    "calls",
    "compare",
    "defineCheck",
    "emit",
    "fuzz",
    "generate",
    "inspect",
    "lint",
    "matchers",
    "query",
    "registerSuite",
    "repack",
    "targets",
    "testSuite",
  ];
  t.deepEqual(Object.keys(library).sort(), promised);
});
