import type { LayoutSet } from "../layout/model.js";
import { TruelayoutError } from "../support/errors.js";
import { openFile } from "./bytes/open-file.js";
import { dsymFiles } from "./companions.js";
import { decompressed } from "./compression/compressed-file.js";
import { readInThreads } from "./dwarf/threads.js";
import { blameAbsentFolders, explainOverflow, Reading, type ReadOptions } from "./reading.js";
import { readRegion } from "./walk.js";

/**
 * Reads the binary or dSYM bundle at `path`, and the separate debug files that it names. Returns one set for each
 * machine in it, and throws if it has no types.
 */
export async function readLayoutFile(path: string, options: ReadOptions = {}): Promise<LayoutSet[]> {
  const reading = new Reading(options);
  let usedThreads = false;
  try {
    const bundled = dsymFiles(path) ?? [];
    for (const each of bundled.length > 0 ? bundled : [path]) {
      const file = openFile(each);
      try {
        let threads: Promise<void> | null = null;
        readRegion(await decompressed(file.region), each, reading, (reader) => {
          if (reader.file.object.region.isWholeFile) threads = readInThreads(reader, options);
          if (threads === null) reader.readAll();
          else usedThreads = true;
        });
        await threads;
      } finally {
        file.close();
      }
    }
    return reading.finish(path);
  } catch (error) {
    // A thread that gives up on a unit has claimed types that the others then leave out, so one thread must start again.
    if (usedThreads && error instanceof TruelayoutError && ["damaged", "unsupported"].includes(error.code)) {
      return readLayoutFile(path, { ...options, threads: 1 });
    }
    throw blameAbsentFolders(explainOverflow(error, path), options);
  }
}
