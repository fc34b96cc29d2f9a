import { type Message, wordsFor } from "./message.js";

/** The kinds of error. Programs match on these, so one may be added but never renamed. docs/library.md explains each. */
export type ErrorCode =
  | "invalid-option"
  | "unknown-target"
  | "unknown-type"
  | "no-types"
  | "no-cases"
  | "file-access"
  | "too-large"
  | "unknown-format"
  | "unsupported"
  | "damaged"
  | "no-debug-info"
  | "wrong-machine"
  | "invalid-cly"
  | "invalid-config"
  | "invalid-baseline"
  | "invalid-bindings"
  | "invalid-database"
  | "invalid-plug-in"
  | "invalid-query"
  | "no-compiler"
  | "no-adapter"
  | "compile-failed"
  | "other";

/** An error in the user's input. Its message names the file, the location and the fix, and prints with no stack. */
export class TruelayoutError extends Error {
  override name = "TruelayoutError";
  readonly code: ErrorCode;
  /** @internal The message with both spellings of each setting. The command line prints it with flags. */
  readonly text: Message;

  constructor(text: Message = "", options: ErrorOptions & { code?: ErrorCode } = {}) {
    super(wordsFor("library", text), options);
    this.code = options.code ?? "other";
    this.text = text;
  }
}

/** Makes each of our own errors, so that none lacks a code. */
export function userError(code: ErrorCode, text: Message, cause?: unknown): TruelayoutError {
  return new TruelayoutError(text, cause === undefined ? { code } : { code, cause });
}

const SYSTEM_REASONS: Readonly<Record<string, string>> = {
  EACCES: "permission denied",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file size limit is reached",
  EISDIR: "it is a folder",
  ENOENT: "no such file or folder",
  ENOSPC: "the disk is full",
  ENOTDIR: "a part of the path is not a folder",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
};

/** The code of a system error, such as ENOENT. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}

/** Says in a few words why something failed. */
export function reasonOf(error: unknown): string {
  return SYSTEM_REASONS[errorCode(error) ?? ""] ?? (error instanceof Error ? error.message : String(error));
}

/** Like `reasonOf`, but keeps both wordings of one of our own errors. */
export function messageOf(error: unknown): Message {
  return error instanceof TruelayoutError ? error.text : reasonOf(error);
}

export function fileError(action: string, path: string, error: unknown): TruelayoutError {
  return userError("file-access", `cannot ${action} ${path}: ${reasonOf(error)}`, error);
}

/** The reason alone, without the path that `fileError` put in front of it. */
export function rootReasonOf(error: unknown): string {
  return reasonOf(error instanceof Error ? (error.cause ?? error) : error);
}
