// The state that belongs to one run: one command, or one call of a library function. Low-level code reads it from here,
// so a feature gets cancellation, --show-commands and the protection of its inputs without passing anything down.

import { AsyncLocalStorage } from "node:async_hooks";

/** A compiler, linker or calculator that is about to start. */
export interface ExternalCommand {
  /** The program and its arguments. A shell command is a list of one string. */
  words: string[];
  /** Whether `words` is a command line for the shell. */
  shell: boolean;
  /** Null for the current folder. */
  cwd: string | null;
  /** The variables that are added to the environment. */
  env: Record<string, string>;
  /** What the command is for, as in "list the types of api.h for wasm32-wasi". */
  purpose: string | null;
  /** Set when an earlier attempt failed: the name of the remedy, and a sentence on what went wrong and was changed. */
  retry: { remedy: string; reason: string } | null;
}

export interface RunSettings {
  signal?: AbortSignal;
  onCommand?: (command: ExternalCommand) => void;
  /** How many programs may run at once, when the user has said so. */
  jobs?: number;
}

export interface RunContext extends RunSettings {
  /** The paths of the files that the run has read, itself or through a compiler. */
  readonly filesRead: Set<string>;
  /** Work that owns a process or a temporary folder. An aborted run waits for it, so that nothing is left behind. */
  readonly pendingCleanups: Set<Promise<unknown>>;
}

const libraryCalls = new AsyncLocalStorage<RunContext>();
/** The command line makes one run, so it need not pay for tracking the context through every promise. */
const wholeProcess = newRun({});

export function newRun({ signal, onCommand, jobs }: RunSettings): RunContext {
  return { signal, onCommand, jobs, filesRead: new Set(), pendingCleanups: new Set() };
}

export function currentRun(): RunContext {
  return libraryCalls.getStore() ?? wholeProcess;
}

/** Makes `run` the current run for `work`, and for all that it awaits. */
export function inRun<Result>(run: RunContext, work: () => Result): Result {
  return libraryCalls.run(run, work);
}

/** Runs work that goes on when the current run is aborted. */
export function withoutAbort<Result>(work: () => Result): Result {
  const { signal, onCommand, jobs } = currentRun();
  return signal === undefined ? work() : inRun(newRun({ onCommand, jobs }), work);
}

export function throwIfAborted(): void {
  currentRun().signal?.throwIfAborted();
}

/** Runs work that ends by cleaning up after itself. An aborted call waits for it before it rejects. */
export async function finishingBeforeAbort<Result>(work: () => Promise<Result>): Promise<Result> {
  throwIfAborted();
  const { pendingCleanups } = currentRun();
  const done = work();
  pendingCleanups.add(done);
  return done.finally(() => pendingCleanups.delete(done));
}

/** Runs `work`, and calls `stop` if the run is aborted meanwhile. */
export async function stoppingOnAbort<Result>(stop: () => void, work: () => Promise<Result>): Promise<Result> {
  const { signal } = currentRun();
  if (signal === undefined) return work();
  signal.throwIfAborted();
  const stops = stopsFor(signal).add(stop);
  try {
    return await work();
  } finally {
    stops.delete(stop);
  }
}

const stopsBySignal = new WeakMap<AbortSignal, Set<() => void>>();

/** A signal gets only one listener of ours, since Node warns of a leak when it has more than ten. */
function stopsFor(signal: AbortSignal): Set<() => void> {
  const known = stopsBySignal.get(signal);
  if (known !== undefined) return known;
  const stops = new Set<() => void>();
  stopsBySignal.set(signal, stops);
  signal.addEventListener("abort", () => {
    for (const stop of [...stops]) stop();
  });
  return stops;
}
