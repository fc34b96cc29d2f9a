import type { Machine } from "../layout/model.js";
import type { Family } from "../layout/provenance.js";
import { TruelayoutError } from "../support/errors.js";
import { forEachInParallel } from "../support/parallel.js";
import { RUST_NAMES } from "../targets/rust-names.js";
import { resolveTargets } from "../targets/target-names.js";
import type { Target } from "../targets/targets.js";
import type { LoadOptions } from "./loaded.js";

const SYSTEM_WORD = /musl|vxworks/;

/**
 * Like `resolveTargets`. Some of Rust's names share a row with a target that has the same rules but another C library.
 * Those keep their own name, so that they do not get that library's headers.
 */
export function resolveInputTargets(patterns: readonly string[]): Target[] {
  const targets = patterns.flatMap((pattern) =>
    resolveTargets([pattern]).map((target) => {
      const system = SYSTEM_WORD.exec(pattern)?.[0];
      if (system === undefined || target.name.includes(system)) return target;
      const spellings = [...RUST_NAMES].filter(([name, ours]) => ours === target.name && name.includes(system));
      return { ...target, name: RUST_NAMES.has(pattern) ? pattern : (spellings[0]?.[0] ?? pattern) };
    }),
  );
  return [...new Map(targets.map((target) => [target.name, target])).values()];
}

/** False only when something that the machine states rules the target out. */
export function couldBe(machine: Machine, target: Target): boolean {
  const container = machine.container === "pdb" ? "coff" : machine.container;
  return (
    machine.byteOrder === target.byteOrder &&
    (machine.architecture ?? target.architecture) === target.architecture &&
    (machine.pointerBits ?? target.pointerBits) === target.pointerBits &&
    (container ?? target.container) === target.container
  );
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
  await forEachInParallel(items.entries(), undefined, async ([index, item]) => {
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
