// The `targets` command: the table of targets as JSON.

import type { ByteOrder } from "../layout/model.js";
import type { Family } from "../layout/provenance.js";
import { resolveTargets } from "./target-names.js";
import { ALL_TARGETS, DEFAULT_TARGETS, familiesOf } from "./targets.js";

export interface JsonTarget {
  name: string;
  /** The target's system compiler. */
  compiler: Family;
  pointerBits: number;
  byteOrder: ByteOrder;
  /** Whether a suite has the target without naming it in `extra_targets`. */
  default: boolean;
  /** The families whose rules the calculator knows for it. */
  rules: Family[];
}

export interface TargetList {
  version: 1;
  targets: JsonTarget[];
}

/** Lists the targets that the names or patterns stand for, or all of them when there are none. */
export function listTargets(patterns: readonly string[]): TargetList {
  const targets = (patterns.length > 0 ? resolveTargets(patterns) : ALL_TARGETS).map((target) => ({
    name: target.name,
    compiler: target.systemCompiler,
    pointerBits: target.pointerBits,
    byteOrder: target.byteOrder,
    default: DEFAULT_TARGETS.includes(target),
    rules: familiesOf(target),
  }));
  return { version: 1, targets };
}
