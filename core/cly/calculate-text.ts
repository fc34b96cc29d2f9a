// The `calc` command: cly text in, and the same text out with its figures.

import type { Family } from "../layout/provenance.js";
import { hostTarget, resolveTarget } from "../targets/target-names.js";
import { abiOf } from "../targets/targets.js";
import { annotate } from "./annotate.js";
import { calculateFigures } from "./calculate.js";
import { parse } from "./parse.js";
import type { Source } from "./syntax.js";

/** `readSource` is called only once the options are known to be good, since it may wait on standard input. */
export function calculateText(readSource: () => Source, options: { target?: string; compiler?: Family }): string {
  const target = options.target === undefined ? hostTarget() : resolveTarget(options.target);
  // This throws when the compiler's rules for the target are not known.
  abiOf(target, options.compiler);
  const document = parse(readSource());
  return annotate(document, calculateFigures(document, target, options.compiler), "all");
}
