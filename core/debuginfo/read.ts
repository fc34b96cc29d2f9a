import type { LayoutSet } from "../layout/model.js";
import { userError } from "../support/errors.js";
import { Region } from "./bytes/region.js";
import { decompressed } from "./compression/compressed-file.js";
import { explainOverflow, Reading, type ReadOptions } from "./reading.js";
import { readRegion } from "./walk.js";

export type { ReadOptions };

/**
 * Reads a binary that is in memory, and returns one set for each machine in it. `name` is only used in messages. No
 * file is opened, so separate debug files are not found.
 */
function readAllLayoutBytes(bytes: Uint8Array, name: string, options: ReadOptions = {}): LayoutSet[] {
  const reading = new Reading(options);
  try {
    readRegion(Region.of(bytes, name), null, reading);
    return reading.finish(name);
  } catch (error) {
    throw explainOverflow(error, name);
  }
}

/** Like `readAllLayoutBytes`, for a user's input, which may be compressed. */
export async function readInputBytes(bytes: Uint8Array, name: string, options: ReadOptions = {}): Promise<LayoutSet[]> {
  return readAllLayoutBytes((await decompressed(Region.of(bytes, name))).read(), name, options);
}

/** Reads an object or PDB that is in memory and is known to be for one machine. */
export function readLayoutBytes(bytes: Uint8Array, name: string, options: ReadOptions = {}): LayoutSet {
  const [set, ...others] = readAllLayoutBytes(bytes, name, options);
  if (set && others.length === 0) return set;
  throw userError("wrong-machine", `${name} holds code for ${others.length + 1} machines, where one was expected.`);
}
