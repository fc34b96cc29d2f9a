// Kills compilers and removes temporary folders when the process is interrupted. A signal that has a handler must wait
// for the event loop, so the handler is installed only while there is something to undo. At any other time a signal ends
// the process at once, and a program that uses the library is left as it was.

import { onExit, signals } from "signal-exit";
import { finishingBeforeAbort } from "../support/run-context.js";

const pending = new Set<() => void>();
let removeHandler: (() => void) | undefined;

function undoAll(): void {
  // The newest goes first, since a compiler must be dead before its folder is removed.
  for (const undo of [...pending].reverse()) undo();
  pending.clear();
}

/**
 * signal-exit ends the process only when it finds no other listener for the signal. A listener from `process.once` is
 * gone by the time that later listeners run, so those of signal-exit are moved to the front.
 */
function installHandler(): () => void {
  const earlier = signals.map((signal) => ({ signal, count: process.listenerCount(signal) }));
  const remove = onExit(undoAll);
  for (const { signal, count } of earlier.filter((each) => each.count > 0)) {
    for (const listener of process.listeners(signal).slice(count)) {
      process.off(signal, listener).prependListener(signal, listener);
    }
  }
  return remove;
}

async function removeHandlerIfIdle(): Promise<void> {
  // A signal that came during synchronous work is still queued, and would be lost if the handler went at once. The event
  // loop polls for signals between one immediate and the next.
  await new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
  if (pending.size > 0) return;
  removeHandler?.();
  removeHandler = undefined;
}

/** Runs `work` and then `undo`. If the process ends first, as on Ctrl-C, `undo` runs at that moment. */
export function withCleanup<T>(undo: () => void, work: () => Promise<T>): Promise<T> {
  return finishingBeforeAbort(() => runThenUndo(undo, work));
}

async function runThenUndo<T>(undo: () => void, work: () => Promise<T>): Promise<T> {
  pending.add(undo);
  removeHandler ??= installHandler();
  try {
    return await work();
  } finally {
    if (pending.delete(undo)) undo();
    // The caller may go on to long synchronous work, so the handler must be gone before this returns.
    if (pending.size === 0) await removeHandlerIfIdle();
  }
}
