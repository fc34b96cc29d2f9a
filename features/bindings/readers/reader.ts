import type { LoadOptions } from "../../../core/input/loaded.js";
import type { Warn } from "../../../core/support/warnings.js";
import type { Target } from "../../../core/targets/targets.js";
import type { Bindings } from "../model.js";

export interface ReadRequest {
  /** As the user spelled it. */
  path: string;
  targets: readonly Target[];
  options: LoadOptions;
  warn: Warn;
}

/** Gives, for each target, the bindings or the reason why they cannot be read for it. */
export type Reader = (request: ReadRequest) => Promise<(Bindings | string)[]>;
