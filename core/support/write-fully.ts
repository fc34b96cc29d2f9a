import { writeSync } from "node:fs";
import { errorCode } from "./errors.js";
import { pause } from "./pause.js";

/** Writes all of `content` to an open file, and waits while a non-blocking pipe is full. */
export function writeFully(descriptor: number, content: string | Uint8Array): void {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") throw error;
      pause(1);
    }
  }
}
