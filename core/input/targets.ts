import { availableParallelism } from "node:os";
import type { Machine } from "../layout/model.js";
import type { Family } from "../layout/provenance.js";
import { TruelayoutError } from "../support/errors.js";
import { forEachInParallel } from "../support/parallel.js";
import type { Target } from "../targets/targets.js";
import type { LoadOptions } from "./loaded.js";

export { resolveInputTargets } from "../targets/target-names.js";

/** Whether code for `machine` could have been built for `target`. What the machine does not state counts as a match. */
export function couldBe(machine: Machine, target: Target): boolean {
  const container = machine.container === "pdb" ? "coff" : machine.container;
  return (
    machine.byteOrder === target.byteOrder &&
    (machine.architecture ?? target.architecture) === target.architecture &&
    (machine.pointerBits ?? target.pointerBits) === target.pointerBits &&
    (container ?? target.container) === target.container
  );
}

/** Is `couldBe` for a target that the user did not name. An unknown architecture is never taken for a known one. */
export function isKnownToFit(machine: Machine, target: Target): boolean {
  return machine.architecture !== null && couldBe(machine, target);
}

export function machineName({ architecture, pointerBits, byteOrder, container }: Machine): string {
  const details = [container, pointerBits && `${pointerBits}-bit`, `${byteOrder}-endian`].filter(Boolean);
  return `${architecture ?? "an unknown architecture"} (${details.join(", ")})`;
}

export function chosenTargets({ targets, defaultTargets }: LoadOptions): readonly Target[] | undefined {
  return [targets, defaultTargets].find((list) => list?.length);
}

export function defaultCompiler(target: Target, { defaultCompilers }: LoadOptions): Family {
  return defaultCompilers?.get(target.name) ?? target.systemCompiler;
}

/** Does the work for each target, several at a time. The results are in order. */
export async function loadEach<Item, Result>(
  items: readonly Item[],
  { onFailedTarget }: LoadOptions,
  load: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  const failures: TruelayoutError[] = [];
  // With one job for each core, a core would idle whenever this thread reads a result or starts a compiler.
  await forEachInParallel(items.entries(), availableParallelism() + 2, async ([index, item]) => {
    try {
      results[index] = await load(item);
    } catch (error) {
      if (onFailedTarget === undefined || !(error instanceof TruelayoutError)) throw error;
      failures[index] = error;
    }
  });
  // Both lists have holes, which `Object.values` leaves out.
  if (results.length === 0) throw Object.values(failures)[0];
  for (const failure of Object.values(failures)) onFailedTarget?.(failure);
  return Object.values(results);
}
