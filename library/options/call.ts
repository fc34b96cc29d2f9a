// What every library function does around its work: it checks the options, collects the warnings, and gives the call
// a context of its own, through which it can be aborted.

import { userError } from "../../core/support/errors.js";
import { wordsFor } from "../../core/support/message.js";
import { inRun, newRun, type RunContext, type RunSettings, stoppingOnAbort } from "../../core/support/run-context.js";
import {
  distinctWarnings,
  type JsonWarning,
  toJsonWarning,
  type Warn,
  type Warning,
} from "../../core/support/warnings.js";
import { type AnyOptionTable, readOptions, type Settings, warnOfUnknownOptions } from "./table.js";

export interface Call<Table> {
  settings: Settings<Table>;
  /** Pass this to the feature, which sends its warnings to it. */
  warn: Warn;
  /** All that `warn` has been given so far. */
  collected: readonly Warning[];
  /** The same warnings, without duplicates, and with options named as the library names them. */
  warnings(): JsonWarning[];
  /** Runs more work as a part of this call, after the function has returned. */
  resume<Later>(more: () => Later): Later;
}

/** Runs the body of a library function. `forward` is told of each warning as it comes. */
export function libraryCall<Table extends AnyOptionTable, Result>(
  table: Table,
  options: unknown,
  work: (call: Call<Table>) => Result,
  forward?: Warn,
): Result {
  const given = options ?? {};
  if (typeof given !== "object") throw userError("invalid-option", "the options are an object.");
  const collected: Warning[] = [];
  const warn: Warn = (warning) => {
    collected.push(warning);
    forward?.(warning);
  };
  const warnings = () => distinctWarnings(collected).map((warning) => toJsonWarning(warning, "library"));
  const settings = readOptions(table, given);
  warnOfUnknownOptions(table, given, warn);
  const run = newRun(settings as RunSettings);
  const resume = <Later>(more: () => Later): Later => inRun(run, () => abortable(run, more));
  return resume(() => work({ settings, warn, collected, warnings, resume }));
}

function abortable<Result>(run: RunContext, work: () => Result): Result {
  run.signal?.throwIfAborted();
  const result = work();
  return run.signal && result instanceof Promise ? (untilAborted(run, result) as Result) : result;
}

/** Does not wait for the work to notice an abort, since it may be waiting for a callback of the caller's. */
async function untilAborted<Result>({ signal, pendingCleanups }: RunContext, work: Promise<Result>): Promise<Result> {
  let stopWaiting = (): void => {};
  const aborted = new Promise<void>((resolve) => (stopWaiting = resolve));
  const settled = Promise.allSettled([work]);
  if (!signal?.aborted) await stoppingOnAbort(stopWaiting, () => Promise.race([settled, aborted]));
  if (!signal?.aborted) return work;
  await Promise.allSettled(pendingCleanups);
  throw signal.reason;
}

/** For the functions whose released results have no place for warnings. By default Node prints them. */
export function warningsTo(onWarning?: (message: string) => void): Warn {
  return ({ code, text }) => {
    const words = wordsFor("library", text);
    if (onWarning) onWarning(words);
    else process.emitWarning(words, { code });
  };
}
