import type { Architecture, ByteOrder, Container, Machine } from "../layout/model.js";
import { FAMILIES, type Family } from "../layout/provenance.js";
import { userError } from "../support/errors.js";
import { type Abi, PLATFORMS, type Platform } from "./abis.js";
import { DEFAULT_ROWS, EXTRA_ROWS, type TargetRow } from "./target-table.js";

export interface Target extends Machine {
  name: string;
  systemCompiler: Family;
  architecture: Architecture;
  byteOrder: ByteOrder;
  container: Container;
  pointerBits: number;
  platform: Platform;
}

function fromRow([name, systemCompiler, architecture, byteOrder, container, platformName]: TargetRow): Target {
  const platform = PLATFORMS[platformName];
  return { name, systemCompiler, architecture, byteOrder, container, pointerBits: platform.clang.ptr, platform };
}

export const DEFAULT_TARGETS: readonly Target[] = DEFAULT_ROWS.map(fromRow);
const EXTRA_TARGETS: readonly Target[] = EXTRA_ROWS.map(fromRow);
export const ALL_TARGETS: readonly Target[] = [...DEFAULT_TARGETS, ...EXTRA_TARGETS];

/** The compiler families whose rules for `target` we know. */
export function familiesOf(target: Target): Family[] {
  return FAMILIES.filter((family) => target.platform[family] !== undefined);
}

export function abiOf(target: Target, family: Family = target.systemCompiler): Abi {
  const abi = target.platform[family];
  if (abi !== undefined) return abi;
  throw userError(
    "unsupported",
    `the rules of ${family} for ${target.name} are not known. Those of ${familiesOf(target).join(" and ")} are.`,
  );
}
