import test from "ava";
import { annotate } from "../../../dist/core/cly/annotate.js";
import { evaluate } from "../../../dist/core/cly/evaluate.js";
import { parse } from "../../../dist/core/cly/parse.js";
import { SharingAnnotator } from "../../../dist/core/cly/sharing-annotator.js";
import { PLATFORMS } from "../../../dist/core/targets/abis.js";
import { calculatorFor } from "../../../dist/core/targets/calculator.js";
import { Random } from "../../../dist/generator/fuzz/random.js";
import { randomFile } from "../../../dist/generator/fuzz/random-file.js";

const ABIS = Object.values(PLATFORMS).flatMap(Object.values);

function alone(document, abi) {
  try {
    return annotate(document, evaluate(document, calculatorFor(abi)), "expected-file");
  } catch {
    return undefined;
  }
}

test("sharing a result between ABIs never changes it", (t) => {
  const random = new Random("1");
  // Small files depend on few properties, and so share the most.
  const texts = Array.from({ length: 400 }, () => randomFile(random, random.pick(ABIS), random.between(1, 2), []));
  let shared = 0;
  for (const text of [...texts, "A = [70000]char", "A = [0x1_0000_0000]char"]) {
    const document = parse({ name: "input.txt", text });
    const annotator = new SharingAnnotator(document);
    const abis = random.shuffled(ABIS);
    const results = abis.map((abi) => annotator.annotate(abi));
    t.deepEqual(
      results.map((result) => result?.text),
      abis.map((abi) => alone(document, abi)),
      text,
    );
    shared += results.filter(Boolean).length - new Set(results.filter(Boolean)).size;
  }
  t.true(shared > texts.length * 10);
});
