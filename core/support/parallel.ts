import { availableParallelism } from "node:os";
import pMap, { pMapSkip } from "p-map";
import { throwIfAborted } from "./run-context.js";

/** More programs at once than this would only exhaust the machine's file descriptors. */
const MAX_JOBS = 1024;

/**
 * Runs `work` on each item, at most `jobs` at a time (by default, one for each core), and gives the results in the items'
 * order. After an error it starts no more work, and it throws only once the work under way has ended and cleaned up.
 */
export async function mapInParallel<Item, Result>(
  items: Iterable<Item>,
  jobs: number | undefined,
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const errors: unknown[] = [];
  const attempt = async (item: Item): Promise<Result | typeof pMapSkip> => {
    try {
      throwIfAborted();
      return errors.length > 0 ? pMapSkip : await work(item);
    } catch (error) {
      errors.push(error);
      return pMapSkip;
    }
  };
  const results = await pMap(items, attempt, { concurrency: Math.min(jobs ?? availableParallelism(), MAX_JOBS) });
  if (errors.length > 0) throw errors[0];
  return results;
}

/** Like `mapInParallel`, for work that has no result. */
export async function forEachInParallel<Item>(
  items: Iterable<Item>,
  jobs: number | undefined,
  work: (item: Item) => Promise<void>,
): Promise<void> {
  await mapInParallel(items, jobs, work);
}
