// scripts/new-check.js adds to both lists.
import type { Check } from "../api/check.js";
import { budgetSize } from "./budget-size.js";
import { cachelineStraddle } from "./cacheline-straddle.js";
import { packedMisaligned } from "./packed-misaligned.js";
import { paddingReorder } from "./padding-reorder.js";
import { portabilityCompiler } from "./portability-compiler.js";
import { portabilityIgnoredAnnotation } from "./portability-ignored-annotation.js";
import { portabilityTarget } from "./portability-target.js";

export const BUILT_IN_CHECKS: readonly Check[] = [
  budgetSize,
  cachelineStraddle,
  packedMisaligned,
  paddingReorder,
  portabilityCompiler,
  portabilityIgnoredAnnotation,
  portabilityTarget,
];
