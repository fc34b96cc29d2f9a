import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { packagePath } from "../../support/package-root.js";
import type { ReadOptions } from "../reading.js";
import { Claims } from "./claims.js";
import type { DwarfReader } from "./read-dwarf.js";
import { keyTranslator, mergeShares, readShare, type UnitResult } from "./share.js";

export interface WorkerJob {
  path: string;
  memory: SharedArrayBuffer;
  options: ReadOptions;
}

/** V8 optimises the reader anew in each thread. With less than this to scan, that costs more than the thread saves. */
const BYTES_PER_THREAD = 64 * 2 ** 20;
const MAX_THREADS = 4;
const BYTES_PER_NAMED_TYPE = 1024;

/**
 * Reads a large file on several threads. The main thread's share is done on return, and the promise ends when the
 * set is whole. Returns null and reads nothing where threads would not help.
 */
export function readInThreads(reader: DwarfReader, options: ReadOptions): Promise<void> | null {
  const { file, set, reading } = reader;
  const bytes = file.units.reduce((total, { size }) => total + size, 0);
  const count = options.threads ?? usefulThreads(reader, bytes);
  // Threads do not help when units are shared, since each would scan them again, nor when reading is to stop early.
  const shared = file.alternate !== null || file.units.some(({ typeOffset }) => typeOffset !== null);
  if (count < 2 || shared || options.stopAfter?.length || set.roots.length > 0 || set.api) return null;

  const { Worker }: typeof import("node:worker_threads") = createRequire(import.meta.url)("node:worker_threads");
  const claims = Claims.withRoomFor(bytes / BYTES_PER_NAMED_TYPE);
  // The caller's options may hold functions, which cannot be sent to a thread.
  const { debugFolders, withClassAbi } = options;
  const workerData: WorkerJob = {
    path: file.object.region.file,
    memory: claims.memory,
    options: { debugFolders, withClassAbi },
  };
  const results: UnitResult[] = [];
  const workers = Array.from(
    { length: count - 1 },
    () => new Worker(packagePath("bin", "worker.cjs"), { workerData, execArgv: [] }),
  );
  let crash: unknown = new Error("a thread ended early");
  const ended = workers.map(
    (worker) =>
      new Promise((resolve) => {
        const translate = keyTranslator(set);
        worker.on("exit", resolve).on("message", (each: UnitResult) => {
          translate(each);
          results.push(each);
        });
        worker.on("error", (error) => {
          crash = error;
        });
      }),
  );
  for (const each of readShare(reader, claims)) results.push(each);
  return Promise.all(ended).then(() => {
    // A worker that failed to start took no unit, so its failure matters only if some unit was left unread.
    if (results.length < file.units.length && !results.some(({ failure }) => failure !== null)) throw crash;
    mergeShares(results, set, reading.missing);
  });
}

function usefulThreads({ file }: DwarfReader, bytes: number): number {
  // Each thread would decompress or relocate the section again.
  if (!file.units[0]?.section.onDisk) return 1;
  return Math.min(availableParallelism(), MAX_THREADS, Math.floor(bytes / BYTES_PER_THREAD), file.units.length);
}
