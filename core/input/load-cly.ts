import { calculateFigures } from "../cly/calculate.js";
import { parse } from "../cly/parse.js";
import type { Document, Source } from "../cly/syntax.js";
import { toLayouts } from "../cly/to-layouts.js";
import { calculatedBy } from "../layout/provenance.js";
import { TruelayoutError, userError } from "../support/errors.js";
import { editMessage } from "../support/message.js";
import { hostTarget } from "../targets/target-names.js";
import type { Target } from "../targets/targets.js";
import type { LoadedCly, LoadOptions } from "./loaded.js";
import { chosenTargets, defaultCompiler, loadEach } from "./targets.js";

/** Lays cly out for each target, and throws if that fails for any. */
export function loadCly(source: Source, options: LoadOptions): LoadedCly[] {
  const document = parse(source);
  return (chosenTargets(options) ?? [hostTarget()]).map((target) => layOut(document, target, options));
}

/** Like `loadCly`, but a target that fails goes to `onFailedTarget` when the caller has given one. */
export function loadClyInput(source: Source, options: LoadOptions): Promise<LoadedCly[]> {
  const document = parse(source);
  return loadEach(chosenTargets(options) ?? [hostTarget()], options, async (target) =>
    layOut(document, target, options),
  );
}

function layOut(document: Document, target: Target, options: LoadOptions): LoadedCly {
  const family = options.compiler ?? defaultCompiler(target, options);
  try {
    const evaluation = calculateFigures(document, target, family);
    const { container, architecture, byteOrder, pointerBits } = target;
    const provenance = calculatedBy(family, target.name);
    const model = toLayouts(document, evaluation, { container, architecture, byteOrder, pointerBits }, provenance);
    return { kind: "cly", name: document.source.name, target, family, document, evaluation, ...model };
  } catch (error) {
    if (!(error instanceof TruelayoutError) || !options.targets?.length) throw error;
    throw userError(
      error.code,
      editMessage(error.text, (words) => words.replace(/$/m, ` (for ${target.name})`)),
      error,
    );
  }
}
