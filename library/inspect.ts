import { loadInput, titleOf } from "../input/load.js";
import type { LayoutDocument } from "../layout/json/document.js";
import { layoutDocument } from "../layout/json/write.js";
import { plainNames, select } from "../layout/selection.js";
import { type InputOptions, type LayoutInput, toInput, toLoadOptions } from "./inputs.js";

export interface InspectOptions extends InputOptions {
  /** Stop reading at the first definition of each of `types`. */
  first?: boolean;
  /** Give every member that is a record its own `members`. */
  expand?: boolean;
}

/**
 * The layouts in a binary, a source or cly, as `truelayout inspect --format json` prints them. Separate debug files are
 * found only for a path. Rejects with a `TruelayoutError` when the input cannot be read.
 */
export async function inspect(input: LayoutInput, options: InspectOptions = {}): Promise<LayoutDocument> {
  const { types = [], first = false, expand = false } = options;
  const loaded = await loadInput(toInput(input), {
    ...toLoadOptions(options),
    stopAfter: first ? plainNames(types) : [],
  });
  const sets = loaded.map((each) => ({ title: titleOf(each, loaded), set: each.layouts }));
  return layoutDocument(select(sets, { types, first }), expand);
}
