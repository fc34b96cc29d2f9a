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

/** A new thread compiles all our code again, which takes about a second. It needs this much to scan to be worth it. */
const BYTES_PER_THREAD = 160 * 2 ** 20;
const MOST_THREADS = 4;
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
  const workerData: WorkerJob = { path: file.object.region.file, memory: claims.memory, options };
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
  return Math.min(availableParallelism(), MOST_THREADS, Math.floor(bytes / BYTES_PER_THREAD), file.units.length);
}
