import { fstatSync } from "node:fs";
import { createRequire } from "node:module";
import { errorCode, fileError } from "../core/support/errors.js";
import { wordsFor } from "../core/support/message.js";
import type { Outcome } from "../core/support/outcome.js";
import { printableLines } from "../core/support/printable.js";
import type { Warning } from "../core/support/warnings.js";
import { writeFully } from "../core/support/write-fully.js";

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;
type Channel = typeof STDOUT | typeof STDERR;

export const EXIT_CANNOT_RUN = 2;
const EXIT_CODES: Readonly<Record<Outcome, number>> = { passed: 0, failed: 1, incomplete: EXIT_CANNOT_RUN };

/** Sets the code with which the process will exit. Of several outcomes, the worst counts. */
export function exitWith(outcome: Outcome): void {
  process.exitCode = Math.max(Number(process.exitCode ?? 0), EXIT_CODES[outcome]);
}

const closed = new Set<Channel>();

// Writes are synchronous: long output then needs no queue in memory, and short runs never load Node's streams.
function write(channel: Channel, content: string | Uint8Array): void {
  if (closed.has(channel)) return;
  try {
    writeFully(channel, content);
  } catch (error) {
    const code = errorCode(error);
    closed.add(channel);
    // A reader that has closed the pipe is no error, and the exit code still tells the result.
    if (code === "EPIPE" || code === "ECONNRESET" || channel === STDERR) return;
    throw fileError("write to", "standard output", error);
  }
}

/** Prints results on standard output. The caller must have escaped users' text with `printable`. */
export function print(content: string | Uint8Array): void {
  write(STDOUT, content);
}

/** Prints results that come in many pieces. Stops early when the reader has closed the pipe. */
export function printAll(pieces: Iterable<string>): void {
  let pending = "";
  for (const piece of pieces) {
    pending += piece;
    if (pending.length < 65536) continue;
    print(pending);
    pending = "";
    if (closed.has(STDOUT)) return;
  }
  print(pending);
}

/** Prints one message on standard error. */
export function note(message: string): void {
  write(STDERR, `${printableLines(message)}\n`);
}

const warned = new Map<string, Warning>();

/** Prints a warning, unless the same words have been printed before. */
export function warn(warning: Warning): void {
  const words = wordsFor("commandLine", warning.text);
  if (warned.has(words)) return;
  warned.set(words, warning);
  note(`warning: ${words}`);
}

/** The warnings that have been printed, for a report that lists them too. */
export function warningsSoFar(): Warning[] {
  return [...warned.values()];
}

export function isTerminal(channel: Channel | typeof STDIN): boolean {
  if (!fstatSync(channel).isCharacterDevice()) return false;
  const tty: typeof import("node:tty") = createRequire(import.meta.url)("node:tty");
  return tty.isatty(channel);
}

export function wantsColour(channel: Channel = STDOUT): boolean {
  return !process.env.NO_COLOR && process.env.TERM !== "dumb" && isTerminal(channel);
}
