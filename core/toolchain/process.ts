// Starts compilers and calculators, and collects what they print.

import type { ChildProcess } from "node:child_process";
import type { Readable, Writable } from "node:stream";
import { execa } from "execa";
import { reasonOf } from "../support/errors.js";
import { type Message, message, option } from "../support/message.js";
import { currentRun, type ExternalCommand, stoppingOnAbort, throwIfAborted } from "../support/run-context.js";
import { withCleanup } from "./cleanup.js";
import { inProcessSlot } from "./process-slots.js";

const KEPT_OUTPUT_BYTES = 2 ** 20;
/** How long the output of a program that has exited may take to arrive. */
const DRAIN_MS = 1000;
export const MAX_TIMER_MS = 2 ** 31 - 1;
const HAS_PROCESS_GROUPS = process.platform !== "win32";

export interface ProcessOptions extends Explanation {
  timeoutSeconds: number;
  cwd?: string;
  /** These variables are added to our own environment. */
  env?: Readonly<Record<string, string>>;
  /** The program is a command line for the shell. */
  shell?: boolean;
}

/** What --show-commands says of a command. */
export interface Explanation {
  /** What the program is run for, as in "list the types of api.h". */
  purpose?: string;
  /** Why it is run again. */
  retry?: Retry | null;
}

export type Retry = NonNullable<ExternalCommand["retry"]>;

export interface RunResult {
  /** `unavailable`: the program, or one that it needs, could not be started. */
  outcome: "ok" | "failed" | "unavailable" | "timed-out";
  /** How the program ended, as the rest of a sentence that starts with its name: "ended with exit code 1". */
  ending: string;
  /** Only the first mebibyte of each stream is kept. */
  stdout: string;
  stderr: string;
}

export type Ending = Pick<RunResult, "outcome" | "ending">;

/** A program that is running, and that the caller talks to. */
export interface StartedProgram {
  stdin: Writable;
  stdout: Readable;
  stderr: Readable;
  /** Settles once the program has ended and its output has been read. */
  ended: Promise<Ending>;
  kill(): void;
}

/**
 * Runs a program in a process group of its own, which is killed when the program ends or times out, and when the run is
 * interrupted or aborted. Every compiler and calculator is started here, or by `startProgram`.
 */
export function runProgram(program: string, args: readonly string[], options: ProcessOptions): Promise<RunResult> {
  return inProcessSlot(async () => {
    const child = new ChildGroup();
    const stop = (): void => child.stop();
    const result = await withCleanup(stop, () => {
      announce(program, args, options);
      return stoppingOnAbort(stop, () => child.run(program, args, options));
    });
    throwIfAborted();
    return result;
  });
}

/**
 * Like `runProgram`, for a program that lives as long as the caller wants. It takes none of the slots that limit how many
 * programs run at once, since it would keep compilers waiting while it is idle.
 */
export function startProgram(program: string, args: readonly string[], options: SpawnOptions): StartedProgram {
  throwIfAborted();
  announce(program, args, options);
  const group = new ChildGroup();
  const stop = (): void => group.stop();
  const child = group.spawn(program, args, options, "pipe");
  const { stdin, stdout, stderr } = child;
  if (stdin === null) throw new Error("a started program has no standard input");
  // Writing to a program that has ended fails, and `ended` says why.
  stdin.on("error", () => {});
  child.once("exit", () => setTimeout(stop, DRAIN_MS).unref());
  const waitForEnd = async (): Promise<Ending> => {
    const { exitCode, signal, cause } = await child;
    group.forget();
    return classifyExit(exitCode, signal, cause);
  };
  const ended = withCleanup(stop, () => stoppingOnAbort(stop, waitForEnd));
  return { stdin, stdout, stderr, ended, kill: () => group.kill() };
}

type SpawnOptions = Omit<ProcessOptions, "timeoutSeconds">;

function announce(program: string, args: readonly string[], options: SpawnOptions): void {
  const { shell = false, cwd = null, env, purpose = null, retry = null } = options;
  currentRun().onCommand?.({ words: [program, ...args], shell, cwd, env: { ...env }, purpose, retry });
}

/** A child process, with all the processes that it starts. */
class ChildGroup {
  private child: Pick<ChildProcess, "pid" | "kill" | "stdout" | "stderr"> | null = null;

  spawn(program: string, args: readonly string[], { cwd, env, shell }: SpawnOptions, stdin: "ignore" | "pipe") {
    const child = execa(program, args, {
      cwd,
      env,
      shell,
      stdin,
      buffer: false,
      reject: false,
      cleanup: false,
      detached: HAS_PROCESS_GROUPS,
    });
    this.child = child;
    // A process left in the background would hold the pipes open.
    child.once("exit", () => this.kill());
    return child;
  }

  /** Call this once the group has ended, since its id may then be given to another. */
  forget(): void {
    this.child = null;
  }

  async run(program: string, args: readonly string[], options: ProcessOptions): Promise<RunResult> {
    const { timeoutSeconds } = options;
    const child = this.spawn(program, args, options, "ignore");
    let hasTimedOut = false;
    const onTimeout = (): void => {
      hasTimedOut = child.exitCode === null;
      this.stop();
    };
    const timer = setTimeout(onTimeout, Math.min(timeoutSeconds * 1000, MAX_TIMER_MS));
    const stdout = captureStart(child.stdout);
    const stderr = captureStart(child.stderr);
    const { exitCode, signal, cause } = await child;
    clearTimeout(timer);
    this.forget();
    const ending = hasTimedOut ? timedOut(timeoutSeconds) : classifyExit(exitCode, signal, cause);
    return { ...ending, stdout: stdout(), stderr: stderr() };
  }

  /** Also stops waiting for output, which a process outside the group could delay for ever. */
  stop(): void {
    this.kill();
    this.child?.stdout?.destroy();
    this.child?.stderr?.destroy();
  }

  kill(): void {
    const pid = this.child?.pid;
    try {
      if (HAS_PROCESS_GROUPS && pid !== undefined) process.kill(-pid, "SIGKILL");
      else this.child?.kill("SIGKILL");
    } catch {
      // The whole group has ended already.
    }
  }
}

export function timedOut(seconds: number): Ending {
  return { outcome: "timed-out", ending: `timed out after ${seconds} s and was stopped` };
}

function classifyExit(exitCode: number | undefined, signal: string | undefined, cause: unknown): Ending {
  if (signal !== undefined) return { outcome: "failed", ending: `was killed by ${signal}` };
  if (exitCode === undefined) return { outcome: "unavailable", ending: `could not be started: ${reasonOf(cause)}` };
  const outcome = exitCode === 0 ? "ok" : exitCode === 126 || exitCode === 127 ? "unavailable" : "failed";
  return { outcome, ending: `ended with exit code ${exitCode}` };
}

/** Returns `ending`, with the option that helps when the program ran out of time. */
export function describeEnding({ outcome, ending }: Ending): Message {
  return outcome === "timed-out" ? message`${ending} (${option("timeout")} sets the limit)` : ending;
}

/** Drains a stream and keeps only its start, so that a flood of output cannot exhaust the memory. */
function captureStart(stream: Readable): () => string {
  const chunks: Buffer[] = [];
  let length = 0;
  stream.on("data", (chunk: Buffer) => {
    if (length < KEPT_OUTPUT_BYTES) chunks.push(chunk);
    length += chunk.length;
  });
  return () => Buffer.concat(chunks).toString("utf8", 0, KEPT_OUTPUT_BYTES);
}

/** Cuts a program's output down to its first lines, for a message. */
export function excerptOf(output: string, maxLines = 12): string {
  const lines = output.trim().split("\n", maxLines + 1);
  const shown = lines
    .slice(0, maxLines)
    .map((line) => (line.length > 300 ? `${line.slice(0, 300)}...` : line.trimEnd()));
  return [...shown, ...(lines.length > maxLines ? ["..."] : [])].join("\n");
}
