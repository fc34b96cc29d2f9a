// One limit on the programs that run at once, which all the calls in this process share. A build tool may start a hundred
// calls of the library together, and each would otherwise start as many compilers as there are cores.

import { availableParallelism } from "node:os";
import { currentRun, stoppingOnAbort } from "../support/run-context.js";

interface Waiter {
  limit: number;
  start(): void;
}

let running = 0;
const waiting = new Set<Waiter>();

/**
 * Runs `work` once fewer programs are running than the run's `jobs`. By default that is one more than there are cores,
 * so that no core idles while this thread reads a result or starts the next compiler.
 */
export async function inProcessSlot<Result>(work: () => Promise<Result>): Promise<Result> {
  const limit = Math.max(currentRun().jobs ?? 0, availableParallelism() + 1);
  if (running < limit) running++;
  else await waitForSlot(limit);
  try {
    return await work();
  } finally {
    running--;
    startNextWaiter();
  }
}

function waitForSlot(limit: number): Promise<void> {
  const { signal } = currentRun();
  let giveUp = (): void => {};
  const wait = (): Promise<void> =>
    new Promise((start, reject) => {
      const waiter = { limit, start };
      waiting.add(waiter);
      giveUp = () => waiting.delete(waiter) && reject(signal?.reason);
    });
  return stoppingOnAbort(() => giveUp(), wait);
}

function startNextWaiter(): void {
  for (const waiter of waiting) {
    if (running >= waiter.limit) continue;
    running++;
    waiting.delete(waiter);
    waiter.start();
    return;
  }
}
