import type { FunctionDeclaration } from "../../core/layout/model.js";
import type { Family } from "../../core/layout/provenance.js";
import type { Target } from "../../core/targets/targets.js";
import type { LocatedCall } from "./locate.js";

/** One function on one target. */
export interface FunctionCall extends LocatedCall {
  declaration: FunctionDeclaration;
  isCpp: boolean;
  target: Target;
  /** The family that answered, and the one that was wanted if that was another. */
  compiler: Family;
  standInFor: Family | null;
}
