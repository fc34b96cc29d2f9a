// Starts compilers and calculators, and collects what they print.

import type { ChildProcess } from "node:child_process";
import type { Readable } from "node:stream";
import { execa } from "execa";
import { reasonOf } from "../support/errors.js";
import { type Message, message, option } from "../support/message.js";
import { currentRun, type ExternalCommand, stoppingOnAbort, throwIfAborted } from "../support/run-context.js";
import { withCleanup } from "./cleanup.js";
import { inProcessSlot } from "./process-slots.js";

const KEPT_OUTPUT_BYTES = 2 ** 20;
const MAX_TIMER_MS = 2 ** 31 - 1;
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

/**
 * Runs a program in a process group of its own, which is killed when the program ends or times out, and when the run is
 * interrupted or aborted. Every compiler and calculator is started here.
 */
export function runProgram(program: string, args: readonly string[], options: ProcessOptions): Promise<RunResult> {
  return inProcessSlot(async () => {
    const child = new ChildGroup();
    const stop = (): void => child.stop();
    const result = await withCleanup(stop, () => {
      const { shell = false, cwd = null, env, purpose = null, retry = null } = options;
      currentRun().onCommand?.({ words: [program, ...args], shell, cwd, env: { ...env }, purpose, retry });
      return stoppingOnAbort(stop, () => child.run(program, args, options));
    });
    throwIfAborted();
    return result;
  });
}

/** A child process, with all the processes that it starts. */
class ChildGroup {
  private child: Pick<ChildProcess, "pid" | "kill" | "stdout" | "stderr"> | null = null;

  async run(program: string, args: readonly string[], options: ProcessOptions): Promise<RunResult> {
    const { timeoutSeconds, cwd, env, shell } = options;
    const child = execa(program, args, {
      cwd,
      env,
      shell,
      stdin: "ignore",
      buffer: false,
      reject: false,
      cleanup: false,
      detached: HAS_PROCESS_GROUPS,
    });
    this.child = child;
    let timedOut = false;
    const onTimeout = (): void => {
      timedOut = child.exitCode === null;
      this.stop();
    };
    const timer = setTimeout(onTimeout, Math.min(timeoutSeconds * 1000, MAX_TIMER_MS));
    // A process left in the background would hold the pipes open.
    child.once("exit", () => this.kill());
    const stdout = keepStart(child.stdout);
    const stderr = keepStart(child.stderr);
    const { exitCode, signal, cause } = await child;
    clearTimeout(timer);
    this.child = null;
    const ending = howItEnded(timedOut ? timeoutSeconds : null, exitCode, signal, cause);
    return { ...ending, stdout: stdout(), stderr: stderr() };
  }

  /** Also stops waiting for output, which a process outside the group could delay for ever. */
  stop(): void {
    this.kill();
    this.child?.stdout?.destroy();
    this.child?.stderr?.destroy();
  }

  private kill(): void {
    const pid = this.child?.pid;
    try {
      if (HAS_PROCESS_GROUPS && pid !== undefined) process.kill(-pid, "SIGKILL");
      else this.child?.kill("SIGKILL");
    } catch {
      // The whole group has ended already.
    }
  }
}

function howItEnded(
  timedOutAfter: number | null,
  exitCode: number | undefined,
  signal: string | undefined,
  cause: unknown,
): Pick<RunResult, "outcome" | "ending"> {
  if (timedOutAfter !== null) {
    return {
      outcome: "timed-out",
      ending: `timed out after ${timedOutAfter} s and was stopped`,
    };
  }
  if (signal !== undefined) return { outcome: "failed", ending: `was killed by ${signal}` };
  if (exitCode === undefined) return { outcome: "unavailable", ending: `could not be started: ${reasonOf(cause)}` };
  const outcome = exitCode === 0 ? "ok" : exitCode === 126 || exitCode === 127 ? "unavailable" : "failed";
  return { outcome, ending: `ended with exit code ${exitCode}` };
}

/** Gives `ending`, with the option that helps when the program ran out of time. */
export function describeEnding({ outcome, ending }: Pick<RunResult, "outcome" | "ending">): Message {
  return outcome === "timed-out" ? message`${ending} (${option("timeout")} sets the limit)` : ending;
}

/** Drains a stream and keeps only its start, so that a flood of output cannot exhaust the memory. */
function keepStart(stream: Readable): () => string {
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
