import { TruelayoutError } from "../support/errors.js";
import type { Message } from "../support/message.js";

/** The file violates its format's specification. */
export class DamagedError extends TruelayoutError {
  constructor(file: string, problem: string) {
    super(`${file} is damaged or truncated: ${problem}. Rebuild it or copy it again.`, { code: "damaged" });
  }
}

/** The file may be valid, but uses something that we do not read. */
export class UnsupportedError extends TruelayoutError {
  constructor(text: Message) {
    super(text, { code: "unsupported" });
  }
}

/** The file is valid, but its types are absent, or are in another file that is missing. */
export class NoDebugInfoError extends TruelayoutError {
  constructor(text: Message) {
    super(text, { code: "no-debug-info" });
  }
}

/** The file has no debug info and no link to a separate debug file. */
export class BareFileError extends NoDebugInfoError {}

/** Why one part of a file cannot be read. The other parts may be valid. */
export type Unreadable = DamagedError | UnsupportedError;

/** A part that was left out. `lost` says how much, as in "That unit". */
export interface SkippedPart {
  reason: Unreadable;
  lost: string;
}

export function isUnreadable(error: unknown): error is Unreadable {
  return error instanceof DamagedError || error instanceof UnsupportedError;
}

/** Returns null where `read` meets something unreadable. It is for a look at a part that is reported elsewhere. */
export function ifReadable<Result>(read: () => Result): Result | null {
  try {
    return read();
  } catch (error) {
    if (isUnreadable(error)) return null;
    throw error;
  }
}

export function hex(value: number | bigint): string {
  return `0x${value.toString(16)}`;
}
