import type { LayoutSet } from "../layout/model.js";
import { openFile } from "./bytes/open-file.js";
import { dsymFiles } from "./companions.js";
import { decompressed } from "./compression/compressed-file.js";
import { readInThreads } from "./dwarf/threads.js";
import { explainOverflow, Reading, type ReadOptions } from "./reading.js";
import { readRegion } from "./walk.js";

/**
 * Reads the binary or dSYM bundle at `path`, and the separate debug files that it names. Returns one set for each
 * machine in it, and throws if it has no types.
 */
export async function readLayoutFile(path: string, options: ReadOptions = {}): Promise<LayoutSet[]> {
  const reading = new Reading(options);
  try {
    const bundled = dsymFiles(path) ?? [];
    for (const each of bundled.length > 0 ? bundled : [path]) {
      const file = openFile(each);
      try {
        let threads: Promise<void> | null = null;
        readRegion(await decompressed(file.region), each, reading, (reader) => {
          if (reader.file.object.region.isWholeFile) threads = readInThreads(reader, options);
          if (threads === null) reader.readAll();
        });
        await threads;
      } finally {
        file.close();
      }
    }
    return reading.finish(path);
  } catch (error) {
    throw explainOverflow(error, path);
  }
}
