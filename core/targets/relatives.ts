// Finds the target that differs from another in a few columns, as a flag like -m32 or -EL asks for.
import { ARM_VERSIONS, type Trait } from "./target-table.js";
import { ALL_TARGETS, LIBRARY_VARIANTS, type Target } from "./targets.js";

const MATCHED_COLUMNS = ["architecture", "pointerBits", "byteOrder", "system", "cLibrary"] as const;

export type TargetChanges = Partial<Pick<Target, (typeof MATCHED_COLUMNS)[number] | "traits">>;

/**
 * The target that has the columns of `start` with `changes` made, or undefined when the table has none. Traits need not
 * match: the target with the most similar ones is taken.
 */
export function relativeOf(start: Target, changes: TargetChanges): Target | undefined {
  const wanted = { ...start, ...changes };
  const differingTraits = ({ traits }: Target): Trait[] =>
    [...traits, ...wanted.traits].filter((trait) => traits.includes(trait) !== wanted.traits.includes(trait));
  const distance = (target: Target): number =>
    differingTraits(target).reduce((sum, trait) => sum + (isArmVersion(trait) ? 2 : 1), 0);
  const [found] = [start, ...ALL_TARGETS, ...LIBRARY_VARIANTS.map(({ target }) => target)]
    .filter((target) => MATCHED_COLUMNS.every((column) => target[column] === wanted[column]))
    .sort((a, b) => distance(a) - distance(b));
  // A toolchain that the user named builds for the relative too.
  const { gccPrefix, systemCompiler } = start;
  return found && gccPrefix !== undefined ? { ...found, gccPrefix, systemCompiler } : found;
}

export function isArmVersion(trait: string): boolean {
  return ARM_VERSIONS.some((version) => version === trait);
}

/** Whether one gcc builds for both targets, as `arm-none-eabi-gcc` does for every Cortex-M. */
export function shareCompiler(a: Target, b: Target): boolean {
  return a.architecture === b.architecture && a.system === b.system && a.cLibrary === b.cLibrary;
}
