// The two comment lines that end an expected file, and what they say about it.
import { FAMILIES, type Family } from "../core/layout/provenance.js";
import { decodeText, MAX_ANNOTATED_BYTES, readIfPresent } from "../core/support/text-file.js";
import type { CaseInput } from "./case.js";

export interface ExpectedFile {
  text: string;
  /** Whether the file's hash is that of today's input and config. */
  isCurrent: boolean;
  /** The family that did the work, if it was not the one asked for. */
  standIn: Family | null;
}

export function withTrailer(annotated: string, standIn: Family | null, hash: string): string {
  const lineEnd = annotated.endsWith("\n") ? "" : "\n";
  return `${annotated}${lineEnd}${standIn === null ? "" : `// compiler: ${standIn}\n`}// hash: ${hash}\n`;
}

function decodeExpectedFile(bytes: Uint8Array, input: CaseInput): ExpectedFile {
  const text = decodeText(bytes);
  const [hashLine, ...before] = lastLines(text);
  const hash = /^\/\/ hash: ([\da-f]+)$/.exec(hashLine ?? "")?.[1];
  const lines = hash === undefined ? [hashLine, ...before] : before;
  // The input itself may end in comments that look like the line we add.
  const isOurs = countCompilerLines(lines) > countCompilerLines(lastLines(input.text));
  const standIn = isOurs ? (compilerNamedIn(lines[0]) ?? null) : null;
  return { text, isCurrent: hash === input.hash || hash === input.rawHash, standIn };
}

/** Gives null when the file is missing. */
export function readExpectedFile(path: string, input: CaseInput): ExpectedFile | null {
  const bytes = readIfPresent(path, MAX_ANNOTATED_BYTES);
  return bytes === null ? null : decodeExpectedFile(bytes, input);
}

/** Gives the last few lines that are not blank, in reverse order. */
function lastLines(text: string): string[] {
  const lines = text.trimEnd().slice(-512).split("\n");
  return lines
    .map((line) => line.trim())
    .filter((line) => line !== "")
    .reverse();
}

function compilerNamedIn(line: string | undefined): Family | undefined {
  return FAMILIES.find((family) => line === `// compiler: ${family}`);
}

function countCompilerLines(lines: readonly (string | undefined)[]): number {
  const firstOther = lines.findIndex((line) => compilerNamedIn(line) === undefined);
  return firstOther < 0 ? lines.length : firstOther;
}
