import { TruelayoutError } from "../support/errors.js";
import type { Message } from "../support/message.js";

/** The file breaks its own format. */
export class DamagedError extends TruelayoutError {
  constructor(file: string, problem: string) {
    super(`${file} is damaged or truncated: ${problem}. Rebuild it or copy it again.`, { code: "damaged" });
  }
}

/** The file may be sound, but uses something that we do not read. */
export class UnsupportedError extends TruelayoutError {
  constructor(text: Message) {
    super(text, { code: "unsupported" });
  }
}

/** The file is sound, but its types are absent, or are in another file that is missing. */
export class NoDebugInfoError extends TruelayoutError {
  constructor(text: Message) {
    super(text, { code: "no-debug-info" });
  }
}

/** The file has no debug info and no link to a separate debug file. */
export class BareFileError extends NoDebugInfoError {}

/** Why one part of a file cannot be read. The other parts may be sound. */
export type Unreadable = DamagedError | UnsupportedError;

export function isUnreadable(error: unknown): error is Unreadable {
  return error instanceof DamagedError || error instanceof UnsupportedError;
}

export function hex(value: number | bigint): string {
  return `0x${value.toString(16)}`;
}
