import type { Family } from "../layout/provenance.js";
import { calculatorFor } from "../targets/calculator.js";
import { abiOf, type Target } from "../targets/targets.js";
import { type Evaluation, evaluate } from "./evaluate.js";
import type { Document } from "./syntax.js";

/** Lays a file out with the built-in calculator. The family defaults to the target's system compiler. */
export function calculateFigures(document: Document, target: Target, family?: Family): Evaluation {
  return evaluate(document, calculatorFor(abiOf(target, family)));
}
