import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { errorCode, fileError } from "../core/support/errors.js";

/** Writes a file unless there is one already, and says whether it did. */
export function writeNewFile(path: string, content: string): boolean {
  try {
    mkdirSync(dirname(path), { recursive: true });
  } catch (error) {
    throw fileError("make the folder", dirname(path), error);
  }
  try {
    writeFileSync(path, content, { flag: "wx" });
    return true;
  } catch (error) {
    if (errorCode(error) === "EEXIST") return false;
    throw fileError("write", path, error);
  }
}
