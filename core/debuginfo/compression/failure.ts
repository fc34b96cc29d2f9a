import { reasonOf, TruelayoutError } from "../../support/errors.js";
import type { Cursor } from "../bytes/cursor.js";

/** Reports a decoder's own error as damage to the data at `cursor`. */
export function decodingFailure(error: unknown, cursor: Cursor): TruelayoutError {
  if (error instanceof TruelayoutError) return error;
  return cursor.damaged(`the compressed data cannot be decoded (${reasonOf(error)})`, 0);
}
