// Undoes what is under way when the process is interrupted. The handler is installed only while there is something to
// undo, so a program that uses the library is left as it was.

import { onExit } from "signal-exit";

const pending = new Set<() => void>();
let removeHandler: (() => void) | undefined;

function undoAll(): void {
  // The newest goes first, since a compiler must be dead before its folder is removed.
  for (const undo of [...pending].reverse()) undo();
  pending.clear();
}

function removeHandlerIfIdle(): void {
  if (pending.size > 0) return;
  removeHandler?.();
  removeHandler = undefined;
}

/** Runs `work` and then `undo`. If the process ends first, as on Ctrl-C, `undo` runs at that moment. */
export async function withCleanup<T>(undo: () => void, work: () => Promise<T>): Promise<T> {
  pending.add(undo);
  removeHandler ??= onExit(undoAll);
  try {
    return await work();
  } finally {
    if (pending.delete(undo)) undo();
    // A signal that came during synchronous work is still queued, and would be lost if the handler went at once.
    if (pending.size === 0) setImmediate(() => setImmediate(removeHandlerIfIdle));
  }
}
