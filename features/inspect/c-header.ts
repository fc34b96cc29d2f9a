// Writes the selected types of one input as a C header.

import { basename } from "node:path";
import { compilerOf, targetForBinary, writeHeader } from "../../core/render/c/header.js";
import { doubtsIn } from "../../core/render/doubts.js";
import { userError } from "../../core/support/errors.js";
import type { Warn } from "../../core/support/warnings.js";
import type { Target } from "../../core/targets/targets.js";
import type { InspectedInput } from "./inspect.js";

/** `targets` are those that the user named. For a binary they settle which system the header is for. */
export function cHeaderOf(
  inspected: readonly InspectedInput[],
  targets: readonly Target[] | undefined,
  warn: Warn,
): string {
  const [only, ...others] = inspected;
  if (only === undefined || others.length > 0) {
    const titles = inspected.map(({ title }) => title);
    throw userError(
      "invalid-option",
      `a C header is for one input and one target, but there are ${titles.length}: ${titles.slice(0, 3).join(", ")}${titles.length > 3 ? ", ..." : ""}. Write one for each.`,
    );
  }
  const { loaded, set, types, typedefs } = only;
  const { text, warnings } = writeHeader([...types, ...typedefs], loaded.target ?? targetForBinary(set, targets), {
    origin: basename(loaded.name),
    compiler: compilerOf(set),
    comments: doubtsIn([loaded]),
  });
  for (const warning of warnings) warn(warning);
  return text;
}
