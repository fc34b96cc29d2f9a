import { readLayoutJson } from "../layout/json/read.js";
import type { LayoutSet } from "../layout/model.js";
import { groupBy } from "../support/group.js";
import { findTarget, usualGccPrefix } from "../targets/target-names.js";
import type { Target } from "../targets/targets.js";
import type { LoadedFile } from "./loaded.js";
import { resolveInputTargets } from "./targets.js";

/** The JSON of `inspect`. What it holds for one target, from however many inputs, becomes one set. */
export function loadBaseline(name: string, text: string): LoadedFile[] {
  const sets = readLayoutJson(text, name).map(({ set }) => set);
  const byTarget = groupBy(sets, (set) => targetOf(set)?.name ?? JSON.stringify(set.machine));
  return [...byTarget.values()].map((same) => {
    const types = same.flatMap((set) => set.types);
    const typedefs = same.flatMap((set) => set.typedefs);
    // Advice on what to list was for the run that wrote the baseline.
    const warnings = same.flatMap((set) => set.warnings).filter(({ code }) => code !== "types-in-includes");
    const layouts = { ...same[0], types, typedefs, warnings };
    return { kind: "baseline", name, layouts, target: targetOf(same[0]) };
  });
}

function targetOf({ provenance }: LayoutSet): Target | null {
  if (provenance === null || findTarget(provenance.target) === undefined) return null;
  const [target = null] = resolveInputTargets([provenance.target]);
  // A source that is compared with the baseline then gets the same cross compiler's own headers.
  const namesGcc = target !== null && target.system !== "none" && provenance.headers === "toolchain";
  return namesGcc ? { ...target, gccPrefix: usualGccPrefix(target) } : target;
}
