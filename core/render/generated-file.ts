// What emit and repack do with the source code that they generate: write it, or check a stored copy against it.

import { userError } from "../support/errors.js";
import { message, option } from "../support/message.js";
import { failedIf, type Outcome } from "../support/outcome.js";
import { refuseToOverwrite, writeOutputFile } from "../support/output-file.js";
import { decodeText, MAX_ANNOTATED_BYTES, readIfPresent } from "../support/text-file.js";

/** Finding a longer diff would take too long, and nobody would read it. */
const MAX_CHANGED_LINES = 2000;

export interface Destination {
  /** The file to write. */
  output?: string;
  /** Write nothing, and tell whether `output` is up to date. */
  check?: boolean;
}

/** Whether a stored file is up to date. */
export interface FileCheck {
  status: "current" | "outdated" | "missing";
  /** Why the file is outdated, a sentence each. */
  mismatches: string[];
  /** A unified diff from an outdated file to the new text. It is null when it would be very long. */
  diff: string | null;
}

export interface GeneratedCode {
  text: string;
  /** The input's name, for the diff's heading. */
  origin: string;
  /** Says why a stored text is not equivalent to `text`. The list is empty when it is. */
  mismatchesIn(stored: string): Promise<string[]>;
}

/** Refuses a destination that cannot work, before any compiler runs. */
export function checkDestination({ output, check }: Destination, input: unknown): void {
  if (check && output === undefined) {
    throw userError(
      "invalid-option",
      message`${option("check")} needs the file to check. Name it with ${option("output", "-o")}.`,
    );
  }
  if (output !== undefined && typeof input === "string") refuseToOverwrite([input], output, option("output", "-o"));
}

/** The generated text, and the result of writing or checking it. */
export interface Delivery {
  text: string;
  /** Null unless a check was asked for. */
  check: FileCheck | null;
  outcome: Outcome;
}

/** Writes the code to `output`, if there is one. With `check` it writes nothing, and fails unless the file is current. */
export async function deliver(code: GeneratedCode, { output, check }: Destination): Promise<Delivery> {
  const { text } = code;
  if (output !== undefined && check) {
    const result = await checkFile(code, output);
    return { text, check: result, outcome: failedIf(result.status !== "current") };
  }
  if (output !== undefined) writeOutputFile(output, text, option("output", "-o"));
  return { text, check: null, outcome: "passed" };
}

async function checkFile({ text, origin, mismatchesIn }: GeneratedCode, path: string): Promise<FileCheck> {
  const bytes = readIfPresent(path, MAX_ANNOTATED_BYTES);
  if (bytes === null) return { status: "missing", mismatches: [], diff: null };
  const stored = decodeText(bytes);
  const mismatches = stored === text ? [] : await mismatchesIn(stored);
  if (mismatches.length === 0) return { status: "current", mismatches, diff: null };
  const { createTwoFilesPatch } = await import("diff");
  const settings = { context: 2, maxEditLength: MAX_CHANGED_LINES };
  const patch = createTwoFilesPatch(path, `${path} (from ${origin})`, stored, text, "", "", settings);
  return { status: "outdated", mismatches, diff: patch?.replace(/^=+\n/, "") ?? null };
}
