import type { Readable } from "node:stream";
import { execa } from "execa";
import { reasonOf } from "../support/errors.js";
import { type Message, message, option } from "../support/message.js";
import { withCleanup } from "./cleanup.js";

const KEPT_OUTPUT_BYTES = 2 ** 20;
const MAX_TIMER_MS = 2 ** 31 - 1;
const HAS_PROCESS_GROUPS = process.platform !== "win32";

export interface ProcessOptions {
  timeoutSeconds: number;
  cwd?: string;
  /** These variables are added to our own environment. */
  env?: Readonly<Record<string, string>>;
  /** The program is a command line for the shell. */
  shell?: boolean;
}

export interface RunResult {
  /** `unavailable`: the program, or one that it needs, could not be started. */
  outcome: "ok" | "failed" | "unavailable" | "timed-out";
  /** How the program ended, as the rest of a sentence that starts with its name: "ended with exit code 1". */
  ending: string;
  /** Only the first mebibyte of each stream is kept. */
  stdout: string;
  stderr: string;
}

/** Runs a program in a process group of its own, which is killed when it ends, hangs or we are interrupted. */
export function runProgram(program: string, args: readonly string[], options: ProcessOptions): Promise<RunResult> {
  const { timeoutSeconds, ...spawnOptions } = options;
  let killAll = (): void => {};
  return withCleanup(
    () => killAll(),
    async () => {
      const child = execa(program, args, {
        ...spawnOptions,
        stdin: "ignore",
        buffer: false,
        reject: false,
        cleanup: false,
        detached: HAS_PROCESS_GROUPS,
      });
      killAll = (): void => {
        try {
          if (HAS_PROCESS_GROUPS && child.pid !== undefined) process.kill(-child.pid, "SIGKILL");
          else child.kill("SIGKILL");
        } catch {
          // The whole group has ended already.
        }
      };
      let timedOut = false;
      const stopWaiting = (): void => {
        timedOut = child.exitCode === null;
        killAll();
        child.stdout.destroy();
        child.stderr.destroy();
      };
      const timer = setTimeout(stopWaiting, Math.min(timeoutSeconds * 1000, MAX_TIMER_MS));
      // A child left in the background would hold the pipes open.
      child.once("exit", killAll);
      const stdout = keepStart(child.stdout);
      const stderr = keepStart(child.stderr);
      const { exitCode, signal, cause } = await child;
      clearTimeout(timer);
      return {
        ...howItEnded(timedOut ? timeoutSeconds : null, exitCode, signal, cause),
        stdout: stdout(),
        stderr: stderr(),
      };
    },
  );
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
export function excerptOf(said: string, mostLines = 12): string {
  const lines = said.trim().split("\n", mostLines + 1);
  const shown = lines
    .slice(0, mostLines)
    .map((line) => (line.length > 300 ? `${line.slice(0, 300)}...` : line.trimEnd()));
  return [...shown, ...(lines.length > mostLines ? ["..."] : [])].join("\n");
}
